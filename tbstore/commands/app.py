"""Put the commands together. Describing one to typer takes time, so only the module that is asked for is loaded."""

from importlib import import_module
from typing import Annotated

import typer

from tbstore.commands.help import MODULE_OF, Command, Commands

_EPILOG = "A sentence is named VERSION:KEY, or VERSION:CORPUS/KEY. 'tbstore COMMAND --help' says more about a command."


def build_app(command: str | None = None) -> typer.Typer:
    """With all the commands, unless this is one of them."""
    app = typer.Typer(
        cls=Commands, epilog=_EPILOG, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None
    )
    app.callback()(_options)
    for module in [MODULE_OF[command]] if command in MODULE_OF else dict.fromkeys(MODULE_OF.values()):
        commands = import_module(f"tbstore.commands.{module}").commands
        for each in commands.registered_commands:
            each.cls = Command
        app.add_typer(commands)
    return app


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"tbstore {version('tbstore')}")
        raise typer.Exit


def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version and exit.")
    ] = False,
) -> None:
    """A treebank store: import parser output, pick analyses, replay the picks, audit agreement, and query it all."""
