"""What learned markers remove from sentences that they were not learned from, in five folds."""

from pathlib import Path

import tbstore
from benchmarks.harness import CORPORA
from tbstore.blazing.learning import accepted_truths, learn_markers
from tbstore.blazing.planning import blazes_for
from tbstore.blazing.report import Report

TREEBANKS = {
    "zhong": ("tsdb/zhong/forest", "tsdb/zhong/grammar"),
    "indra": ("tsdb/indra/new", "tsdb/indra/grammar-2015"),
    "xle": ("xle/mrs", None),
}
FOLDS = 5


def main(scratch: Path) -> None:
    store = tbstore.open(scratch / "store.duckdb", create=True)
    print(
        "| treebank | ambiguous, accepted sentences | blazed | analyses removed | discriminants removed | trees lost |"
    )
    print("| --- | ---: | ---: | ---: | ---: | ---: |")
    for name, (path, grammar) in TREEBANKS.items():
        store.import_files(CORPORA / path, name, grammar=grammar and CORPORA / grammar)
        with store._connect() as database:
            every = database.rows("SELECT sentence_id FROM _sentences WHERE version = ?", [name])
            ids = list(accepted_truths(database, [id for (id,) in every]))
            held = {}
            for fold in range(FOLDS):
                tested = ids[fold::FOLDS]
                held |= blazes_for(database, tested, learn_markers(database, set(ids) - set(tested)))
            report = Report(database, dict.fromkeys(ids, (name, "")))
            report.add(ids, [], held)
        (row,) = report.summary().to_pylist()
        shares = [f"{row[f'n_{unit}_removed'] / row[f'n_{unit}']:.1%}" for unit in ("analyses", "discriminants")]
        cells = (name, len(ids), row["n_blazed"], *shares, row["n_accepted_removed"])
        print("|", " | ".join(map(str, cells)), "|", flush=True)
