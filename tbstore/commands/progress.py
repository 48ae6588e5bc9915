"""Show that a command is at work, in one line of the terminal, once it has taken two seconds.

The line has what the job last reported, or else how far DuckDB is with its query, and the time that has passed.
"""

import os
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from tbstore.store.database import Database

DELAY = 2.0
_INTERVAL = 0.2
_WIDTH = 20
_ERASE = "\r\x1b[K"


class _Line:
    def __init__(self) -> None:
        self.lock = threading.RLock()
        self.is_drawn = self.is_running = False
        self.reported: tuple[str, float] | None = None
        self.database: Database | None = None

    def draw(self, seconds: float) -> None:
        with self.lock:
            doing, share = self.reported or ("Working", self._share_of_query())
            bar = f"[{'#' * int(share * _WIDTH):{_WIDTH}}] {share:4.0%}  " if 0 < share <= 1 else ""
            text = f"{doing}  {bar}{int(seconds) // 60}:{int(seconds) % 60:02}"
            self._write(text[: (os.get_terminal_size(sys.stderr.fileno()).columns or 80) - 1])

    def erase(self) -> None:
        with self.lock, suppress(OSError):
            if self.is_drawn:
                self._write("")

    def _write(self, text: str) -> None:
        self.is_drawn = bool(text)
        print(_ERASE + text, end="", file=sys.stderr, flush=True)

    def _share_of_query(self) -> float:
        return self.database.connection.query_progress() / 100 if self.database else 0


_line = _Line()


def report(doing: str, share: float) -> None:
    _line.reported = doing, share


@contextmanager
def set_aside() -> Iterator[None]:
    """Keep the line out of the way of a message."""
    with _line.lock:
        _line.erase()
        yield


@contextmanager
def shown(database: "Database | None" = None) -> Iterator[None]:
    """For as long as this lasts. A server's requests, which have threads of their own, show nothing."""
    is_watched = sys.stderr.isatty() and os.environ.get("TERM") != "dumb"
    with ExitStack() as stack:
        if is_watched and threading.current_thread() is threading.main_thread():
            if database:
                stack.enter_context(_following(database))
            if not _line.is_running:
                stack.enter_context(_running())
        yield


@contextmanager
def _following(database: "Database") -> Iterator[None]:
    database.rows("SET enable_progress_bar_print = false; SET enable_progress_bar = true")
    database.progress = report
    outer, _line.database = _line.database, database
    try:
        yield
    finally:
        with _line.lock:
            _line.database = outer


@contextmanager
def _running() -> Iterator[None]:
    began, ended = time.monotonic(), threading.Event()

    def keep_drawing() -> None:
        with suppress(OSError):  # the terminal has gone
            while not ended.wait(_INTERVAL):
                if (seconds := time.monotonic() - began) >= DELAY and not _is_in_background():
                    _line.draw(seconds)

    thread = threading.Thread(target=keep_drawing, daemon=True)
    _line.is_running, _line.reported = True, None
    thread.start()
    try:
        yield
    finally:
        ended.set()
        thread.join()
        _line.erase()
        _line.is_running = False


def _is_in_background() -> bool:
    with suppress(OSError):  # it is not this process's own terminal
        return os.tcgetpgrp(sys.stderr.fileno()) != os.getpgrp()
    return False
