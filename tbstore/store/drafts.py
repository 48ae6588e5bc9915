"""Write a store's file under another name, and give it its own only when it is whole."""

import os
import tempfile
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

import duckdb

from tbstore.errors import BusyError, Error
from tbstore.store import locking
from tbstore.store.database import Database
from tbstore.store.views import identifier, literal

STORAGE_VERSION = "v2.0.0"


@contextmanager
def draft_of(path: Path, doing: str) -> Iterator[Path]:
    """A free name in a hidden folder beside `path`. `doing` names the job in a message."""
    real = path.resolve()
    try:
        real.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".tbstore-", dir=real.parent) as folder:
            yield Path(folder, "draft.duckdb")
    except (OSError, duckdb.Error) as error:
        raise Error(f"cannot {doing} {path}: {getattr(error, 'strerror', None) or error}") from None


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
    with draft.open("rb+") as stream:
        os.fsync(stream.fileno())
    with locking.folder_lock(path, exclusive=True):
        if path.exists() and not (may_replace and _is_free(path, may_replace)):
            return False
        locking.set_wal_aside(path, notify)
        draft.replace(path.resolve())
    with suppress(OSError):  # not every system can do this to a folder
        folder = os.open(path.resolve().parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)
    return True


def remove_if(path: Path, may_go: Callable[[Database], bool]) -> None:
    """Nobody can write between the question and the removal. A store that is in use raises `BusyError`."""
    with locking.folder_lock(path, exclusive=True):
        if _is_free(path, may_go):
            locking.wal_of(path).unlink(missing_ok=True)
            path.resolve().unlink()


def is_database(path: Path) -> bool:
    """DuckDB would open a CSV or SQLite file as if it were one. Reading drops this process's locks on the file."""
    if path.is_fifo():
        return False
    with path.open("rb") as stream:
        return stream.read(12)[8:] == b"DUCK"


def _is_free(path: Path, may_go: bool | Callable[[Database], bool]) -> bool:
    try:
        if is_database(path):
            with closing(locking.attempt(path, True)) as connection:
                return may_go(Database(connection)) if callable(may_go) else may_go
    except BusyError:
        raise
    except (Error, duckdb.Error):
        pass  # it is damaged, so only force replaces it
    return may_go is True
