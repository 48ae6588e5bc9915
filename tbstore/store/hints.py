"""Suggest what a misspelt name in a user's SQL may have meant. DuckDB's own guesses include our private objects."""

import re
from collections.abc import Iterable
from difflib import get_close_matches

from tbstore.store.database import Database

_GUESS = re.compile(r"\n(?:Did you mean|Candidate bindings:|Candidate tables:) ?(.*)")
_NO_OBJECT = re.compile(r"(Table|Table Function|Scalar Function) with name \"?(.*?)\"? does not exist")
_NO_COLUMN = re.compile(r'(?:[Cc]olumn|column named) "([^"\n]*)"(?: not found| does not exist| in \w+ list|\n|$)')


def near_names(name: str, known: Iterable[str]) -> list[str]:
    """The best first, three at most."""
    name, names = name.lower(), sorted(set(known))
    return list(dict.fromkeys(get_close_matches(name, names, cutoff=0.7) + [n for n in names if name in n]))[:3]


def with_hint(database: Database, message: str, query: str) -> str:
    """DuckDB's error message, with our hint in place of its own."""
    guesses = [name for line in _GUESS.findall(message) for name in re.findall(r'"([^"]*)"', line)]
    guesses = [name for name in guesses if not re.search(r"(^|\.)_", name)]
    first, _, rest = _GUESS.sub("", message).partition("\n")
    if found := _NO_OBJECT.search(first):
        hint = _object_hint(database, found[2], found[1], guesses)
    elif found := _NO_COLUMN.search(first):
        hint = _column_hint(database, found[1], query, guesses)
    else:
        hint = _did_you_mean(guesses)
    return "\n".join(filter(None, [first, hint, rest])).rstrip()


def _did_you_mean(names: list[str]) -> str:
    return f"Did you mean {' or '.join(names)}?" if names else ""


def _object_hint(database: Database, name: str, kind: str, guesses: list[str]) -> str:
    views = sorted({view for view, _ in database.run("public_columns")})
    macros = {macro: f"{macro}({parameters})" for macro, parameters in database.run("public_macros")}
    if kind == "Table Function" and name.lower() in views:
        return f"{name.lower()} is a view, and takes no brackets."
    built_in = [] if kind == "Table" else guesses
    near = near_names(name, [*macros, *built_in] if kind == "Scalar Function" else [*views, *macros, *built_in])
    listed = f"The views are {', '.join(views)}." if kind == "Table" else ""
    return _did_you_mean([macros.get(each, each) for each in near]) or listed


def _column_hint(database: Database, name: str, query: str, guesses: list[str]) -> str:
    columns = database.run("public_columns")
    words = set(re.findall(r"\w+", query.lower()))
    own = [column for view, column in columns if view in words]
    holders = [view for view, column in columns if column == name.lower()]
    near = near_names(name, {*own, *(guess.rpartition(".")[2] for guess in guesses)} - {name.lower()})
    elsewhere = f"{name.lower()} is a column of {', '.join(holders)}." if holders else ""
    listed = f"The columns are {', '.join(dict.fromkeys(own))}." if own else _did_you_mean(guesses)
    return " ".join(filter(None, [_did_you_mean(near), elsewhere])) or listed
