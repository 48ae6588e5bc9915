"""XLE, Alpino, bracketed and CoNLL corpora, all the way into a store."""

import csv
import re
from collections import defaultdict

import pytest
from support.stores import one, rows


def test_xle_counts_before_and_after_selects(store, corpora):
    with (corpora / "xle" / "expected.tsv").open(encoding="utf-8") as stream:
        expected = list(csv.DictReader(stream, delimiter="\t", quoting=csv.QUOTE_NONE))
    for version in ("old", "new"):
        store.import_files(corpora / "xle", version)
    found = rows(
        store,
        """SELECT corpus || '/' || key || '.pl', n_analyses, n_remaining, coalesce(n_decisions, 0), verdict
           FROM sentences LEFT JOIN annotations USING (sentence_id) WHERE version = 'old'""",
    )
    wanted = []
    for row in expected:
        left = int(row["solutions_after_select"]) if len(re.findall(r"\w+", row["selects"])) else None
        name = "/".join(row["file"].split("/")[-2:])
        wanted.append(
            (
                name,
                int(row["solutions_counted"]),
                left,
                len(re.findall(r"\w+", row["selects"])),
                "accepted" if left == 1 else None,
            )
        )
    assert sorted(found) == sorted(wanted)
    assert set(store.replay("old", "new")["outcome"].to_pylist()) == {"same", "unfinished"}


def test_each_alpino_revision_can_be_singled_out(store, corpora):
    store.import_files(corpora / "alpino" / "revisions", "v", nbest=True)
    assert rows(store, "SELECT count(*), sum(n_analyses) FROM sentences") == [(40, 107)]
    answers = defaultdict(lambda: defaultdict(list))
    query = """SELECT DISTINCT key, id, context FROM discriminants
               JOIN candidates USING (sentence_id, kind, pattern, token_start, token_end)
               JOIN sentences USING (sentence_id)"""
    for key, id, context in rows(store, query):
        for analysis, bit in enumerate(context):
            answers[key][analysis].append((id, bit))
    assert sum(len({tuple(each) for each in sentence.values()}) for sentence in answers.values()) == 107

    key, sentence = max(answers.items(), key=lambda item: len(item[1]))
    for analysis, bits in sentence.items():
        yes, no = ([id for id, bit in bits if bit == value] for value in "10")
        assert one(store.decide(f"v:{key}", yes=yes, no=no, annotator=str(analysis)))["n_remaining"] == 1


@pytest.mark.parametrize(
    ("folder", "n_sentences"), [("alpino", 94 + 107 + 90 + 748 + 14), ("conllu/cdt-it", 358), ("brackets/gum", 3038)]
)
def test_every_sentence_is_imported(store, corpora, folder, n_sentences):
    summary = store.import_files(corpora / folder, "v")
    assert sum(summary["n_parsed"].to_pylist() + summary["n_fragments"].to_pylist()) == n_sentences


def test_broken_lines_of_the_evalb_sample_are_reported(store, corpora, caplog):
    summary = store.import_files(corpora / "brackets" / "evalb", "v")
    assert {row["corpus"]: row["n_sentences"] for row in summary.to_pylist()} == {"sample.gld": 24, "sample.tst": 22}
    assert all(f"sample.tst, line {line}: " in caplog.text for line in (8, 11, 14))
