"""Decode batches of sentences, on several cores when there is enough to do."""

import gc
import os
import pickle
import shutil
import signal
import tempfile
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple, TypeVar

import pyarrow as pa

from tbstore.errors import Error
from tbstore.importing.tuning import SETTINGS, tune_for_import
from tbstore.records import Batch
from tbstore.store.columns import sentence_tables

_WORTH_A_POOL = 24 << 20  # bytes of input; starting the processes takes about as long as decoding half of this
_MAX_WORKERS = 8  # one process writes, and cannot keep up with more
_BACKLOG = 10  # batches that nobody has begun, to keep the workers busy while this process reads or writes
_MAX_WAITING = 100
_WATCH_SECONDS = 0.1  # how often a worker looks whether its parent lives

T = TypeVar("T")


class Decoded(NamedTuple):
    tables: dict[str, pa.Table]
    warnings: list[str]
    share: float


class _PendingBatch:
    """A batch on its way to a worker. Until it has gone, this process can take it back."""

    def __init__(self, batch: Batch, submit: Callable[[Batch], Future[Decoded]]) -> None:
        self._batch, self.future = batch, submit(batch)

    def is_begun(self) -> bool:
        return self.future.running() or self.future.done()

    def take_back(self) -> None:
        if self.future.cancel():
            self.future = Future()
            try:
                self.future.set_result(_decode(self._batch))
            except Error as error:  # it waits its turn, so that the first fault in the input is the one reported
                self.future.set_exception(error)


def decode_all(parts: Iterable[Batch | T], size: int, scratch: Path) -> Iterator[Decoded | T]:
    """The parts in their order, each batch decoded. Only a few are in flight, which bounds the memory.

    `scratch` is the import's temporary folder. If this process dies, the workers remove it, and end.
    """
    if size < _WORTH_A_POOL or (os.cpu_count() or 1) < 2:
        for part in parts:
            yield _decode(part) if isinstance(part, Batch) else part
        return

    waiting: deque[_PendingBatch | T] = deque()
    with _pool(scratch) as submit:
        for part in parts:
            waiting.append(_PendingBatch(part, submit) if isinstance(part, Batch) else part)
            yield from _ready(waiting, _BACKLOG, _MAX_WAITING)
        yield from _ready(waiting, 0, 0)


def _ready(waiting: deque[_PendingBatch | T], max_backlog: int, max_waiting: int) -> Iterator[Decoded | T]:
    """Hand on what is done, until it is time to read more. This process decodes too when the workers fall behind."""
    while waiting:
        first, batches = waiting[0], [pending for pending in waiting if isinstance(pending, _PendingBatch)]
        backlog = [pending for pending in batches if not pending.is_begun()]
        is_done = not isinstance(first, _PendingBatch) or first.future.done()
        # Reading comes before writing, so that the workers never run dry, unless results pile up.
        is_piling_up = len(waiting) > max_waiting or (is_done and len(batches) > 2 * max_backlog)
        if len(backlog) <= max_backlog and not is_piling_up:
            return
        if is_done or not backlog:
            waiting.popleft()
            yield first.future.result() if isinstance(first, _PendingBatch) else first
        else:
            backlog[0].take_back()


@contextmanager
def _pool(scratch: Path) -> Iterator[Callable[[Batch], Future[Decoded]]]:
    # Unlike multiprocessing, loky neither forks DuckDB's threads nor runs the user's script again in each worker.
    import loky

    n_workers = max(min(loky.cpu_count(), _MAX_WORKERS) - 1, 1)
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGHUP])  # for loky's tracker, which starts now
    processes = loky.ProcessPoolExecutor(
        n_workers, timeout=30, initializer=_start_worker, initargs=(os.getpid(), scratch), env=SETTINGS
    )
    signal.pthread_sigmask(signal.SIG_SETMASK, mask)
    # Couriers give each worker two batches at a time. The rest wait here, where they can be cancelled.
    couriers = ThreadPoolExecutor(2 * n_workers, initializer=_leave_ctrl_c_to_the_parent)
    folder = tempfile.TemporaryDirectory(prefix="batches-", dir=scratch, ignore_cleanup_errors=True)

    def carry(batch: Batch) -> Decoded:
        parcel: Decoded | Path = processes.submit(_decode_in_worker, _packed(batch, folder.name), folder.name).result()
        return _unpacked(parcel)

    try:
        for _ in range(n_workers):  # they load their libraries while the first batches are read
            couriers.submit(processes.submit, _get_ready)
        yield lambda batch: couriers.submit(carry, batch)
    except loky.BrokenProcessPool:
        raise Error("a process that was decoding sentences died, perhaps for lack of memory") from None
    finally:
        couriers.shutdown(wait=False, cancel_futures=True)
        processes.shutdown(kill_workers=True)
        couriers.shutdown()
        folder.cleanup()


def _packed(thing: T, folder: str) -> T | Path:
    """A pipe takes megabytes in small pieces, and copies each several times. It serves only if there is no room."""
    with suppress(OSError), tempfile.NamedTemporaryFile(dir=folder, delete=False) as file:
        pickle.dump(thing, file, pickle.HIGHEST_PROTOCOL)
        file.flush()
        return Path(file.name)
    return thing


def _unpacked(parcel: T | Path) -> T:
    if not isinstance(parcel, Path):
        return parcel
    with parcel.open("rb") as file:
        thing: T = pickle.load(file)
    parcel.unlink()
    return thing


def _leave_ctrl_c_to_the_parent() -> None:
    """Workers inherit the mask of the thread that starts them, and would otherwise each print a traceback."""
    signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT, signal.SIGHUP])


def _start_worker(parent: int, scratch: Path) -> None:
    tune_for_import()
    threading.Thread(target=_end_with_parent, args=(parent, scratch), daemon=True).start()


def _get_ready() -> None:
    """Only to be called, since that starts a worker and loads this module there."""


def _end_with_parent(parent: int, scratch: Path) -> None:
    while os.getppid() == parent:
        time.sleep(_WATCH_SECONDS)
    for _ in range(3):  # a batch may be written while the folder is emptied
        shutil.rmtree(scratch, ignore_errors=True)
    os._exit(1)


def _decode_in_worker(batch: Batch | Path, folder: str) -> Decoded | Path:
    decoded = _packed(_decode(_unpacked(batch)), folder)
    gc.freeze()  # loky collects every second, and would walk the readers' caches each time
    return decoded


def _decode(batch: Batch) -> Decoded:
    # Records hold no cycles, and the collector would spend a fifth of the time finding that out.
    collecting = gc.isenabled()
    gc.disable()
    try:
        sentences = batch.decode()
        decoded = Decoded(sentence_tables(sentences), [w for each in sentences for w in each.warnings], batch.share)
        del sentences  # or the collector, once it is back, would walk them all
        return decoded
    finally:
        if collecting:
            gc.enable()
