"""Get hold of a store's file, which DuckDB lets only one writing process have.

A process that has to wait keeps touching a marker beside the store. One that keeps the store open watches for that.
"""

import re
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import duckdb

from tbstore.errors import BusyError, Error

PATIENCE = 30.0  # seconds to wait for another process to let go of the file
_POLL = 0.02
_FRESH = 0.5  # a marker older than this was left by a process that died
_WORTH_TELLING = 0.5


def is_wanted(path: Path) -> bool:
    try:
        return abs(time.time() - _marker(path).stat().st_mtime) < _FRESH
    except OSError:
        return False


def acquire(path: Path, write: bool, notify: Callable[[str], None] | None) -> duckdb.DuckDBPyConnection:
    began = time.monotonic()
    has_asked = False
    try:
        while True:
            try:
                return duckdb.connect(path.absolute(), read_only=not write)
            except duckdb.ConnectionException:
                raise Error(f"this program already has {path} open through DuckDB; close that first") from None
            except duckdb.IOException as error:
                if "Could not set lock" not in str(error):
                    raise Error(f"cannot open the store {path}: {error}") from None
                found = re.search(r"held in (.*?\(PID \d+\))", str(error))
                holder = found[1] if found else "another process"
            waited = time.monotonic() - began
            if notify and waited > min(_WORTH_TELLING, PATIENCE / 2):
                notify(f"waiting for {path}, which is in use by {holder}")
                notify = None
            if waited > PATIENCE:
                raise BusyError(f"{path} is in use by {holder}; try again when that is done")
            with suppress(OSError):  # in a folder that we cannot write to, we can only wait
                _marker(path).touch()
                has_asked = True
            time.sleep(_POLL)
    finally:
        if has_asked:
            with suppress(OSError):
                _marker(path).unlink()


def _marker(path: Path) -> Path:
    real = path.resolve()
    return real.with_name(f".{real.name}.wanted")
