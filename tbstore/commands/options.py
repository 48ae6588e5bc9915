"""Arguments and options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

from tbstore.commands.output import Format

DEFAULT_DB = Path("treebank.duckdb")

Db = Annotated[Path, typer.Option("--db", envvar="TBSTORE_DB", metavar="PATH", help="The store.")]
RowFormat = Annotated[Format, typer.Option("--format", help="How to print the rows.")]
Annotator = Annotated[
    str | None,
    typer.Option(envvar="TBSTORE_ANNOTATOR", metavar="NAME", help="Whose work this is.  [default: your login name]"),
]
OnlyAnnotator = Annotated[str | None, typer.Option(metavar="NAME", help="Only this person's work.")]
Sentence = Annotated[str, typer.Argument(metavar="SENTENCE", help="VERSION:KEY, or VERSION:CORPUS/KEY.")]
