"""Write a store as `tbstore.files` writes any file, with care for its locks and its write-ahead log."""

import os
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

import duckdb

from tbstore import files
from tbstore.errors import BusyError, Error
from tbstore.store import descriptors, locking
from tbstore.store.database import Database
from tbstore.store.views import identifier, literal

STORAGE_VERSION = "v2.0.0"


@contextmanager
def draft_of(path: Path, doing: str) -> Iterator[Path]:
    """A free name beside `path`, whose folder is made if need be. `doing` names the job in a message."""
    missing = [folder for folder in path.resolve().parents if not folder.exists()]
    try:
        path.resolve().parent.mkdir(parents=True, exist_ok=True)
        with files.draft_beside(path) as draft:
            yield draft
    except (OSError, duckdb.Error) as error:
        raise Error(f"cannot {doing} {path}: {getattr(error, 'strerror', None) or error}") from None
    finally:
        for folder in missing:
            with suppress(OSError):  # it is not empty, so all went well
                folder.rmdir()


def rewrite(connection: duckdb.DuckDBPyConnection, draft: Path) -> None:
    """Unlike a copy of the bytes, this has an identity of its own, so DuckDB never replays the original's log in it."""
    source = identifier(Database(connection).value("SELECT current_database()"))
    target = f"draft_{os.urandom(4).hex()}"
    connection.execute(f"ATTACH {literal(str(draft))} AS {target} (READ_WRITE, STORAGE_VERSION '{STORAGE_VERSION}')")
    connection.execute(f"COPY FROM DATABASE {source} TO {target}")
    connection.execute(f"DETACH {target}")


def put_in_place(
    draft: Path, path: Path, may_replace: bool | Callable[[Database], bool], notify: locking.Notify
) -> bool:
    """False if a file is there that may not be replaced. One that is in use raises `BusyError`."""
    with closing(duckdb.connect(draft)) as connection:
        connection.execute("CHECKPOINT")  # closing does this too, but says nothing if the disk is full
    with locking.folder_lock(path, exclusive=True):
        if path.exists() and not (may_replace and _is_free(path, may_replace)):
            return False
        locking.set_wal_aside(path, notify)
        files.put_in_place(draft, path)
    return True


def remove_if(path: Path, may_go: Callable[[Database], bool]) -> None:
    """Nobody can write between the question and the removal. A store that is in use raises `BusyError`."""
    with locking.folder_lock(path, exclusive=True):
        if _is_free(path, may_go):
            locking.wal_of(path).unlink(missing_ok=True)
            path.resolve().unlink()


def is_database(path: Path) -> bool:
    """DuckDB would open a CSV or SQLite file as if it were one."""
    if path.is_fifo():
        return False
    with descriptors.borrow(path) as descriptor:
        return os.pread(descriptor, 12, 0)[8:] == b"DUCK"


def _is_free(path: Path, may_go: bool | Callable[[Database], bool]) -> bool:
    try:
        if is_database(path):
            if descriptors.is_open_for_writing(path):  # DuckDB would let us share that connection
                raise locking.open_in_this_program(path)
            with locking.attempt(path, True) as connection:
                return may_go(Database(connection)) if callable(may_go) else may_go
    except BusyError:
        raise
    except (Error, duckdb.Error):
        pass  # it is damaged, so only force replaces it
    return may_go is True
