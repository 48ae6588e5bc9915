"""Let Ctrl-C, and the signals that end a process, stop a query.

When a signal's handler raises, DuckDB waits for its threads without telling them to stop. One that is inside a
recursive query then never ends. So the connection is interrupted first.
"""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from types import FrameType

import duckdb

STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)


@contextmanager
def stoppable(connection: duckdb.DuckDBPyConnection) -> Iterator[None]:
    """A signal that the program has no handler for is left as it is."""

    def stop(handler: Callable[[int, FrameType | None], object], number: int, frame: FrameType | None) -> None:
        try:
            handler(number, frame)
        except BaseException:
            with suppress(duckdb.Error):
                connection.interrupt()
            raise

    with ExitStack() as stack:
        for number in STOP_SIGNALS if threading.current_thread() is threading.main_thread() else ():
            if callable(handler := signal.getsignal(number)):
                stack.callback(signal.signal, number, handler)
                signal.signal(number, partial(stop, handler))
        yield
