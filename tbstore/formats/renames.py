"""Rename files: on each line an old name and a new one. `#` starts a comment."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from tbstore.errors import InputError
from tbstore.formats.sheets import DELIMITERS, cells, header_name, read_lines

_COLUMNS = (("old", "old name", "from"), ("new", "new name", "to"))
_TOP = 10  # lines, among which a header is looked for


def read_renames(path: Path, encoding: str | None = None) -> dict[str, str]:
    lines = [(number, re.sub(r'(^"?|\s)#.*', "", line)) for number, line in read_lines(path, encoding)]
    at, delimiter, places = _header([line for _, line in lines[:_TOP]])
    renames: dict[str, str] = {}
    for number, line in lines:
        names = _names(line)
        # Above a header stand titles, but two cells there, or two names of a grammar, may be meant as a pair.
        if number == at or (number < at and (len(names) != 2 or not re.search(r"[\t,;_>→]", line.rstrip("\t,; ")))):
            continue
        if number > at and places != [0, 1] and names:
            row = _row(line, delimiter)
            names = [name for i in places[:2] for cell in row[i : i + 1] for name in _names(cell)]
        elif not names:
            continue
        if len(names) != 2:
            raise InputError(path, f"expected an old name and a new one, but found {line.strip()[:80]!r}", number)
        if renames.setdefault(names[0], names[1]) != names[1]:
            raise InputError(path, f"{names[0]} was already renamed to {renames[names[0]]}", number)
    return renames


def _header(lines: Sequence[str]) -> tuple[int, str, list[int]]:
    """Its line's number, or 0; its delimiter; and the places of the old name, the new one, and any other columns."""
    for number, line in enumerate(lines, 1):
        for delimiter in (*DELIMITERS, " "):
            names = [header_name(cell) for cell in _row(line, delimiter)]
            places = [next((i for i, name in enumerate(names) if name in known), -1) for known in _COLUMNS]
            if min(places) >= 0 and (delimiter != " " or len(names) == 2):
                return number, delimiter, places + [i for i, name in enumerate(names) if name and i not in places]
    return 0, " ", [0, 1]


def _row(line: str, delimiter: str) -> list[str]:
    return _names(line) if delimiter == " " else cells(line, delimiter)


def _names(line: str) -> list[str]:
    """Blanks or an arrow part the names, or what a spreadsheet writes. A comma inside `IP[main,-]` does not."""
    parts = re.split(r"\s+|[,;](?![^\[\]]*\])", line)
    return [name for part in parts if (name := part.strip('"')) not in ("", "->", "=>", "→")]


def format_renames(proposals: Iterable[tuple[str, str, int, int]]) -> str:
    return "".join(f"{old}\t{new}\t# in {n:,} of {total:,} places\n" for old, new, n, total in proposals)
