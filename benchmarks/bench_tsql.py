"""TSQL over nine gold profiles of the ERG, against PyDelphin. Both give the same rows."""

import json
import timeit
from functools import partial
from pathlib import Path
from statistics import median

import tbstore
from benchmarks.harness import CORPORA, TBSTORE, report, run, run_function

PROFILES = sorted((CORPORA / "tsdb" / "erg" / "2025").glob("ws20*"))
QUERIES = {
    "a rule in the derivation": 'i-id i-input where derivation ~ "flr-hd_wh-mc_c"',
    "two rules in order": 'i-id i-input where derivation ~ "hd-cmp_u_c.*flr-hd"',
    "no plain text to look for": r'i-id where derivation ~ "_[a-z]{4}-[a-z]{3}_c "',
    "short ambiguous items": "i-id i-input where readings > 1 and i-length < 10",
}


def pydelphin(query: str) -> str:
    from delphin import tsdb, tsql

    return json.dumps([row for path in PROFILES for row in tsql.select(query, tsdb.Database(path))])


def main(scratch: Path) -> None:
    store = scratch / "erg.duckdb"
    run([*TBSTORE, "import", *PROFILES, "--as", "erg", "--db", store])
    for job, query in QUERIES.items():
        baseline = run_function(pydelphin, query)
        command = [*TBSTORE, "select", query, "--in", "erg", "--format", "json", "--db", store]
        ours = sorted(run(command) for _ in range(5))[2]
        assert [list(map(str, row.values())) for row in json.loads(ours.output)] == json.loads(baseline.output)
        target = "20x less" if "~" in query else "none"
        report(f"TSQL, {job}", ours.seconds, baseline.seconds, "s", target, ours.peak_mb)
        call = partial(tbstore.open(store).select, query, "erg")
        report("  as a library call", median(timeit.repeat(call, number=1, repeat=3)), baseline.seconds, "s", target)
