"""Make a consistent copy of a store, which may be in use."""

import shutil
from contextlib import closing
from pathlib import Path

import duckdb

from tbstore.errors import Error
from tbstore.store import drafts, locking, opening


def back_up(path: Path, out: Path, force: bool, notify: locking.Notify) -> None:
    """Writers wait only while the bytes are copied. The slower rewriting reads that snapshot."""
    _check_target(path, out)
    is_there = Error(f"{out} is already there; --force replaces it")
    if out.exists() and not force:
        raise is_there
    with opening.own_errors(), drafts.draft_of(out, "write the backup") as draft:
        snapshot = draft.with_name("snapshot.duckdb")
        # The store's file stays open to the end: closing any descriptor of a file drops a process's locks on it.
        with opening.open_unmigrated(path, notify), path.open("rb") as source, snapshot.open("wb") as target:
            shutil.copyfileobj(source, target)
            if locking.wal_of(path).exists():
                shutil.copyfile(locking.wal_of(path), locking.wal_of(snapshot))
        with closing(duckdb.connect(snapshot, read_only=True)) as connection:
            connection.execute("SET enable_progress_bar = false")
            drafts.rewrite(connection, draft)
        shutil.copymode(path, draft)
        with opening.released(out):
            if not drafts.put_in_place(draft, out, force, notify):
                raise is_there


def _check_target(path: Path, out: Path) -> None:
    if out.exists() and not out.is_file():
        raise Error(f"{out} is {'a folder' if out.is_dir() else 'no ordinary file'}; name a file for the backup")
    if out.exists() and path.exists() and out.samefile(path):
        raise Error(f"{out} is the store itself")
    if out.resolve() == locking.wal_of(path) or locking.wal_of(out) == path.resolve():
        raise Error(f"{out} cannot be the backup of {path}: DuckDB would take one for the other's write-ahead log")
