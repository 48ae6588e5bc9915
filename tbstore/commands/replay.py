"""replay"""

from collections import Counter
from typing import Annotated

import typer

import tbstore
from tbstore.commands.options import DEFAULT_DB, Db, RowFormat
from tbstore.commands.output import Format, print_table, say

commands = typer.Typer()


@commands.command()
def replay(
    old: Annotated[str, typer.Argument(metavar="OLD", help="The version that has the work.")],
    new: Annotated[str, typer.Argument(metavar="NEW", help="The version to carry it to.")],
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Report, but write nothing.")] = False,
    strict: Annotated[bool, typer.Option("--strict", help="Treat decisions exactly as FFTB does.")] = False,
    db: Db = DEFAULT_DB,
    format: RowFormat = Format.TABLE,
) -> None:
    """Carry each annotator's work to a new version."""
    report = tbstore.open(db).replay(old, new, dry_run=dry_run, strict=strict)
    print_table(report, format, ("corpus", "key", "annotator", "outcome", "n_remaining", "suggestion", "text"))
    outcomes = ", ".join(f"{n:,} {outcome}" for outcome, n in Counter(report["outcome"].to_pylist()).most_common())
    say(f"{report.num_rows:,} in all: {outcomes}." + (" Nothing was written." if dry_run else ""))
