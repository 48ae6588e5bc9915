"""Error mining on real parser output."""

import re
import tarfile
from xml.etree import ElementTree

import duckdb
from support.mining import brute_force, counts


def test_jacy_gives_the_expected_table(corpora, store, cli):
    store.import_files(corpora / "mining" / "jacy", "jacy")
    lines = (corpora / "mining" / "expected-jacy.tsv").read_text("utf-8").splitlines()[1:]
    expected = [(ngram, int(n), int(n_failed)) for ngram, n, n_failed in (line.split("\t") for line in lines)]
    rows = cli("mine", "jacy", "--limit", 0, "--format", "json").rows()
    assert len(expected) == 690
    assert [(row["ngram"], row["n_sentences"], row["n_failed"]) for row in rows] == expected
    with duckdb.connect(store.path, read_only=True) as client:
        assert client.sql("FROM parsability('jacy', 5)").to_arrow_table().to_pylist() == rows
        failures = "SELECT count(*) FILTER (failed) FROM _mined_sentences('jacy', ?, ?, false)"
        found = [client.execute(failures, flags).fetchall() for flags in ([True, True], [False, True], [True, False])]
    assert found == [[(1601,)], [(1601 - 191,)], [(1601 - 7,)]]


def test_openboek_is_mined_from_its_archive(corpora, store):
    archive = corpora / "mining" / "openboek-parses.tar.xz"
    store.import_files(archive, "novels")
    sentences = []
    with tarfile.open(archive) as files:
        for member in files:
            if member.name.endswith(".xml"):
                root = ElementTree.parse(files.extractfile(member)).getroot()
                parts = re.search(r"(?m)^Q#.*\|(-?\d+)\|[^|]*$", "\n".join(c.text for c in root.iter("comment")))[1]
                sentences.append((root.findtext("sentence").split(), int(parts) > 1))
    assert (len(sentences), sum(failed for _, failed in sentences)) == (5709, 1096)
    assert counts(store.mine("novels")) == brute_force(sentences, 5)
    assert counts(store.mine("novels", unit="tags", limit=1)) == [("part det", 17, 17)]
