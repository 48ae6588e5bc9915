"""check, backup"""

from pathlib import Path
from typing import Annotated

import typer

import tbstore
from tbstore.commands import progress
from tbstore.commands.options import DEFAULT_DB, Db, MemoryLimit, RowFormat
from tbstore.commands.output import Format, count, print_table, say
from tbstore.errors import Error

commands = typer.Typer()


@commands.command()
def check(memory_limit: MemoryLimit = None, db: Db = DEFAULT_DB, format: RowFormat = Format.TABLE) -> None:
    """Verify the store. Prints a row for each fault, and fails if there is one."""
    faults = tbstore.open(db, memory_limit=memory_limit).check()
    if faults.num_rows or format is not Format.TABLE:
        print_table(faults, format)
    if faults.num_rows:
        raise Error(f"{db} has {count(faults.num_rows, 'fault')}")
    say(f"{db} has no faults.")


@commands.command()
def backup(
    out: Annotated[Path, typer.Argument(metavar="OUT", help="The file to write. It is a store like any other.")],
    force: Annotated[bool, typer.Option("--force", help="Replace the file, if it exists.")] = False,
    memory_limit: MemoryLimit = None,
    db: Db = DEFAULT_DB,
) -> None:
    """Write a consistent copy of the store, even while it is being served."""
    with progress.shown():
        tbstore.open(db, memory_limit=memory_limit).backup(out, force=force)
    say(f"Backed up {db} to {out}.")
