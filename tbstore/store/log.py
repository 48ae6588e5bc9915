"""The one writer of the log of human work, which also keeps the log's summary current."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import pyarrow as pa

from tbstore.store.database import Database, now
from tbstore.store.phrases import phrases

Entry = Mapping[str, Any]  # some columns of _log
Step = Sequence[Entry]  # entries that are undone together

_FEW = 4  # sentences


def append_steps(database: Database, steps: Iterable[Step]) -> None:
    """Give the entries their ids and the time, and add them."""
    rows = []
    made_at = now()
    for step in steps:
        first = database.take_ids("entry", len(step))
        rows += [{"entry_id": first + i, "step": first, "made_at": made_at, **entry} for i, entry in enumerate(step)]
    append_entries(database, rows)


def append_entries(database: Database, entries: Sequence[Entry]) -> None:
    """Add entries that have their ids."""
    if not entries:
        return
    names = dict.fromkeys(name for entry in entries for name in entry)
    columns = {name: [entry.get(name) for entry in entries] for name in names}
    for flag in names.keys() & {"is_ruling", "superseded"}:
        columns[flag] = list(map(bool, columns[flag]))
    _append(database, pa.table(columns))


def append_step_table(database: Database, entries: pa.Table) -> None:
    """As `append_steps`, for many. The entries of a step stand together, and have any `step` that sets them apart."""
    if not (n := entries.num_rows):
        return
    ids = np.arange(n) + database.take_ids("entry", n)
    is_first = np.append(True, np.diff(entries["step"].to_numpy()) != 0)
    own = {"entry_id": ids, "step": ids[is_first][is_first.cumsum() - 1], "made_at": pa.repeat(now(), n)}
    filled = {
        name: column
        for name, column in zip(entries.column_names, entries.columns, strict=True)
        if column.null_count < n
    }
    _append(database, pa.table(filled | own))


def _append(database: Database, entries: pa.Table) -> None:
    append_unsummarised(database, entries)
    ids = np.unique(entries["sentence_id"].to_numpy()).tolist()
    database.rows("DELETE FROM _work_summary WHERE sentence_id IN (SELECT unnest(?))", [ids])
    # Copies of a sentence lie far apart, and the log of what is between them need not be read.
    for first, last in [(id, id) for id in ids] if len(ids) <= _FEW else [(ids[0], ids[-1])]:
        summarise(database, first, last)


def append_unsummarised(database: Database, entries: pa.Table) -> None:
    """Add many entries on sentences that had none, each decision with its phrase. `summarise` must follow."""
    if entries.num_rows and "token_start" in entries.column_names:
        ids = entries["sentence_id"].to_numpy()
        known = database.query("words_of", ids=np.unique(ids).tolist(), first=int(ids.min()), last=int(ids.max()))
        spans = (entries[name].cast(pa.int64()).fill_null(0).to_numpy() for name in ("token_start", "token_end"))
        rows = np.searchsorted(known["sentence_id"].to_numpy(), ids)
        entries = entries.append_column("phrase", phrases(known["words"].combine_chunks(), rows, *spans))
    database.append("_log", entries)


def summarise(database: Database, first: int, last: int) -> None:
    """Summarise the log of those sentences from `first` to `last` that have no summary."""
    database.run("summarise_work", first=first, last=last)
