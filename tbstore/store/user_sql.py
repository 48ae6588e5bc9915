"""Run a user's own SQL, which may only read."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

import duckdb

from tbstore.errors import Error
from tbstore.store.database import Database, Parameters

if TYPE_CHECKING:
    import pyarrow as pa

_EXPLAIN = re.compile(r"\A(?:\s|--[^\n]*|/\*.*?\*/)*EXPLAIN\s+(?:ANALY[SZ]E\b|\([\w\s,']*\)(?=\s*\w))?", re.I | re.S)
_PIVOT = re.compile(r"\A(?:\s|--[^\n]*|/\*.*?\*/|\()*(?:PIVOT|PIVOT_WIDER|SELECT|WITH|FROM)\b", re.I | re.S)


def run_query(database: Database, query: str, parameters: Parameters = None) -> duckdb.DuckDBPyRelation:
    """The connection is read-only, but that alone would let COPY write over files, the store among them."""
    _check(database.connection, query)
    return database.connection.sql(query, params=parameters)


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
    """Arrow has no type for bit strings, and would get their padded bytes."""
    names, bits = result.columns, [str(kind) == "BIT" for kind in result.types]
    if any(bits):
        result = result.project(", ".join(f"#{i}::VARCHAR" if is_bit else f"#{i}" for i, is_bit in enumerate(bits, 1)))
    return result.to_arrow_table().rename_columns(names)
