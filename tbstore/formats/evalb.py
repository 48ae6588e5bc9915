"""EVALB's parameter files: a setting and its values on each line. The macro `_evalb_rules` gives them meaning."""

import re
from pathlib import Path

from tbstore.errors import InputError
from tbstore.formats.encoding import read_file

_NUMBERS = ("DEBUG", "MAX_ERROR", "CUTOFF_LEN", "LABELED")
_N_VALUES = {
    **dict.fromkeys((*_NUMBERS, "DELETE_LABEL", "DELETE_LABEL_FOR_LENGTH", "QUOTE_LABEL"), 1),
    **dict.fromkeys(("EQ_LABEL", "EQ_WORD"), 2),
}


def read_params(path: Path, encoding: str | None = None) -> str:
    """The file's settings, checked, one a line. EVALB passes over a misspelt one, and then gives a wrong score."""
    settings = []
    for number, line in enumerate(read_file(path, encoding).split("\n"), 1):
        name, *values = re.findall(r"\S+", line, re.ASCII) or ["#"]
        if name.startswith("#"):
            continue
        if name not in _N_VALUES:
            raise InputError(path, f"{name[:40]!r} is no EVALB setting; they are {', '.join(_N_VALUES)}", number)
        # A value may itself be #, which is a tag of the Penn Treebank.
        values, rest = values[: _N_VALUES[name]], values[_N_VALUES[name] :]
        if len(values) < _N_VALUES[name] or (rest and not rest[0].startswith("#")):
            raise InputError(path, f"{name} takes {'one value' if _N_VALUES[name] == 1 else 'two values'}", number)
        if name in _NUMBERS and not re.fullmatch(r"-?[0-9]{1,9}", values[0]):
            raise InputError(path, f"{name} takes a whole number, not {values[0][:40]!r}", number)
        settings.append(" ".join([name, *values]))
    return "\n".join(settings)
