"""export"""

import io
import sys
from typing import Annotated

import typer

import tbstore
from tbstore.commands.options import DEFAULT_DB, Db, FileFormat, MemoryLimit, OnlyAnnotator, RowFormat
from tbstore.commands.output import Format, count, print_table, printable, say

commands = typer.Typer()


@commands.command()
def export(
    version: Annotated[str, typer.Argument(metavar="VERSION", help="The version to write.")],
    out: Annotated[str, typer.Argument(metavar="OUT", help="A file or folder; - is standard output.")],
    to: Annotated[FileFormat, typer.Option("--to", help="The format to write.")],
    annotator: OnlyAnnotator = None,
    thin: Annotated[bool, typer.Option("--thin", help="In profiles, keep only the accepted results.")] = False,
    force: Annotated[bool, typer.Option("--force", help="Replace files that are already there.")] = False,
    memory_limit: MemoryLimit = None,
    db: Db = DEFAULT_DB,
    format: RowFormat = Format.TABLE,
) -> None:
    """Write a version as profiles, as its chosen analyses, as a log of its human work, or as a shard of a bank."""
    screen = io.StringIO() if out in ("-", "/dev/stdout", "/dev/tty") and sys.stdout.isatty() else None
    store = tbstore.open(db, memory_limit=memory_limit)
    summary = store.export(version, screen or out, to.value, annotator=annotator, thin=thin, force=force)
    if screen:
        print(*map(printable, screen.getvalue().split("\t")), sep="\t", end="")
    elif out not in ("-", "/dev/stdout"):
        print_table(summary, format)
    written, left_out = (sum(summary[name].to_pylist()) for name in ("n_written", "n_left_out"))
    what = f"the work on {count(written, 'sentence')}" if to is FileFormat.JSONL else count(written, "sentence")
    say(f"Exported {what}" + (f", and left out {left_out:,}." if left_out else "."))
