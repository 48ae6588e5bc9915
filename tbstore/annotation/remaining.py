"""What an annotator's decisions, and the blazes, leave of one sentence."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

import pyarrow as pa

from tbstore.candidates.unpack import Unpacker
from tbstore.errors import NotFoundError
from tbstore.records import Analysis, Edge, Forest
from tbstore.store.analyses import fetch_analysis, fetch_chains, keep_analyses, keep_numbered, unpack_choices
from tbstore.store.database import Database
from tbstore.store.sentence_log import Row, SentenceLog
from tbstore.store.sentences import StoredSentence


class Decision(NamedTuple):
    kind: str
    pattern: str
    token_start: int | None
    token_end: int | None
    target: int | None
    value: bool


Trial = tuple[int, Sequence[Decision]]  # decisions on the sentence with this id

_TEXT, _INT = pa.string(), pa.int64()
_TRIALS = pa.schema(
    zip(
        ("constraint_set", "sentence_id", *Decision._fields),
        (_INT, _INT, _TEXT, _TEXT, _INT, _INT, _INT, pa.bool_()),
        strict=True,
    )
)


def constraints_table(constraints: Iterable[tuple[int, int, Decision]]) -> pa.Table:
    """From a constraint_set, a sentence's id and a decision each."""
    rows = pa.array(
        [(constraint_set, id, *decision) for constraint_set, id, decision in constraints], pa.struct(_TRIALS)
    )
    return pa.Table.from_struct_array(rows)


def try_decisions(database: Database, trials: Sequence[Trial]) -> list[tuple[int | None, list[int] | None]]:
    """For each trial, how many analyses it would leave and, unless they are in a forest, their numbers."""
    constraint_sets = pa.table({"constraint_set": range(len(trials)), "sentence_id": [id for id, _ in trials]})
    constraints = constraints_table(
        (constraint_set, id, d) for constraint_set, (id, decisions) in enumerate(trials) for d in decisions
    )
    with database.registered(trial_sets=constraint_sets, trial_constraints=constraints):
        return database.run("count_trials")


def minimal_clashes(database: Database, cases: Sequence[Trial]) -> list[list[Decision]]:
    """Of each set of decisions that leaves nothing, a subset that does so too and has none to spare.

    The shortest prefix that clashes must end in a member, so earlier decisions are preferred. It is found by
    bisection, with one query for all the cases at each step.
    """
    clashes: list[list[Decision]] = [[] for _ in cases]
    bounds = {
        i: (-1, len(decisions)) for i, (_, decisions) in enumerate(cases)
    }  # a prefix that is met, one that is not
    while bounds:
        middles = {i: 0 if met < 0 else (met + unmet) // 2 for i, (met, unmet) in bounds.items()}
        trials = [(cases[i][0], [*clashes[i], *cases[i][1][:n]]) for i, n in middles.items()]
        for (i, n), (count, _) in zip(middles.items(), try_decisions(database, trials), strict=True):
            met, unmet = bounds[i] = (n, bounds[i][1]) if count else (bounds[i][0], n)
            if unmet == 0:
                del bounds[i]
            elif unmet == met + 1:
                clashes[i].insert(0, cases[i][1][met])
                bounds[i] = (-1, met)
    return clashes


def _first_origin(entry: Row) -> str:
    return str(entry["first_origin"] or entry["origin"])


class Remaining:
    """The analyses that remain, numbered from 1. Only those asked for are unpacked."""

    def __init__(
        self, database: Database, sentence: StoredSentence, annotator: str, log: SentenceLog | None = None
    ) -> None:
        self._database, self._sentence, self._annotator = database, sentence, annotator
        self.decisions: dict[Decision, list[int]] = {}  # to their entries; imported ones may repeat
        self.firm: list[Decision] = []  # those of them that did not begin as blazes
        self.blazes: dict[int, Decision] = {}  # by their entries
        id = sentence.sentence_id
        entries = (log or SentenceLog(database, id)).decisions(annotator)
        for entry in sorted(entries, key=lambda entry: _first_origin(entry) == "inferred"):  # a tool's come last
            decision = Decision._make(entry[name] for name in Decision._fields)
            self.decisions.setdefault(decision, []).append(entry["entry_id"])
            self.firm += [decision] if _first_origin(entry) != "blazed" else []
        self.was_blazed = bool(database.rows("SELECT true FROM _blazes WHERE sentence_id = ? LIMIT 1", [id]))
        if self.was_blazed:
            query = f"SELECT entry_id, {', '.join(Decision._fields)} FROM _own_blazes(?, ?) ORDER BY entry_id"
            self.blazes = {entry: Decision(*fields) for entry, *fields in database.rows(query, [id, annotator])}

    @property
    def constraints(self) -> list[Decision]:
        return [*self.decisions, *self.blazes.values()]

    @property
    def count(self) -> int | None:
        return self._counted[0] if self.constraints else self._sentence.n_analyses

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
        return try_decisions(self._database, [(self._sentence.sentence_id, self.constraints)])[0]

    @property
    def _numbers(self) -> list[int]:
        return self._counted[1] or []

    @cached_property
    def _unpacker(self) -> Unpacker:
        sentence_id = self._sentence.sentence_id
        rows = self._database.run("remaining_edges", sentence=sentence_id, annotator=self._annotator)
        return Unpacker(Forest(fetch_chains(self._database, sentence_id), [Edge(*row) for row in rows]))
