"""Keep a connection within a memory limit."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

import duckdb

from tbstore.errors import Error, UsageError
from tbstore.store.database import Database

_SIZE = re.compile(r"\d+(\.\d+)? ?[KMGT]i?B", re.IGNORECASE)


def check_limit(limit: str | None) -> None:
    if limit is not None and not (isinstance(limit, str) and _SIZE.fullmatch(limit)):
        raise UsageError(f"the memory limit is a size such as 500MB or 8GB, not {limit!r}")


@contextmanager
def limited(database: Database, limit: str | None) -> Iterator[None]:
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
