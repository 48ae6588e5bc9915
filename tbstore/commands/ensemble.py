"""ensemble"""

from pathlib import Path
from typing import Annotated

import typer

import tbstore
from tbstore.commands.options import DEFAULT_DB, Db, RowFormat, command_line
from tbstore.commands.output import Format, print_table, say

commands = typer.Typer()


@commands.command(epilog="Commands are run without a shell. Without them, the parser is UDPipe.")
def ensemble(
    train: Annotated[str, typer.Argument(metavar="TRAIN", help="The version to learn from.")],
    test: Annotated[str, typer.Argument(metavar="TEST", help="The version whose sentences are parsed.")],
    name: Annotated[str, typer.Option("--as", metavar="NAME", help="Import as NAME-full, NAME-1, NAME-2...")],
    samples: Annotated[int, typer.Option("--samples", "-n", metavar="N", help="How many samples.")] = 10,
    size: Annotated[
        int | None, typer.Option("--size", "-s", metavar="S", help="Trees in each.  [default: 80% of TRAIN]")
    ] = None,
    seed: Annotated[int, typer.Option(metavar="N", help="The same seed draws the same samples.")] = 0,
    train_command: Annotated[
        str | None, typer.Option("--train", metavar="COMMAND", help="Learns {model} from {train}.")
    ] = None,
    parse_command: Annotated[
        str | None,
        typer.Option("--parse", metavar="COMMAND", help="Parses {input} or {text} with {model}, into {output}."),
    ] = None,
    udpipe_parser: Annotated[
        str | None, typer.Option(metavar="OPTIONS", help="For UDPipe's parser, such as 'iterations=10'.")
    ] = None,
    udpipe_tagger: Annotated[
        str | None, typer.Option(metavar="OPTIONS", help="Train UDPipe's tagger too, and ignore the tags of TEST.")
    ] = None,
    jobs: Annotated[
        int | None, typer.Option("--jobs", "-j", metavar="N", help="Models at a time.  [default: one a core]")
    ] = None,
    work: Annotated[
        Path | None, typer.Option(metavar="FOLDER", help="For samples, models and logs.  [default: beside the store]")
    ] = None,
    db: Db = DEFAULT_DB,
    format: RowFormat = Format.TABLE,
) -> None:
    """Train a parser on a treebank and on samples of it, and import each model's parses. Run it again to resume."""
    made = tbstore.open(db).ensemble(
        train,
        test,
        name,
        samples=samples,
        size=size,
        seed=seed,
        train_command=train_command,
        parse_command=parse_command,
        udpipe_parser=udpipe_parser,
        udpipe_tagger=udpipe_tagger,
        jobs=jobs,
        work=work,
        progress=say,
    )
    print_table(made, format)
    say(f"To grade the parses: {command_line(db, 'grade', *made['version'].to_pylist())}")
