"""How well SEPA's grades select good parses, beside the paper's baselines: the tables of docs/evaluate.md."""

from pathlib import Path

import tbstore
from benchmarks.harness import CORPORA

COLUMNS = (
    "threshold",
    "method",
    "selected",
    "average F",
    "filter precision",
    "filter recall",
    "filter F",
    "error reduction, average F",
    "error reduction, filter F",
)


def main(scratch: Path) -> None:
    folder = CORPORA / "conllu" / "nl_alpino"
    store = tbstore.open(scratch / "systems.duckdb", create=True)
    store.import_files(folder / "gold.conllu", "gold")
    systems = sorted((folder / "systems").glob("*.conllu"))
    for file in systems:
        store.import_files(file, file.stem)
    _print_table(store, [file.stem for file in systems], "gold", "HIT-SCIR-18")

    folder = CORPORA / "conllu" / "ud-dutch"
    store = tbstore.open(scratch / "ud.duckdb", create=True)
    store.import_files(folder / "nl_alpino-ud-dev.conllu", "train")
    store.import_files(folder / "nl_alpino-ud-test.conllu", "test")
    made = store.ensemble("train", "test", "ud", samples=5, size=400)
    _print_table(store, made["version"].to_pylist(), "test", "ud-full")


def _print_table(store: tbstore.Store, versions: list[str], gold: str, pivot: str) -> None:
    scores = store.evaluate(gold, versions).to_pylist()
    print("\nLAS:", ", ".join(f"{row['version']} {row['las']:.1f}" for row in scores), f"\nPivot: {pivot}\n")
    _print_row(*COLUMNS)
    _print_row("---:", "---", *["---:"] * (len(COLUMNS) - 2))
    for row in store.evaluate_grades(versions, gold, pivot=pivot, thresholds=(80, 90, 100)).to_pylist():
        threshold, method, n_selected, *figures = row.values()
        _print_row(f"{threshold:g}", method, n_selected, *("" if x is None else f"{x:.1f}" for x in figures))


def _print_row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)
