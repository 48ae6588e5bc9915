"""Decode batches of sentences, on several cores when there is enough to do."""

import gc
import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future
from typing import NamedTuple, TypeVar

import pyarrow as pa

from tbstore.errors import Error
from tbstore.records import Batch, Sentence
from tbstore.store.columns import sentence_tables

_WORTH_A_POOL = 24 << 20  # bytes of input; starting the processes takes about as long as decoding half of this
_MAX_WORKERS = 8  # one process writes, and cannot keep up with more
_QUEUED = 4  # batches for each worker, to keep it busy while this process reads or writes
_MAX_WAITING = 100

T = TypeVar("T")


class Decoded(NamedTuple):
    tables: dict[str, pa.Table]
    warnings: list[str]
    share: float


def decode_all(parts: Iterable[Batch | T], size: int) -> Iterator[Decoded | T]:
    """The parts in their order, each batch decoded. Only a few are in flight, which bounds the memory."""
    if size < _WORTH_A_POOL or (os.cpu_count() or 1) < 2:
        for part in parts:
            yield _decode(part.decode, part.share) if isinstance(part, Batch) else part
        return

    # Unlike multiprocessing, loky neither forks DuckDB's threads nor runs the user's script again in each worker.
    import loky

    n_workers = max(min(loky.cpu_count(), _MAX_WORKERS) - 1, 1)
    pool = loky.ProcessPoolExecutor(n_workers, timeout=30, env={"OPENBLAS_NUM_THREADS": "1"})
    waiting: deque[Future[Decoded] | Decoded | T] = deque()
    try:
        for part in parts:
            if not isinstance(part, Batch):
                waiting.append(part)
            elif sum(map(_is_running, waiting)) < _QUEUED * n_workers:
                waiting.append(pool.submit(_decode_in_worker, part.decode, part.share))
            else:  # the workers have enough to do, and this process has a core of its own
                waiting.append(_decode(part.decode, part.share))
            while waiting and (not _is_running(waiting[0]) or len(waiting) > _MAX_WAITING):
                yield _result(waiting.popleft())
        while waiting:
            yield _result(waiting.popleft())
    except loky.BrokenProcessPool:
        raise Error("a process that was decoding sentences died, perhaps for lack of memory") from None
    finally:
        pool.shutdown(kill_workers=True)


def _is_running(part: object) -> bool:
    return isinstance(part, Future) and not part.done()


def _result(part: Future[Decoded] | Decoded | T) -> Decoded | T:
    return part.result() if isinstance(part, Future) else part


def _decode_in_worker(decode: Callable[[], list[Sentence]], share: float) -> Decoded:
    decoded = _decode(decode, share)
    gc.freeze()  # loky collects every second, and would walk the readers' caches each time
    return decoded


def _decode(decode: Callable[[], list[Sentence]], share: float) -> Decoded:
    # Records hold no cycles, and the collector would spend a fifth of the time finding that out.
    collecting = gc.isenabled()
    gc.disable()
    try:
        sentences = decode()
        return Decoded(sentence_tables(sentences), [w for sentence in sentences for w in sentence.warnings], share)
    finally:
        if collecting:
            gc.enable()
