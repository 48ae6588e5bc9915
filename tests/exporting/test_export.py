"""Exporting profiles and chosen analyses, and the care taken with OUT."""

from pathlib import Path

import pytest
from delphin import derivation, itsdb
from support.samples import ADJECTIVE, VERB, readings, work, write_profile
from support.stores import by_key, copy_of, rows
from support.tiers import slow

import tbstore

EXAMPLES = Path(__file__).parents[2] / "examples" / "data"
FIRSTS = ("old", "big", "wet", "red", "shy")


def table(profile, name, *columns):
    return sorted(tuple(row[column] for column in columns) for row in itsdb.TestSuite(profile)[name])


def files(folder):
    return {str(file.relative_to(folder)): file.read_bytes() for file in folder.rglob("*") if file.is_file()}


def hashes(store, version):
    return by_key(store, version, "accepted", "analysis_hash")


def answer(store, sentence, kind, pattern):
    (id,) = (d["id"] for d in store.discriminants(sentence).to_pylist() if (d["kind"], d["pattern"]) == (kind, pattern))
    store.decide(sentence, yes=[id])


@pytest.fixture(scope="module", params=["forest", slow("list")])
def worked(request, new_store, tmp_path_factory, grammar):
    """Item 1 is as imported; here 2 is accepted by an entry, 3 is rejected after all, 4 is begun, and 5 is new."""
    store = new_store()
    notes = [work("a", "A", [VERB, ADJECTIVE]), None, work("me", "A", [VERB, ADJECTIVE], first="wet"), None, None]
    lists = [readings(first=first) for first in FIRSTS]
    profile = write_profile(tmp_path_factory.mktemp("in") / "pets", request.param, lists, notes)
    store.import_files(profile, "v", grammar=grammar)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("TBSTORE_ANNOTATOR", "me")
        answer(store, "v:2", "lexical-entry", "dog_v1")
        store.accept("v:2", confidence=2, comment="a@b\\c\nd")
        store.reject("v:3")
        answer(store, "v:4", "lexical-type", "a_le")
    return store, profile, request.param


@pytest.mark.slow
def test_changed_items_get_the_rows_of_fftb(worked, tmp_path, grammar):
    original, profile, packing = worked
    store = copy_of(original, tmp_path / "copy.duckdb")
    store.export("v", tmp_path / "out", "tsdb")
    out = tmp_path / "out" / "pets"
    trees = table(out, "tree", "parse-id", "t-version", "t-active", "t-author")
    assert trees == [(1, 1, 1, "a"), (2, 1, 1, "me"), (3, 1, 0, "me"), (4, 1, -1, "me")]
    assert (2, 2, "a@b\\c\nd") in table(out, "tree", "parse-id", "t-confidence", "t-comment")
    decisions = table(out, "decision", "parse-id", "t-version", "d-state", "d-type", "d-key", "d-start", "d-end")
    assert [row for row in decisions if row[0] > 2] == [(4, -1, 1, 2, "a_le", 0, 1)]
    assert (2, -1, 1, 7, "hd-cmp", 1, 3) in decisions
    assert table(out, "preference", "parse-id", "result-id")[1:] == [(2, 0 if packing == "forest" else 4)]
    assert files(out)["edge"] == files(profile)["edge"]
    if packing == "forest":
        (_, (parse_id, text)) = table(out, "result", "parse-id", "derivation")
        words = derivation.from_string(text).terminals()
        assert (parse_id, [word.form for word in words]) == (2, ["big", "dogs", "bark"])
        assert '+FROM \\"4\\"' in words[1].tokens[0].tfs
        assert table(out, "parse", "parse-id", "readings")[1:3] == [(2, 1), (3, 0)]
    else:
        assert files(out)["result"] == files(profile)["result"]

    store.import_files(out, "back", grammar=grammar)
    assert hashes(store, "back") == hashes(store, "v")
    outcomes = store.replay("back", "v", strict=True, dry_run=True)["outcome"].to_pylist()
    assert sorted(outcomes) == ["rejected", "same", "same", "unfinished"]


@pytest.mark.slow
def test_thin_profile_of_one_annotator(worked, tmp_path):
    store = copy_of(worked[0], tmp_path / "copy.duckdb")
    store.export("v", tmp_path / "out", "tsdb", annotator="me", thin=True)
    out = tmp_path / "out" / "pets"
    assert (files(out)["edge"], table(out, "result", "parse-id")) == (b"", [(2,)])
    assert table(out, "tree", "parse-id") == [(2,), (3,), (4,)]
    store.import_files(out, "back")
    assert hashes(store, "back") == {"2": hashes(store, "v")["2"]}
    assert rows(store, "SELECT DISTINCT status FROM sentences") == [("parsed",)]


@pytest.mark.slow
def test_disagreement_is_not_guessed_away(worked, tmp_path, cli):
    store = copy_of(worked[0], tmp_path / "store.duckdb")
    store.reject("v:1", annotator="b")
    done = cli("export", "v", tmp_path / "out", "--to", "tsdb")
    assert (done.status, "a and b have work on v:pets/1" in done.err) == (1, True)
    assert list(tmp_path.iterdir()) == [store.path]
    done = cli("export", "v", "-", "--to", "brackets")
    assert done.out.split("\n")[0] == "( (sb-hd (old_n1 big) (hd-cmp (dog_v1 dogs) (bark_n1 bark))) )"
    assert "disagree (choose one with --annotator): v:pets/1" in done.err
    assert "as rejected: v:pets/3" in done.err
    assert "Exported 3 sentences, and left out 2." in done.err
    assert cli("export", "v", "-", "--to", "text", "--annotator", "a").out == "old dogs bark\n"
    assert "there is work by a, b, me" in cli("export", "v", "-", "--to", "text", "--annotator", "c").err


@pytest.mark.slow
def test_entries_of_one_type_are_reported(store, tmp_path, grammar, caplog):
    store.import_files(write_profile(tmp_path / "pets", "forest", [readings()]), "v", grammar=grammar)
    answer(store, "v:1", "lexical-entry", "bark_n2")
    store.accept("v:1")
    store.export("v", tmp_path / "out", "tsdb")
    assert "leave more than was accepted" in caplog.text
    store.import_files(tmp_path / "out", "back", grammar=grammar)
    assert hashes(store, "back") == hashes(store, "v")


@pytest.fixture(scope="module")
def examples(new_store):
    store = new_store()
    for name in ("alpino.xml", "bllip.nbest", "trees.conllu", "vi-spiser.pl", "outcomes.tsv"):
        store.import_files(EXAMPLES / name, name.partition(".")[0])
    return store


@pytest.mark.slow
@pytest.mark.parametrize(
    ("version", "to", "out"),
    [("alpino", "alpino", "o"), ("alpino", "alpino", "o.xml"), ("trees", "conllu", "o"), ("bllip", "brackets", "o/")],
)
def test_records_import_again(examples, tmp_path, version, to, out):
    store = copy_of(examples, tmp_path / "copy.duckdb")
    store.export(version, f"{tmp_path}/{out}", to)
    store.import_files(tmp_path / out, "back")
    query = (
        "SELECT key, analysis_hash FROM sentences JOIN analyses USING (sentence_id) WHERE version = ? AND analysis = 1"
    )
    assert rows(store, query + " ORDER BY key", ["back"]) == rows(store, query + " ORDER BY key", [version]) != []


@pytest.mark.slow
def test_outcome_table_imports_again(examples, tmp_path):
    store = copy_of(examples, tmp_path / "copy.duckdb")
    for name in ("o.csv", "o.tsv"):
        store.export("outcomes", tmp_path / name, "text")
        store.import_files(tmp_path / name, name)
        query = "SELECT key, text, status FROM sentences WHERE version = ? ORDER BY key"
        assert rows(store, query, [name]) == rows(store, query, ["outcomes"]) != []


@pytest.mark.slow
def test_xle_selects(examples, tmp_path):
    store = copy_of(examples, tmp_path / "copy.duckdb")
    store.accept("vi-spiser:vi-spiser", analyses=[2])
    store.export("vi-spiser", tmp_path / "out", "xle")
    store.import_files(tmp_path / "out", "back")
    assert hashes(store, "back") == hashes(store, "vi-spiser") != {}


def test_alpino_is_converted(examples, cli):
    done = cli("export", "alpino", "-", "--to", "brackets", "--db", examples.path)
    phrases = "(np-su (det-det het) (noun-hd meisje)) (verb-hd ziet) (np-obj1 (det-det de) (noun-hd uil))"
    assert done.out == f"( (top (smain {phrases})) )\n"
    assert "alpino:alpino/2: the inf 'uilen ... zien' is discontinuous" in done.err
    lines = cli("export", "alpino", "-", "--to", "conllu", "--db", examples.path).out.strip().split("\n")[-4:]
    assert [line.split("\t")[6:9] for line in lines] == [
        ["4", "obj1", "4:obj1"],
        ["0", "root", "0:root"],
        ["2", "su", "2:su|4:su"],
        ["2", "vc", "2:vc"],
    ]


def test_nothing_is_overwritten_or_half_written(examples, tmp_path):
    (tmp_path / "alpino").mkdir()
    (tmp_path / "alpino" / "2.xml").write_text("mine")
    with pytest.raises(tbstore.Error, match=r"2\.xml already exists"):
        examples.export("alpino", tmp_path, "alpino")
    with pytest.raises(tbstore.Error, match="no sentence of version 'trees' can be written as brackets"):
        examples.export("trees", tmp_path / "new" / "trees.mrg", "brackets")
    with pytest.raises(tbstore.Error, match="is the store itself"):
        examples.export("trees", examples.path, "conllu", force=True)
    with pytest.raises(tbstore.Error, match="cannot write"):
        examples.export("trees", tmp_path / "alpino" / "2.xml" / "below", "conllu", force=True)
    assert files(tmp_path) == {"alpino/2.xml": b"mine"}
    examples.export("alpino", tmp_path, "alpino", force=True)
    assert [text[:5] for text in files(tmp_path).values()] == [b"<?xml"] * 2


def test_names_stay_inside_out(store, tmp_path):
    (tmp_path / "in.xml").write_text((EXAMPLES / "alpino.xml").read_text().replace('sentid="1"', 'sentid="../k"'))
    store.import_files(tmp_path / "in.xml", "v", corpus="../c")
    store.export("v", tmp_path / "out", "alpino")
    assert sorted(files(tmp_path / "out")) == ["%2E./c/%2E./k.xml", "%2E./c/2.xml"]
