"""What both tools' decisions are made from: the annotator's own, the accepted trees, and what the former leave."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import Any

import numpy as np
import pyarrow as pa

from tbstore.exporting.changed_items import Item
from tbstore.formats.tsdb.fftb_decisions import D_TYPES, FftbDecision, Tree, allows, chains_of
from tbstore.records import make
from tbstore.store.database import Database


def query_work(database: Database, statement: str, items: Sequence[Item]) -> pa.Table:
    """Run a statement about the annotators' work on some items."""
    ids = [item.sentence_id for item in items]
    annotators = pa.array([item.state and item.state.annotator for item in items], pa.string())
    with database.registered(wanted_work=pa.table({"sentence_id": ids, "annotator": annotators})):
        return database.query(statement, first=min(ids), last=max(ids))


def work_rows(database: Database, statement: str, items: Sequence[Item]) -> Iterator[tuple[Any, ...]]:
    columns = query_work(database, statement, items).columns if items else []
    return zip(*(column.to_pylist() for column in columns), strict=True)


def own_decisions(
    database: Database, items: Sequence[Item], accepted: Mapping[int, Sequence[Tree]]
) -> defaultdict[int, list[FftbDecision]]:
    """The decisions in force, by sentence, but for those that exclude an `accepted` tree or may well do so."""
    decisions: defaultdict[int, list[FftbDecision]] = defaultdict(list)
    if items:
        table = query_work(database, "export_decisions", items)
        for sentence_id, fields in zip(table[0].to_numpy().tolist(), _rows(table.columns[1:]), strict=True):
            decisions[sentence_id].append(make(FftbDecision, fields))
    for id, trees in accepted.items():
        for tree in trees:
            decisions[id] = [each for each in decisions[id] if each.kind not in D_TYPES or allows(each, tree)]
    chosen_here = [item for item in items if item.accepted and item.state and item.state.origin == "manual"]
    for id, *span in work_rows(database, "export_retyped_words", chosen_here):
        decisions[id] = [each for each in decisions[id] if each.kind == "rule" or each.span != tuple(span)]
    return decisions


def accepted_trees(database: Database, items: Sequence[Item]) -> dict[int, list[Tree]]:
    wanted = [(item.sentence_id, number) for item in items for number in item.accepted]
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
