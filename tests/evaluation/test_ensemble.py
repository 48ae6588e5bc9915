"""Ensembles, with the toy parser of the examples plugged in through commands."""

import re
import shlex
import sys
from pathlib import Path

import pytest
from support.scoring import conllu, import_text
from support.stores import copy_of, rows

import tbstore

pytestmark = pytest.mark.slow

EXAMPLES = Path(__file__).parents[2] / "examples"
TOY = [sys.executable, "-S", str(EXAMPLES / "toy_parser.py")]
COMMANDS = {"train_command": [*TOY, "train", "{train}", "{model}"], "parse_command": [*TOY, "parse", "{model}"]}


@pytest.fixture(scope="module")
def prepared(new_store):
    store = new_store()
    trees = [conllu(i, [(f"w{i}", 2, "nsubj"), ("sleeps", 0, "root")]) for i in range(12)]
    import_text(store, "train", "".join(trees), "conllu")
    store.import_files(EXAMPLES / "data" / "trees.conllu", "test")
    store.import_files(EXAMPLES / "data" / "trees.mrg", "trees")
    store.reject("train:0")
    return store


@pytest.fixture
def store(prepared, tmp_path):
    return copy_of(prepared, tmp_path / "store.duckdb")


def sample(row):
    return re.findall(r"sent_id = (\d+)", (Path(row["folder"]) / "train.conllu").read_text())


def test_samples_are_drawn_parsed_imported_and_resumed(store, cli, tmp_path):
    work = tmp_path / "a $(folder); {model}"
    options = {"size": 5, "work": work, **COMMANDS}
    full, first = store.ensemble("train", "test", "toy", samples=1, **options).to_pylist()
    assert sample(full) == [str(i) for i in range(1, 12)]
    assert len(set(sample(first))) == 5
    given = (Path(full["folder"]) / "input.conllu").read_text()
    assert "2-3\tdon't" in given and "VERB" in given and "nsubj" not in given

    commands = ["--train", shlex.join(COMMANDS["train_command"]), "--parse", shlex.join(COMMANDS["parse_command"])]
    (Path(first["folder"]) / "model").unlink()  # would come back if it were trained again
    result = cli(
        "ensemble", "train", "test", "--as", "toy", "-n", 2, "-s", 5, "--work", work, *commands, "--format", "json"
    )
    made = result.rows()
    assert [(row["version"], row["n_parsed"], row["resumed"]) for row in made] == [
        ("toy-full", 2, True),
        ("toy-1", 2, True),
        ("toy-2", 2, False),
    ]
    assert not (Path(first["folder"]) / "model").exists()
    assert (sample(made[1]), sample(made[2]) == sample(made[1])) == (sample(first), False)
    assert "tbstore grade toy-full toy-1 toy-2" in result.err
    assert sorted(store.grade(["toy-full", "toy-1", "toy-2"])["key"].to_pylist()) == ["s1", "s2"]
    with pytest.raises(tbstore.Error, match="'toy-1' is in the store"):
        store.ensemble("train", "test", "toy", samples=1, seed=1, **options)


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("exit('out of memory')", r"(?s)parsing with toy-full ended with status 1.*parse\.log.*out of memory"),
        ("pass", "wrote nothing"),
        ("print('no tree')", r"parses\.conllu, line 1"),
    ],
)
def test_a_failure_is_reported_and_the_model_kept(store, code, message):
    broken = COMMANDS | {"parse_command": [sys.executable, "-c", code, "{model}"]}
    with pytest.raises(tbstore.Error, match=message):
        store.ensemble("train", "test", "toy", samples=1, jobs=1, **broken)
    assert rows(store, "FROM versions WHERE version LIKE 'toy%'") == []
    assert (store.path.with_name("store.ensembles") / "toy-full" / "train.done").exists()


def test_a_constituency_parser_gets_trees_and_tokens(store):
    flat = (
        "import sys; out = open(sys.argv[2], 'w')\n"
        "for line in open(sys.argv[1]): print('(S', *(f'(X {w})' for w in line.split()), ')', file=out, flush=True)"
    )
    train = [sys.executable, "-c", "import sys; open(sys.argv[1], 'w').write(sys.stdin.read())", "{model}"]
    parse = [sys.executable, "-c", flat, "{input}", "{output}", "{model}"]
    made = store.ensemble("trees", "trees", "flat", samples=1, train_command=train, parse_command=parse).to_pylist()
    assert [len((Path(row["folder"]) / "model").read_text().splitlines()) for row in made] == [2, 1]
    assert store.evaluate("trees", "flat-1").select(["n_sentences", "precision"]).to_pylist() == [
        {"n_sentences": 2, "precision": 100}
    ]


def test_udpipe_is_built_in(store):
    options = "iterations=1;hidden_layer=4;embedding_form=4"
    store.ensemble("train", "train", "ud", samples=1, udpipe_parser=options)
    assert store.evaluate("train", ["ud-full", "ud-1"])["n_test"].to_pylist() == [22, 22]


@pytest.mark.parametrize(
    ("version", "options", "message"),
    [
        ("train", {"size": 12}, "cannot draw 12 trees without replacement: version 'train' has 11"),
        ("train", {"parse_command": None}, "both a train command and a parse command"),
        ("train", {"parse_command": "cat {model} > {output}"}, "without a shell"),
        ("train", {"train_command": "no-such-parser {model}"}, "not a program"),
        ("train", {"train_command": "cat {train}"}, "needs {model}"),
        ("trees", {"train_command": None, "parse_command": None}, "UDPipe learns dependencies"),
    ],
)
def test_wrong_requests(prepared, version, options, message):
    with pytest.raises(tbstore.Error, match=message):
        prepared.ensemble(version, "test", "toy", **COMMANDS | options)
