"""The tables of a profile, as lines and fields. Columns differ between generations, so they go by name."""

import gzip
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from tbstore.errors import InputError
from tbstore.formats.encoding import decode, decode_verbatim

_BLOCK = 1 << 24

Line = tuple[int, str]  # its number, from 1, and its text


def read_relations(text: str, source: object) -> dict[str, list[str]]:
    """The names of each table's columns."""
    tables: dict[str, list[str]] = {}
    columns = None
    for number, line in enumerate(text.split("\n"), 1):
        words = line.partition("#")[0].split()
        if len(words) == 1 and words[0].endswith(":"):
            columns = tables[words[0][:-1]] = []
        elif words and columns is None:
            raise InputError(source, f"expected a table's name and a colon, such as 'item:', not {words[0]!r}", number)
        elif words and columns is not None:
            columns.append(words[0])
    if "item" not in tables:
        raise InputError(source, "it describes no table 'item', so this is not a profile")
    return tables


def read_text(path: Path, encoding: str | None) -> str:
    return decode(path.read_bytes(), path, encoding=encoding)


def table_file(folder: Path, name: str) -> Path | None:
    """The plain or the gzipped file, whichever is newer. An empty file beside a full one is only a placeholder."""
    files = [file for file in (folder / name, folder / f"{name}.gz") if file.is_file() and file.stat().st_size]
    return max(files, key=lambda file: file.stat().st_mtime, default=None)


def read_blocks(path: Path, encoding: str | None) -> Iterator[tuple[int, list[str]]]:
    """A table's lines, some megabytes at a time, each block with the number of its first line."""
    first = 1
    try:
        with gzip.open(path) if path.suffix == ".gz" else path.open("rb") as stream:
            while block := stream.read(_BLOCK):
                # UTF-16 and UTF-32 cannot be cut at a newline byte.
                block += stream.read() if b"\0" in block[:4096] else stream.readline()
                try:
                    text = decode_verbatim(block, path, encoding=encoding)
                except InputError as error:
                    raise InputError(path, error.cause, first + (error.line or 1) - 1) from None
                if "\r" in text:  # a carriage return inside a field is data
                    text = text.replace("\r\n", "\n") if "\n" in text else text.replace("\r", "\n")
                lines = text.split("\n")
                if not lines[-1]:
                    lines.pop()
                yield first, lines
                first += len(lines)
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise InputError(path, f"the gzip data is damaged or cut short ({error})") from None


def unescape(field: str) -> str:
    if "\\" not in field:
        return field
    if "\\s" not in field and "\\n" not in field:
        return field.replace("\\\\", "\\")
    return "\\".join(part.replace("\\s", "@").replace("\\n", "\n") for part in field.split("\\\\"))


@dataclass(frozen=True)
class Table:
    """Where a table's lines come from, and how to read them."""

    path: str
    columns: Sequence[str]

    def row(self, line: Line) -> "Row":
        number, text = line
        fields = text.split("@")
        if len(fields) != len(self.columns):
            cause = f"the row has {len(fields)} fields, but 'relations' gives this table {len(self.columns)}"
            raise InputError(self.path, cause, number)
        return Row(self.path, number, dict(zip(self.columns, fields, strict=True)))


@dataclass(slots=True)
class Row:
    path: str
    line: int
    fields: dict[str, str]

    def text(self, column: str) -> str:
        return unescape(self.fields.get(column, ""))

    def number(self, column: str) -> int | None:
        """None where the field is empty or the table has no such column."""
        field = self.fields.get(column)
        try:
            return int(field) if field else None
        except ValueError:
            raise self.error(f"{column} should be a whole number, not {field!r}") from None

    def required(self, column: str) -> int:
        value = self.number(column)
        if value is None:
            raise self.error(f"{column} is missing")
        return value

    def error(self, cause: str) -> InputError:
        return InputError(self.path, cause, self.line)
