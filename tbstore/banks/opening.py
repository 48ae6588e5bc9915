"""Open whatever `--db` names: a store's file, or a bank, whose files then stand in for the store's tables."""

from __future__ import annotations

import atexit
import os
import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import duckdb

from tbstore.errors import Error, UsageError
from tbstore.store import opening, views
from tbstore.store.database import Database
from tbstore.store.stopping import stoppable

if TYPE_CHECKING:
    from tbstore.banks.layout import Bank

_SIZE = re.compile(r"\d+(\.\d+)? ?[KMGT]i?B", re.IGNORECASE)
_ON_SPARK = ("sql", "query", "search", "explain_search", "mine", "close")
_ON_BANKS = (*_ON_SPARK, "status", "show", "tree", "history", "select", "explain_select")

_idle: dict[object, duckdb.DuckDBPyConnection] = {}
atexit.register(_idle.clear)


class Backend(NamedTuple):
    """What runs the queries."""

    memory_limit: str | None = None
    spark: str | None = None

    def check(self, path: Path) -> None:
        if self.memory_limit is not None and not _SIZE.fullmatch(self.memory_limit):
            raise UsageError(f"the memory limit is a size such as 500MB or 8GB, not {self.memory_limit!r}")
        if self.spark is not None and not path.is_dir():
            raise Error(f"Spark reads a bank, and {path} is no folder; 'export --to parquet' writes one")

    def refusal(self, call: str, bank: Path) -> Error | None:
        """Why this method of `Store` cannot run on a bank, if it cannot."""
        if call not in _ON_BANKS:
            return Error(f"{call} cannot run on the bank {bank}; 'tbstore import' reads a bank into a store")
        if self.spark is not None and call not in _ON_SPARK:
            return Error(f"{call} cannot run on Spark; sql, query, search and mine can")
        return None


@contextmanager
def connect(
    path: Path, *, write: bool, notify: opening.Notify = None, engine: Backend | None = None, with_views: bool = True
) -> Iterator[Database]:
    engine = engine or Backend()
    engine.check(path)
    store = opening.connect(path, write=write, notify=notify, with_views=with_views)
    with _bank(path, write, engine) if path.is_dir() else store as database, _limited(database, engine.memory_limit):
        yield database


@contextmanager
def _limited(database: Database, limit: str | None) -> Iterator[None]:
    if limit is None:
        yield
        return
    try:
        database.rows("SET threads = ?", database.run("threads_within", limit=limit)[0])
        database.rows("SET memory_limit = ?", [limit])
        database.spills = True
        yield
    except (duckdb.Error, OSError, Error) as error:  # while rows are streamed, Arrow reports it as an OSError
        if "Out of Memory Error" not in str(error) or "max_temp_directory_size" in str(error):
            raise
        cause = "some work cannot spill to disk, such as the buffers of each join and what list() or median() gather"
        raise Error(f"the memory limit of {limit} is too small for this; raise it, since {cause}") from error


@contextmanager
def _bank(folder: Path, write: bool, engine: Backend) -> Iterator[Database]:
    from tbstore.banks.layout import read_bank

    if write:
        raise Error(f"the bank {folder} can only be read")
    bank = read_bank(folder)
    with opening.own_errors(), _connection(bank, engine.memory_limit) as connection:
        if engine.spark is None:
            yield Database(connection)
        else:
            from tbstore.banks.spark.session import on_spark

            with on_spark(connection, bank, engine.spark) as database:
                yield database


@contextmanager
def _connection(bank: Bank, memory_limit: str | None) -> Iterator[duckdb.DuckDBPyConnection]:
    """Making the views takes most of a second, so the last connection is kept for the next call. It locks nothing."""
    key = (memory_limit, bank.state)
    if (connection := _idle.pop(key, None)) is None:
        # DuckDB makes this folder when it needs it, and removes it again.
        spill = Path(tempfile.gettempdir(), f"tbstore-{os.urandom(8).hex()}")
        connection = duckdb.connect(config={"temp_directory": str(spill), "autoinstall_known_extensions": False})
        connection.execute("SET enable_progress_bar = false; SET parquet_metadata_cache = true")
        for table in bank.columns:
            # Arcs have no number, and are drawn in the order of their rows.
            rows = bank.select(table, numbered="rowid" if table == "_dependencies" else None)
            connection.execute(f"CREATE TEMPORARY VIEW {table} AS {rows}")
        views.install_temporarily(connection, but=bank.columns)
    try:
        with stoppable(connection):
            yield connection
    finally:
        _idle.clear()
        _idle[key] = connection
