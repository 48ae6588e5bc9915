"""A table's lines by the value of one column, without holding a large table in memory."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tbstore.errors import InputError
from tbstore.formats.tsdb.tables import Table, read_blocks

KEPT_BYTES = 64 << 20  # a table up to this size is read once; a larger one twice


def keyed(table: Table, block: pa.Table, column: str) -> pa.Table:
    """The block's lines that are not blank, with the number in `column` as their `key`."""
    if column not in table.columns:
        raise InputError(table.path, f"'relations' gives this table no column {column}")
    index, block = table.columns[column], table.unskipped(block)
    content = block["content"].cast(pa.large_binary())
    fields = pc.split_pattern(pc.binary_slice(content, 0, 256) if index < 3 else content, "@", max_splits=index + 1)
    written = pc.list_slice(fields, index, index + 1, return_fixed_size_list=True).combine_chunks().flatten()
    written = written.dictionary_encode()
    distinct = pc.struct_field(pc.extract_regex(written.dictionary, r"^ *(?P<key>-?\d{1,18}) *$"), "key")
    found = distinct.cast(pa.string()).cast(pa.int64()).take(written.indices)
    block = block.append_column("key", found)
    if not found.null_count:
        return block
    for line in block.filter(found.is_null()).to_pylist():
        if line["content"].strip():
            row = table.row(line["line"], line["content"])
            raise row.error(f"{column} should be a whole number of up to 18 digits, not {row.text(column)!r}")
    return block.filter(found.is_valid())


class Groups:
    """Rows need not be in order. A first pass counts each group, so that the second knows when one is complete, and
    holds only the lines that it had to read past."""

    def __init__(self, table: Table, column: str, encoding: str | None) -> None:
        self.table, self.column = table, column
        self.n_lines: Counter[int] = Counter()  # of the groups not yet taken, in the order of the file
        self.n_bytes: Counter[int] = Counter()
        self._size = 0
        self._held: list[pa.Table] = []
        self._again = (keyed(table, block, column) for block in read_blocks(Path(table.path), encoding))

    def count(self, block: pa.Table) -> None:
        block = keyed(self.table, block, self.column)
        keys = block["key"].to_numpy()
        distinct, firsts, group, counts = np.unique(keys, return_index=True, return_inverse=True, return_counts=True)
        order = firsts.argsort()
        self.n_lines.update(dict(zip(distinct[order].tolist(), counts[order].tolist(), strict=True)))
        sizes = np.bincount(group, pc.binary_length(block["content"]).to_numpy()).astype(int)
        self.n_bytes.update(dict(zip(distinct.tolist(), sizes.tolist(), strict=True)))
        self._size += block.nbytes
        self._held = [*self._held, block] if self._size <= KEPT_BYTES else []

    def take(self, keys: Sequence[int]) -> list[pa.Table]:
        """The lines of these groups, in the order of the file."""
        missing = sum(self.n_lines.pop(key, 0) for key in keys)
        wanted = pa.array(keys, pa.int64())
        taken, waiting, self._held = [], self._held[::-1], []
        while missing > 0:
            block = waiting.pop() if waiting else next(self._again, None)
            if block is None:
                raise InputError(self.table.path, "the file changed while it was being read")
            is_mine = np.asarray(pc.is_in(block["key"], wanted))
            if n := int(is_mine.sum()):
                missing -= n
                if is_mine[:n].all():  # the usual case. It is copied, since a slice would be pickled with all the block
                    taken.append(pa.Table.from_batches([pa.concat_batches(block[:n].to_batches())]))
                    block = block[n:]
                else:
                    taken.append(block.filter(is_mine))
                    block = block.filter(~is_mine)
            if block.num_rows:
                self._held.append(block)
        self._held += waiting[::-1]
        return taken
