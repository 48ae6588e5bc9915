"""Append to the log of human work."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import pyarrow as pa

from tbstore.store.database import Database, now
from tbstore.store.phrases import append_log

RULING = " (ruling)"  # ends the name under which a person adjudicates; see the macro _is_ruling

Step = Sequence[Mapping[str, Any]]  # entries that are undone together, each with columns of _log


def append_steps(database: Database, steps: Iterable[Step]) -> None:
    rows = []
    made_at = now()
    for step in steps:
        first = database.take_ids("entry", len(step))
        rows += [{"entry_id": first + i, "step": first, "made_at": made_at, **entry} for i, entry in enumerate(step)]
    names = dict.fromkeys(name for row in rows for name in row)
    append_log(database, pa.table({name: [row.get(name) for row in rows] for name in names}))
