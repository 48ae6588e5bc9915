"""The decisions to write for the changed items of an [incr tsdb()] profile, checked by what they leave there."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from tbstore.exporting.changed_items import Item
from tbstore.exporting.job import Export
from tbstore.exporting.own_decisions import accepted_trees, own_decisions, work_rows
from tbstore.formats.tsdb.classic_decisions import Name, narrow, offered, without_chains
from tbstore.formats.tsdb.conventions import Conventions
from tbstore.formats.tsdb.fftb_decisions import D_TYPES, FftbDecision
from tbstore.formats.tsdb.tables import Row
from tbstore.formats.tsdb.writing import escape

_BATCH = 500  # items
_ACTION, _PICK, _REJECT_ALL = -1, 4, 5  # a d-state, and its d-types
_LOOSE = "[incr tsdb()] tells trees apart only by the rules and lexical types that they have over a span"


@dataclass
class _List:
    """What is known of one item's results."""

    holders: dict[Name, int] = field(default_factory=dict)
    words: dict[Name, str] = field(default_factory=dict)
    imported: list[tuple[Any, ...]] = field(default_factory=list)  # an entry for each of the last version's decisions
    remaining: int | None = 0  # what unfinished work leaves; None if all


def restate_for_classic(job: Export, corpus: str, items: Sequence[Item], conventions: Conventions) -> None:
    database = job.database
    for first in range(0, len(items), _BATCH):
        batch = items[first : first + _BATCH]
        own = own_decisions(database, batch, accepted_trees(database, batch))
        lists: defaultdict[int, _List] = defaultdict(_List)
        for id, kind, pattern, start, end, digits, words in work_rows(database, "export_list_names", batch):
            lists[id].holders[kind, pattern, start, end] = _bits(digits)
            lists[id].words[kind, pattern, start, end] = words or ""
        with_rows = [item for item in batch if item.last_rows["decision"]]
        for id, *entry in work_rows(database, "export_imported_decisions", with_rows):
            lists[id].imported.append(tuple(entry))
        unfinished = [item for item in batch if not item.accepted and not item.is_rejected]
        for id, _, digits in work_rows(database, "export_left", unfinished):
            lists[id].remaining = _bits(digits) if digits else None
        for item in batch:
            if not _restate(item, own[item.sentence_id], lists[item.sentence_id], conventions):
                what = "more than was accepted" if item.accepted else "more than the unfinished work does"
                job.remark(corpus, item.key, f"with decisions that leave {what} ({_LOOSE})")


def _bits(digits: str) -> int:
    return int(digits[::-1], 2)


def _restate(item: Item, own: Sequence[FftbDecision], known: _List, conventions: Conventions) -> bool:
    """Give the item its decisions, and say whether they leave just what is meant."""
    everything = (1 << (item.n_analyses or 0)) - 1
    remaining = everything if known.remaining is None else known.remaining
    meant = sum(1 << number - 1 for number in item.accepted) or remaining
    stated = without_chains(own, known.holders)
    is_exact = not narrow(stated, offered(known.holders, everything), everything, meant) & ~meant or item.is_rejected

    date = conventions.date(item.state and item.state.made_at)
    # A decision that the profile already has keeps its row.
    old = {tuple(meaning): row for row, meaning in _still_held(item, known)}
    rows = []
    for name, decision in stated.items():
        if row := old.get(decision[:5]):
            key, value, made = (row.escaped(column) for column in ("d-key", "d-value", "d-date"))
        else:
            key, value, made = conventions.key(*name[:2]), escape(known.words.get(name, "")), date
        rows.append((D_TYPES[decision.kind], key, decision.d_state, *decision.span, value, made))
    rows += [_as_it_was(row) for row in _on_semantics(item, known)]
    if item.is_rejected or (len(item.accepted) == 1 and not is_exact):
        end = max((name[3] for name in known.holders), default=0)
        start = min((name[2] for name in known.holders), default=0)
        rows.insert(0, (_REJECT_ALL if item.is_rejected else _PICK, "", _ACTION, start, end, "", date))
    item.decisions = rows
    return is_exact


def _still_held(item: Item, known: _List) -> Iterator[tuple[Row, list[Any]]]:
    """The annotator's rows in the last version that are not undone, each with its kind, pattern, span and value."""
    # Entries that a log added come after those of the profile's rows.
    for row, (annotator, is_live, *meaning) in zip(item.last_rows["decision"], known.imported, strict=False):
        if is_live and item.state and annotator == item.state.annotator:
            yield row, meaning


def _on_semantics(item: Item, known: _List) -> Iterator[Row]:
    """The rows that only [incr tsdb()] can evaluate. They surely allow only the results that it kept."""
    preferred = {row.number("result-id") for row in item.last_rows["preference"]}
    if item.is_rejected or (item.accepted and {item.result_ids.get(number) for number in item.accepted} <= preferred):
        kinds = ["semantic", "other"]
    else:
        kinds = [] if item.accepted else ["semantic"]  # only these bind unfinished work here too
    for row, (kind, *_, value) in _still_held(item, known):
        if kind in kinds and value is not None:
            yield row


def _as_it_was(row: Row) -> tuple[Any, ...]:
    return tuple(map(row.escaped, ("d-type", "d-key", "d-state", "d-start", "d-end", "d-value", "d-date")))
