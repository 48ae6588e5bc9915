"""SIGTERM and SIGHUP clean up as Ctrl-C does."""

import os
import re
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path
from urllib.request import urlopen

import pytest
from support.stores import rows

import tbstore

ROOT = Path(__file__).parents[2]
ENDLESS = "SELECT count(*) FROM range(1000000000000) AS t(i) WHERE hash(i) = 1"


@contextmanager
def running(*arguments, temporary):
    """In a process group of its own, so that any worker that outlives the command can be found."""
    temporary.mkdir()
    command, env = [sys.executable, ROOT / "cli.py", *arguments], os.environ | {"TMPDIR": str(temporary)}
    before = signal.signal(signal.SIGHUP, signal.SIG_DFL)  # under nohup it is ignored
    with subprocess.Popen(command, env=env, stderr=subprocess.PIPE, text=True, start_new_session=True) as process:
        signal.signal(signal.SIGHUP, before)
        try:
            yield process
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)


def wait_until(condition, process):
    while not condition():
        assert process.poll() is None, process.stderr.read()
        time.sleep(0.01)


def stop(process, number, send=os.kill):
    send(process.pid, number)
    said = process.communicate(timeout=60)[1]  # this also waits for the workers, which hold the pipe
    assert (process.returncode, said.strip()) == (128 + number, f"stopped by {number.name}")


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGHUP])
def test_a_query_leaves_no_draft(store, tmp_path, number):
    with running("sql", ENDLESS, "-o", tmp_path / "out.csv", temporary=tmp_path / "tmp") as process:
        wait_until(lambda: any(tmp_path.glob(".tbstore-*")), process)
        time.sleep(0.2)
        stop(process, number)
    assert {file.name for file in tmp_path.rglob("*")} == {"store.duckdb", "tmp"}


def test_a_write_is_rolled_back_and_a_second_signal_does_not_cut_that_short(store, cli, monkeypatch):
    cleaned = []

    def status(self, *_, **__):
        try:
            with self._connect(write=True) as database:
                database.rows("INSERT INTO _meta VALUES ('mark', '')")
                signal.raise_signal(signal.SIGTERM)
        finally:
            signal.raise_signal(signal.SIGTERM)
            cleaned.append(True)

    monkeypatch.setattr(tbstore.Store, "status", lambda self, *_, **__: status(store))
    result = cli("status")
    assert (result.status, result.err.strip(), cleaned) == (143, "stopped by SIGTERM", [True])
    assert rows(store, "FROM _meta WHERE name = 'mark'") == []
    assert signal.getsignal(signal.SIGTERM) is signal.SIG_DFL


@pytest.mark.slow
@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGHUP])
def test_the_server_leaves_nothing(store, tmp_path, number):
    with running("serve", "--port", "0", temporary=tmp_path / "tmp") as process:
        urlopen(re.search(r"http://\S+", process.stderr.readline())[0]).close()
        stop(process, number)
    assert {file.name for file in tmp_path.rglob("*")} == {"store.duckdb", "tmp"}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("number", "send"), [(signal.SIGTERM, os.kill), (signal.SIGTERM, os.killpg), (signal.SIGHUP, os.killpg)]
)
def test_a_first_import_leaves_no_store_folder_or_worker(tmp_path, number, send):
    (trees := tmp_path / "trees.mrg").write_text("(S (NP (DT the) (NN owl)) (VP (VBZ sleeps)))\n" * 600_000)
    with running("import", trees, "--as", "v", temporary=tmp_path / "tmp") as process:
        wait_until(lambda: any((tmp_path / "tmp").glob("*/*")), process)
        stop(process, number, send)
    assert {file.name for file in tmp_path.rglob("*")} == {"trees.mrg", "tmp"}
