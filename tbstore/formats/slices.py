"""Records as Arrow columns, whether they come as tuples or as `Slice`s of columns."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from typing import Any

import numpy as np
import pyarrow as pa

from tbstore.candidates.arrays import Flags as Flags
from tbstore.candidates.arrays import Numbers as Numbers
from tbstore.records import Slice


def columns_of(groups: Sequence[Sequence[Sequence[Any]]], fields: Mapping[str, pa.DataType]) -> dict[str, pa.Array]:
    """The records of all the groups, one after another. `fields` are in the order of the records' own."""
    listed = _columns(chain.from_iterable(group for group in groups if not isinstance(group, Slice)), fields)
    runs, n_listed = [], 0
    for group in groups:
        if isinstance(group, Slice):
            runs.append((group.columns, len(group.columns[0]), group.start, len(group)))
        elif group:
            runs.append((listed, len(listed[0]), n_listed, len(group)))
            n_listed += len(group)
    if all(run[0] is listed for run in runs):
        return dict(zip(fields, listed, strict=True))
    sources, rows = gather(runs)
    is_whole = np.array_equal(rows, np.arange(sum(len(source[0]) for source in sources)))
    columns = {}
    for i, (name, kind) in enumerate(fields.items()):
        joined = pa.concat_arrays([source[i].cast(kind) for source in sources])
        columns[name] = joined if is_whole else joined.take(rows)
    return columns


def gather(runs: Sequence[tuple[Any, int, int, int]]) -> tuple[list[Any], Numbers]:
    """The distinct sources of some runs of rows, and where those rows are once the sources are put end to end.

    A run is its source, the length of that, its own first row, and its own length.
    """
    sources, offsets, total = [], {}, 0
    for source, length, _, _ in runs:
        if id(source) not in offsets:
            sources.append(source)
            offsets[id(source)] = total
            total += length
    firsts, sizes = np.array([(offsets[id(source)] + first, size) for source, _, first, size in runs]).T
    return sources, np.repeat(firsts, sizes) + ranks(sizes)


def ranks(sizes: Numbers) -> Numbers:
    """The place of each row in its group, for groups of these sizes.

    >>> ranks(np.array([2, 0, 3])).tolist()
    [0, 1, 0, 1, 2]
    """
    firsts: Numbers = np.repeat(sizes.cumsum() - sizes, sizes)
    return np.arange(len(firsts)) - firsts


def taken(values: pa.Array, rows: Numbers) -> pa.Array:
    """Null where the row is negative."""
    return values.take(pa.array(rows, mask=rows < 0))


def _columns(records: Iterable[Sequence[Any]], fields: Mapping[str, pa.DataType]) -> list[pa.Array]:
    return list(pa.array(list(records), pa.struct(fields)).flatten())
