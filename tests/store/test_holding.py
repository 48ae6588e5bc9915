"""Sharing a store between a process that keeps it open, its threads, and other processes."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from support.profiles import write_list_profile
from support.samples import readings
from support.stores import rows

import tbstore

CLI = [sys.executable, Path(__file__).parents[2] / "cli.py"]
IS_LOCKED = (
    "import duckdb, sys\ntry: duckdb.connect(sys.argv[1], read_only=True)\nexcept duckdb.IOException: print('locked')"
)


@pytest.fixture
def store(store, tmp_path):
    store.import_files(write_list_profile(tmp_path / "p", [readings()]), "v")
    return store


def is_locked(store):
    return (
        subprocess.run([sys.executable, "-c", IS_LOCKED, store.path], capture_output=True).stdout.strip() == b"locked"
    )


def test_threads_and_another_process_all_get_their_work_in(store):
    with store.keep_open(), ThreadPoolExecutor(4) as threads:
        store.status()
        other = subprocess.Popen([*CLI, "reject", "v:1", "--annotator", "other"], stdout=subprocess.DEVNULL)
        n = 0
        while other.poll() is None:
            list(threads.map(lambda i: store.reject("v:1", annotator=str(i)), range(n, n + 4)))
            n += 4
        assert other.returncode == 0
        assert rows(store, "SELECT count(*), count(DISTINCT entry_id) FROM verdicts") == [(n + 1, n + 1)]
    assert not is_locked(store)


def test_the_lock_survives_opening_the_store_again_and_importing_its_folder(store, tmp_path):
    """A process loses its lock on a file as soon as it closes any descriptor of that file."""
    with store.keep_open():
        store.status()
        tbstore.open(store.path).import_files(tmp_path, "w")
        assert is_locked(store)
