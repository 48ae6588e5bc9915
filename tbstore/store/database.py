"""One open connection to a store, with the few ways in which the rest of the package talks to it."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from typing import TYPE_CHECKING, Any

import duckdb

from tbstore.store.sql_files import statement

if TYPE_CHECKING:
    import pyarrow as pa

Parameters = Sequence[object] | Mapping[str, object] | None

# DuckDB would rather give Arrow from a relation, but plans that twice. For our macros, the copy costs far less.
warnings.filterwarnings("ignore", "Arrow output on a DB-API result", UserWarning, __name__)


def now() -> datetime:
    return datetime.now(UTC).replace(tzinfo=None, microsecond=0)


class Database:
    is_spark = False

    def __init__(self, connection: duckdb.DuckDBPyConnection) -> None:
        self.connection = connection
        self.spills = False  # whether large arrays are to be kept on disk
        self.progress: Callable[[str, float], None] = lambda doing, share: None  # told how far a long job has come
        self._next_ids: dict[str, int] = {}

    def rows(self, sql: str, parameters: Parameters = None) -> list[tuple[Any, ...]]:
        return self.connection.execute(sql, parameters).fetchall()

    def value(self, sql: str, parameters: Parameters = None) -> Any:
        """The first column of the first row, or None."""
        rows = self.rows(sql, parameters)
        return rows[0][0] if rows else None

    def table(self, sql: str, parameters: Parameters = None) -> pa.Table:
        return self.connection.execute(sql, parameters).to_arrow_table()

    def relation(self, sql: str, parameters: Parameters = None) -> duckdb.DuckDBPyRelation:
        return self.connection.sql(sql, params=parameters)

    def run(self, name: str, /, **parameters: object) -> list[tuple[Any, ...]]:
        """Run a file of `queries/statements`."""
        return self.rows(statement(name), parameters or None)

    def query(self, name: str, /, **parameters: object) -> pa.Table:
        """Run a file of `queries/statements`, for its rows."""
        return self.table(statement(name), parameters or None)

    def stage(self, name: str, sql: str, parameters: Parameters = None) -> None:
        """Keep a query's rows as a temporary table, for later steps."""
        self.rows(f"CREATE OR REPLACE TEMPORARY TABLE {name} AS {sql}", parameters)

    def append(self, name: str, rows: pa.Table) -> None:
        if rows.num_rows:
            self.run_on(rows, f"INSERT INTO {name} BY NAME FROM _given")

    def run_on(self, _given: pa.Table, sql: str, parameters: Parameters = None) -> None:
        """DuckDB finds `_given` by the variable's name. A registered table would stay in memory until the commit."""
        self.connection.execute(sql, parameters).fetchall()

    def take_ids(self, kind: str, n: int) -> int:
        """The first of `n` ids that nothing has had before. Only inside a transaction."""
        if kind not in self._next_ids:
            self._next_ids[kind] = self.value("SELECT next FROM _counters WHERE name = ?", [kind])
        self._next_ids[kind] += n
        return self._next_ids[kind] - n

    @contextmanager
    def registered(self, **tables: pa.Table) -> Iterator[None]:
        """Make Arrow tables visible to SQL under these names."""
        for name, table in tables.items():
            self.connection.register(name, table)
        try:
            yield
        finally:
            for name in tables:
                with suppress(duckdb.TransactionException):  # it failed, and the rollback takes the view away
                    self.connection.unregister(name)

    @contextmanager
    def transaction(self) -> Iterator[None]:
        self.connection.begin()
        try:
            yield
            for kind, value in self._next_ids.items():
                self.rows("UPDATE _counters SET next = ? WHERE name = ?", [value, kind])
        except BaseException:
            with suppress(duckdb.Error):  # the first error is the one to report
                self.connection.rollback()
            raise
        finally:
            self._next_ids.clear()
        self.connection.commit()
