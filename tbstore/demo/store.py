"""Import the demo's profiles into a new store, and put that in the place of nothing that anyone would miss."""

import json
import logging
from pathlib import Path

import pyarrow as pa

import tbstore
from tbstore.demo.data import write_data
from tbstore.store import drafts, opening
from tbstore.store.database import Database
from tbstore.store.tables import own_tables

_VERSIONS = {"1.0": "1.0/a", "1.0-b": "1.0/b", "1.0-c": "1.0/c", "2.0": "2.0"}


def build_store(path: Path, folder: Path) -> tbstore.Store:
    """Write the profiles to `folder`, and import them into a new store at `path`."""
    write_data(folder)
    store = tbstore.open(path, create=True)
    for version, profiles in _VERSIONS.items():
        store.import_files(folder / profiles, version, grammar=folder / f"grammar-{version[:3]}")
    return store


def install(path: Path, force: bool) -> pa.Table:
    """Make the demo's store, with 1.0 replayed to 2.0. Returns the replay's report."""
    if path.exists() and not path.is_file():
        raise tbstore.Error(f"{path} is no store's file; name another with --db")
    refusal = tbstore.Error(f"{path} already exists and is not just the demo; name another with --db, or use --force")
    if path.exists() and not force and not _seems_untouched(path):
        raise refusal
    with drafts.draft_of(path, "create the store") as draft:
        (folder := draft.with_name("demo")).mkdir()
        store = build_store(draft, folder)
        report = store.replay("1.0", "2.0")
        with store._connect(write=True) as database:
            database.rows("INSERT INTO _meta VALUES ('demo', ?)", [_fingerprint(database)])
        # Asked again under the lock, since someone may have worked on the old store meanwhile.
        with opening.released(path):
            if not drafts.put_in_place(draft, path, force or _is_untouched, logging.getLogger("tbstore").warning):
                raise refusal
    return report


def _seems_untouched(path: Path) -> bool:
    try:
        with opening.own_errors(), opening.open_unmigrated(path, None) as database:
            return _is_untouched(database)
    except tbstore.BusyError:
        raise
    except tbstore.Error:
        return False


def _is_untouched(database: Database) -> bool:
    recorded = database.value("SELECT value FROM _meta WHERE name = 'demo'")
    return recorded is not None and recorded == _fingerprint(database)


def _fingerprint(database: Database) -> str:
    """Any import or work moves a counter. Tables, views and macros that the user made count too."""
    installed = json.loads(database.value("SELECT value FROM _meta WHERE name = 'installed'"))
    ours = {*installed, *own_tables(database)}
    made = database.rows(
        "SELECT table_name FROM duckdb_tables() UNION SELECT view_name FROM duckdb_views() WHERE NOT internal"
        " UNION SELECT function_name FROM duckdb_functions() WHERE NOT internal"
    )
    counters = database.rows("FROM _counters ORDER BY ALL")
    return json.dumps([counters, sorted({name for (name,) in made} - ours)])
