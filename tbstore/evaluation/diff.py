"""How one version differs from another."""

from collections.abc import Callable

import pyarrow as pa

from tbstore.annotation.replay_batches import TO_SEARCH, batches
from tbstore.store.database import Database
from tbstore.store.sentences import check_version
from tbstore.store.views import literal

Notify = Callable[[str], None]


def summary(database: Database, old: str, new: str, notify: Notify) -> pa.Table:
    _compare(database, old, new, notify)
    return database.table("FROM _diff_counts('compared_pairs')")


def sentences(database: Database, old: str, new: str, changes: list[str], notify: Notify) -> pa.Table:
    _compare(database, old, new, notify)
    query = "FROM _changed_sentences('compared_pairs') WHERE list_contains(?::VARCHAR[], change)"
    return database.table(query, [changes])


def labels(database: Database, old: str, new: str, notify: Notify) -> pa.Table:
    _compare(database, old, new, notify)
    return database.table("FROM _shifted_labels('compared_pairs')")


def label_sentences(database: Database, old: str, new: str, label: str, notify: Notify) -> pa.Table:
    _compare(database, old, new, notify)
    found = database.table("FROM _shifted_sentences('compared_pairs') WHERE lower(label) = lower(?)", [label])
    if not found.num_rows:
        notify(f"no sentence differs in its use of {label!r}")
    return found


def explain(
    database: Database,
    old: str,
    new: str,
    changes: list[str] | None,
    labels: bool,
    label: str | None,
    limit: int | None,
) -> str:
    check_version(database, old)
    check_version(database, new)
    versions, first = f"({literal(old)}, {literal(new)})", f" LIMIT {int(limit)}" if limit else ""
    if changes:
        return f"FROM diff_sentences{versions} WHERE change IN ({', '.join(map(literal, changes))}){first}"
    if label is not None:
        return f"FROM diff_label_sentences{versions} WHERE lower(label) = lower({literal(label)}){first}"
    return f"FROM {'diff_labels' if labels else 'diff'}{versions}{first}"


def _compare(database: Database, old: str, new: str, notify: Notify) -> None:
    """Fill the table compared_pairs with the rows of the macro _diff_compared, by its steps."""
    check_version(database, old)
    check_version(database, new)
    database.stage("the_pairs", "FROM _diff_pairs(?, ?)", [old, new])
    if not database.value("SELECT count(old_id + new_id) FROM the_pairs"):
        notify(f"{old!r} and {new!r} have no sentence in common, so nothing was compared")
    database.stage("accepted_pairs", "FROM _accepted_pairs('the_pairs')")
    database.run("nearest_trees")
    for _ in batches(database, "FROM accepted_pairs WHERE different IS NULL", TO_SEARCH, "Searching"):
        database.rows("INSERT INTO nearest_trees BY NAME FROM _nearest_trees('batch_of_work')")
    database.stage("compared_pairs", "FROM _diff_trees('the_pairs', 'accepted_pairs', 'nearest_trees')")
