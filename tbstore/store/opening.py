"""Create, open and migrate store files."""

import re
import shutil
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path

import duckdb

from tbstore.errors import Error
from tbstore.store import drafts, locking, views
from tbstore.store.database import Database
from tbstore.store.holding import Holder
from tbstore.store.locking import Notify as Notify
from tbstore.store.sql_files import migrations
from tbstore.store.stopping import stoppable

DEFAULT_PATH = Path("treebank.duckdb")


# DuckDB lets a process open a file in one mode at a time, so threads take turns, unless they share a holder.
_turn = threading.RLock()
_holders: dict[Path, Holder] = {}


def create(path: Path, notify: Notify = None, *, with_views: bool = True) -> bool:
    """False if another process was quicker. The store has its views, whatever `with_views` says."""
    from tbstore.store.template import write_empty_store

    with drafts.draft_of(path, "create the store") as draft:
        write_empty_store(draft, migrations(), _build)
        return drafts.put_in_place(draft, path, False, notify)


def _build(draft: Path) -> None:
    with closing(duckdb.connect(draft, config={"storage_compatibility_version": drafts.STORAGE_VERSION})) as connection:
        with Database(connection).transaction():
            _migrate(connection, 0)
        connection.execute("CHECKPOINT")  # closing does this too, but says nothing if the disk is full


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
        stack.enter_context(stoppable(connection))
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


@contextmanager
def released(path: Path) -> Iterator[None]:
    """Until this ends, no other thread has the file or gets it."""
    holder = _holders.get(path.resolve())
    with holder.released() if holder else _turn:
        yield


@contextmanager
def open_unmigrated(path: Path, notify: Notify) -> Iterator[Database]:
    """Keep all writers away from a store, which is not brought up to date."""
    with released(path):
        _read_header(path)
        with closing(locking.acquire(path, False, notify)) as connection:
            _format_version(Database(connection), path)
            yield Database(connection)


def _open(path: Path, write: bool, notify: Notify, with_views: bool = True) -> duckdb.DuckDBPyConnection:
    _read_header(path)
    with ExitStack() as on_failure:
        connection = on_failure.enter_context(closing(locking.acquire(path, write, notify)))
        connection.execute("SET autoinstall_known_extensions = false; SET enable_progress_bar = false")
        with suppress(duckdb.Error):  # this pass takes a quarter of the time to plan a large macro; it may be renamed
            connection.execute("SET disabled_optimizers = 'projection_pullup'")
        if _format_version(Database(connection), path) == len(migrations()):
            if with_views and not views.is_current(connection):
                if write:
                    with Database(connection).transaction():
                        views.install(connection)
                else:
                    views.install_temporarily(connection)
            on_failure.pop_all()
            return connection
    _upgrade(path, notify)
    return _open(path, write, notify, with_views)


def _upgrade(path: Path, notify: Notify) -> None:
    """One lock covers the backup and the migration, so the backup has all that was migrated."""
    with closing(locking.acquire(path, True, notify)) as connection:
        done = _format_version(Database(connection), path)
        if done == len(migrations()):  # another process was quicker
            return
        copy = path.with_name(f"{path.name}.format-{done}.{time.strftime('%Y%m%d-%H%M%S')}.backup")
        with drafts.draft_of(copy, "migrate the store without its backup") as draft:
            drafts.rewrite(connection, draft)
            shutil.copymode(path, draft)
            drafts.put_in_place(draft, copy, True, notify)
        try:
            with Database(connection).transaction():
                _migrate(connection, done)
        except duckdb.Error as error:
            if isinstance(error, duckdb.FatalException):  # the commit may have got through
                raise Error(f"migrating {path} was cut short; the store as it was is in {copy}: {error}") from None
            copy.unlink()  # or every further attempt would leave one more
            raise Error(f"cannot migrate {path} to format {len(migrations())}, so it is as it was: {error}") from None
    if notify:
        notify(f"{path} now has format {len(migrations())}; the store as it was is in {copy}")


def check_header(path: Path) -> None:
    """Refuse what is no store, without disturbing a connection that this process has to it."""
    with _turn:
        if path.resolve() not in _holders:
            _read_header(path)


def _read_header(path: Path) -> None:
    try:
        if not drafts.is_database(path):
            raise Error(f"{path} is not a tbstore store")
    except FileNotFoundError:
        raise locking.NoStoreError.at(path) from None
    except OSError as error:
        raise Error(f"cannot open the store {path}: {error.strerror}") from None


def _format_version(database: Database, path: Path) -> int:
    found = None
    with suppress(duckdb.CatalogException, duckdb.BinderException, duckdb.ConversionException):
        found = database.value("SELECT value::INTEGER FROM _meta WHERE name = 'tbstore_format'")
    if found is not None and 0 < found <= len(migrations()):
        return int(found)
    database.rows("PRAGMA disable_checkpoint_on_shutdown")  # closing would fold its write-ahead log into the file
    if found is None or found < 1:
        raise Error(f"{path} is a DuckDB database, but not a tbstore store")
    raise Error(f"{path} was written by a newer tbstore (format {found}); upgrade tbstore to open it")


def _migrate(connection: duckdb.DuckDBPyConnection, done: int) -> None:
    for file in migrations()[done:]:
        connection.execute(file.read_text("utf-8"))
    connection.execute("DELETE FROM _meta WHERE name = 'tbstore_format'")
    connection.execute("INSERT INTO _meta VALUES ('tbstore_format', ?)", [len(migrations())])
    views.install(connection)
