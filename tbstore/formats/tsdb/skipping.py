"""Set a profile's broken rows and items apart, for an import that is to skip them."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc

from tbstore.errors import InputError
from tbstore.formats.options import ReadOptions, Skipped
from tbstore.formats.tsdb.groups import keyed
from tbstore.formats.tsdb.items import BY_PARSE, read_items
from tbstore.formats.tsdb.tables import Table, read_blocks
from tbstore.records import Batch


def stray_rows(tables: Mapping[str, Table], options: ReadOptions) -> list[Skipped]:
    """Mark the rows whose item cannot be told. A fault of a whole file is raised, before anything is stored."""
    errors = []
    for name, table in tables.items():
        columns = {"item": ["i-id"], "parse": ["i-id", "parse-id"]}.get(name, ["parse-id"] * (name in BY_PARSE))
        parse_lines: dict[int, int] = {}
        for block in read_blocks(Path(table.path), options.encoding):
            for column in columns:
                errors += _unkeyed(table, block, column)
            for row in keyed(table, block, "parse-id").to_pylist() if name == "parse" else ():
                if (first := parse_lines.setdefault(row["key"], row["line"])) != row["line"]:
                    table.skipped.add(row["line"])
                    cause = f"parse-id {row['key']} is already on line {first}"
                    errors.append(InputError(table.path, cause, row["line"]))
    return [options.broken(error, "skipped a row") for error in errors]


def _unkeyed(table: Table, block: pa.Table, column: str) -> list[InputError]:
    try:
        keyed(table, block, column)
    except InputError as error:
        if error.line is None:
            raise
        if (half := block.num_rows // 2) > 0:
            return _unkeyed(table, block[:half], column) + _unkeyed(table, block[half:], column)
        table.skipped.add(error.line)
        return [error]
    return []


def sound_items(
    items: Sequence[int],
    parses: Mapping[int, Sequence[int]],
    lines: Mapping[str, Sequence[pa.Table]],
    tables: Mapping[str, Table],
    share: float,
    options: ReadOptions,
) -> Iterator[Batch | Skipped]:
    """Decode the items now, and halve them until each broken one stands alone."""
    try:
        sentences = read_items(lines, tables, options.lexicon)
    except InputError as error:
        if len(items) == 1:
            yield options.broken(error, f"skipped item {items[0]}")
            return
        for some in (items[: len(items) // 2], items[len(items) // 2 :]):
            parse_ids = [parse_id for item in some for parse_id in parses[item]]
            own = {name: _having(blocks, parse_ids if name in BY_PARSE else some) for name, blocks in lines.items()}
            yield from sound_items(some, parses, own, tables, share / 2, options)
    else:
        yield Batch(lambda: sentences, share)


def _having(blocks: Sequence[pa.Table], keys: Sequence[int]) -> list[pa.Table]:
    wanted = pa.array(keys, pa.int64())
    return [own for block in blocks if (own := block.filter(pc.is_in(block["key"], wanted))).num_rows]
