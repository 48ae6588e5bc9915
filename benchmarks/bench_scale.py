"""Bytes and seconds per word of a bank, for three kinds of analyses and for mining, scaled to a billion words.

Times are CPU seconds of library calls, workers included. Each answer from a bank is checked against its store's.
"""

import os
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TypeVar

import duckdb

import tbstore
from benchmarks import bench_mining
from benchmarks.harness import CORPORA, TBSTORE, report, run, run_function

T = TypeVar("T")
KINDS = {
    "brackets": ("brackets/craft", "@NP < (@PP << /^NN/)"),
    "dependencies": ("conllu/nl_alpino", "VERB -obj-> NOUN"),
    "derivations": ("tsdb/erg/2025/ws201", "/^hd-cmp/ < (/^sp-hd/ << /^the/)"),
}


def timed(call: Callable[[], T]) -> tuple[T, float]:
    start = time.process_time()
    return call(), time.process_time() - start


def line(job: str, seconds: float, n_words: int) -> None:
    each = seconds / n_words
    print(f"  {job}: {each * 1e6:.2f} µs a word; a billion words would take {each * 1e9 / 3600:.2f} core-hours")


def cpu_of(*command: object) -> float:
    before = sum(os.times()[2:4])
    run([*TBSTORE, *command])
    return sum(os.times()[2:4]) - before


def measure(scratch: Path, kind: str, path: str, pattern: str) -> None:
    file, folder = scratch / f"{kind}.duckdb", scratch / kind
    importing = cpu_of("import", CORPORA / path, "--as", "v", "--db", file)
    store = tbstore.open(file)
    n_words = int(store.sql("SELECT sum(n_tokens) FROM sentences")[0][0].as_py())
    _, exporting = timed(partial(store.export, "v", folder, "parquet"))
    size = sum(each.stat().st_size for each in folder.rglob("*.parquet"))
    print(f"bank of {kind}: {n_words:,} words, {size / n_words:.0f} bytes a word, and so as many GB a billion")
    report("  its size, against the store", size / 1e6, file.stat().st_size / 1e6, "MB", "none")
    line("import", importing, n_words)
    line("export", exporting, n_words)
    bank = tbstore.open(folder, memory_limit="500MB")
    assert bank.search(pattern, "v", count=True) == store.search(pattern, "v", count=True)
    line("search", timed(partial(bank.search, pattern, "v", count=True))[1], n_words)


def measure_mining(scratch: Path, share: float = 0.1) -> None:
    run_function(bench_mining.make, scratch, share)
    with duckdb.connect(file := scratch / f"{share}.duckdb") as connection:
        connection.execute("INSERT INTO _sources VALUES (1, 'zipf', 'zipf', '', 'text', '', NULL, now())")
    store = tbstore.open(file)
    store.export("zipf", scratch / "zipf", "parquet")
    bank = tbstore.open(scratch / "zipf", memory_limit="500MB")
    n_words = int(bank.sql("SELECT sum(n_tokens) FROM sentences")[0][0].as_py())
    (expected, baseline), (table, seconds) = (timed(partial(each.mine, "zipf")) for each in (store, bank))
    assert table == expected
    report(f"mining a bank of {n_words:,} made-up words, against its store", seconds, baseline, "s", "none")
    line("mine", seconds, n_words)


def main(scratch: Path) -> None:
    for kind, (path, pattern) in KINDS.items():
        measure(scratch, kind, path, pattern)
    measure_mining(scratch)
