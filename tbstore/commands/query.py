"""sql"""

import sys
from pathlib import Path
from typing import Annotated

import typer

from tbstore.commands.options import DEFAULT_DB, Db, RowFormat
from tbstore.commands.output import Format, print_rows, say
from tbstore.formats.encoding import decode
from tbstore.store.opening import connect
from tbstore.store.user_sql import run_query

commands = typer.Typer()


@commands.command()
def sql(
    query: Annotated[
        str | None, typer.Argument(metavar="[QUERY]", help="The query. Without it, or with -, standard input is read.")
    ] = None,
    file: Annotated[
        Path | None, typer.Option("--file", "-f", metavar="PATH", help="Read the query from a file.")
    ] = None,
    db: Db = DEFAULT_DB,
    format: RowFormat = Format.TABLE,
) -> None:
    """Run a query in DuckDB's SQL. It can only read."""
    text = _query_text(query, file)
    # Not through Store.sql: rows go straight to the screen, without the time that loading Arrow takes.
    with connect(db, write=False, notify=say) as database:
        result = run_query(database, text)
        columns, rows = result.columns, result.fetchall()
    print_rows(columns, rows, format)


def _query_text(query: str | None, file: Path | None) -> str:
    if query is not None and file is not None:
        raise typer.BadParameter("give a query or --file, not both")
    if query is not None and query.endswith(".sql") and "\n" not in query and not query.lower().startswith("select "):
        file = Path(query)
    if file is not None:
        return decode(file.read_bytes(), file)
    if query is None and sys.stdin.isatty():
        raise typer.BadParameter("give a query, or --file, or send one to standard input")
    return decode(sys.stdin.buffer.read(), "standard input") if query in (None, "-") else str(query)
