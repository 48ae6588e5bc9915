"""The decisions to write for the changed items of an FFTB profile, checked by counting what FFTB's rule leaves."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import pyarrow as pa

from tbstore.exporting.changed_items import Item
from tbstore.exporting.job import Export
from tbstore.exporting.own_decisions import accepted_trees, own_decisions, work_rows
from tbstore.formats.tsdb.fftb_decisions import D_TYPES, FftbDecision, Rival, Tree, state_trees
from tbstore.formats.tsdb.writing import escape
from tbstore.store.database import Database

_INT = pa.int32()
_STATED = pa.struct(
    zip(
        ("constraint_set", "sentence_id", *FftbDecision._fields),
        (pa.int64(), pa.int64(), pa.string(), pa.string(), _INT, _INT, pa.bool_(), pa.bool_()),
        strict=True,
    )
)
_LOOSE = "FFTB cannot tell entries of one type, or of unknown types, apart, nor keep a choice of trees"

Decisions = Mapping[int, Sequence[FftbDecision]]  # by sentence


def restate_for_fftb(job: Export, corpus: str, items: Sequence[Item]) -> None:
    """Give the items their decisions. A rejected one has none, since FFTB clears them."""
    database, items = job.database, [item for item in items if not item.is_rejected]
    accepted, unfinished = accepted_trees(database, items), [item for item in items if not item.accepted]
    own = own_decisions(database, items, accepted)
    stated = {item.sentence_id: [each for each in own[item.sentence_id] if each.is_usable] for item in items}
    counts = _single_out(database, accepted, stated, {item.sentence_id: item.n_analyses or 0 for item in items})
    lossy = [item for item in unfinished if len(stated[item.sentence_id]) < len(own[item.sentence_id])]
    _restate_noes(database, {item.sentence_id: own[item.sentence_id] for item in lossy}, stated)
    counts |= _count_each(database, {item.sentence_id: stated[item.sentence_id] for item in lossy})
    meant = {id: n for id, n, _ in work_rows(database, "export_left", lossy)}
    for item in items:
        id = item.sentence_id
        item.decisions = [
            (D_TYPES[d.kind], escape(d.pattern), d.d_state, d.token_start, d.token_end) for d in stated[id]
        ]
        if item.accepted and counts.get(id, 0) > len(item.accepted):
            job.remark(corpus, item.key, f"with decisions that leave more than was accepted ({_LOOSE})")
        if len(item.accepted) > 1:
            job.remark(corpus, item.key, "with several accepted trees, of which FFTB reads only the first")
        if id in meant and counts[id] > meant[id]:
            job.remark(corpus, item.key, "unfinished, and written without the decisions that FFTB lacks")


def _single_out(
    database: Database,
    accepted: Mapping[int, Sequence[Tree]],
    stated: dict[int, list[FftbDecision]],
    n_analyses: Mapping[int, int],
) -> dict[int, int]:
    """Add to `stated` where it leaves more than the accepted trees. Gives how many it then leaves of those that can."""
    counts = _count_each(database, {id: stated[id] for id, trees in accepted.items() if n_analyses[id] > len(trees)})
    loose = [id for id, count in counts.items() if count > len(accepted[id])]
    rivals = _rivals(database, loose)
    fuller = {}
    for id in loose:
        said = {decision[:5] for decision in stated[id]}
        fuller[id] = stated[id] + [each for each in state_trees(accepted[id], rivals[id]) if each[:5] not in said]
    for id, count in _count_each(database, fuller).items():
        if 0 < count < counts[id]:
            stated[id], counts[id] = fuller[id], count
    return counts


def _restate_noes(database: Database, own: Decisions, stated: dict[int, list[FftbDecision]]) -> None:
    """For each no to a chain, add to `stated` a no to those of its names that no remaining tree has there."""
    denied: defaultdict[int, set[tuple[str, int, int]]] = defaultdict(set)
    for id, decisions in own.items():
        for decision in decisions:
            if decision.kind == "chain" and not decision.value:
                denied[id] |= {(name, *decision.span) for name in decision.pattern.split("@")}
    noes = [
        (id, no)
        for id, rivals in _rivals(database, list(denied)).items()
        for rival in rivals
        if rival[1:4] in denied[id] and (no := FftbDecision(*rival[:4], False)).is_usable
    ]
    # These records lack the second word of a semantic decision. Without those decisions, fewer noes follow.
    known = {id: [each for each in own[id] if each.kind != "semantic"] for id in denied}
    before = _count_each(database, known)
    for (id, no), count in zip(noes, _count(database, [(id, [*known[id], no]) for id, no in noes]), strict=True):
        if 0 < count == before[id] and all(each[:5] != no[:5] for each in stated[id]):
            stated[id].append(no)


def _rivals(database: Database, ids: Sequence[int]) -> defaultdict[int, list[Rival]]:
    rivals = defaultdict(list)
    for id, *fields in database.run("export_rivals", ids=ids) if ids else ():
        rivals[id].append(Rival(*fields))
    return rivals


def _count_each(database: Database, stated: Decisions) -> dict[int, int]:
    return dict(zip(stated, _count(database, list(stated.items())), strict=True))


def _count(database: Database, sets: Sequence[tuple[int, Sequence[FftbDecision]]]) -> list[int]:
    """How many analyses of its sentence each set of decisions leaves."""
    if not sets:
        return []
    rows = pa.array([(i, id, *each) for i, (id, decisions) in enumerate(sets) for each in decisions], _STATED)
    with database.registered(
        stated_sets=pa.table({"constraint_set": range(len(sets)), "sentence_id": [id for id, _ in sets]}),
        stated_decisions=pa.table(rows.flatten(), [field.name for field in _STATED]),
    ):
        return [count for _, count in sorted(database.run("export_remaining"))]
