"""Small tables as people and spreadsheets write them."""

import csv
import re
from contextlib import suppress
from pathlib import Path

from tbstore.errors import InputError
from tbstore.formats.encoding import declared_encoding, decode

DELIMITERS = ("\t", ";", ",")


def read_lines(path: Path, encoding: str | None) -> list[tuple[int, str]]:
    """Each line with its number."""
    try:
        data = path.read_bytes()
    except OSError as error:
        raise InputError(path, error.strerror or str(error)) from None
    return list(enumerate(decode(data, path, encoding=encoding, declared=declared_encoding(data)).split("\n"), 1))


def cells(line: str, delimiter: str) -> list[str]:
    """Quotation marks that do not pair up are text."""
    row = line.split(delimiter)
    if '"' in line:
        with suppress(csv.Error):
            row = next(csv.reader([line], delimiter=delimiter, strict=True, skipinitialspace=True))
    return [cell.strip() for cell in row]


def header_name(cell: str) -> str:
    return re.sub(r"[\s_-]+", " ", cell.lower()).strip(" #")
