"""Settle a dispute, or confirm or return a verdict. The parties' own work is never touched.

A ruling is a verdict that stands apart from its author's own work. It is written in one step to every copy of the
sentence, with decisions that single out its trees. Replay and export therefore carry it like any other.
"""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import pyarrow as pa

from tbstore.annotation.distinguishing_decisions import Target, single_out
from tbstore.annotation.editing import adopt, keep_text
from tbstore.annotation.remaining import Remaining
from tbstore.errors import ConflictError, NotFoundError, UsageError
from tbstore.store.analyses import fetch_analysis
from tbstore.store.annotators import check_author
from tbstore.store.database import Database
from tbstore.store.log import append_steps
from tbstore.store.sentences import StoredSentence, check_version

Row = dict[str, Any]
Tree = tuple[int, int]  # a sentence, and the number of one of its stored analyses

_DISCRIMINANTS = pa.schema(
    {"id": pa.int32(), "kind": pa.string(), "pattern": pa.string(), "anchor": pa.int32(), "words": pa.string()}
    | dict.fromkeys(("yes", "no"), pa.list_(pa.string()))
)


class Dispute(NamedTuple):
    text: str
    parties: pa.Table  # a row for each verdict, in any copy, with the rulings last
    discriminants: pa.Table  # those that separate the parties' trees, with who says `yes` and who `no`


def disputes(database: Database, versions: Sequence[str], notify: Callable[[str], None]) -> pa.Table:
    if not versions:
        raise UsageError("name at least one version")
    _check_copies(database, versions, notify)
    return database.table("FROM disputes(?::VARCHAR[])", [list(versions)])


def _check_copies(database: Database, versions: Sequence[str], notify: Callable[[str], None]) -> None:
    for version in versions:
        check_version(database, version)
    query = "FROM _other_releases WHERE version < other AND list_has_all(?::VARCHAR[], [version, other]) ORDER BY ALL"
    for one, other in database.rows(query, [list(versions)]):
        notify(f"{one!r} and {other!r} are different releases, so their verdicts are not set against each other")


class Adjudication:
    """One sentence with all its copies. Each method that writes returns the sentence's rows of `gold`."""

    def __init__(
        self, database: Database, sentence: StoredSentence, versions: Sequence[str], notify: Callable[[str], None]
    ) -> None:
        self._database, self._sentence, self._notify = database, sentence, notify
        named = [sentence.version, *versions]
        _check_copies(database, named, notify)
        query = "FROM _counterparts_among(?::VARCHAR[]) WHERE sentence_id = ? ORDER BY counterpart_id"
        self._counterparts = database.table(query, [named, sentence.sentence_id])
        self._copies: list[int] = [sentence.sentence_id, *self._counterparts["counterpart_id"].to_pylist()]

    def dispute(self) -> Dispute:
        rows = []
        for id, (*about, holders) in enumerate(self._separating, 1):
            has = {hash for tree, hash in enumerate(self._trees) if tree in holders}
            yes = [party["annotator"] for party in self._parties if has & _hashes(party)]
            no = [party["annotator"] for party in self._parties if _hashes(party) - has]
            rows.append(dict(zip(_DISCRIMINANTS.names, (id, *about, yes, no), strict=True)))
        return Dispute(self._sentence.text, self._verdicts, pa.Table.from_pylist(rows, _DISCRIMINANTS))

    def rule_for(self, party: str, who: str, comment: str | None) -> pa.Table:
        chosen = self._party(party)
        if chosen["verdict"] == "accepted" and not chosen["analyses"]:
            raise ConflictError(f"the files do not say which analysis of {self._sentence.name} {party} accepts")
        return self.rule([(chosen["sentence_id"], number) for number in chosen["analyses"]], who, comment)

    def rule_by_answers(self, yes: Sequence[int], no: Sequence[int], who: str, comment: str | None) -> pa.Table:
        left = dict(enumerate(self._trees))
        for ids, value in ((yes, True), (no, False)):
            for id in ids:
                if not 1 <= id <= len(self._separating):
                    raise NotFoundError(f"the dispute over {self._sentence.name} has no discriminant {id}")
                left = {tree: hash for tree, hash in left.items() if (tree in self._separating[id - 1][-1]) == value}
        if not left:
            raise ConflictError("none of the parties' trees meets all these answers; nothing was recorded")
        if not any(_hashes(party) >= set(left.values()) for party in self._parties):
            raise ConflictError(f"these answers leave {len(left)} rival trees; answer more. Nothing was recorded")
        return self.rule([self._trees[hash] for hash in left.values()], who, comment)

    def rule_by_number(self, positions: Sequence[int], who: str, comment: str | None) -> pa.Table:
        numbers = Remaining(self._database, self._sentence, "").keep(positions)  # nobody's decisions narrow them
        return self.rule([(self._sentence.sentence_id, number) for number in numbers], who, comment)

    def rule_by_text(self, text: str, source: str, who: str, comment: str | None) -> pa.Table:
        number = keep_text(self._database, self._sentence, text, source, self._notify)
        return self.rule([(self._sentence.sentence_id, number)], who, comment)

    def rule(self, trees: Sequence[Tree], who: str, comment: str | None) -> pa.Table:
        """With no trees, the ruling rejects."""
        entries = self._undoing(lambda *_: True)
        placed = {copy: self._place(trees, copy) for copy in self._copies}
        query = "SELECT sentence_id FROM _analyses WHERE sentence_id = ? AND analysis IN ? AND edited"
        targets = [
            Target(copy, numbers, [])
            for copy, numbers in placed.items()
            if numbers and not self._database.rows(query, [copy, numbers])
        ]
        for target, singled in zip(targets, single_out(self._database, targets), strict=True):
            derived = {"sentence_id": target.sentence_id, "action": "decide", "first_origin": "derived"}
            entries += [derived | decision._asdict() for decision in singled.added]
        for copy, numbers in placed.items():
            verdict = {"action": "accept", "analyses": numbers} if trees else {"action": "reject"}
            if numbers is None:
                # The note still ties this copy to the ruling.
                verdict = {"action": "note"}
                query = "SELECT version || ':' || corpus || '/' || key FROM _sentences WHERE sentence_id = ?"
                self._notify(f"the ruled tree does not fit the tokens of {self._database.value(query, [copy])}")
            entries.append({"sentence_id": copy, "comment": comment, **verdict})
        return self._write(entries, who)

    def confirm(self, party: str | None, who: str, comment: str | None) -> pa.Table:
        if party is None and len({(each["verdict"], _hashes(each)) for each in self._parties}) > 1:
            raise ConflictError(f"the verdicts on {self._sentence.name} differ; say whose is right, with --for")
        return self.rule_for(self._reviewed(party, who)[0]["annotator"], who, comment)

    def give_back(self, party: str | None, who: str, comment: str | None) -> pa.Table:
        reviewed = self._reviewed(party, who)
        if len({(each["verdict"], _hashes(each)) for each in reviewed}) > 1:
            raise ConflictError(f"the verdicts on {self._sentence.name} differ; say whose to return, with --for")
        entries = self._undoing(lambda _, action: action != "return")
        entries += [
            {
                "sentence_id": each["sentence_id"],
                "action": "return",
                "returned_to": each["annotator"],
                "comment": comment,
            }
            for each in reviewed
        ]
        return self._write(entries, who)

    def withdraw(self, who: str) -> pa.Table:
        entries = self._undoing(lambda author, _: author == who)
        if not entries:
            raise NotFoundError(f"{who} has made no ruling on {self._sentence.name}, and returned no verdict")
        return self._write(entries, who)

    @cached_property
    def _verdicts(self) -> pa.Table:
        return self._query("dispute_parties")

    @cached_property
    def _parties(self) -> list[Row]:
        return [party for party in self._verdicts.to_pylist() if not party["is_ruling"]]

    @cached_property
    def _trees(self) -> dict[str, Tree]:
        """The parties' different trees, by hash. Those of this very sentence are preferred, for their anchors."""
        trees: dict[str, Tree] = {}
        for party in sorted(self._parties, key=lambda party: party["sentence_id"] != self._sentence.sentence_id):
            for number, hash in zip(sorted(party["analyses"]), party["analysis_hashes"] or (), strict=True):
                trees.setdefault(hash, (party["sentence_id"], number))
        return trees

    @cached_property
    def _separating(self) -> list[tuple[Any, ...]]:
        if len(self._trees) < 2:
            return []
        rows = [(0, i, *tree) for i, tree in enumerate(self._trees.values())]
        trees = pa.table(list(zip(*rows, strict=True)), ["comparison", "tree", "sentence_id", "analysis"])
        with self._database.registered(dispute_trees=trees):
            return self._database.rows(
                "SELECT kind, pattern, anchor, words, holders FROM _separating('dispute_trees')"
                " ORDER BY lo, hi DESC, kind, pattern, target_lo"
            )

    def _party(self, name: str) -> Row:
        for party in self._parties:
            if party["annotator"] == name:
                return party
        others = ", ".join(party["annotator"] for party in self._parties) or "nobody"
        raise NotFoundError(
            f"{name} has no verdict on {self._sentence.name} (found: {others}); if it is in another version, name that"
        )

    def _reviewed(self, party: str | None, who: str) -> list[Row]:
        """The verdicts that `who` may confirm or return."""
        others = [each for each in ([self._party(party)] if party else self._parties) if each["annotator"] != who]
        if not others:
            why = "it takes a second annotator" if self._parties else "there is no verdict"
            raise ConflictError(f"{who} cannot review {self._sentence.name}: {why}")
        return others

    def _place(self, trees: Sequence[Tree], copy: int) -> list[int] | None:
        own = [number for sentence_id, number in trees if sentence_id == copy]
        foreign = [(tree[1], fetch_analysis(self._database, *tree)) for tree in trees if tree[0] != copy]
        adopted = adopt(self._database, copy, self._sentence.formalism, foreign)
        return None if adopted is None else sorted({*own, *adopted})

    def _undoing(self, is_meant: Callable[[str, str], bool]) -> list[Row]:
        """Entries that take back earlier rulings and returns, chosen by their author and action."""
        rows = self._database.rows(
            "SELECT sentence_id, author, action, entry_id FROM _entries"
            " WHERE sentence_id IN ? AND live AND action <> 'undo' AND is_ruling ORDER BY entry_id",
            [self._copies],
        )
        return [
            {"sentence_id": sentence_id, "author": author, "action": "undo", "undoes": entry}
            for sentence_id, author, action, entry in rows
            if is_meant(author, action)
        ]

    def _write(self, entries: Sequence[Row], who: str) -> pa.Table:
        check_author(who)
        whose = {"author": who, "is_ruling": True, "origin": "adjudicated"}
        append_steps(self._database, [[whose | entry for entry in entries]])
        return self._query("dispute_gold")

    def _query(self, statement: str) -> pa.Table:
        with self._database.registered(dispute_counterparts=self._counterparts):
            return self._database.query(statement, sentence=self._sentence.sentence_id)


def _hashes(party: Row) -> frozenset[str]:
    return frozenset(party["analysis_hashes"] or ())
