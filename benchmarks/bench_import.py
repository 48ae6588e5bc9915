"""Import nine gold profiles of the ERG, against PyDelphin reading them and decoding each derivation and MRS."""

import shutil
from contextlib import suppress
from pathlib import Path

from benchmarks.harness import CORPORA, TBSTORE, report, run, run_function

PROFILES = sorted((CORPORA / "tsdb" / "erg" / "2025").glob("ws20*"))
N_COPIES = 10


def pydelphin() -> int:
    from delphin import derivation, exceptions, tsdb
    from delphin.codecs import simplemrs

    n_trees = 0
    for path in PROFILES:
        profile = tsdb.Database(path)
        for table in ("item", "parse", "tree", "decision", "preference"):
            list(profile[table])
        for tree, mrs in profile.select_from("result", ["derivation", "mrs"]):
            derivation.from_string(tree)
            n_trees += 1
            with suppress(exceptions.PyDelphinException):
                simplemrs.decode(mrs)
    return n_trees


def _n_analyses(store: Path) -> int:
    counted = run([*TBSTORE, "sql", "SELECT count(*) FROM analyses", "--format", "tsv", "--db", store])
    return int(counted.output.split()[1])


def main(scratch: Path) -> None:
    stores = [scratch / f"{i}.duckdb" for i in range(3)]
    # The two take turns, so that a machine whose speed drifts slows both.
    turns = [(run_function(pydelphin), run([*TBSTORE, "import", *PROFILES, "--as", "erg", "--db", s])) for s in stores]
    baseline, ours = (sorted(runs)[1] for runs in zip(*turns, strict=True))
    assert _n_analyses(stores[0]) == int(baseline.output)
    report("import", ours.seconds, baseline.seconds, "s", "8x less", ours.peak_mb)
    zipped = sum(file.stat().st_size for profile in PROFILES for file in profile.iterdir())
    report("size of the store", stores[0].stat().st_size / 1e6, zipped / 1e6, "MB", "at most 3x")

    for i in range(N_COPIES):
        for profile in PROFILES:
            (scratch / "copies" / f"{profile.name}-{i}").mkdir(parents=True)
            for file in profile.iterdir():
                shutil.copyfile(file, scratch / "copies" / f"{profile.name}-{i}" / file.name)
    large = scratch / "copies.duckdb"
    many = run([*TBSTORE, "import", scratch / "copies", "--as", "erg", "--db", large])
    assert _n_analyses(large) == N_COPIES * int(baseline.output)
    report("import of ten copies", many.seconds, ours.seconds, "s", "at most 11x, under 2 GB", many.peak_mb)
