"""Match a pattern of many joins in a batch of sentences at a time, so that memory does not grow with the treebank.

What a sentence costs depends on the pattern, by orders of magnitude. So batches grow for as long as they are quick.
"""

import time
from collections.abc import Callable

from sqlglot import exp

from tbstore.search.patterns.reports import with_steps
from tbstore.store.database import Database

_FIRST_SIZE, _MOST_GROWTH = 50, 8
_SECONDS = 1.0
_TABLE = "batched_matches"


def with_matches_staged(database: Database, ids: range, query_of: Callable[[range], exp.Select]) -> exp.Select:
    """The query for the sentences `ids`, with the rows of its step `matches` put in a table."""
    done, size = 0, _FIRST_SIZE
    while True:
        began = time.monotonic()
        report = query_of(ids[done : done + size])
        steps = {step.alias: step.this for step in report.args["with_"].pop().expressions}
        names = list(steps)
        earlier, later = names[: names.index("matches") + 1], names[names.index("matches") + 1 :]
        matches = with_steps(exp.select("*").from_("matches"), {name: steps[name] for name in earlier})
        if done:
            database.rows(f"INSERT INTO {_TABLE} {matches.sql('duckdb', copy=False)}")
        else:
            database.stage(_TABLE, matches.sql("duckdb", copy=False))
        done += size
        if done >= len(ids):
            staged = {"matches": exp.select("*").from_(_TABLE)}
            return with_steps(report, staged | {name: steps[name] for name in later})
        database.progress("Searching", done / len(ids))
        size = max(int(size * min(_SECONDS / (time.monotonic() - began), _MOST_GROWTH)), size)
