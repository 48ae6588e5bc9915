"""Bytes and seconds per word of a bank, for three kinds of analyses and for mining, scaled to a billion words.

Times are CPU seconds of library calls, workers included. Each answer from a bank is checked against its store's.
Last, jobs that need more memory than `--memory-limit` allows are run with it and without, by the clock.
"""

import filecmp
import os
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TypeVar

import duckdb
import pyarrow.compute as pc
from pyarrow import parquet

import tbstore
from benchmarks import bench_mining
from benchmarks.harness import CORPORA, TBSTORE, Run, report, run, run_function
from tbstore.banks.layout import KIND_OF_ID, LOCAL_BITS, digest, read_bank

T = TypeVar("T")
KINDS = {
    "brackets": ("brackets/craft", "@NP < (@PP << /^NN/)"),
    "dependencies": ("conllu/nl_alpino", "VERB -obj-> NOUN"),
    "derivations": ("tsdb/erg/2025/ws201", "/^hd-cmp/ < (/^sp-hd/ << /^the/)"),
}
COPIES, LIMIT = 25, "200MB"
JOIN = """
SELECT m.label, d.label, count(*)
FROM nodes AS m
JOIN nodes AS d ON d.sentence_id = m.sentence_id AND d.analysis = m.analysis AND d.parent = m.node
GROUP BY ALL
ORDER BY ALL"""
OUT_OF_CORE = {
    "a join": ("brackets", "sql", JOIN),
    "a sort": ("brackets", "sql", "SELECT form, sentence_id, token_start FROM tokens ORDER BY ALL"),
    "a search": ("brackets", "search", "@NP !<< DT", "--in", "v", "--group-by", "text", "--limit", "1000"),
    "mining": ("zipf", "mine", "zipf", "--limit", "0"),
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


def copy_shard(folder: Path, times: int) -> None:
    """Give a bank's one shard copies with corpora and ids of their own, which is much quicker than exporting them."""
    (shard,) = read_bank(folder).shards
    tables = {path: parquet.ParquetFile(folder / path).read() for files in shard.files.values() for path in files}
    for i in range(1, times):
        number = digest(shard.number, i)
        sources = [[f"{i}-{corpus}", content] for corpus, content in shard.sources]
        copy = replace(shard, name=f"{number:08x}-{digest(sources):08x}", number=number, sources=sources, files={})
        for name, files in shard.files.items():
            copy.files[name] = {}
            for path in files:
                table = tables[path]
                for place, column in enumerate(table.column_names):
                    if column in KIND_OF_ID:
                        moved = pc.add(table[column], (number - shard.number) << LOCAL_BITS)
                        table = table.set_column(place, column, moved)
                    elif column == "corpus":
                        table = table.set_column(place, column, pc.utf8_replace_slice(table[column], 0, 0, f"{i}-"))
                new = path.replace(shard.name, copy.name).replace("corpus=", f"corpus={i}-")
                (folder / new).parent.mkdir(exist_ok=True)
                parquet.write_table(table, folder / new, row_group_size=120_000, compression="zstd")
                copy.files[name][new] = (folder / new).stat().st_size
        (folder / copy.path).write_text(copy.as_json(), "utf-8")


def measure_out_of_core(scratch: Path) -> None:
    """On the banks that `measure` and `measure_mining` have left, each job as a process of its own."""
    copy_shard(scratch / "brackets", COPIES)
    n_words = tbstore.open(scratch / "brackets").sql("SELECT sum(n_tokens) FROM sentences")[0][0].as_py()
    print(f"under --memory-limit {LIMIT}, against no limit; sql and search on {n_words:,} words in {COPIES} shards")
    # A process's peak memory starts from its parent's, and this one has grown.
    print(run_function(compare_limits, scratch).output.rstrip())


def compare_limits(folder: str) -> str:
    scratch = Path(folder)
    for job, (bank, *command) in OUT_OF_CORE.items():
        runs: list[Run] = []
        outputs = []
        for limit in ((), ("--memory-limit", LIMIT)):
            output = scratch / f"{job} {len(runs)}.csv"
            target = ("--output", output, "--force") if command[0] == "sql" else ("--format", "csv")
            runs.append(run([*TBSTORE, *command, "--db", scratch / bank, *target, *limit]))
            if command[0] != "sql":
                output.write_text(runs[-1].output, "utf-8")
            outputs.append(output)
        assert filecmp.cmp(outputs[0], outputs[1], shallow=False) and output.stat().st_size > 1000, job
        free, limited = runs
        report(f"  {job}", limited.seconds, free.seconds, "s", "the same rows")
        report("    its peak memory", limited.peak_mb, free.peak_mb, "MB", "none")
    return ""


def main(scratch: Path) -> None:
    for kind, (path, pattern) in KINDS.items():
        measure(scratch, kind, path, pattern)
    measure_mining(scratch)
    measure_out_of_core(scratch)
