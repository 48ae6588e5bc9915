"""Answer plain calls of `sql`, `select` and `search` without typer, which takes as long to load as DuckDB does.

Scripts run those commands in loops. Banks, and other options than `--in`, `--count`, `--db` and `--format`, wrong ones
included, go the ordinary way.
"""

import os
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from importlib import import_module
from pathlib import Path
from threading import Thread
from typing import Any

from tbstore.commands.output import Format, note, print_rows
from tbstore.commands.reading import fetched, run_stoppably
from tbstore.store.database import Database
from tbstore.store.opening import DEFAULT_PATH, connect
from tbstore.store.user_sql import run_query


def run_plain_query(arguments: Sequence[str]) -> bool:
    """Whether the arguments had that form, and so have been dealt with."""
    arguments = list(arguments)
    # In any other place, the word would be an option's value.
    if count := arguments[:1] == ["search"] and "--count" in arguments[2::2]:
        del arguments[2 + 2 * arguments[2::2].index("--count")]
    if len(arguments) % 2 or not arguments or any(word.startswith("-") for word in arguments[1::2]):
        return False
    command, query, options = *arguments[:2], dict(zip(arguments[2::2], arguments[3::2], strict=True))
    db, format = options.pop("--db", os.environ.get("TBSTORE_DB")), options.pop("--format", Format.TABLE)
    path = Path(db or DEFAULT_PATH)
    if format not in list(Format) or path.is_dir():
        return False
    if command == "sql" and not options and not query.endswith(".sql"):
        ask = partial(run_query, query=query)
    elif command == "select" and list(options) == ["--in"]:
        from tbstore.search.tsql.select import select

        Thread(target=import_module, args=["sqlglot"]).start()  # while DuckDB opens the store
        ask = partial(select, text=query, version=options["--in"], notify=note)
    elif command == "search" and list(options) == ["--in"]:
        _search(query, options["--in"], count, path, Format(format))
        return True
    else:
        return False
    connection = connect(path, write=False, notify=note)
    print_rows(*run_stoppably(connection, lambda database: fetched(ask(database))), Format(format))
    return True


def _search(pattern: str, version: str, count: bool, path: Path, format: Format) -> None:
    from tbstore.commands.matches import Listing
    from tbstore.search.best_trees import BestTrees

    listing = Listing(version, format, count)

    def find(database: Database) -> tuple[list[str], list[tuple[Any, ...]]]:
        best = BestTrees(database, version)
        loading.result()
        from tbstore.search.patterns.search import Search, SearchRequest

        request = SearchRequest(pattern, version, "best", None, None, count, (), listing.n_wanted, 0)
        return Search(database, request, best).rows(note)

    with ThreadPoolExecutor(1) as worker:  # the compiler is loaded while DuckDB works
        loading = worker.submit(lambda: import_module("tbstore.search.patterns.search").warm_up())
        found = run_stoppably(connect(path, write=False, notify=note), find)
    listing.print(*found)
