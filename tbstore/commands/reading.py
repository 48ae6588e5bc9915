"""Run a user's query in a way that Ctrl-C can stop."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path
from typing import Any, TypeVar

from duckdb import DuckDBPyRelation

from tbstore.banks.opening import Backend, connect
from tbstore.commands.output import say
from tbstore.store.database import Database

_T = TypeVar("_T")


def fetched(result: DuckDBPyRelation, limit: int | None = None) -> tuple[list[str], list[tuple[Any, ...]]]:
    """The columns' names, and the rows."""
    return result.columns, (result if limit is None else result.limit(limit)).fetchall()


def reading(db: Path, work: Callable[[Database], _T], engine: Backend | None = None) -> _T:
    """Do some work on the store, which Ctrl-C stops. A thread that is busy inside DuckDB may never notice that key."""
    with connect(db, write=False, notify=say, engine=engine) as database, ThreadPoolExecutor(1) as worker:
        if database.is_spark:  # which listens for the key itself, in the main thread
            return work(database)
        job = worker.submit(work, database)
        try:
            return job.result()
        finally:
            while not job.done():
                database.connection.interrupt()
                wait([job], 0.05)
