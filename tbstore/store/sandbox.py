"""Run slow or untrusted reading in a process of its own, on a copy of the store.

A setting that shuts DuckDB off from files holds for a whole process, only a process can be stopped whatever it is
doing, and the store's own file is open to one process at a time. Hence the copy. Between checkpoints DuckDB writes
only to its log, so the large file is copied seldom, and the small log for each job.
"""

import os
import pickle
import resource
import shutil
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable
from contextlib import AbstractContextManager, suppress
from importlib import import_module
from pathlib import Path
from typing import Any, Concatenate, ParamSpec, TypeVar

from tbstore.errors import Error
from tbstore.store import descriptors, locking, memory, opening
from tbstore.store.database import Database

Notify = Callable[[str], None]
Connect = Callable[[bool], AbstractContextManager[Database]]  # given whether it is to write
P = ParamSpec("P")
T = TypeVar("T")

_MOST_JOBS = 2
_MOST_BYTES = 4 << 30  # of a whole process
_MOST_MEMORY, _MOST_SPILLED = 2 * 10**9, 4 * 10**9
_SETTINGS = """
    SET memory_limit = '{memory:d}B'; SET max_temp_directory_size = '{spill:d}B'; SET threads = 2;
    SET autoload_known_extensions = false; SET python_enable_replacements = false;
    SET enable_external_access = false; SET lock_configuration = true
"""


class Sandbox:
    def __init__(self, path: Path, connect: Connect, memory_limit: str | None = None) -> None:
        self._path, self._connect = path.resolve(), connect
        self._memory = min(memory.in_bytes(memory_limit), _MOST_MEMORY) if memory_limit else _MOST_MEMORY
        self._folder = tempfile.TemporaryDirectory(prefix="tbstore-")
        self._copy = Path(self._folder.name, "copy")
        self._copied: tuple[int, ...] = ()
        self._copying, self._slots = threading.Lock(), threading.Semaphore(_MOST_JOBS)
        self._starting = threading.RLock()
        self._idle_workers: list[subprocess.Popen[bytes]] = []

    def close(self) -> None:
        while self._idle_workers:
            with self._idle_workers.pop() as worker:
                worker.kill()
        with self._copying:
            self._folder.cleanup()

    def run(
        self,
        seconds: float,
        notify: Notify,
        job: Callable[Concatenate[Database, Notify, P], T],
        *arguments: P.args,
        **options: P.kwargs,
    ) -> T:
        """What `job` returns for the store as it is now. It must be a module's own function.

        If the module has a function `warm_up`, a worker calls that while it waits for its job.
        """
        if not self._slots.acquire(timeout=10):
            raise Error("other queries are running; try again in a moment")
        try:
            with tempfile.TemporaryDirectory(dir=self._folder.name) as folder:
                self._start_worker(job.__module__)  # which loads while the store is copied
                self._snapshot(store := Path(folder, "store.duckdb"))
                with self._take_worker(job.__module__) as worker:
                    try:
                        order = pickle.dumps((store, self._memory, job, arguments, options))
                        answer, said = worker.communicate(order, seconds)
                    finally:
                        worker.kill()
                        self._start_worker(job.__module__)  # not before, or it would slow this job down
        except subprocess.TimeoutExpired:
            raise Error(f"stopped after {seconds:g} seconds; the command line has no such limit") from None
        except OSError as error:
            raise Error(f"cannot copy the store to {self._folder.name} for reading: {error.strerror}") from None
        finally:
            self._slots.release()
        if worker.returncode:
            cause = said.decode(errors="replace").strip().rpartition("\n")[2]
            raise Error(f"the query failed: {cause or 'it may have run out of memory'}")
        result: T
        result, notes = pickle.loads(answer)
        for note in notes:
            notify(note)
        if isinstance(result, Error):
            raise result
        return result

    def prepare(self, module: str) -> None:
        """Start on the copy and a worker in the background, since a job of this module is likely to come."""

        def copy() -> None:
            with self._copying, suppress(OSError):  # the job itself will report that
                self._refresh()

        self._start_worker(module)
        threading.Thread(target=copy, daemon=True).start()

    def _start_worker(self, module: str) -> None:
        """Each does one job. Starting takes longer than most jobs, so one is kept ready."""
        with self._starting:
            self._idle_workers = [worker for worker in self._idle_workers if worker.poll() is None]
            if not self._idle_workers:
                worker = subprocess.Popen(
                    [sys.executable, "-P", "-c", f"import {__name__} as m; m._work({module!r})"],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    stderr=subprocess.PIPE,
                    cwd=self._folder.name,
                    env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
                )
                self._idle_workers.append(worker)

    def _take_worker(self, module: str) -> subprocess.Popen[bytes]:
        with self._starting:
            self._start_worker(module)
            return self._idle_workers.pop()

    def _snapshot(self, target: Path) -> None:
        with self._copying:
            self._refresh()  # while others go on working
            with self._connect(True):  # which keeps writers out
                self._refresh()  # in case there was a checkpoint meanwhile
                with suppress(FileNotFoundError):
                    shutil.copyfile(locking.wal_of(self._path), locking.wal_of(target))
            os.link(self._copy, target)

    def _refresh(self) -> None:
        found = self._path.stat()
        if (state := (found.st_ino, found.st_size, found.st_mtime_ns)) == self._copied:
            return
        self._copied = ()
        self._copy.unlink(missing_ok=True)  # running jobs keep their links to it
        descriptors.copy_file(self._path, self._copy)
        self._copied = state


def _work(module: str) -> None:
    answer = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # a query can make DuckDB print
    os.nice(5)
    getattr(import_module(module), "warm_up", lambda: None)()
    with suppress(ValueError):  # the limit is lower already
        resource.setrlimit(resource.RLIMIT_DATA, (_MOST_BYTES, _MOST_BYTES))
    store, most_memory, job, arguments, options = pickle.load(sys.stdin.buffer)
    notes: list[str] = []
    result: Any
    try:
        with opening.connect(store, write=False) as database:
            most_spilled = min(memory.spill_limit(store.parent), _MOST_SPILLED)
            database.connection.execute(_SETTINGS.format(memory=most_memory, spill=most_spilled))
            result = job(database, notes.append, *arguments, **options)
    except memory.LimitError:
        result = Error("this needs more memory or disk than the workbench gives a query; the command line allows more")
    except Error as error:
        result = error
    with answer:
        pickle.dump((result, notes), answer)
    os._exit(0)  # there is nothing to tidy up
