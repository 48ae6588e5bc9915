"""The decisions to write for the changed items of a profile, checked by counting what FFTB's rule leaves."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import pyarrow as pa

from tbstore.formats.tsdb.fftb_decisions import FftbDecision, Rival, Tree, allows, state_trees
from tbstore.store.database import Database

_INT = pa.int32()
_STATED = pa.struct(
    zip(
        ("sentence_id", *FftbDecision._fields),
        (pa.int64(), pa.string(), pa.string(), _INT, _INT, pa.bool_(), pa.bool_()),
        strict=True,
    )
)


def decisions_in_force(database: Database, whose: Mapping[int, str]) -> defaultdict[int, list[FftbDecision]]:
    """`whose` gives the annotator of each sentence."""
    decisions: defaultdict[int, list[FftbDecision]] = defaultdict(list)
    if whose:
        with database.registered(wanted_work=pa.table({"sentence_id": list(whose), "annotator": list(whose.values())})):
            for sentence_id, *fields in database.run("export_decisions"):
                decisions[sentence_id].append(FftbDecision(*fields))
    return decisions


def single_out(
    database: Database, accepted: Mapping[int, Sequence[Tree]], decisions: Mapping[int, Sequence[FftbDecision]]
) -> tuple[dict[int, list[FftbDecision]], dict[int, int]]:
    """For each sentence, decisions that leave its accepted trees; and how many analyses they leave in all.

    They are the annotator's own as far as FFTB can use them, and more only where those leave other trees too.
    """
    stated = {
        id: [each for each in decisions[id] if each.is_usable and all(allows(each, tree) for tree in trees)]
        for id, trees in accepted.items()
    }
    counts = _count(database, stated)
    loose = [id for id, count in counts.items() if count > len(accepted[id])]
    rivals = defaultdict(list)
    for id, *fields in database.run("export_rivals", ids=loose) if loose else ():
        rivals[id].append(Rival(*fields))
    fuller = {}
    for id in loose:
        said = {decision[:5] for decision in stated[id]}
        fuller[id] = stated[id] + [each for each in state_trees(accepted[id], rivals[id]) if each[:5] not in said]
    for id, count in _count(database, fuller).items():
        if 0 < count < counts[id]:
            stated[id], counts[id] = fuller[id], count
    return stated, counts


def _count(database: Database, stated: Mapping[int, Sequence[FftbDecision]]) -> dict[int, int]:
    if not stated:
        return {}
    rows = pa.array([(id, *decision) for id, decisions in stated.items() for decision in decisions], _STATED)
    with database.registered(stated_decisions=pa.table(rows.flatten(), [field.name for field in _STATED])):
        return {id: count or 0 for id, count in database.run("export_remaining", ids=list(stated))}
