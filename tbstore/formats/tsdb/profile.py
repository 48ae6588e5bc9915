"""Find profiles, and stream each one as batches of items."""

import hashlib
import os
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from pathlib import Path

from tbstore.errors import InputError
from tbstore.formats.options import ReadOptions
from tbstore.formats.tsdb.items import Item, read_items
from tbstore.formats.tsdb.tables import Line, Table, read_blocks, read_relations, read_text, table_file
from tbstore.records import Batch, Lines, Source

_BY_PARSE = ("result", "edge", "tree", "decision", "preference")
_BATCH_BYTES = 4 << 20
_KEPT_BYTES = 64 << 20  # a table up to this size is read once; a larger one twice, so that it is never all in memory
_GZIP_RATIO = 10


def is_profile(folder: Path) -> bool:
    return (folder / "relations").is_file() or (folder / "virtual").is_file()


def profile_sources(folder: Path, options: ReadOptions, within: tuple[Path, ...] = ()) -> Iterator[Source | str]:
    """The profile in `folder`, or the members of a virtual one, with a warning for each member that is absent."""
    virtual = folder / "virtual"
    if not virtual.is_file():
        yield _source(folder, options)
        return
    if folder.resolve() in within:
        raise InputError(virtual, "the virtual profile includes itself")
    for number, line in enumerate(read_text(virtual, options.encoding).split("\n"), 1):
        name = line.strip().strip('"')
        if name and not name.startswith(";"):
            member = Path(os.path.normpath(folder / ".." / name))
            if is_profile(member):
                yield from profile_sources(member, options, (*within, folder.resolve()))
            else:
                yield str(InputError(virtual, f"there is no profile {member}, so it is left out", number))


def _source(folder: Path, options: ReadOptions) -> Source:
    relations = read_text(folder / "relations", options.encoding)
    schema = read_relations(relations, folder / "relations")
    files = {name: file for name in schema if Path(name).name == name and (file := table_file(folder, name))}
    digest = hashlib.sha256(relations.encode())
    for name, file in files.items():
        with file.open("rb") as stream:
            digest.update(name.encode() + hashlib.file_digest(stream, "sha256").digest())
    size = sum(file.stat().st_size * (_GZIP_RATIO if file.suffix == ".gz" else 1) for file in files.values())
    tables = {name: Table(str(file), schema[name]) for name, file in files.items()}
    read = partial(_read, relations, tables, options)
    return Source(str(folder), Path(os.path.abspath(folder)).parts[1:], "tsdb", digest.hexdigest(), size, read)


def _read(relations: str, tables: Mapping[str, Table], options: ReadOptions) -> Iterator[Batch | Lines | str]:
    yield Lines("relations", 1, relations.split("\n"))
    groups: dict[str, _Groups] = {}
    for name, table in tables.items():
        if name == "edge" and "e-type" not in table.columns:
            yield f"{table.path}: this older kind of chart marks no roots, so only the results are read"
        elif name in ("item", "parse", *_BY_PARSE):
            groups[name] = _Groups(table, "parse-id" if name in _BY_PARSE else "i-id", options.encoding)
        for first, lines in read_blocks(Path(table.path), options.encoding):
            yield Lines(name, first, lines)
            if name in groups:
                groups[name].count(first, lines)

    n_items = len(groups["item"].sizes) if "item" in groups else 0
    batch: list[Item] = []
    size = 0
    for item in _items(groups):
        if isinstance(item, str):
            yield item
            continue
        batch.append(item)
        size += sum(len(text) for lines in item.lines.values() for _, text in lines)
        if size >= _BATCH_BYTES:
            yield Batch(partial(read_items, batch, tables, options.lexicon), len(batch) / n_items)
            batch, size = [], 0
    if batch:
        yield Batch(partial(read_items, batch, tables, options.lexicon), len(batch) / n_items)
    for group in groups.values():
        if group.sizes:
            key, n = next(iter(group.sizes)), group.sizes.total()
            yield f"{group.table.path}: {n:,} row(s) belong to no item, the first with {group.column} {key}"


def _items(groups: Mapping[str, "_Groups"]) -> Iterator[Item | str]:
    if "item" not in groups:
        return
    items, parses = groups["item"], groups.get("parse")
    for key in list(items.sizes):
        lines = items.take(key)
        if len(lines) > 1:
            raise InputError(items.table.path, f"i-id {key} is already on line {lines[0][0]}", lines[1][0])
        if parses is None or key not in parses.sizes:
            yield Item(str(key), {"item": lines})
            continue
        for run, line in enumerate(parses.take(key), 1):
            parse = parses.table.row(line)
            parse_id = parse.required("parse-id")
            item = Item(str(key) if run == 1 else f"{key}.{run}", {"item": lines, "parse": [line]})
            if run > 1:
                yield str(parse.error(f"item {key} was parsed more than once; this parse gets the key {item.key}"))
            item.lines.update({name: groups[name].take(parse_id) for name in _BY_PARSE if name in groups})
            yield item


class _Groups:
    """A table's lines by the value of one column.

    Rows need not be in order. A first pass counts each group, so that the second knows when one is complete, and
    holds only the lines that it had to read past.
    """

    def __init__(self, table: Table, column: str, encoding: str | None) -> None:
        if column not in table.columns:
            raise InputError(table.path, f"'relations' gives this table no column {column}")
        self.table, self.column = table, column
        self.sizes: Counter[int] = Counter()
        self._index = table.columns.index(column)
        self._held: defaultdict[int, list[Line]] = defaultdict(list)
        self._n_bytes = 0
        blocks = read_blocks(Path(table.path), encoding)
        self._again = (keyed for first, lines in blocks for keyed in self._keyed(first, lines))

    def count(self, first: int, lines: list[str]) -> None:
        self._n_bytes += sum(map(len, lines))
        keep = self._n_bytes <= _KEPT_BYTES
        if not keep:
            self._held.clear()
        for key, line in self._keyed(first, lines):
            self.sizes[key] += 1
            if keep:
                self._held[key].append(line)

    def take(self, key: int) -> list[Line]:
        size = self.sizes.pop(key, 0)
        while len(self._held[key]) < size:
            other, line = next(self._again, (None, None))
            if other is None or line is None:
                raise InputError(self.table.path, "the file changed while it was being read")
            self._held[other].append(line)
        return self._held.pop(key)

    def _keyed(self, first: int, lines: Iterable[str]) -> Iterator[tuple[int, Line]]:
        index = self._index
        for line in enumerate(lines, first):
            try:
                yield int(line[1].split("@", index + 1)[index]), line
            except (ValueError, IndexError):
                if line[1].strip():
                    self.table.row(line).required(self.column)  # raises, with the cause
