"""Run a user's own SQL, which may only read."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from itertools import combinations, islice
from typing import TYPE_CHECKING

import duckdb

from tbstore.errors import Error
from tbstore.store.database import Database, Parameters

if TYPE_CHECKING:
    import pyarrow as pa

_EXPLAIN = re.compile(r"\A(?:\s|--[^\n]*|/\*.*?\*/)*EXPLAIN\s+(?:ANALY[SZ]E\b|\([\w\s,']*\)(?=\s*\w))?", re.I | re.S)
_PIVOT = re.compile(r"\A(?:\s|--[^\n]*|/\*.*?\*/|\()*(?:PIVOT|PIVOT_WIDER|SELECT|WITH|FROM)\b", re.I | re.S)
_NUMBER = re.compile(r"-?[0-9]{1,38}(\.[0-9]+)?")
_MOST_TRIALS = 64


class Typed(str):
    """A value typed on the command line, where nothing tells the version 1.0 from the number.

    It is bound as text, which DuckDB converts to suit a comparison, and as a number only if the query needs one.
    """


def run_query(database: Database, query: str, parameters: Parameters = None) -> duckdb.DuckDBPyRelation:
    """The connection is read-only, but that alone would let COPY write over files, the store among them."""
    _check(database.connection, query)
    errors = []
    for reading in islice(_readings(parameters), _MOST_TRIALS):
        try:
            return database.relation(query, reading)
        except (duckdb.BinderException, duckdb.CatalogException) as error:
            errors.append(error)
    from tbstore.store.hints import with_hint

    raise Error(with_hint(database, str(errors[-1]), query)) from errors[-1]


def parameter_names(database: Database, query: str) -> set[str]:
    """In lower case, since DuckDB ignores theirs."""
    return {name.lower() for each in database.connection.extract_statements(query) for name in each.named_parameters}


def _readings(parameters: Parameters) -> Iterator[Parameters]:
    """The parameters with ever more of those that were typed taken as numbers."""
    if not isinstance(parameters, Mapping):
        yield parameters
        return
    typed = {name: str(value) for name, value in parameters.items() if isinstance(value, Typed)}
    numbers = [
        (name, float(text) if "." in text else int(text)) for name, text in typed.items() if _NUMBER.fullmatch(text)
    ]
    for n in range(len(numbers) + 1):
        for chosen in combinations(numbers, n):
            yield {**parameters, **typed, **dict(chosen)} or None


def _check(connection: duckdb.DuckDBPyConnection, query: str) -> None:
    statements = connection.extract_statements(query)
    if len(statements) != 1:
        raise Error("the query is empty" if not statements else f"give one query at a time, not {len(statements)}")
    kind = statements[0].type.name
    if kind == "EXPLAIN" and (explained := _EXPLAIN.match(query)):
        _check(connection, query[explained.end() :])
    # A PIVOT first makes a temporary type for its columns, and so counts as several statements.
    elif kind != "SELECT" and not (kind == "MULTI" and _PIVOT.match(query)):
        raise Error(f"the store is read-only to SQL: only queries are run, and this is {kind}")


def as_arrow(result: duckdb.DuckDBPyRelation) -> pa.Table:
    return bits_as_text(result).to_arrow_table().rename_columns(result.columns)


def bits_as_text(result: duckdb.DuckDBPyRelation) -> duckdb.DuckDBPyRelation:
    """Arrow has no type for bit strings, and would get their padded bytes. The columns may lose their names."""
    bits = [str(kind) == "BIT" for kind in result.types]
    if any(bits):
        result = result.project(", ".join(f"#{i}::VARCHAR" if is_bit else f"#{i}" for i, is_bit in enumerate(bits, 1)))
    return result
