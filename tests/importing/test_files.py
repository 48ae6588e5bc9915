"""Finding files, naming corpora and sentences, archives and standard input."""

import gzip
import io
import sys
import tarfile
import zipfile

import pytest
from support.profiles import write_list_profile
from support.stores import rows

import tbstore
from tbstore.formats import archives

RAINS = "(S (NP (PRP It)) (VP (VBZ rains)))\n"
SNOWS = "(S (NP (PRP It)) (VP (VBZ snows)))\n"


def alpino(relation, words="het regent"):
    first, second = words.split()
    return (
        '<alpino_ds version="1.3"><node rel="top" cat="top" begin="0" end="2">'
        '<node rel="--" cat="smain" begin="0" end="2">'
        f'<node rel="{relation}" pos="noun" word="{first}" begin="0" end="1"/>'
        f'<node rel="hd" pos="verb" word="{second}" begin="1" end="2"/>'
        f"</node></node><sentence>{words}</sentence></alpino_ds>"
    )


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, "utf-8")
    return folder


def names(store):
    return [name for (name,) in rows(store, "SELECT corpus || ':' || key FROM sentences ORDER BY sentence_id")]


def test_files_of_many_sentences_are_corpora_and_files_of_one_are_keys(store, tmp_path, caplog):
    files = {"a.mrg": RAINS + SNOWS, "nl/10.xml": alpino("su"), "nl/9.xml": alpino("sup"), "README": "Hello"}
    store.import_files(write(tmp_path / "data", files), "v")
    assert names(store) == ["a:1", "a:2", "nl:9", "nl:10"]
    assert "left out 1 file(s) in no known format: README" in caplog.text


def test_equal_names_are_told_apart(store, tmp_path):
    store.import_files(write(tmp_path / "data", dict.fromkeys(("x/a.mrg", "y/a.mrg", "b.gld", "b.tst"), RAINS)), "v")
    assert sorted(names(store)) == ["b.gld:1", "b.tst:1", "x/a:1", "y/a:1"]


def test_one_corpus_keeps_its_keys_apart(store, tmp_path):
    files = {"a.mrg": RAINS, "b.mrg": SNOWS, "x/1.xml": alpino("su"), "y/1.xml": alpino("su"), "y/2.xml": alpino("su")}
    store.import_files(write(tmp_path / "data", files), "v", corpus="all")
    assert names(store) == ["all:a/1", "all:b/1", "all:x/1", "all:y/1", "all:2"]
    assert "snows" in store.show("v:b/1")


def test_a_folder_that_has_grown_adds_only_what_is_new(store, tmp_path):
    folder = write(tmp_path / "nl", {"1.xml": alpino("su")})
    store.import_files(folder, "v")
    store.import_files(write(folder, {"2.xml": alpino("sup")}), "v")
    assert store.import_files(folder, "v")["imported"].to_pylist() == [False]
    assert names(store) == ["nl:1", "nl:2"]
    with pytest.raises(tbstore.InputError, match="v:nl/1 is already in the store"):
        store.import_files(write(folder, {"1.xml": alpino("obj1")}), "v")


def test_ranked_names_are_alternatives_only_when_the_user_says_so(store, tmp_path):
    files = {"7-1.xml": alpino("su"), "7-2.xml": alpino("sup"), "7-10.xml": alpino("obj1")}
    folder = write(tmp_path / "nl", files | {"8-1.xml": alpino("su", "het sneeuwt")})
    store.import_files(folder, "plain")
    store.import_files(folder, "nbest", nbest=True)
    assert rows(store, "SELECT version, key, n_analyses FROM sentences WHERE key LIKE '7%' ORDER BY sentence_id") == [
        *(("plain", key, 1) for key in ("7-1", "7-2", "7-10")),
        ("nbest", "7", 3),
    ]
    query = "SELECT source_key FROM analyses JOIN sentences USING (sentence_id) WHERE key = '7' ORDER BY analysis"
    assert rows(store, query) == [("7-1",), ("7-2",), ("7-10",)]


def test_archives_and_compressed_files(store, tmp_path):
    (tmp_path / "a.mrg.gz").write_bytes(gzip.compress(RAINS.encode()))
    with zipfile.ZipFile(tmp_path / "b.zip", "w") as zipped:
        zipped.writestr("../nl/1.xml", alpino("su"))
    write_list_profile(tmp_path / "suite", [[("s", 0, 2, (("n_1", 0, 1, ("it",)), ("v_1", 1, 2, ("rains",))))]])
    with tarfile.open(tmp_path / "c.tar.xz", "w:xz") as tarred:
        tarred.add(tmp_path / "suite", "gold/suite")
    paths = [tmp_path / name for name in ("a.mrg.gz", "b.zip", "c.tar.xz")]
    store.import_files(paths, "v")
    assert sorted(names(store)) == ["a:1", "nl:1", "suite:1"]
    assert store.import_files(paths, "v")["imported"].to_pylist() == [False] * 3


def test_a_fault_in_an_archive_names_the_member(store, tmp_path):
    with zipfile.ZipFile(tmp_path / "b.zip", "w") as zipped:
        zipped.writestr("in/a.mrg", RAINS + "(S (NP (PRP It)\n")
    with pytest.raises(tbstore.InputError) as caught:
        store.import_files(tmp_path / "b.zip", "v")
    assert str(caught.value).startswith(f"{tmp_path}/b.zip/in/a.mrg, line 2: ")


def test_damaged_and_exploding_archives_are_refused(store, tmp_path, monkeypatch):
    whole = gzip.compress(RAINS.encode() * 100_000)
    (tmp_path / "cut.gz").write_bytes(whole[:-200])
    with pytest.raises(tbstore.InputError, match=r"cut\.gz: the archive is damaged"):
        store.import_files(tmp_path / "cut.gz", "v")
    (tmp_path / "big.gz").write_bytes(whole)
    monkeypatch.setattr(archives, "ALWAYS_ALLOWED", 0)
    monkeypatch.setattr(archives, "MAX_GROWTH", 10)
    with pytest.raises(tbstore.InputError, match="over 10 times its size"):
        store.import_files(tmp_path / "big.gz", "v")


def test_standard_input(store, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(gzip.compress(RAINS.encode()))))
    store.import_files("-", "v")
    assert names(store) == ["stdin:1"]


def test_plain_lists_take_an_outcome(store, tmp_path):
    write(tmp_path, {"good.txt": "It rains .\n", "bad.txt": "Rains it it .\n"})
    with pytest.raises(tbstore.InputError, match="--outcome"):
        store.import_files(tmp_path / "good.txt", "v")
    store.import_files(tmp_path / "good.txt", "v", outcome="parsed")
    store.import_files(tmp_path / "bad.txt", "v", outcome="failed")
    assert rows(store, "SELECT corpus, status, n_tokens FROM sentences") == [
        ("good", "parsed", 3),
        ("bad", "failed", 4),
    ]
