"""sql, query, select"""

import sys
from pathlib import Path
from typing import Annotated

import typer

import tbstore
from tbstore.commands.options import DEFAULT_DB, Db, Encoding, MemoryLimit, RowFormat, Spark
from tbstore.commands.output import Format, note, print_rows, printable
from tbstore.commands.results import Force, Output, deliver
from tbstore.formats.encoding import decode, read_file
from tbstore.store.user_sql import CommandLineValue, run_query

commands = typer.Typer()

Params = Annotated[
    list[str] | None,
    typer.Option("--param", "-p", metavar="NAME=VALUE", help="The value of $NAME in the query. Repeatable."),
]


@commands.command()
def sql(
    query: Annotated[
        str | None,
        typer.Argument(
            metavar="[QUERY]", help="The query, or - for standard input. Without it, a terminal gets a prompt."
        ),
    ] = None,
    file: Annotated[
        Path | None, typer.Option("--file", "-f", metavar="FILE", help="Read the query from a file.")
    ] = None,
    param: Params = None,
    encoding: Encoding = None,
    output: Output = None,
    force: Force = False,
    memory_limit: MemoryLimit = None,
    spark: Spark = None,
    db: Db = DEFAULT_DB,
    format: RowFormat = Format.TABLE,
) -> None:
    """Run a query in DuckDB's SQL. It can only read."""
    parameters = _parameters(param or [])
    if query is None and file is None and sys.stdin.isatty():
        if output is not None:
            raise typer.BadParameter("--output needs a query")
        from tbstore.commands.prompt import Prompt

        Prompt(tbstore.open(db, read_only=True, memory_limit=memory_limit, spark=spark), format, parameters).run()
        return
    text = _query_text(query, file, encoding)
    store = tbstore.open(db, read_only=True, memory_limit=memory_limit, spark=spark)
    deliver(store, lambda database: run_query(database, text, parameters), format, output, force)


@commands.command()
def query(
    name: Annotated[
        str | None, typer.Argument(metavar="[NAME]", help="A saved query's name, or the path of a .sql file.")
    ] = None,
    version: Annotated[
        str | None, typer.Option("--in", metavar="VERSION", help="Short for --param version=VERSION.")
    ] = None,
    param: Params = None,
    encoding: Encoding = None,
    folder: Annotated[
        Path | None, typer.Option(envvar="TBSTORE_QUERIES", metavar="FOLDER", help="A folder of your own queries.")
    ] = None,
    explain: Annotated[
        bool, typer.Option("--explain", help="Print the query, with what its parameters mean, and do not run it.")
    ] = False,
    output: Output = None,
    force: Force = False,
    memory_limit: MemoryLimit = None,
    spark: Spark = None,
    db: Db = DEFAULT_DB,
    format: RowFormat = Format.TABLE,
) -> None:
    """Run a saved query. With no name, list them."""
    from tbstore.search import saved

    parameters = _parameters([*(param or []), *([] if version is None else [f"version={version}"])])
    if name is None:
        if explain or output:
            raise typer.BadParameter("--explain and --output need a query's name; 'tbstore query' alone lists them")
        columns = ["name", "parameters", "description", *([] if format is Format.TABLE else ["path"])]
        listed = [each.listed() for each in saved.all_queries(folder, note, parameters)]
        print_rows(columns, ([row[column] for column in columns] for row in listed), format)
    elif explain:
        _print_sql(saved.find(name, folder, encoding).sql, output)
    else:
        found = saved.find(name, folder, encoding)
        store = tbstore.open(db, read_only=True, memory_limit=memory_limit, spark=spark)
        deliver(store, lambda database: saved.run(database, found, parameters), format, output, force)


@commands.command()
def select(
    query: Annotated[str, typer.Argument(metavar="TSQL", help="Such as 'i-id i-input where readings > 1'.")],
    version: Annotated[str, typer.Option("--in", metavar="VERSION", help="The version whose profiles are asked.")],
    explain: Annotated[bool, typer.Option("--explain", help="Print the SQL, and do not run it.")] = False,
    output: Output = None,
    force: Force = False,
    memory_limit: MemoryLimit = None,
    db: Db = DEFAULT_DB,
    format: RowFormat = Format.TABLE,
) -> None:
    """Run a TSQL query over imported [incr tsdb()] profiles."""
    from tbstore.search.tsql import select as tsql

    store = tbstore.open(db, read_only=True, memory_limit=memory_limit)
    if explain:
        _print_sql(store.explain_select(query, version), output)
    else:
        deliver(store, lambda database: tsql.select(database, query, version, note), format, output, force)


def _print_sql(text: str, output: Path | None) -> None:
    if output is not None:
        raise typer.BadParameter("--explain prints SQL, and --output writes rows; give one of them")
    print((printable(text) if sys.stdout.isatty() else text).rstrip())


def _parameters(pairs: list[str]) -> dict[str, CommandLineValue]:
    parameters = {}
    for pair in pairs:
        name, equals, value = pair.partition("=")
        name = name.removeprefix("$").lower()
        if not equals or not name:
            raise typer.BadParameter(f"--param takes NAME=VALUE, not {pair!r}")
        if name in parameters:
            raise typer.BadParameter(f"the parameter {name} is given twice")
        parameters[name] = CommandLineValue(value)
    return parameters


def _query_text(query: str | None, file: Path | None, encoding: str | None) -> str:
    if query is not None and file is not None:
        raise typer.BadParameter("give a query or --file, not both")
    if query is not None and query.endswith(".sql") and "\n" not in query and not query.lower().startswith("select "):
        file = Path(query)
    if file is not None:
        return read_file(file, encoding)
    return decode(sys.stdin.buffer.read(), "standard input", encoding=encoding) if query in (None, "-") else str(query)
