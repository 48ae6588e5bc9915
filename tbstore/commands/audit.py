"""agreement"""

from typing import Annotated

import typer

import tbstore
from tbstore.commands.options import DEFAULT_DB, Db, RowFormat
from tbstore.commands.output import Format, print_table

commands = typer.Typer()


@commands.command()
def agreement(
    versions: Annotated[list[str], typer.Argument(metavar="VERSION...", help="The versions that hold the work.")],
    db: Db = DEFAULT_DB,
    format: RowFormat = Format.TABLE,
) -> None:
    """Compare the verdicts of each pair of annotators."""
    print_table(tbstore.open(db).agreement(versions), format)
