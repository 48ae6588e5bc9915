"""Let Ctrl-C stop a query.

When a signal's handler raises, DuckDB waits for its threads without telling them to stop. One that is inside a
recursive query then never ends. So the connection is interrupted first.
"""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from types import FrameType

import duckdb


@contextmanager
def stoppable(connection: duckdb.DuckDBPyConnection) -> Iterator[None]:
    before = signal.getsignal(signal.SIGINT)
    if threading.current_thread() is not threading.main_thread() or not callable(before):
        yield
        return

    def stop(number: int, frame: FrameType | None) -> None:
        try:
            before(number, frame)
        except BaseException:
            with suppress(duckdb.Error):
                connection.interrupt()
            raise

    try:
        signal.signal(signal.SIGINT, stop)
        yield
    finally:
        signal.signal(signal.SIGINT, before)
