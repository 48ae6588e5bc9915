"""What an annotator's decisions leave of one sentence."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import pyarrow as pa

from tbstore.candidates.unpack import Unpacker
from tbstore.errors import NotFoundError
from tbstore.records import Analysis, Edge, Forest
from tbstore.store.analyses import fetch_analysis, fetch_chains, keep_analyses, keep_numbered, unpack_choices
from tbstore.store.database import Database
from tbstore.store.sentences import StoredSentence


class Decision(NamedTuple):
    kind: str
    pattern: str
    token_start: int | None
    token_end: int | None
    target: int | None
    value: bool


_TEXT, _INT = pa.string(), pa.int64()
_TRIALS = pa.schema(
    zip(
        ("job", "sentence_id", *Decision._fields), (_INT, _INT, _TEXT, _TEXT, _INT, _INT, _INT, pa.bool_()), strict=True
    )
)


def try_decisions(
    database: Database, sentence_id: int, trials: Sequence[Sequence[Decision]]
) -> list[tuple[int | None, list[int] | None]]:
    """For each set of decisions, how many analyses it would leave and, unless they are in a forest, their numbers."""
    jobs = pa.table({"job": range(len(trials)), "sentence_id": [sentence_id] * len(trials)})
    rows = [{"job": job, "sentence_id": sentence_id, **d._asdict()} for job, trial in enumerate(trials) for d in trial]
    with database.registered(trial_jobs=jobs, trial_constraints=pa.Table.from_pylist(rows, _TRIALS)):
        return database.run("count_trials")


def minimal_clash(database: Database, sentence_id: int, decisions: Sequence[Decision]) -> list[Decision]:
    """Of decisions that leave nothing, a subset that does so too and has none to spare. Earlier ones are preferred.

    The shortest prefix that clashes must end in a member. Each round finds one, trying all prefixes in one query.
    """
    clash: list[Decision] = []
    while True:
        trials = [[*clash, *decisions[:n]] for n in range(len(decisions) + 1)]
        n = [count for count, _ in try_decisions(database, sentence_id, trials)].index(0)
        if n == 0:
            return clash[::-1]
        clash.append(decisions[n - 1])
        decisions = decisions[: n - 1]


class Remaining:
    """The analyses that remain, numbered from 1. Only those asked for are unpacked."""

    def __init__(self, database: Database, sentence: StoredSentence, annotator: str) -> None:
        self._database, self._sentence, self._annotator = database, sentence, annotator
        rows = database.rows(
            f"SELECT entry_id, {', '.join(Decision._fields)} FROM _binding"
            " WHERE sentence_id = ? AND annotator = ? ORDER BY first_origin = 'inferred', entry_id",
            [sentence.sentence_id, annotator],
        )
        self.decisions: dict[Decision, int] = {Decision(*row[1:]): row[0] for row in rows}  # to their entries

    @property
    def count(self) -> int | None:
        return self._counted[0] if self.decisions else self._sentence.n_analyses

    def analysis(self, position: int) -> Analysis:
        self._check(position)
        if self._sentence.packing == "forest":
            return self._unpacker.analysis(position - 1)
        if self._sentence.packing == "choices":
            return unpack_choices(self._database, self._sentence.sentence_id, [self._numbers[position - 1]])[0]
        return fetch_analysis(self._database, self._sentence.sentence_id, self._numbers[position - 1])

    def keep(self, positions: Sequence[int]) -> list[int]:
        """See that these analyses are stored, and give their numbers in the store."""
        for position in positions:
            self._check(position)
        if self._sentence.packing != "forest":
            numbers = [self._numbers[position - 1] for position in positions]
            keep_numbered(self._database, {self._sentence.sentence_id: numbers})
            return numbers
        return keep_analyses(self._database, [(self._sentence.sentence_id, self.analysis(p)) for p in positions])

    def _check(self, position: int) -> None:
        if not 1 <= position <= (self.count or 0):
            raise NotFoundError(f"{self._sentence.name} has no analysis {position}; {self.count or 0:,} remain")

    @cached_property
    def _counted(self) -> tuple[int | None, list[int] | None]:
        return try_decisions(self._database, self._sentence.sentence_id, [list(self.decisions)])[0]

    @property
    def _numbers(self) -> list[int]:
        return self._counted[1] or []

    @cached_property
    def _unpacker(self) -> Unpacker:
        sentence_id = self._sentence.sentence_id
        rows = self._database.run("remaining_edges", sentence=sentence_id, annotator=self._annotator)
        return Unpacker(Forest(fetch_chains(self._database, sentence_id), [Edge(*row) for row in rows]))
