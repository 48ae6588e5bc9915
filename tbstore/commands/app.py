"""Put the commands together. Describing one to typer takes time, so only the module that is asked for is loaded."""

from importlib import import_module
from typing import Annotated

import typer

# Each module of this package that has commands, and their names, in the order of the help.
MODULES = {
    "demo": ("demo",),
    "corpus": ("import", "status", "drop"),
    "annotate": ("show", "discriminants", "decide", "accept", "reject", "undo", "history"),
    "blaze": ("blaze",),
    "rank": ("rank",),
    "replay": ("replay",),
    "diff": ("diff",),
    "audit": ("agreement",),
    "adjudicate": ("edit", "adjudicate"),
    "serve": ("serve", "token"),
    "scoring": ("evaluate", "grade"),
    "ensemble": ("ensemble",),
    "mine": ("mine",),
    "export": ("export",),
    "search": ("search",),
    "query": ("sql", "query", "select"),
}


def build_app(command: str | None = None) -> typer.Typer:
    """With all the commands, unless this is one of them."""
    app = typer.Typer(no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)
    app.callback()(_options)
    for module in [module for module, names in MODULES.items() if command in names] or MODULES:
        app.add_typer(import_module(f"tbstore.commands.{module}").commands)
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
