"""Small tables as people and spreadsheets write them."""

import csv
import re
from contextlib import suppress
from pathlib import Path

from tbstore.formats.encoding import read_file

DELIMITERS = ("\t", ";", ",")

# Both Python and DuckDB read these. Text with apostrophes before a formula gets one more, so the guard can be undone.
FORMULA = r"'*[ \t\r\n]*[-+=@＋－＝＠]|'*[\t\r]"
NUMBER = r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?"
_FORMULA, _NUMBER = re.compile(FORMULA), re.compile(NUMBER)


def guarded(cell: str) -> str:
    """An apostrophe keeps a spreadsheet from running text as a formula.

    >>> [guarded(cell) for cell in ("+Noun", "-1.5", "a=b")]
    ["'+Noun", '-1.5', 'a=b']
    """
    return f"'{cell}" if _FORMULA.match(cell) and not _NUMBER.fullmatch(cell) else cell


def unguarded(cell: str) -> str:
    return cell[1:] if cell[:1] == "'" and guarded(cell[1:]) == cell else cell


def read_lines(path: Path, encoding: str | None) -> list[tuple[int, str]]:
    """Each line with its number."""
    return list(enumerate(read_file(path, encoding).split("\n"), 1))


def cells(line: str, delimiter: str) -> list[str]:
    """Quotation marks that do not pair up are text."""
    row = line.split(delimiter)
    if '"' in line:
        with suppress(csv.Error):
            row = next(csv.reader([line], delimiter=delimiter, strict=True, skipinitialspace=True))
    return [cell.strip() for cell in row]


def header_name(cell: str) -> str:
    return re.sub(r"[\s_-]+", " ", cell.lower()).strip(" #")
