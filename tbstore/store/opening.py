"""Create and open store files."""

import os
import re
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path

import duckdb

from tbstore.errors import Error, NotFoundError
from tbstore.store import views
from tbstore.store.database import Database
from tbstore.store.sql_files import migrations

STORAGE_VERSION = "v2.0.0"
PATIENCE = 30.0  # seconds to wait for another process to let go of the file


def create(path: Path) -> None:
    """Build the store under another name first, so that an interruption leaves no half-made file."""
    draft = path.with_name(f".{path.name}.{os.getpid()}.new")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        config = {"storage_compatibility_version": STORAGE_VERSION}
        with closing(duckdb.connect(draft, config=dict(config))) as connection, Database(connection).transaction():
            _migrate(connection, 0)
        if not path.exists():
            draft.rename(path)
    except (OSError, duckdb.IOException) as error:
        raise Error(f"cannot create the store {path}: {getattr(error, 'strerror', error)}") from None
    finally:
        if draft.exists():
            draft.unlink()


@contextmanager
def connect(path: Path, *, write: bool, notify: Callable[[str], None] | None = None) -> Iterator[Database]:
    """Open a store, bring it up to date, and turn DuckDB's errors into ours. A write is one transaction."""
    check_header(path)
    try:
        with closing(_wait_for(path, write, notify)) as connection:
            connection.execute("SET autoinstall_known_extensions = false; SET enable_progress_bar = false")
            database = Database(connection)
            format_version = _format_version(database, path)
            if write:
                with database.transaction():
                    if format_version < len(migrations()) or not views.is_current(connection):
                        _migrate(connection, format_version)
                    yield database
            else:
                if not views.is_current(connection):
                    views.install_temporarily(connection)
                yield database
    except duckdb.Error as error:
        raise Error(re.sub(r"^Invalid Input Error: ", "", str(error))) from error
    except RuntimeError as error:
        if str(error) == "Query interrupted":  # how DuckDB reports Ctrl-C
            raise KeyboardInterrupt from None
        raise


def check_header(path: Path) -> None:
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


def _wait_for(path: Path, write: bool, notify: Callable[[str], None] | None) -> duckdb.DuckDBPyConnection:
    deadline = time.monotonic() + PATIENCE
    while True:
        try:
            return duckdb.connect(path.absolute(), read_only=not write)
        except duckdb.ConnectionException:
            raise Error(f"this program already has {path} open through DuckDB; close that connection first") from None
        except duckdb.IOException as error:
            if "Could not set lock" not in str(error):
                raise Error(f"cannot open the store {path}: {error}") from None
            found = re.search(r"held in (.*?\(PID \d+\))", str(error))
            holder = found[1] if found else "another process"
        if time.monotonic() > deadline:
            raise Error(f"{path} is in use by {holder}; try again when that is done")
        if notify:
            notify(f"waiting for {path}, which is in use by {holder}")
            notify = None
        time.sleep(0.05)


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


def _migrate(connection: duckdb.DuckDBPyConnection, done: int) -> None:
    for file in migrations()[done:]:
        connection.execute(file.read_text("utf-8"))
    connection.execute("DELETE FROM _meta WHERE name = 'tbstore_format'")
    connection.execute("INSERT INTO _meta VALUES ('tbstore_format', ?)", [len(migrations())])
    views.install(connection)
