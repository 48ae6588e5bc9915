"""Answer `sql QUERY [--db PATH] [--format FORMAT]` without typer, which takes as long to load as DuckDB does.

Scripts run that command in loops. Any other arguments, wrong ones included, go the ordinary way.
"""

import os
from collections.abc import Sequence
from pathlib import Path

from tbstore.commands.output import Format, print_rows
from tbstore.commands.reading import fetched, reading
from tbstore.store.opening import DEFAULT_PATH
from tbstore.store.user_sql import run_query


def run_plain_sql(arguments: Sequence[str]) -> bool:
    """Whether the arguments had that form, and so have been dealt with."""
    if len(arguments) % 2 or not arguments or arguments[0] != "sql":
        return False
    query, options = arguments[1], dict(zip(arguments[2::2], arguments[3::2], strict=True))
    db, format = options.pop("--db", os.environ.get("TBSTORE_DB")), options.pop("--format", Format.TABLE)
    if options or query.startswith("-") or query.endswith(".sql") or format not in list(Format):
        return False
    result = reading(Path(db or DEFAULT_PATH), lambda database: fetched(run_query(database, query)))
    print_rows(*result, Format(format))
    return True
