"""Look around a whole treebank: search it, count its views, and open the workbench's pages.

python -m benchmarks.treebank_browsing FOLDER, for a folder that benchmarks/treebank.py has built

Commands are whole processes, set against a start-up, which is `tbstore sql "select 1"`. Each time is the median of
three. The server is one that this starts on 127.0.0.1.
"""

import re
import statistics
import sys
import time
from pathlib import Path

import httpx

import tbstore
from benchmarks.bench_click import serving
from benchmarks.harness import TBSTORE, Run, report, run

VERSION, LABEL, PATTERN = "2025", "hd-cmp_u_c", "hd-cmp_u_c << /^n_/"
_TYPING = 3  # seconds between opening the form and sending a pattern


def measure(folder: Path) -> None:
    path = folder / "treebank.duckdb"
    store = tbstore.open(path)
    with store._connect(write=True):  # which installs this release's views
        pass

    def command(*arguments: str) -> Run:
        return sorted(run([*TBSTORE, *arguments, "--format", "tsv", "--db", path]) for _ in range(3))[1]

    def timed(job: str, *arguments: str) -> list[list[str]]:
        done = command(*arguments)
        report(job, done.seconds, start_up, "s", "3x as much", done.peak_mb)
        return [line.split("\t") for line in done.output.splitlines()[1:]]

    # Each sentence here has one tree at most, and it is accepted, so the answers can be had from the plain tables.
    def plain_count(rows: str) -> int:
        return int(store.sql(f"SELECT count(*) FROM {rows}")[0][0].as_py())

    own = f"JOIN sentences USING (sentence_id) WHERE version = '{VERSION}'"
    n_trees, n_own_trees = plain_count("analyses"), plain_count(f"analyses {own}")
    n_nodes = plain_count(f"nodes {own} AND label = '{LABEL}'")

    start_up = command("sql", "select 1").seconds
    assert int(timed("search for one label, --count", "search", LABEL, "--in", VERSION, "--count")[0][0]) == n_nodes
    for pattern in (LABEL, PATTERN):
        pages = sorted(run([*TBSTORE, "search", pattern, "--in", VERSION, "--db", path]) for _ in range(3))
        assert len(pages[1].output.splitlines()) == 50
        report(f"first page of {pattern}", pages[1].seconds, start_up, "s", "3x as much", pages[1].peak_mb)
    assert sum(int(row[4]) for row in timed("status", "status")) == n_trees
    for view in ("gold", "best", "accepted", "annotations"):
        assert timed(f"count {view}", "sql", f"SELECT count(*) FROM {view}") == [[str(n_trees)]]
        rows = f"gold WHERE version = '{VERSION}'" if view == "gold" else f"{view} {own}"
        assert timed(f"count {view}, of one version", "sql", f"SELECT count(*) FROM {rows}") == [[str(n_own_trees)]]
    _measure_pages(path, n_nodes)


def _measure_pages(path: Path, n_nodes: int) -> None:
    with serving(path) as address, httpx.Client(base_url=address, timeout=60, trust_env=False) as client:
        client.post("/login", data={"credential": "a"})

        def seconds(route: str, expected: str, **parameters: str) -> float:
            start = time.perf_counter()
            page = client.get(route, params=parameters).raise_for_status().text
            assert re.search(expected, page), route
            return time.perf_counter() - start

        def search(pattern: str, expected: str) -> float:
            time.sleep(_TYPING)
            return seconds("/search", expected, pattern=pattern, version=VERSION)

        overview = statistics.median(seconds("/", "ws201-0") for _ in range(3))
        print(f"the workbench's overview: {overview:.2f} s (target: 0.3 s)")
        seconds("/search", "Pattern")
        first, *later = (search(LABEL, f"{n_nodes:,} matches") for _ in range(4))
        print(f"its search for one label: {statistics.median(later):.2f} s, and {first:.2f} s at first (target: 1 s)")
        related = statistics.median(search(PATTERN, r"\d matches") for _ in range(3))
        print(f"its search for {PATTERN}: {related:.2f} s (target: 1 s)", flush=True)


if __name__ == "__main__":
    measure(Path(sys.argv[1]))
