"""Blaze marker files: on each line a tag, one or more lexical types, and a signed score."""

import math
import re
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from tbstore.errors import InputError
from tbstore.formats.sheets import DELIMITERS, cells, header_name, read_lines

_COLUMNS = (
    ("tag", "tags", "pos", "pos tag", "pos tags", "part of speech"),
    ("type", "types", "lexical type", "lexical types", "lexical types in the grammar", "category", "categories"),
    ("score", "weight"),
)
_NUMBER = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?", re.IGNORECASE)
_NAMES = re.compile(r'"((?:[^"]|"")+)"|((?:\[[^\]]*\]|[^\s,;])+)')  # the comma of `V[fin,pl]` parts nothing
_COMMENT = re.compile(r"^\s*(#|;;).*|\s#\s.*")
_LAYOUT = "expected a tag, lexical types and a score"


class Marker(NamedTuple):
    tag: str
    types: tuple[str, ...]
    score: float
    note: str = ""

    def __str__(self) -> str:
        return f"{self.tag} {' '.join(self.types)} {self.score:+g}"


def read_markers(path: Path, encoding: str | None = None) -> list[Marker]:
    markers: list[Marker] = []
    header: tuple[str, list[int]] | None = None
    lines = [(n, text) for n, line in read_lines(path, encoding) if (text := _COMMENT.sub("", line)).strip(" \t,;")]
    for i, (_, line) in enumerate(lines):
        if header := _header(line):
            if not any(_fields(above, None) for _, above in lines[:i]):
                lines = lines[i + 1 :]
                break
            header = None
    for number, line in lines:
        fields = _fields(line, header)
        if fields is None:
            if header is None and not markers and _is_title(line):
                continue
            raise InputError(path, f"{_LAYOUT}, but found {line.strip()[:80]!r}", number)
        tag, types, score = fields
        if not (tag or markers):
            raise InputError(path, "the first marker has no tag", number)
        markers.append(Marker(tag or markers[-1].tag, types, score))
    if not markers and header is None:
        raise InputError(path, f"it holds no marker; {_LAYOUT} on each line")
    return markers


def format_markers(markers: Iterable[Marker]) -> str:
    lines = ["tag\ttypes\tscore"]
    for tag, types, score, note in markers:
        names = " ".join(map(_quoted, types))
        row = [_quoted(tag), _quoted(names) if '"' in names else names, f"{score:g}"]
        lines.append("\t".join(row) + (f"\t# {note}" if note else ""))
    return "\n".join(lines) + "\n"


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"' if re.search(r'[\s,;"#]', text) else text


def _header(line: str) -> tuple[str, list[int]] | None:
    for delimiter in (*DELIMITERS, " "):
        names = [header_name(cell) for cell in (line.split() if delimiter == " " else cells(line, delimiter))]
        places = [next((i for i, name in enumerate(names) if name in known), -1) for known in _COLUMNS]
        if min(places) >= 0:
            return delimiter, places
    return None


def _is_title(line: str) -> bool:
    """A first marker with a slip in its score must not pass for a title."""
    filled = max(len([cell for cell in cells(line, delimiter) if cell]) for delimiter in "\t;")
    return filled == 1 and not re.search(r"_|-lex\b|[\s,][-+−]?\d[.,]\d|,\S+,", line)


def _fields(line: str, header: tuple[str, list[int]] | None) -> tuple[str, tuple[str, ...], float] | None:
    """The tag is empty where a row continues the one above."""
    if header and header[1] != [0, 1, 2]:
        row = line.split() if header[0] == " " else cells(line, header[0])
        return _marker(*(row[i] for i in header[1])) if len(row) > max(header[1]) else None
    # The paper writes a marker between angle brackets.
    line = re.sub(r"^\s*[<⟨〈](.*)[>⟩〉]\s*$", r"\1", line)
    for delimiter in DELIMITERS:
        row = cells(line, delimiter)
        at = next((i for i in range(2, len(row)) if _score(row[i]) is not None), None)
        if at is not None:
            # A decimal comma that nobody quoted.
            cut = delimiter == "," and at + 1 < len(row) and row[at + 1].isdecimal()
            return _marker(row[0], " ".join(row[1:at]), ",".join(row[at : at + 1 + cut]))
    if header and header[0] != " " and len(cells(line, header[0])) > 2:  # its score is no number
        return None
    row = line.split()
    if len(row) == 2 and line[0].isspace():
        row.insert(0, "")
    return _marker(row[0], " ".join(row[1:-1]), row[-1]) if len(row) > 2 else None


def _marker(tag: str, types: str, score: str) -> tuple[str, tuple[str, ...], float] | None:
    names = tuple(quoted.replace('""', '"') or plain for quoted, plain in _NAMES.findall(types))
    value = _score(score)
    return (tag, names, value) if names and value is not None else None


def _score(cell: str) -> float | None:
    text = re.sub("[−–]", "-", cell)
    value = float(text.replace(",", ".")) if _NUMBER.fullmatch(text) else math.nan
    return value if math.isfinite(value) else None
