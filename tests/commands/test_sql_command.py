"""`sql`: parameters, files, hints and the prompt."""

import csv
import json
import os
import re
import signal
import subprocess
import sys
import threading
from pathlib import Path

import pytest
from prompt_toolkit.application import create_app_session
from prompt_toolkit.document import Document
from prompt_toolkit.input import create_pipe_input
from pyarrow import parquet

import tbstore
from tbstore.commands.output import Format
from tbstore.commands.prompt import Prompt, split_statements
from tbstore.commands.reading import run_stoppably

BIG = 12345678901234567890123
ROW = f"SELECT {BIG}::HUGEINT AS n, '101'::BIT AS context, $text AS text"
TEXT = 'né, "a"\n\'; --'


def test_parameters_are_text_unless_a_number_is_needed(store, cli):
    query = "SELECT $v AS v, $n + 1 AS n, $t AS t, 10 > $small AS less"
    given = ["-p", "v=1.0", "-p", "n=41", "--param", "t=a='b'", "-p", "small=9"]
    assert cli("sql", query, *given, "--format", "json").rows() == [{"v": "1.0", "n": 42, "t": "a='b'", "less": True}]
    assert cli("sql", "SELECT $v", "-p", "v").status == 2
    assert "wanted" in cli("sql", "SELECT $wanted").err


def test_output_keeps_every_value(store, cli, tmp_path):
    for kind in ("parquet", "csv", "json"):
        done = cli("sql", ROW, "-p", f"text={TEXT}", "--output", tmp_path / f"it's.{kind}")
        assert (done.status, done.out) == (0, "")
    expected = {"n": BIG, "context": "101", "text": TEXT}
    assert parquet.read_table(tmp_path / "it's.parquet").to_pylist() == [expected]
    assert json.loads((tmp_path / "it's.json").read_text("utf-8")) == [expected]
    with (tmp_path / "it's.csv").open(encoding="utf-8", newline="") as stream:
        assert list(csv.DictReader(stream)) == [expected | {"n": str(BIG)}]


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["csv", "parquet", "json"])
def test_output_replaces_a_file_only_by_force_and_only_with_a_whole_one(store, cli, tmp_path, kind):
    (file := tmp_path / f"out.{kind}").write_text("mine")
    assert "--force" in cli("sql", "SELECT 1", "-o", file).err
    failing = cli("sql", "SELECT if(i < 300000, i, error('too far')) FROM range(400000) t(i)", "-o", file, "--force")
    assert failing.status == 1 and "too far" in failing.err
    assert file.read_text() == "mine" and set(tmp_path.iterdir()) == {file, store.path}
    assert cli("sql", "SELECT 1", "-o", file, "--force").status == 0
    assert file.read_bytes() != b"mine"


def test_the_path_of_output_is_checked_before_the_query_runs(store, cli, tmp_path):
    assert "there is no folder" in cli("sql", "SELECT error('it ran')", "-o", tmp_path / "absent" / "out.csv").err


def test_output_never_replaces_the_store(store, cli, tmp_path):
    before = store.path.read_bytes()
    (tmp_path / "soft.csv").symlink_to(store.path)
    os.link(store.path, tmp_path / "hard.csv")
    causes = dict.fromkeys(("soft.csv", "hard.csv", store.path.name), "the store itself")
    causes |= {f"{store.path.name}.{kind}": "belongs to the store" for kind in ("wal", "tokens")}
    for name, cause in causes.items():
        assert cause in cli("sql", "SELECT 1", "-o", tmp_path / name, "--format", "csv", "--force").err
    assert store.path.read_bytes() == before


@pytest.mark.parametrize(
    ("query", "hint"),
    [
        ("FROM sentence", "Did you mean sentences"),
        ("FROM _sentence", "Did you mean sentences"),
        ("FROM log", "The views are accepted, "),
        ("FROM replai('a', 'b')", "Did you mean replay(old, new"),
        ("FROM sentences()", "is a view"),
        ("SELECT squeeze('a')", "does not exist"),
        ("SELECT lowr('a')", "Did you mean lower"),
        ("SELECT txt FROM sentences", "Did you mean text"),
        ("SELECT s.n_analysis FROM sentences AS s", "Did you mean n_analyses"),
        ("FROM sentences JOIN nodes USING (sentenceid)", "Did you mean sentence_id"),
        ("SELECT grammatical FROM nodes", "is a column of sentences"),
        ("SELECT totl FROM (SELECT 1 AS total)", "Did you mean total"),
    ],
)
def test_hints_name_only_public_things(store, query, hint):
    with pytest.raises(tbstore.Error, match=re.escape(hint)) as raised:
        store.sql(query)
    assert set(re.findall(r"\b_\w+", str(raised.value))) <= set(query.split())


def test_a_small_query_loads_nothing_heavy(store):
    command = [sys.executable, "-X", "importtime", Path(__file__).parents[2] / "cli.py", "sql", "SELECT 1"]
    loaded = set(re.findall(r"\| +(\w+)", subprocess.run(command, capture_output=True, text=True, check=True).stderr))
    assert "duckdb" in loaded
    assert not loaded & {"sqlglot", "prompt_toolkit", "pyarrow", "numpy"}


def test_only_a_bare_semicolon_ends_a_statement():
    assert split_statements("SELECT 'é;'; ; FROM a -- ;") == (["SELECT 'é;'"], " FROM a -- ;")
    assert split_statements("SELECT 1; -- done") == (["SELECT 1"], "")
    assert split_statements("SELECT 'a;") == ([], "SELECT 'a;")


def test_completion(store):
    names = Prompt(store, Format.TABLE, {}).names

    def completed(before, after=""):
        return [each.text for each in names.get_completions(Document(before + after, len(before)), None)]

    assert completed("FROM sent") == ["sentences"]
    assert completed("SELECT s.n_", " FROM sentences s") == ["n_analyses", "n_tokens"]
    assert completed("SEL") == ["SELECT"]
    assert completed(".d") == [".describe"]
    assert completed("FROM _") == []


def test_the_prompt_outlives_errors_and_remembers(store, tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path))
    with create_pipe_input() as keys, create_app_session(input=keys):
        keys.send_text("FROM nowhere;\r.format csv\rSELECT $x\rAS a; SELECT 2 AS b;\r.quit\r")
        Prompt(store, Format.TABLE, {"x": "one"}).run()
    out, err = capsys.readouterr()
    assert out == "a\none\nb\n2\n"
    assert "nowhere does not exist" in err
    assert "FROM nowhere;" in (tmp_path / "tbstore" / "sql_history").read_text()


def test_ctrl_c_stops_a_query_and_frees_the_store(store):
    def endless(database):
        threading.Timer(0.1, signal.pthread_kill, [threading.main_thread().ident, signal.SIGINT]).start()
        database.rows("SELECT count(*) FROM range(1000000000000) AS t(i) WHERE hash(i) = 1")

    before = signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores it
    try:
        with pytest.raises(KeyboardInterrupt):
            run_stoppably(store._connect(), endless)
    finally:
        signal.signal(signal.SIGINT, before)
    with pytest.raises(tbstore.NotFoundError):
        store.drop("absent")
