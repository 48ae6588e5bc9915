"""Make a consistent copy of a store, which may be in use."""

import shutil
from contextlib import closing
from pathlib import Path

import duckdb

from tbstore import files
from tbstore.errors import Error
from tbstore.store import descriptors, drafts, locking, memory, opening
from tbstore.store.database import Database


def back_up(path: Path, out: Path, force: bool, notify: locking.Notify, memory_limit: str | None = None) -> None:
    """Writers wait only while the bytes are copied. The slower rewriting reads that snapshot."""
    files.check_file(out, path, force)
    if locking.wal_of(out) == path.resolve():
        raise Error(f"{out} cannot be the backup of {path}: DuckDB would take one for the other's write-ahead log")
    with opening.own_errors(), drafts.draft_of(out, "write the backup") as draft:
        snapshot = draft.with_name("snapshot.duckdb")
        with opening.open_unmigrated(path, notify):
            descriptors.copy_file(path, snapshot)
            if locking.wal_of(path).exists():
                shutil.copyfile(locking.wal_of(path), locking.wal_of(snapshot))
        with closing(duckdb.connect(snapshot, read_only=True)) as connection:
            connection.execute("SET enable_progress_bar = false")
            memory.set_default_limits(connection, snapshot.parent)
            with memory.limited(Database(connection), memory_limit):
                drafts.rewrite(connection, draft)
        shutil.copymode(path, draft)
        with opening.released(out):
            if not drafts.put_in_place(draft, out, force, notify):
                raise Error(f"{out} was made by something else meanwhile; --force replaces it")
