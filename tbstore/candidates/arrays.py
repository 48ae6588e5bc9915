"""What loops over lists and dictionaries do, for whole arrays at a time."""

from itertools import pairwise
from typing import Any, NamedTuple, Self

import numpy as np
import numpy.typing as npt
import pyarrow as pa
import pyarrow.compute as pc

Numbers = npt.NDArray[np.int64]
Flags = npt.NDArray[np.bool_]


class Lists(NamedTuple):
    """A list of numbers for each row.

    >>> lists = Lists.of_pairs(np.array([2, 0, 2]), np.array([7, 8, 9]), n_rows=3)
    >>> lists.to_arrow().to_pylist()
    [[8], [], [7, 9]]
    >>> owners, places = lists.spread(np.array([2, 1, 0]))
    >>> owners.tolist(), lists.values[places].tolist()
    ([0, 0, 2], [7, 9, 8])
    """

    firsts: Numbers  # where each list starts among the values
    sizes: Numbers
    values: Numbers

    @classmethod
    def of_sizes(cls, sizes: Numbers, values: Numbers) -> Self:
        return cls(sizes.cumsum() - sizes, sizes, values)

    @classmethod
    def of_pairs(cls, rows: Numbers, values: Numbers, n_rows: int) -> Self:
        return cls.of_sizes(np.bincount(rows, minlength=n_rows), values[rows.argsort(kind="stable")])

    @property
    def rows(self) -> Numbers:
        """The row of each value."""
        return np.arange(len(self.sizes)).repeat(self.sizes)

    def spread(self, rows: Numbers) -> tuple[Numbers, Numbers]:
        """For each value in these rows: which of them it is in, and its place among all the values."""
        sizes = self.sizes[rows]
        owners = np.arange(len(rows)).repeat(sizes)
        return owners, np.arange(len(owners)) + (self.firsts[rows] + sizes - sizes.cumsum())[owners]

    def python(self) -> list[list[int]]:
        values = self.values.tolist()
        return [values[first:last] for first, last in pairwise([*self.firsts.tolist(), len(values)])]

    def to_arrow(self) -> pa.Array:
        return pa.ListArray.from_arrays(np.append(self.firsts, len(self.values)), self.values.astype(np.int32))


def distinct(*columns: Any) -> tuple[Numbers, Numbers]:
    """Number the distinct rows of some columns as they first appear. Each row's number, and each number's first row.

    >>> [each.tolist() for each in distinct(np.array([5, 3, 5, 5]), pa.array(["a", "a", None, "a"]))]
    [[0, 1, 2, 0], [0, 1, 2]]
    """
    numbers = _numbered(columns[0] if len(columns) == 1 else row_codes(*columns))
    highest = np.maximum.accumulate(numbers)
    return numbers, np.flatnonzero(np.diff(highest, prepend=-1))


def row_codes(first: Any, *others: Any) -> Numbers:
    """A number for each row of some columns, which only equal rows share."""
    codes = _small(first)
    for column in others:
        own = _small(column)
        codes = _small(codes) * (own.max(initial=0) + 1) + own
    return codes


def _small(column: Any) -> Numbers:
    """Codes for the values, such that the product of two does not overflow. Most numbers can stand for themselves."""
    if isinstance(column, np.ndarray) and column.min(initial=0) >= 0 and column.max(initial=0) < 1 << 31:
        return column.astype(np.int64, copy=False)
    return _numbered(column)


def _numbered(column: Any) -> Numbers:
    column = pa.array(column) if isinstance(column, np.ndarray) else column
    if pa.types.is_list(column.type):  # of numbers
        if pc.max(pc.list_value_length(column)).as_py() == 1:
            column = pc.list_slice(column, 0, 1, return_fixed_size_list=True).flatten()
        else:
            column = pc.binary_join(column.cast(pa.list_(pa.string())), " ")
    return np.asarray(column.dictionary_encode("encode").indices).astype(np.int64)


def reduced(operation: np.ufunc, groups: Numbers, values: Any, n_groups: int, start: int = 0) -> npt.NDArray[Any]:
    """The sum, maximum or the like of the values in each group."""
    totals = np.full(n_groups, start, values.dtype)
    operation.at(totals, groups, values)
    return totals
