"""A few of the trials of `benchmarks/bench_faults.py`, and commands that meet each other."""

import signal
import subprocess
import sys
from pathlib import Path

import pytest
from support.stores import holding, rows

import tbstore
from benchmarks.faults import JOBS, Trials
from tbstore.importing.new_store import create_store_for_import
from tbstore.store import drafts

ROOT = Path(__file__).parents[2]
TREES = ROOT / "examples" / "data" / "trees.mrg"


@pytest.fixture(scope="module")
def trials(tmp_path_factory):
    return Trials(tmp_path_factory.mktemp("faults"))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("job", "fault"),
    [
        *((job, "kill") for job in JOBS),
        ("import", "full disk"),
        ("migration", "full disk"),
        ("replay", "Ctrl-C"),
        ("import", "Ctrl-C"),
        ("pooled import", "Ctrl-C"),
    ],
)
def test_the_store_survives(trials, job, fault):
    assert trials.run(job, fault, seed=1 if fault == "Ctrl-C" else 0) in ("none", "some", "all")


@pytest.mark.parametrize("made_of_it", [KeyboardInterrupt, ImportError, tbstore.Error])
def test_ctrl_c_is_reported_whatever_a_library_makes_of_it(store, cli, monkeypatch, made_of_it):
    def status(*_, **__):
        try:
            signal.raise_signal(signal.SIGINT)
        except KeyboardInterrupt:
            raise made_of_it from None

    monkeypatch.setattr(tbstore.Store, "status", status)
    before = signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job starts with it ignored
    try:
        result = cli("status")
    finally:
        signal.signal(signal.SIGINT, before)
    assert (result.status, result.err.strip()) == (130, "interrupted")


@pytest.mark.slow
def test_ctrl_c_stops_a_recursive_query(store):
    script = """if True:
        import os, signal, sys, threading, tbstore
        signal.signal(signal.SIGINT, signal.default_int_handler)
        for delay in range(10):
            try:
                with tbstore.open(sys.argv[1])._connect(write=True) as database:
                    database.rows("SET threads = 2; CREATE TABLE t AS SELECT range AS i FROM range(300000)")
                    threading.Timer(0.05 + delay / 200, os.kill, [os.getpid(), signal.SIGINT]).start()
                    database.rows(
                        "CREATE TABLE u AS WITH RECURSIVE r (n) AS"
                        " (SELECT 0 UNION ALL SELECT max(n) + 1 FROM r JOIN t ON i % 50 = n % 50) SELECT max(n) FROM r"
                    )
            except KeyboardInterrupt:
                print(end=".")"""
    assert subprocess.check_output([sys.executable, "-c", script, store.path], cwd=ROOT, timeout=120) == b"." * 10


@pytest.mark.slow
def test_first_imports_at_once_all_finish_though_one_fails(tmp_path):
    (tmp_path / "bad.mrg").write_text("(S (NP")
    commands = [
        subprocess.Popen([sys.executable, ROOT / "cli.py", "import", file, "--as", name], stdout=-3, stderr=-1)
        for name, file in (("bad", tmp_path / "bad.mrg"), ("one", TREES), ("two", TREES))
    ]
    errors = [command.communicate()[1] for command in commands]
    assert [command.returncode for command in commands] == [1, 0, 0], errors
    store = tbstore.open(tmp_path / "store.duckdb")
    assert rows(store, "SELECT version FROM versions ORDER BY 1") == [("one",), ("two",)]
    assert {file.name for file in tmp_path.iterdir()} == {"bad.mrg", "store.duckdb"}


def test_a_failed_first_import_leaves_a_store_that_another_has_filled_or_holds(tmp_path):
    def fill_and_fail():
        tbstore.open(tmp_path / "filled").import_files(TREES, "theirs")
        raise tbstore.Error("ours failed")

    with pytest.raises(tbstore.Error, match="ours failed"):
        create_store_for_import(tmp_path / "filled", fill_and_fail, None)
    assert rows(tbstore.open(tmp_path / "filled"), "SELECT version FROM versions") == [("theirs",)]
    with holding(tmp_path / "filled"), pytest.raises(tbstore.BusyError):
        drafts.remove_if(tmp_path / "filled", lambda _: True)
    assert (tmp_path / "filled").exists()


def test_an_import_makes_the_store_again_if_a_failed_one_took_it_away(store):
    turns = []

    def fill():
        opened = tbstore.open(store.path)
        if not turns:
            turns.append(drafts.remove_if(store.path, lambda _: True))
        return opened.import_files(TREES, "v")

    assert create_store_for_import(store.path, fill, None).num_rows == 1
    assert rows(store, "SELECT version FROM versions") == [("v",)]
