"""Create and open store files."""

import os
import re
import shutil
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path

import duckdb

from tbstore.errors import Error, NotFoundError
from tbstore.store import locking, views
from tbstore.store.database import Database
from tbstore.store.holding import Holder
from tbstore.store.sql_files import migrations

DEFAULT_PATH = Path("treebank.duckdb")
STORAGE_VERSION = "v2.0.0"

Notify = Callable[[str], None] | None

# DuckDB lets a process open a file in one mode at a time, so threads take turns, unless they share a holder.
_turn = threading.RLock()
_holders: dict[Path, Holder] = {}


def create(path: Path, with_views: bool = True) -> None:
    """Build the store under another name first, so that an interruption leaves no half-made file.

    Views take most of the time. Without them, the first writer installs them.
    """
    draft = _draft(path)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        config = {"storage_compatibility_version": STORAGE_VERSION}
        with closing(duckdb.connect(draft, config=dict(config))) as connection, Database(connection).transaction():
            _migrate(connection, 0, with_views)
        try:
            os.link(draft, path)  # unlike a rename, this cannot replace a store that another process has just made
        except OSError:
            if not path.exists():
                draft.rename(path)
    except (OSError, duckdb.IOException) as error:
        raise Error(f"cannot create the store {path}: {getattr(error, 'strerror', error)}") from None
    finally:
        if draft.exists():
            draft.unlink()


@contextmanager
def connect(path: Path, *, write: bool, notify: Notify = None, with_views: bool = True) -> Iterator[Database]:
    """Open a store, bring it up to date, and turn DuckDB's errors into ours. A write is one transaction.

    Unless `with_views`, it is left to the caller to install the views if they are not current.
    """
    holder = _holders.get(path.resolve())
    with own_errors(), ExitStack() as stack:
        if holder:
            connection = stack.enter_context(holder.cursor(write))
        else:
            stack.enter_context(_turn)
            connection = stack.enter_context(closing(_open(path, write, notify, with_views)))
        database = Database(connection)
        if write:
            stack.enter_context(database.transaction())
        yield database


@contextmanager
def own_errors() -> Iterator[None]:
    try:
        yield
    except duckdb.Error as error:
        raise Error(re.sub(r"^Invalid Input Error: ", "", str(error))) from error
    except RuntimeError as error:
        if str(error) == "Query interrupted":  # how DuckDB reports Ctrl-C
            raise KeyboardInterrupt from None
        raise


@contextmanager
def keep_open(path: Path, *, write: bool, notify: Notify = None) -> Iterator[None]:
    """Until this ends, `connect` shares one connection, which is given up whenever another process asks."""
    real = path.resolve()
    if real in _holders:
        yield
        return
    with _turn:
        _holders[real] = Holder(path, lambda: _open(path, write, notify))
    try:
        yield
    finally:
        with _turn:
            _holders.pop(real).close()


def back_up(path: Path, copy: Path, notify: Notify = None) -> None:
    holder = _holders.get(path.resolve())
    with holder.released() if holder else _turn:
        _read_header(path)
        _copy(path, copy, notify)


def _copy(path: Path, copy: Path, notify: Notify) -> None:
    """Copy the files while nobody can write to them, and put the copy in its place only when it is whole."""
    draft = _draft(copy)
    try:
        # The store's file stays open to the end: closing any descriptor of a file drops a process's locks on it.
        with closing(locking.acquire(path, False, notify)), path.open("rb") as source, draft.open("wb") as target:
            shutil.copyfileobj(source, target)
            if _wal(path.resolve()).exists():
                shutil.copyfile(_wal(path.resolve()), _wal(draft))
        duckdb.connect(draft).close()  # folds the write-ahead log into the copy
        with draft.open("rb+") as target:
            os.fsync(target.fileno())
        _wal(copy).unlink(missing_ok=True)
        draft.replace(copy)
    except (OSError, duckdb.Error) as error:
        raise Error(f"cannot write the backup {copy}: {getattr(error, 'strerror', None) or error}") from None
    finally:
        for leftover in (draft, _wal(draft)):
            with suppress(OSError):
                leftover.unlink()


def _open(path: Path, write: bool, notify: Notify, with_views: bool = True) -> duckdb.DuckDBPyConnection:
    _read_header(path)
    with ExitStack() as on_failure:
        connection = on_failure.enter_context(closing(locking.acquire(path, write, notify)))
        connection.execute("SET autoinstall_known_extensions = false; SET enable_progress_bar = false")
        format_version = _format_version(Database(connection), path)
        if format_version == len(migrations()):
            if with_views and not views.is_current(connection):
                if write:
                    with Database(connection).transaction():
                        views.install(connection)
                else:
                    views.install_temporarily(connection)
            on_failure.pop_all()
            return connection
    _upgrade(path, format_version, notify)
    return _open(path, write, notify)


def _upgrade(path: Path, format_version: int, notify: Notify) -> None:
    copy = path.with_name(f"{path.name}.format-{format_version}.{time.strftime('%Y%m%d-%H%M%S')}.backup")
    _copy(path, copy, notify)
    with closing(locking.acquire(path, True, notify)) as connection, Database(connection).transaction():
        _migrate(connection, _format_version(Database(connection), path))  # another process may have been quicker
    if notify:
        notify(f"{path} now has format {len(migrations())}; the store as it was is in {copy}")


def _draft(path: Path) -> Path:
    return path.with_name(f".{path.name}.{os.getpid()}.new")


def _wal(path: Path) -> Path:
    return path.with_name(f"{path.name}.wal")


def check_header(path: Path) -> None:
    """Refuse what is no store, without disturbing a connection that this process has to it."""
    with _turn:
        if path.resolve() not in _holders:
            _read_header(path)


def _read_header(path: Path) -> None:
    """DuckDB would open a CSV or SQLite file as if it were a database."""
    try:
        with path.open("rb") as stream:
            header = stream.read(12)
    except FileNotFoundError:
        raise NotFoundError(f"there is no store at {path}; 'tbstore import' makes one, and --db names it") from None
    except OSError as error:
        raise Error(f"cannot open the store {path}: {error.strerror}") from None
    if header[8:] != b"DUCK":
        raise Error(f"{path} is not a tbstore store")


def _format_version(database: Database, path: Path) -> int:
    try:
        found = database.value("SELECT value::INTEGER FROM _meta WHERE name = 'tbstore_format'")
    except (duckdb.CatalogException, duckdb.BinderException):
        found = None
    if found is None:
        raise Error(f"{path} is a DuckDB database, but not a tbstore store")
    if found > len(migrations()):
        raise Error(f"{path} was written by a newer tbstore (format {found}); upgrade tbstore to open it")
    return int(found)


def _migrate(connection: duckdb.DuckDBPyConnection, done: int, with_views: bool = True) -> None:
    for file in migrations()[done:]:
        connection.execute(file.read_text("utf-8"))
    connection.execute("DELETE FROM _meta WHERE name = 'tbstore_format'")
    connection.execute("INSERT INTO _meta VALUES ('tbstore_format', ?)", [len(migrations())])
    if with_views:
        views.install(connection)
