"""Keep a store open between calls, as a server must, and yet let other processes have their turn."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, closing, contextmanager, nullcontext
from pathlib import Path

from duckdb import DuckDBPyConnection

from tbstore.errors import BusyError
from tbstore.store import locking

IDLE = 60.0  # seconds without a call, after which DuckDB clients that cannot ask for the file get it too
_POLL = 0.02


class SharedConnection:
    """One connection for all threads. Reads run side by side, and writes take turns."""

    def __init__(self, path: Path, open: Callable[[], AbstractContextManager[DuckDBPyConnection]]) -> None:
        self._path, self._open = path, open
        self._connection: DuckDBPyConnection | None = None
        self._closing = ExitStack()
        self._handover = threading.Lock()  # held while the file is being taken or given up
        self._writing = threading.RLock()
        self._changed = threading.Condition()
        self._users: list[int] = []  # threads
        self._last_used = time.monotonic()
        self._stopped = threading.Event()
        self._watcher = threading.Thread(target=self._watch, daemon=True)
        self._watcher.start()

    @contextmanager
    def cursor(self, write: bool) -> Iterator[DuckDBPyConnection]:
        """A connection of the caller's own, with its own temporary tables."""
        thread = threading.get_ident()
        # A call inside a call must not wait for the file to be given up, which in turn waits for the outer call.
        with nullcontext() if thread in self._users else self._handover_done():
            if self._connection is None:
                deadline = time.monotonic() + locking.PATIENCE
                while locking.is_wanted(self._path) and time.monotonic() < deadline:
                    time.sleep(_POLL)
                self._connection = self._closing.enter_context(self._open())
            with self._changed:
                self._users.append(thread)
            connection = self._connection
        try:
            with self._writing if write else nullcontext(), closing(connection.cursor()) as cursor:
                yield cursor
        finally:
            with self._changed:
                self._users.remove(thread)
                self._last_used = time.monotonic()
                self._changed.notify_all()

    @contextmanager
    def released(self) -> Iterator[None]:
        """Let go of the file once the calls in progress are done, and keep new ones waiting meanwhile."""
        with self._handover:
            with self._changed:
                self._changed.wait_for(lambda: not self._users)
            self._connection = None
            self._closing.close()
            yield

    def close(self) -> None:
        self._stopped.set()
        self._watcher.join()
        with self.released():
            pass

    @contextmanager
    def _handover_done(self) -> Iterator[None]:
        if not self._handover.acquire(timeout=locking.PATIENCE):
            raise BusyError(f"{self._path} is in use by another process; try again when that is done")
        try:
            yield
        finally:
            self._handover.release()

    def _watch(self) -> None:
        while not self._stopped.wait(_POLL):
            is_idle = not self._users and time.monotonic() - self._last_used > IDLE
            if self._connection is not None and (is_idle or locking.is_wanted(self._path)):
                with self.released():
                    pass
