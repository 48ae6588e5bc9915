"""Sharing a store between a process that keeps it open, its threads, and other processes."""

import fcntl
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import duckdb
import pytest
from support.profiles import write_list_profile
from support.samples import readings
from support.stores import copy_of, rows

import tbstore
from tbstore.store import locking

ROOT = Path(__file__).parents[2]
CLI = [sys.executable, ROOT / "cli.py"]
# Asks for the lock as DuckDB does, without the time that loading DuckDB takes.
TAKE_LOCK = "import fcntl, sys; fcntl.lockf(open(sys.argv[1], 'rb+'), int(sys.argv[2]) | fcntl.LOCK_NB)"


@pytest.fixture(scope="module")
def imported(new_store, tmp_path_factory):
    store = new_store()
    store.import_files(write_list_profile(tmp_path_factory.mktemp("profile") / "p", [readings()]), "v")
    return store


@pytest.fixture
def store(imported, tmp_path):
    return copy_of(imported, tmp_path / "store.duckdb")


def is_locked(store, to="readers"):
    kind = fcntl.LOCK_SH if to == "readers" else fcntl.LOCK_EX
    done = subprocess.run([sys.executable, "-ISc", TAKE_LOCK, store.path, str(kind)], capture_output=True, text=True)
    assert not done.returncode or "BlockingIOError" in done.stderr, done.stderr
    return bool(done.returncode)


@pytest.mark.slow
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
    write_list_profile(tmp_path / "p", [readings()])
    with store.keep_open():
        store.status()
        tbstore.open(store.path).import_files(tmp_path, "w")
        assert is_locked(store)


def uses_of_the_file(store, folder):
    """Calls that open and close the store's file. Some are refused, which must not cost the lock either."""
    (link := folder / "link").symlink_to(store.path)
    (hard := folder / "hard").hardlink_to(store.path)
    reads = ["read_blob(?)", "read_text(?)", "read_csv(?)", "read_parquet(?)", "read_duckdb(?, table_name = '_meta')"]
    return {
        "open": lambda: tbstore.open(store.path),
        "symbolic link": lambda: tbstore.open(link).reject("v:1"),
        "hard link": lambda: tbstore.open(hard).status(),
        "write by a hard link": lambda: tbstore.open(hard).reject("v:1"),
        "read": store.status,
        "write": lambda: store.reject("v:1"),
        "import the store": lambda: store.import_files(store.path, "w", format="text"),
        "import its folder": lambda: store.import_files(folder, "w"),
        "import a link": lambda: store.import_files(hard, "w"),
        "as a saved query": lambda: store.query(store.path),
        "restore over it": lambda: tbstore.open(folder / "other", create=True).backup(store.path, force=True),
        **{read: lambda read=read: store.sql(f"FROM {read}", [str(store.path)]) for read in reads},
    }


@pytest.mark.slow
@pytest.mark.parametrize(
    "way",
    [
        "writing",
        "attached for reading",
        *(pytest.param(way, marks=pytest.mark.slow) for way in ("reading", "attached")),
    ],
)
def test_the_users_own_connection_keeps_its_lock(store, tmp_path, way):
    read_only = "reading" in way
    with duckdb.connect() if "attached" in way else duckdb.connect(store.path, read_only=read_only) as connection:
        if "attached" in way:
            connection.execute(f"ATTACH '{store.path}' (READ_ONLY {read_only})")
        for name, use in (uses_of_the_file(store, tmp_path) | {"backup": lambda: store.backup(tmp_path / "b")}).items():
            with suppress(tbstore.Error):
                use()
            assert is_locked(store, to="writers" if read_only else "readers"), name
    assert not is_locked(store, to="writers")


@pytest.mark.skipif(sys.platform != "linux", reason="other systems have no lock that belongs to a descriptor")
@pytest.mark.parametrize("read_only", [False, True])
def test_a_store_that_is_kept_open_keeps_its_lock(store, tmp_path, monkeypatch, read_only):
    monkeypatch.setattr(locking, "PATIENCE", 0.05)
    store = tbstore.open(store.path, read_only=read_only)
    uses = uses_of_the_file(store, tmp_path) | {"the user reads it": store.path.read_bytes}
    del uses["restore over it"]  # which lets go of the store on purpose
    with store.keep_open():
        for name, use in uses.items():
            store.status()
            with suppress(tbstore.Error):
                use()
            if "hard link" not in name:  # which may ask for the file, as another process would
                assert is_locked(store, to="writers" if read_only else "readers"), name
    assert not is_locked(store, to="writers")


def test_a_connection_that_the_user_opens_meanwhile_keeps_its_lock(store):
    with store.keep_open():
        store.status()
        connection = duckdb.connect(store.path)
        store.sql("FROM read_blob(?)", [str(store.path)])
    with connection:
        assert is_locked(store)
    assert not is_locked(store, to="writers")


def test_no_verdict_is_confirmed_beside_the_users_own_connection(store):
    script = "from tbstore.store import locking; locking.PATIENCE = 0; from tbstore.commands import main; main()"
    with duckdb.connect(store.path):
        tbstore.open(store.path)
        other = subprocess.run(
            [sys.executable, "-c", script, "reject", "v:1"], cwd=ROOT, capture_output=True, text=True
        )
    assert other.returncode == 1 and f"(PID {os.getpid()})" in other.stderr


def test_descriptors_do_not_pile_up(store):
    store.status()
    before = len(os.listdir("/dev/fd"))
    with duckdb.connect(store.path):
        for _ in range(20):
            tbstore.open(store.path)
        assert len(os.listdir("/dev/fd")) <= before + 2
    store.status()
    assert len(os.listdir("/dev/fd")) <= before
