"""Get hold of a store's file, which DuckDB lets only one writing process have.

A process that has to wait keeps touching a marker beside the store. One that keeps the store open watches for that.
DuckDB locks a file and not its name, so whatever makes, removes or replaces a store also locks the folder.
"""

import fcntl
import os
import re
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from itertools import count
from pathlib import Path

import duckdb

from tbstore.errors import BusyError, Error, NotFoundError
from tbstore.files import side_file
from tbstore.store import descriptors

PATIENCE = 30.0  # seconds to wait for another process to let go of the file
_POLL = 0.02
_FRESH = 0.5  # a marker older than this was left by a process that died
_WORTH_TELLING = 0.5
_STALE_WAL = re.compile(r"WAL (checkpoint iteration )?does not match (the )?database file")

Notify = Callable[[str], None] | None


class NoStoreError(NotFoundError):
    @classmethod
    def at(cls, path: Path) -> "NoStoreError":
        return cls(f"there is no store at {path}; 'tbstore import' makes one, and --db names it")


class _HeldError(BusyError):
    holder = "another process"


class _StaleWalError(Error):
    pass


def open_in_this_program(path: Path) -> BusyError:
    return BusyError(f"this program already has {path} open through DuckDB; close that first")


def is_wanted(path: Path) -> bool:
    try:
        return abs(time.time() - _marker(path).stat().st_mtime) < _FRESH
    except OSError:
        return False


@contextmanager
def acquire(path: Path, write: bool, notify: Notify) -> Iterator[duckdb.DuckDBPyConnection]:
    """Ask for the file, and wait for it."""
    with ExitStack() as stack:
        yield _wait_for(path, lambda: stack.enter_context(attempt(path, write)), notify)


def _wait_for(
    path: Path, connect: Callable[[], duckdb.DuckDBPyConnection], notify: Notify
) -> duckdb.DuckDBPyConnection:
    began = time.monotonic()
    has_asked = has_told = is_stale = False
    try:
        while True:
            try:
                with folder_lock(path, exclusive=is_stale):
                    try:
                        return connect()
                    except _StaleWalError:
                        if is_stale:  # seen again under the exclusive lock, so it is not another process's new one
                            set_wal_aside(path, notify)
                        is_stale = not is_stale
                        continue
            except _HeldError as error:
                waited = time.monotonic() - began
                if notify and not has_told and waited > min(_WORTH_TELLING, PATIENCE / 2):
                    notify(f"waiting for {path}, which is in use by {error.holder}")
                    has_told = True
                if waited > PATIENCE:
                    raise
            with suppress(OSError):  # in a folder that we cannot write to, we can only wait
                has_asked = True
                _marker(path).touch()
            time.sleep(_POLL)
    finally:
        if has_asked:
            with suppress(OSError):
                _marker(path).unlink()


@contextmanager
def attempt(path: Path, write: bool) -> Iterator[duckdb.DuckDBPyConnection]:
    """Get the file now, or raise `BusyError`. The caller holds the folder's lock."""
    with ExitStack() as stack:
        with open_errors(path):  # a missing file is found out here; DuckDB would make an empty database
            connection = stack.enter_context(descriptors.kept_locked(path, write, lambda: _connect(path, write)))
        yield connection


@contextmanager
def open_errors(path: Path) -> Iterator[None]:
    try:
        yield
    except FileNotFoundError:
        raise NoStoreError.at(path) from None
    except OSError as error:
        raise Error(f"cannot open the store {path}: {error.strerror}") from None


def _connect(path: Path, write: bool) -> duckdb.DuckDBPyConnection:
    try:
        return duckdb.connect(path.resolve(), read_only=not write)
    except duckdb.Error as error:
        if isinstance(error, duckdb.ConnectionException) or "Unique file handle conflict" in str(error):
            raise open_in_this_program(path) from None
        if "Could not set lock" not in str(error):
            kind = _StaleWalError if _STALE_WAL.search(str(error)) else Error
            raise kind(f"cannot open the store {path}: {error}") from None
        found = re.search(r"held in (.*?\(PID \d+\))", str(error))
        holder = found[1] if found else _HeldError.holder
    held = _HeldError(f"{path} is in use by {holder}; try again when that is done")
    held.holder = holder
    raise held


@contextmanager
def folder_lock(path: Path, *, exclusive: bool) -> Iterator[None]:
    """Held for moments: shared while a store is being opened, and exclusive while its name changes hands."""
    with ExitStack() as stack:
        deadline = time.monotonic() + PATIENCE
        with suppress(OSError):  # not every file system can lock a folder
            folder = os.open(path.resolve().parent, os.O_RDONLY)
            stack.callback(os.close, folder)
            while True:
                with suppress(BlockingIOError):
                    fcntl.flock(folder, (fcntl.LOCK_EX if exclusive else fcntl.LOCK_SH) | fcntl.LOCK_NB)
                    break
                if time.monotonic() > deadline:
                    raise BusyError(f"another process has locked the folder of {path}; try again when that is done")
                time.sleep(_POLL / 4)
        yield


def wal_of(path: Path) -> Path:
    """DuckDB's write-ahead log, which has the work since the last checkpoint."""
    return side_file(path, "wal")


def set_wal_aside(path: Path, notify: Notify) -> None:
    """It is kept, because it may hold the last work of a store that was moved away without it."""
    wal = wal_of(path)
    if not wal.exists():
        return
    aside = next(name for n in count(1) if not (name := wal.with_name(f"{wal.name}.stale-{n}")).exists())
    try:
        wal.rename(aside)
    except OSError as error:
        raise Error(f"{wal} was left by another store, and cannot be moved away: {error.strerror}") from None
    if notify:
        notify(f"{wal} was left by another store of that name, and is not used; it is now {aside.name}")


def _marker(path: Path) -> Path:
    real = path.resolve()
    return real.with_name(f".{real.name}.wanted")
