"""import, status, drop"""

from enum import StrEnum
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

import tbstore
from tbstore.api.files import import_into
from tbstore.commands import progress
from tbstore.commands.options import DEFAULT_DB, Db, Encoding, FileFormat, MemoryLimit, OnlyAnnotator, RowFormat
from tbstore.commands.output import Format, count, print_table, say

commands = typer.Typer()

_FATES = {
    "n_parsed": "parsed",
    "n_fragments": "in fragments",
    "n_unparsed": "not parsed",
    "n_too_large": "past a limit",
}
_RARE = ("n_fragments", "n_too_large")  # not mentioned where there are none


class Outcome(StrEnum):
    PARSED = "parsed"
    FAILED = "failed"


@commands.command("import")
def import_(
    paths: Annotated[
        list[Path], typer.Argument(metavar="PATH...", help="Files, profiles, folders or archives; - is standard input.")
    ],
    version: Annotated[
        str | None,
        typer.Option("--as", metavar="VERSION", help="The version to make, or to add to. A bank needs none."),
    ] = None,
    corpus: Annotated[
        str | None, typer.Option(metavar="NAME", help="One corpus for all.  [default: by folder]")
    ] = None,
    source_format: Annotated[
        FileFormat | None, typer.Option("--from", help="The format to read.  [default: detected]")
    ] = None,
    grammar: Annotated[
        Path | None, typer.Option(metavar="PATH", help="The grammar: an ACE config file, top TDL file or folder.")
    ] = None,
    annotator: Annotated[
        str | None, typer.Option(metavar="NAME", help="Take the files' analyses and verdicts as this person's.")
    ] = None,
    nbest: Annotated[
        bool, typer.Option("--nbest", help="Take trees of one folder with the same words as one sentence's analyses.")
    ] = False,
    outcome: Annotated[Outcome | None, typer.Option(help="Read plain lists of sentences with this outcome.")] = None,
    encoding: Encoding = None,
    skip_bad: Annotated[bool, typer.Option("--skip-bad", help="List broken records, and import the rest.")] = False,
    memory_limit: MemoryLimit = None,
    db: Db = DEFAULT_DB,
    format: RowFormat = Format.TABLE,
) -> None:
    """Import parser output, with all the human work in it."""
    with progress.shown():
        summary = import_into(
            db,
            paths,
            version,
            corpus=corpus,
            format=source_format.value if source_format else None,
            grammar=grammar,
            annotator=annotator,
            nbest=nbest,
            outcome=outcome.value if outcome else None,
            encoding=encoding,
            skip_bad=skip_bad,
            memory_limit=memory_limit,
            progress=partial(progress.report, "Importing"),
        )
    hidden = {
        "imported",
        *(name for name in _RARE if name in summary.column_names and not any(summary[name].to_pylist())),
    }
    print_table(summary, format, [name for name in summary.column_names if name not in hidden])
    if "n_added" in summary.column_names:  # of logs
        added, total = (sum(summary[name].to_pylist()) for name in ("n_added", "n_entries"))
        say(f"Added {count(added, 'entry', 'entries')} to version {version}; {total - added:,} were there already.")
        return
    version = version or ", ".join(dict.fromkeys(summary["version"].to_pylist()))
    new = [row for row in summary.to_pylist() if row["imported"]]
    if new:
        totals = {name: sum(row[name] for row in new) for name in _FATES}
        parts = ", ".join(
            f"{totals[name]:,} {fate}" for name, fate in _FATES.items() if totals[name] or name not in _RARE
        )
        say(f"Imported {count(sum(totals.values()), 'sentence')} as version {version}: {parts}.")
    if n_skipped := sum(row.get("n_skipped", 0) for row in new):
        say(f"Skipped {count(n_skipped, 'broken record')}, listed above.")
    if len(new) < summary.num_rows:
        say(f"Already in version {version}, and unchanged: {count(summary.num_rows - len(new), 'corpus', 'corpora')}.")


@commands.command()
def status(
    version: Annotated[str | None, typer.Argument(metavar="[VERSION]", help="Only this version.")] = None,
    annotator: OnlyAnnotator = None,
    memory_limit: MemoryLimit = None,
    db: Db = DEFAULT_DB,
    format: RowFormat = Format.TABLE,
) -> None:
    """Show what the store holds, and how far annotation has come."""
    table = tbstore.open(db, memory_limit=memory_limit).status(version, annotator=annotator)
    shown = [name for name in table.column_names if name != "n_ignored" or any(table[name].to_pylist())]
    print_table(table, format, shown)


@commands.command()
def drop(
    version: Annotated[str, typer.Argument(metavar="VERSION", help="The version to remove.")],
    force: Annotated[bool, typer.Option("--force", help="Even if it holds decisions or verdicts.")] = False,
    memory_limit: MemoryLimit = None,
    db: Db = DEFAULT_DB,
) -> None:
    """Remove a version from the store."""
    tbstore.open(db, memory_limit=memory_limit).drop(version, force=force)
    say(f"Dropped version {version}.")
