"""Refuse SQL that could do more than read.

A read-only connection is not enough. It lets COPY write files and table functions change settings, and a store that is
kept open has no such connection. Nor is the statement's type enough: a SELECT can hold a COPY or a DELETE in its WITH.
So every part of DuckDB's own parse is looked at. For a PIVOT without IN, DuckDB gives no parse, only the tokens.
"""

import json
import re
from itertools import accumulate
from typing import Any, NamedTuple

import duckdb

from tbstore.errors import Error
from tbstore.store.database import Database
from tbstore.store.sql_files import definitions
from tbstore.store.views import literal

_QUERY_NODES = frozenset(("SELECT_NODE", "SET_OPERATION_NODE", "RECURSIVE_CTE_NODE", "CTE_NODE"))
_QUERY_WORDS = frozenset(
    "select from with values table pivot pivot_wider unpivot pivot_longer describe summarize".split()  # noqa: SIM905
)
_WRITING_WORDS = frozenset(("copy", "insert", "update", "delete", "merge", "truncate"))
# Table functions are refused unless they are known to read, since a new release or an extension may bring any.
_READERS = re.compile(
    r"(read|parquet|duckdb|pragma)_\w+|\w+_scan|range|generate_series|unnest|repeat|repeat_row|glob|query_table|summary"
    r"|json_each|json_tree|sniff_csv|histogram|histogram_values|icu_calendar_names|pg_timezone_names|which_secret"
    r"|test_all_types|test_vector_types"
)
_WRITING_SCALARS = frozenset(("nextval", "setval", "write_log", "json_serialize_plan"))  # the last binds any statement
# DuckDB's parser reads these as spaces, and its tokenizer as letters.
_WIDE_SPACE = re.compile(r"[\u00a0\u2000-\u200f\u202f\u205f\u2060\u3000\ufeff]")


class _Token(NamedTuple):
    start: int  # in bytes
    word: str  # in lower case and without quotes; empty for a constant
    is_keyword: bool


def check_reads_only(database: Database, query: str) -> None:
    if re.search(r"[\ud800-\udfff]", query):
        raise Error("the query is not valid UTF-8")
    statements = database.connection.extract_statements(query)
    if len(statements) != 1:
        raise Error("the query is empty" if not statements else f"give one query at a time, not {len(statements)}")
    kind = statements[0].type.name
    if kind == "EXPLAIN" or (kind == "MULTI" and _tokens(query)[0].word == "explain"):
        check_reads_only(database, _explained(query))
    elif kind not in ("SELECT", "MULTI"):  # a PIVOT first makes a temporary type, and so counts as several statements
        raise _refusal(f"this is {kind}")
    elif parts := _parse(database, query):
        _check_parts(database, parts)
    else:
        _check_tokens(database, _tokens(query))


def _refusal(cause: str) -> Error:
    return Error(f"the store is read-only to SQL: only queries are run, and {cause}")


def _parse(database: Database, query: str) -> list[dict[str, Any]]:
    """All the parts of the query; none if DuckDB cannot give them, or they are nested too deeply for Python."""
    parts: list[dict[str, Any]] = []

    def collect(part: dict[str, Any]) -> dict[str, Any]:
        parts.append(part)
        return part

    try:
        tree = json.loads(database.value(f"SELECT json_serialize_sql({literal(query)})"), object_hook=collect)
    except RecursionError:
        return []
    return [] if tree["error"] else parts


def _check_parts(database: Database, parts: list[dict[str, Any]]) -> None:
    for part in parts:
        kind = str(part.get("type"))
        if kind.endswith("_NODE") and kind not in _QUERY_NODES:
            raise _refusal(f"this one holds {kind.partition('_')[0]}")
        if (name := part.get("function_name", "").lower()) in _WRITING_SCALARS:
            raise _refusal(f"{name} may do more than read")
        if kind == "TABLE_FUNCTION":
            _check_table_function(database, part["function"])


def _check_table_function(database: Database, call: dict[str, Any]) -> None:
    name = call["function_name"].lower()
    if name == "query":
        given = [each["expression"].get("literal", {}) for each in call["arguments"]]
        if [each.get("kind") for each in given] != ["STRING"]:
            raise _refusal("query() can be checked only if its SQL is one quoted text")
        check_reads_only(database, given[0]["text"])
    elif not _is_known_reader(name):
        kinds = {kind for each, kind in database.run("table_functions") if each == name}
        if not kinds:  # running it could load an extension
            raise duckdb.CatalogException(f"Catalog Error: Table Function with name {name} does not exist!")
        if "table" in kinds:
            raise _refusal(f"{name} may do more than read")


def _is_known_reader(name: str) -> bool:
    return bool(_READERS.fullmatch(name)) or name in definitions()


def _check_tokens(database: Database, tokens: list[_Token]) -> None:
    """Coarser than the parse: a name that only looks like a statement or a call is refused too."""
    if (first := next(token.word for token in tokens if token.word != "(")) not in _QUERY_WORDS:
        raise _refusal(f"this is {first.upper()}")
    built_in = {name for name, kind in database.run("table_functions") if kind == "table"}
    for before, token, after in zip(tokens, tokens[1:], tokens[2:], strict=False):
        starts_statement = token.is_keyword and before.word in ("(", ")") and after.word not in (")", ",")
        if starts_statement and token.word in _WRITING_WORDS:
            raise _refusal(f"this one holds {token.word.upper()}; if that is a name, put it in double quotes")
        is_unsafe = token.word in _WRITING_SCALARS or (token.word in built_in and not _is_known_reader(token.word))
        if is_unsafe and after.word == "(":
            raise _refusal(f"{token.word} may do more than read")


def _explained(query: str) -> str:
    """What follows EXPLAIN, ANALYZE and a list of options."""
    tokens = _tokens(query)
    tokens = tokens[[token.word for token in tokens].index("explain") + 1 :]
    if tokens[0].word in ("analyze", "analyse"):
        tokens = tokens[1:]
    if tokens[0].word == "(" and tokens[1].word not in {"(", *_QUERY_WORDS}:
        depths = list(accumulate((token.word == "(") - (token.word == ")") for token in tokens))
        tokens = tokens[depths.index(0) + 1 :] or tokens
    return query.encode()[tokens[0].start :].decode()


def _tokens(query: str) -> list[_Token]:
    utf8 = _WIDE_SPACE.sub(lambda space: " " * len(space[0].encode()), query).encode()
    tokens = []
    found = duckdb.tokenize(utf8.decode())
    for (start, kind), end in zip(found, [*(start for start, _ in found[1:]), len(utf8)], strict=True):
        if kind.name != "comment":
            word = "" if kind.name.endswith("const") else utf8[start:end].decode(errors="replace").strip().strip('"')
            tokens.append(_Token(start, word.lower(), kind.name == "keyword"))
    return tokens
