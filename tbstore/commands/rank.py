"""rank"""

from typing import Annotated

import typer

import tbstore
from tbstore.commands.options import DEFAULT_DB, Db, MemoryLimit, OnlyAnnotator, RowFormat
from tbstore.commands.output import Format, print_table, say

commands = typer.Typer()


@commands.command()
def rank(
    version: Annotated[str, typer.Argument(metavar="VERSION", help="The version that the model is for.")],
    evaluate: Annotated[bool, typer.Option("--evaluate", help="Cross-validate exact match; store nothing.")] = False,
    folds: Annotated[int | None, typer.Option(metavar="N", help="With --evaluate.  [default: 10]")] = None,
    train_on: Annotated[
        list[str] | None,
        typer.Option(metavar="VERSION", help="Learn from this version. Repeatable.  [default: VERSION itself]"),
    ] = None,
    variance: Annotated[
        float, typer.Option(metavar="X", help="Of the prior on weights; lower is more cautious.")
    ] = 1.0,
    forget: Annotated[bool, typer.Option("--forget", help="Remove the version's model.")] = False,
    annotator: OnlyAnnotator = None,
    memory_limit: MemoryLimit = None,
    db: Db = DEFAULT_DB,
    format: RowFormat = Format.TABLE,
) -> None:
    """Train a model on the accepted analyses, to propose the best of those that nobody has chosen among."""
    if folds is not None and not evaluate:
        raise typer.BadParameter("--folds goes with --evaluate")
    if forget and (evaluate or train_on or annotator):
        raise typer.BadParameter("--forget goes with none of --evaluate, --train-on and --annotator")
    store, sources = tbstore.open(db, memory_limit=memory_limit), train_on or ()
    if forget:
        store.forget_model(version)
        say(f"The model of {version} is removed.")
    elif evaluate:
        folds = 10 if folds is None else folds
        row = store.evaluate_rank(version, folds=folds, train_on=sources, variance=variance, annotator=annotator)
        print_table(row, format)
    else:
        print_table(store.rank(version, train_on=sources, variance=variance, annotator=annotator), format)
