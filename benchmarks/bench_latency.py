"""Small commands: one sentence in a store of 100,000 against a store of 100, and starting up at all."""

import shutil
import sys
import time
from pathlib import Path
from statistics import median

import tbstore
from benchmarks.copies import multiply
from benchmarks.harness import CORPORA, TBSTORE, report, run

_ROUNDS = 15


def main(scratch: Path) -> None:
    small = tbstore.open(scratch / "small.duckdb", create=True)
    small.import_files(
        CORPORA / "tsdb" / "zhong" / "forest" / "mrs", "v", grammar=CORPORA / "tsdb" / "zhong" / "grammar"
    )
    large = tbstore.open(shutil.copy(small.path, scratch / "large.duckdb"))
    multiply(large.path, 935)  # of 107 sentences

    first = small.discriminants("v:7", annotator="a")["id"][0].as_py()
    sentences = {small: "v:7", large: "v:7-467"}
    calls = {
        "discriminants": lambda store, who: store.discriminants(sentences[store], annotator=who).select(
            ["id", "n_analyses"]
        ),
        "decide": lambda store, who: store.decide(sentences[store], yes=[first], annotator=who),
    }
    for name, call in calls.items():
        seconds: dict[tbstore.Store, list[float]] = {small: [], large: []}
        for i in range(_ROUNDS):
            answers = []
            for store, times in seconds.items():
                start = time.perf_counter()
                answers.append(call(store, f"a{i}"))
                times.append(time.perf_counter() - start)
            assert answers[0] == answers[1]
        report(f"{name} among 100,000", median(seconds[large]), median(seconds[small]), "s", "at most 1.5x")

    commands = ([*TBSTORE, "sql", "select 1", "--db", small.path], [sys.executable, "-c", "import duckdb"])
    runs = [[run(command).seconds for command in commands] for _ in range(_ROUNDS)]
    ours, baseline = map(median, zip(*runs, strict=True))
    report('sql "select 1"', ours, baseline, "s", "at most 2x")
