"""Run the command line in this process, which spares each test the start of a new one."""

import io
import json
import logging
import sys
from typing import NamedTuple
from unittest.mock import patch

from tbstore.commands import main


class Result(NamedTuple):
    status: int
    out: str
    err: str

    def rows(self):
        """The output of a command that succeeded with `--format json`."""
        assert self.status == 0, self.err
        return json.loads(self.out)


def run(*arguments, stdin=b"", one_stream=False):
    """An exception that would reach the user as a traceback is raised here too.

    With `one_stream`, notes and errors go to `out`, in the order in which a terminal would show them.
    """
    out, err, given = (io.TextIOWrapper(io.BytesIO(data), "utf-8", newline="") for data in (b"", b"", stdin))
    status, argv = 0, ["tbstore", *map(str, arguments)]
    with (
        patch.multiple(sys, argv=argv, stdin=given, stdout=out, stderr=out if one_stream else err),
        patch.object(logging.getLogger("tbstore"), "handlers", []),
    ):
        try:
            main()
        except SystemExit as stop:
            status = stop.code or 0
    return Result(status, *(stream.detach().getvalue().decode() for stream in (out, err)))
