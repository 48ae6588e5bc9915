"""mine"""

import sys
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

import tbstore
from tbstore.commands.options import DEFAULT_DB, Db, MemoryLimit, RowFormat, Spark
from tbstore.commands.output import Format, print_rows, print_table, printable, say

commands = typer.Typer()

N_EXAMPLES = 3


class Unit(StrEnum):
    WORDS = "words"
    TOKENS = "tokens"
    LEMMAS = "lemmas"
    TAGS = "tags"


class Method(StrEnum):
    PARSABILITY = "parsability"
    SUSPICION = "suspicion"


class Sort(StrEnum):
    PARSABILITY = "parsability"
    BOUND = "bound"


@commands.command(epilog=r"In an n-gram, @ is the sentence boundary, and \@ the word.")
def mine(
    version: Annotated[str, typer.Argument(metavar="VERSION", help="Parsed and failed sentences.")],
    min_failures: Annotated[
        int, typer.Option(metavar="N", help="List only what is in at least this many failed sentences.")
    ] = 5,
    limit: Annotated[int, typer.Option(metavar="N", help="At most N rows; 0 is all.")] = 50,
    unit: Annotated[Unit, typer.Option(help="What n-grams are made of. Words are cut at white space.")] = Unit.WORDS,
    errors: Annotated[bool, typer.Option(help="Count the parser's errors as failures, or leave them out.")] = True,
    timeouts: Annotated[bool, typer.Option(help="The same, for running out of time, memory or edges.")] = True,
    rejected: Annotated[bool, typer.Option("--rejected", help="Count what annotators rejected as failed.")] = False,
    method: Annotated[Method, typer.Option(help="With suspicion, n-grams compete for the blame.")] = Method.PARSABILITY,
    sort: Annotated[
        Sort | None,
        typer.Option(help="By parsability, or the upper bound of its 95% interval.  [default: by the method]"),
    ] = None,
    fold: Annotated[bool, typer.Option("--fold", help="One row for overlapping n-grams of the same fault.")] = False,
    examples: Annotated[bool, typer.Option("--examples", help="Show the shortest failed sentences of a row.")] = False,
    max_examples: Annotated[
        int | None, typer.Option(min=1, metavar="N", help=f"Show this many examples, rather than {N_EXAMPLES}.")
    ] = None,
    since: Annotated[str | None, typer.Option(metavar="OLD", help="List what was fixed and broken since OLD.")] = None,
    plot: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draw the whole table's histogram: .svg, .png or .pdf.")
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="With --plot: replace a file of your own.")] = False,
    explain: Annotated[bool, typer.Option("--explain", help="Print a query that gives these rows, and stop.")] = False,
    memory_limit: MemoryLimit = None,
    spark: Spark = None,
    db: Db = DEFAULT_DB,
    format: RowFormat = Format.TABLE,
) -> None:
    """List the words and n-grams whose sentences fail to parse, the worst first."""
    store = tbstore.open(db, memory_limit=memory_limit, spark=spark)
    counting: dict[str, Any] = {"min_failures": min_failures, "unit": unit.value}
    counting |= {"errors": errors, "timeouts": timeouts, "rejected": rejected}
    if explain:
        beyond_sql = {
            "--method suspicion": method is Method.SUSPICION,
            "--sort bound": sort is Sort.BOUND,
            "--fold": fold,
            "--examples": examples or max_examples,
            "--since": since is not None,
            "--plot": plot or force,
        }
        if given := [flag for flag, value in beyond_sql.items() if value]:
            raise typer.BadParameter(f"no query gives the result of {given[0]}; without it, --explain prints one")
        sql = store.explain_mine(version, limit=limit, **counting)
        print(printable(sql) if sys.stdout.isatty() else sql)
        return
    table = store.mine(
        version,
        limit=limit + 1 if limit > 0 else limit,  # one more tells whether any are left
        method=method.value,
        sort=sort.value if sort else None,
        fold=fold,
        examples=max_examples or (N_EXAMPLES if examples else 0),
        since=since,
        plot=plot,
        force=force,
        **counting,
    )
    shown = table.slice(0, limit or None)
    if format is Format.JSON:
        print_table(shown, format)
    else:
        columns = [name for name in shown.column_names if name != "folded" or format is not Format.TABLE]
        rows = (_readable(row, format) for row in shown.to_pylist())
        print_rows(columns, ([row[name] for name in columns] for row in rows), format)
    if shown.num_rows < table.num_rows:
        say(f"The first {limit:,} rows; --limit 0 lists all.")
    elif not table.num_rows:
        changed = "" if since is None else " and changed"
        say(f"Nothing is in {min_failures:,} or more failed sentences{changed}; --min-failures sets that number.")


def _readable(row: dict[str, Any], format: Format) -> dict[str, Any]:
    if "examples" in row:
        lines = [f"{example['sentence']}  {_highlighted(example)}" for example in row["examples"]]
        row["examples"] = "\n".join(lines) if format is Format.TABLE else lines
    if format is Format.TABLE and "folded" in row and not row["folded"]:
        row["phrase"] = None
    return row


def _highlighted(example: dict[str, str]) -> str:
    return f"{example['before']} ⟦{example['match']}⟧ {example['after']}".strip()
