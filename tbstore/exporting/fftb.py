"""The decisions to write for the changed items of a profile, checked by counting what FFTB's rule leaves."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import Any

import numpy as np
import pyarrow as pa

from tbstore.formats.tsdb.fftb_decisions import FftbDecision, Rival, Tree, allows, chains_of, state_trees
from tbstore.records import make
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
            table = database.query("export_decisions", first=min(whose), last=max(whose))
        for sentence_id, fields in zip(table[0].to_numpy().tolist(), _rows(table.columns[1:]), strict=True):
            decisions[sentence_id].append(make(FftbDecision, fields))
    return decisions


def accepted_trees(database: Database, accepted: Mapping[int, Sequence[int]]) -> dict[int, list[Tree]]:
    """`accepted` gives the numbers of each sentence's analyses."""
    wanted = [(sentence_id, number) for sentence_id, numbers in accepted.items() for number in numbers]
    if not wanted:
        return {}
    with database.registered(wanted_trees=pa.table(list(zip(*wanted, strict=True)), ["sentence_id", "analysis"])):
        table = database.query("export_chain_nodes")
    ids, numbers = table["sentence_id"].to_numpy(), table["analysis"].to_numpy()
    firsts = np.flatnonzero(np.diff(ids, prepend=-1) | np.diff(numbers, prepend=-1))
    nodes, trees = _rows(table.columns[2:]), defaultdict(list)
    for sentence_id, size in zip(ids[firsts].tolist(), np.diff(firsts, append=len(ids)).tolist(), strict=True):
        trees[sentence_id].append(chains_of(islice(nodes, size)))
    return dict(trees)


def _rows(columns: Sequence[pa.ChunkedArray]) -> Iterator[Any]:
    """Few values are distinct, so each becomes a Python object only once."""
    encoded = [column.combine_chunks().dictionary_encode("encode") for column in columns]
    return zip(
        *(np.array(each.dictionary.to_pylist(), object)[each.indices.to_numpy()] for each in encoded), strict=True
    )


def single_out(
    database: Database,
    accepted: Mapping[int, Sequence[Tree]],
    decisions: Mapping[int, Sequence[FftbDecision]],
    n_analyses: Mapping[int, int],
) -> tuple[dict[int, list[FftbDecision]], dict[int, int]]:
    """For each sentence, decisions that leave its accepted trees; and, if it has others, how many they leave in all.

    They are the annotator's own as far as FFTB can use them, and more only where those leave other trees too.
    """
    stated = {id: [each for each in decisions[id] if each.is_usable] for id in accepted}
    for id, trees in accepted.items():
        for tree in trees:
            stated[id] = [each for each in stated[id] if allows(each, tree)]
    counts = _count(database, {id: stated[id] for id, trees in accepted.items() if n_analyses[id] > len(trees)})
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
