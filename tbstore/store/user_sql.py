"""Run a user's own SQL, which may only read."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from itertools import combinations, islice
from typing import TYPE_CHECKING

import duckdb

from tbstore.errors import Error
from tbstore.store.database import Database, Parameters
from tbstore.store.read_only import check_reads_only

if TYPE_CHECKING:
    import pyarrow as pa

_NUMBER = re.compile(r"-?[0-9]{1,38}(\.[0-9]+)?")
_MOST_TRIALS = 64


class CommandLineValue(str):
    """A value typed on the command line, where nothing tells the version 1.0 from the number.

    It is bound as text, which DuckDB converts to suit a comparison, and as a number only if the query needs one.
    """


def run_query(database: Database, query: str, parameters: Parameters = None) -> duckdb.DuckDBPyRelation:
    errors: list[duckdb.Error] = []
    try:
        check_reads_only(database, query)
    except duckdb.CatalogException as error:
        errors.append(error)
    else:
        for values in islice(_interpretations(parameters), _MOST_TRIALS):
            try:
                return database.relation(query, values)
            except (duckdb.BinderException, duckdb.CatalogException) as error:
                errors.append(error)
    from tbstore.store.hints import with_hint

    raise Error(with_hint(database, str(errors[-1]), query)) from errors[-1]


def parameter_names(database: Database, query: str) -> set[str]:
    """In lower case, since DuckDB ignores theirs."""
    return {name.lower() for each in database.connection.extract_statements(query) for name in each.named_parameters}


def _interpretations(parameters: Parameters) -> Iterator[Parameters]:
    """The parameters with ever more of those that were typed taken as numbers."""
    if not isinstance(parameters, Mapping):
        yield parameters
        return
    typed = {name: str(value) for name, value in parameters.items() if isinstance(value, CommandLineValue)}
    numbers = [
        (name, float(text) if "." in text else int(text)) for name, text in typed.items() if _NUMBER.fullmatch(text)
    ]
    for n in range(len(numbers) + 1):
        for chosen in combinations(numbers, n):
            yield {**parameters, **typed, **dict(chosen)} or None


def as_arrow(result: duckdb.DuckDBPyRelation) -> pa.Table:
    return bits_as_text(result).to_arrow_table().rename_columns(result.columns)


def bits_as_text(result: duckdb.DuckDBPyRelation) -> duckdb.DuckDBPyRelation:
    """Arrow has no type for bit strings, and would get their padded bytes. The columns may lose their names."""
    bits = [str(kind) == "BIT" for kind in result.types]
    if any(bits):
        result = result.project(", ".join(f"#{i}::VARCHAR" if is_bit else f"#{i}" for i, is_bit in enumerate(bits, 1)))
    return result
