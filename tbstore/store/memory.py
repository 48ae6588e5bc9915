"""Keep a connection within limits on its memory, and on what it spills to disk.

Left to itself, DuckDB takes 80% of the memory, and then 90% of the free disk.
"""

import os
import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import duckdb

from tbstore.errors import Error, UsageError
from tbstore.store.database import Database

SPILL_VARIABLE = "TBSTORE_SPILL_LIMIT"

_SHARE_OF_MEMORY = 0.4
_SHARE_OF_FREE_DISK = 0.25
_MOST_SPILLED = 20 * 10**9
_SIZE = re.compile(r"(\d+(?:\.\d+)?) ?([KMGT])(i?)B", re.IGNORECASE)


class LimitError(Error):
    """Work needs more memory or disk than it may take."""


def check_limit(limit: str | None) -> None:
    if limit is not None:
        in_bytes(limit)


def in_bytes(size: str, name: str = "the memory limit") -> int:
    """
    >>> in_bytes("1.5GB"), in_bytes("2 KiB")
    (1500000000, 2048)
    """
    if not (found := isinstance(size, str) and _SIZE.fullmatch(size)):
        raise UsageError(f"{name} is a size such as 500MB or 8GB, not {size!r}")
    number, unit, is_binary = found.groups()
    return int(float(number) * (1024 if is_binary else 1000) ** " KMGT".index(unit.upper()))


def spill_limit(folder: Path) -> int:
    """In bytes, for work that spills into this folder."""
    if chosen := os.environ.get(SPILL_VARIABLE):
        return in_bytes(chosen, SPILL_VARIABLE)
    with suppress(OSError):
        return min(int(shutil.disk_usage(folder).free * _SHARE_OF_FREE_DISK), _MOST_SPILLED)
    return _MOST_SPILLED


def set_default_limits(connection: duckdb.DuckDBPyConnection, spill_folder: Path) -> None:
    ours = int(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") * _SHARE_OF_MEMORY)
    # DuckDB's own is the lower in a small container.
    ((its_own,),) = connection.execute("SELECT parse_formatted_bytes(current_setting('memory_limit'))").fetchall()
    connection.execute(f"SET memory_limit = '{min(ours, its_own):d}B'")
    connection.execute(f"SET max_temp_directory_size = '{spill_limit(spill_folder):d}B'")


@contextmanager
def limited(database: Database, limit: str | None) -> Iterator[None]:
    """Put `limit` in the place of the default, if it is given. Work that passes a limit is told what to do."""
    try:
        if limit is not None:
            database.rows("SET threads = ?", database.run("threads_within", limit=limit)[0])
            database.rows("SET memory_limit = ?", [limit])
            database.spills = True
        yield
    except (duckdb.Error, OSError, Error) as error:  # while rows are streamed, Arrow reports it as an OSError
        if "Out of Memory Error" not in str(error):
            raise
        raise LimitError(_advice(str(error), limit)) from error


def _advice(complaint: str, limit: str | None) -> str:
    found = re.search(r"/([\d.]+ \w+) used\)", complaint)
    reached = f" of {found[1]}" if found else ""
    if "max_temp_directory_size" in complaint:
        return (
            f"stopped at the limit{reached} on what may spill to disk; ask for less at a time, such as one version or"
            f" corpus, or allow more by setting {SPILL_VARIABLE} to a size such as 100GB"
        )
    cause = "some work cannot spill to disk, such as the buffers of each join and what list() or median() gather"
    if limit is None:
        return f"the default memory limit{reached} is too small for this; raise it with --memory-limit, since {cause}"
    return f"the memory limit of {limit} is too small for this; raise it, since {cause}"
