"""The command line. Each command takes its arguments, makes a library call, and prints the result."""

import atexit
import gc
import logging
import os
import sys

from tbstore.commands import progress
from tbstore.commands.interrupting import stopping_at_signals
from tbstore.commands.output import Notices, say
from tbstore.errors import Error, UsageError


def main() -> None:
    atexit.register(gc.freeze)  # collecting the libraries' objects on the way out takes longer than a small query
    gc.set_threshold(50_000)  # by default, a sixth of the time to load the libraries goes into collecting nothing
    logging.getLogger("tbstore").addHandler(Notices())
    for stream in (sys.stdout, sys.stderr):
        stream.reconfigure(encoding="utf-8", errors="backslashreplace")  # type: ignore[union-attr]
    if sys.argv[1:2] == ["import"]:
        from tbstore.importing.tuning import tune_for_import

        tune_for_import()
    try:
        with stopping_at_signals():  # around the imports too, which are most of a small command's time
            from tbstore.commands.shortcut import run_plain_query
            from tbstore.store import opening

            opening.watch = progress.shown
            if not run_plain_query(sys.argv[1:]):
                from tbstore.commands.app import build_app

                build_app(sys.argv[1] if sys.argv[1:] else None)(prog_name="tbstore")
    except Error as error:
        say(f"error: {error}")
        sys.exit(2 if isinstance(error, UsageError) else 1)
    except UnicodeError:
        say("error: an argument or file name is not valid UTF-8")
        sys.exit(1)
    except BrokenPipeError:  # the reader, `head` say, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        say(f"error: {error.filename}: {error.strerror}" if error.filename else f"error: {error}")
        sys.exit(1)
