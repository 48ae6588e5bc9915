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


def run(*arguments, stdin=b""):
    """An exception that would reach the user as a traceback is raised here too."""
    out, err, given = (io.TextIOWrapper(io.BytesIO(data), "utf-8", newline="") for data in (b"", b"", stdin))
    status = 0
    with (
        patch.multiple(sys, argv=["tbstore", *map(str, arguments)], stdin=given, stdout=out, stderr=err),
        patch.object(logging.getLogger("tbstore"), "handlers", []),
    ):
        try:
            main()
        except SystemExit as stop:
            status = stop.code or 0
    return Result(status, *(stream.detach().getvalue().decode() for stream in (out, err)))
