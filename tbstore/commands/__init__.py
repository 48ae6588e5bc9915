"""The command line. Each command takes its arguments, makes a library call, and prints the result."""

import atexit
import gc
import logging
import os
import sys
from typing import Annotated

import typer

from tbstore.commands import (
    adjudicate,
    annotate,
    audit,
    blaze,
    corpus,
    demo,
    diff,
    ensemble,
    export,
    mine,
    query,
    rank,
    replay,
    scoring,
    search,
    serve,
)
from tbstore.commands.output import Notices, say
from tbstore.errors import Error

app = typer.Typer(no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)
for group in (
    demo,
    corpus,
    annotate,
    blaze,
    rank,
    replay,
    diff,
    audit,
    adjudicate,
    serve,
    scoring,
    ensemble,
    mine,
    export,
    search,
    query,
):
    app.add_typer(group.commands)


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"tbstore {version('tbstore')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version and exit.")
    ] = False,
) -> None:
    """A treebank store: import parser output, pick analyses, replay the picks, audit agreement, and query it all."""


def main() -> None:
    atexit.register(gc.freeze)  # collecting the libraries' objects on the way out takes longer than a small query
    logging.getLogger("tbstore").addHandler(Notices())
    for stream in (sys.stdout, sys.stderr):
        stream.reconfigure(encoding="utf-8", errors="backslashreplace")  # type: ignore[union-attr]
    try:
        app(prog_name="tbstore")
    except Error as error:
        say(f"error: {error}")
        sys.exit(1)
    except UnicodeError:
        say("error: an argument or file name is not valid UTF-8")
        sys.exit(1)
    except BrokenPipeError:  # the reader, `head` say, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        say(f"error: {error.filename}: {error.strerror}" if error.filename else f"error: {error}")
        sys.exit(1)
