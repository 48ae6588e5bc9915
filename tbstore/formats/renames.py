"""Rename files: on each line an old name and a new one. `#` starts a comment."""

import re
from collections.abc import Iterable
from pathlib import Path

from tbstore.errors import InputError
from tbstore.formats.encoding import declared_encoding, decode

_HEADERS = {("old", "new"), ("old_name", "new_name"), ("from", "to")}


def read_renames(path: Path, encoding: str | None = None) -> dict[str, str]:
    try:
        data = path.read_bytes()
    except OSError as error:
        raise InputError(path, error.strerror or str(error)) from None
    renames: dict[str, str] = {}
    text = decode(data, path, encoding=encoding, declared=declared_encoding(data))
    for number, line in enumerate(text.split("\n"), 1):
        names = _names(re.sub(r"(^|\s)#.*", "", line))
        if not names or (not renames and tuple(name.lower() for name in names) in _HEADERS):
            continue
        if len(names) != 2:
            raise InputError(path, f"expected an old name and a new one, but found {line.strip()!r}", number)
        if renames.setdefault(names[0], names[1]) != names[1]:
            raise InputError(path, f"{names[0]} was already renamed to {renames[names[0]]}", number)
    return renames


def _names(line: str) -> list[str]:
    """Blanks or an arrow part the names, or what a spreadsheet writes. A comma inside `IP[main,-]` does not."""
    parts = re.split(r"\s+|[,;](?![^\[\]]*\])", line)
    return [name for part in parts if (name := part.strip('"')) not in ("", "->", "=>", "→")]


def format_renames(proposals: Iterable[tuple[str, str, int, int]]) -> str:
    return "".join(f"{old}\t{new}\t# in {n:,} of {total:,} places\n" for old, new, n, total in proposals)
