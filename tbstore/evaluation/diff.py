"""How one version differs from another."""

from collections.abc import Callable

import pyarrow as pa

from tbstore.store.database import Database
from tbstore.store.sentences import check_version

Notify = Callable[[str], None]


def summary(database: Database, old: str, new: str, notify: Notify) -> pa.Table:
    _check(database, old, new, notify)
    return database.table("FROM diff(?, ?)", [old, new])


def sentences(database: Database, old: str, new: str, changes: list[str], notify: Notify) -> pa.Table:
    _check(database, old, new, notify)
    return database.table("FROM diff_sentences(?, ?) WHERE list_contains(?::VARCHAR[], change)", [old, new, changes])


def labels(database: Database, old: str, new: str, notify: Notify) -> pa.Table:
    _check(database, old, new, notify)
    return database.table("FROM diff_labels(?, ?)", [old, new])


def label_sentences(database: Database, old: str, new: str, label: str, notify: Notify) -> pa.Table:
    _check(database, old, new, notify)
    found = database.table("FROM diff_label_sentences(?, ?) WHERE lower(label) = lower(?)", [old, new, label])
    if not found.num_rows:
        notify(f"no sentence differs in its use of {label!r}")
    return found


def _check(database: Database, old: str, new: str, notify: Notify) -> None:
    check_version(database, old)
    check_version(database, new)
    if not database.value("SELECT count(old_id + new_id) FROM _diff_pairs(?, ?)", [old, new]):
        notify(f"{old!r} and {new!r} have no sentence in common, so nothing was compared")
