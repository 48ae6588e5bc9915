"""Run a user's query in a way that Ctrl-C can stop."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import AbstractContextManager
from typing import Any, TypeVar

from duckdb import DuckDBPyRelation

from tbstore.store.database import Database

_T = TypeVar("_T")


def fetched(result: DuckDBPyRelation, limit: int | None = None) -> tuple[list[str], list[tuple[Any, ...]]]:
    """The columns' names, and the rows."""
    return result.columns, (result if limit is None else result.limit(limit)).fetchall()


def run_stoppably(connection: AbstractContextManager[Database], work: Callable[[Database], _T]) -> _T:
    """Do some work on the store, which Ctrl-C stops. A thread that is busy inside DuckDB may never notice that key."""
    with connection as database, ThreadPoolExecutor(1) as worker:
        if database.is_spark:  # which listens for the key itself, in the main thread
            return work(database)
        job = worker.submit(work, database)
        try:
            return job.result()
        finally:
            while not job.done():
                database.connection.interrupt()
                wait([job], 0.05)
