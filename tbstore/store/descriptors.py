"""Keep DuckDB's lock on a store from being lost.

DuckDB takes a POSIX record lock, and a process loses such a lock when it closes *any* descriptor of the file. The lock
may belong to tbstore's connection or to the user's own. There are two guards:

- tbstore reads a store's bytes only through `borrow`, which closes nothing while the file is open elsewhere.
- While tbstore is connected, `kept_locked` adds a lock that belongs to one descriptor, and so outlives the closing of
  others by a query, a reader or the user's program. Only Linux has it. Elsewhere DuckDB's lock is taken again at the
  end of the call.
"""

import fcntl
import os
import re
import shutil
import struct
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path

from duckdb import DuckDBPyConnection

from tbstore.errors import BusyError

_MOST_DESCRIPTORS = 4096  # to try, on a system that does not list them
_idle: list[int] = []  # our descriptors that are not in use, and cannot be closed yet
_idle_lock = threading.Lock()


@contextmanager
def borrow(path: Path, write: bool = False) -> Iterator[int]:
    """A descriptor of the file, which the caller must not close."""
    mode, file = os.O_RDWR if write else os.O_RDONLY, path.stat()
    with _idle_lock:
        fitting = [each for each in _idle if _is_of(each, file) and _mode(each) == mode]
        if fitting:
            _idle.remove(fitting[0])
    descriptor = fitting[0] if fitting else os.open(path, mode)
    try:
        yield descriptor
    finally:
        with _idle_lock:
            _idle.append(descriptor)
            for each in [each for each in _idle if set(_others(each)) <= set(_idle)]:
                _idle.remove(each)
                os.close(each)


def copy_file(path: Path, target: Path) -> None:
    with borrow(path) as descriptor, open(descriptor, "rb", closefd=False) as source, target.open("wb") as copy:
        source.seek(0)
        shutil.copyfileobj(source, copy, 1 << 20)


def is_open_for_writing(path: Path) -> bool:
    """Whether this process has the file open so, as a DuckDB connection does."""
    with borrow(path) as descriptor, _idle_lock:
        return any(_mode(other) == os.O_RDWR for other in _others(descriptor) if other not in _idle)


@contextmanager
def kept_locked(path: Path, write: bool, connect: Callable[[], DuckDBPyConnection]) -> Iterator[DuckDBPyConnection]:
    """The connection that `connect` opens. When it is closed, any other that the process has still has its lock."""
    with borrow(path, write) as descriptor, ExitStack() as stack:
        for other, was_writing in _locks_of_process(descriptor).items():
            if not _has_name(other, path):  # DuckDB would open it a second time, with a write-ahead log of its own
                raise BusyError(f"this program already has {path} open under another name; close that first")
            stack.callback(_lock_again, descriptor, other, was_writing)
        stack.callback(_lock_first_byte, descriptor, fcntl.F_UNLCK)
        connection = stack.enter_context(closing(connect()))
        # The two kinds of lock conflict even within a process. So DuckDB's gives up the first byte, and keeps all other
        # processes out meanwhile, since they ask for the whole file.
        with suppress(OSError):
            fcntl.lockf(descriptor, fcntl.LOCK_UN, 1)
        _lock_first_byte(descriptor, fcntl.F_WRLCK if write else fcntl.F_RDLCK)
        stack.callback(_lock_the_rest, descriptor, write)  # for a connection that the user has opened meanwhile
        yield connection


def _lock_first_byte(descriptor: int, kind: int) -> None:
    if sys.platform == "linux":
        with suppress(OSError):  # an outer call has it already, or the file system has no such locks
            fcntl.fcntl(descriptor, fcntl.F_OFD_SETLK, struct.pack("hhqqi4x", kind, os.SEEK_SET, 0, 1, 0))


def _lock_the_rest(descriptor: int, write: bool) -> None:
    with suppress(OSError):
        fcntl.lockf(descriptor, (fcntl.LOCK_EX if write else fcntl.LOCK_SH) | fcntl.LOCK_NB, 0, 1)


def _lock_again(ours: int, other: int, write: bool) -> None:
    if _is_of(other, os.fstat(ours)):  # unless it has been closed meanwhile
        _lock_the_rest(other, write)


def _locks_of_process(descriptor: int) -> dict[int, bool]:
    """The other descriptors through which this process has locked the file, and whether for writing. Linux tells."""
    locks = {}
    for other in _others(descriptor):
        with suppress(OSError):
            if found := re.search(r"POSIX +\w+ +(READ|WRITE)", Path(f"/proc/self/fdinfo/{other}").read_text()):
                locks[other] = found[1] == "WRITE"
    return locks


def _has_name(descriptor: int, path: Path) -> bool:
    return Path(f"/proc/self/fd/{descriptor}").resolve() == path.resolve()


def _others(descriptor: int) -> list[int]:
    """The process's other descriptors of the same file."""
    file = os.fstat(descriptor)
    try:
        numbers = [int(name) for name in os.listdir("/dev/fd")]
    except OSError:
        numbers = list(range(_MOST_DESCRIPTORS))
    return [other for other in numbers if other != descriptor and _is_of(other, file)]


def _is_of(descriptor: int, file: os.stat_result) -> bool:
    try:
        return os.path.samestat(os.fstat(descriptor), file)
    except OSError:
        return False


def _mode(descriptor: int) -> int:
    return fcntl.fcntl(descriptor, fcntl.F_GETFL) & os.O_ACCMODE
