"""How much accepted work replay carries onto real forests that were altered, against strict replay."""

import sys
from pathlib import Path

import tbstore
from benchmarks.harness import CORPORA

COLUMNS = (
    "alteration",
    "accepted sentences",
    "whose tree it alters",
    "`--strict` leaves just the right tree",
    "replay accepts the right tree",
    "replay suggests the right tree",
    "wrong or no suggestion",
    "wrongly accepted",
    "human actions",
)


def main(scratch: Path) -> None:
    sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
    from support.alterations import ALTERATIONS, Trial

    trial = Trial(CORPORA, tbstore.open(scratch / "store.duckdb", create=True), scratch)
    _print_row(*COLUMNS)
    _print_row("---", *["---:"] * (len(COLUMNS) - 1))
    for alteration in ALTERATIONS:
        *counts, missed, wrongly_accepted, n_actions = trial.run(alteration)
        _print_row(alteration, *counts, len(missed), len(wrongly_accepted), n_actions)
        if missed or wrongly_accepted:
            print(f"{alteration}: missed {missed}, wrongly accepted {wrongly_accepted}", file=sys.stderr)


def _print_row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)
