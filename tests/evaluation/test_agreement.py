"""Agreement between annotators. The letters are readings of `support.samples`; none means a rejection."""

from datetime import UTC, datetime

import duckdb
import numpy as np
import pytest
from lxml import html
from support.samples import readings, work, write_profile
from support.stores import copy_of, one, rows

import tbstore

VERDICTS = {
    "a": ["A", "A", "AB", "", "", "C", "A"],
    "b": ["A", "B", "B", "", "A", "", None],
    "c": ["A", "A", "AB", "", "", "C", "A"],
}
COUNTS = ("n_sentences", "n_parse_agree", "n_parse_disagree", "n_reject_agree", "n_reject_disagree")


@pytest.fixture(scope="module")
def judged(new_store, tmp_path_factory):
    store, folder = new_store(), tmp_path_factory.mktemp("agreement")
    lists = [readings("ABCD", f"w{i}") for i in range(7)]
    for who, verdicts in VERDICTS.items():
        works = [None if chosen is None else work(who, chosen, first=f"w{i}") for i, chosen in enumerate(verdicts)]
        packing, keys = ("forest", range(7, 0, -1)) if who == "b" else ("list", None)
        store.import_files(write_profile(folder / who, packing, lists, works, keys), who)
    return store


def counts(table):
    return {(row["annotator_a"], row["annotator_b"]): [row[name] for name in COUNTS] for row in table.to_pylist()}


def test_the_four_counts_for_each_pair(judged):
    assert counts(judged.agreement(["c", "a", "b", "a"])) == {
        ("a", "b"): [6, 2, 1, 1, 2],
        ("a", "c"): [7, 5, 0, 2, 0],
        ("b", "c"): [6, 2, 1, 1, 2],
    }


def test_kappa_and_labelled_f(judged):
    row = one(judged.agreement(["a", "b"]))
    # Credit is 1, 0 and 1/2, against one chance in four. A and B share four of their six labelled spans.
    assert row["kappa"] == pytest.approx((0.5 - 0.25) / (1 - 0.25))
    assert row["labelled_f"] == pytest.approx(100 * (6 + 4) / 12)


def test_the_sentences_behind_the_counts(judged):
    query = "SELECT key, outcome FROM agreement_sentences(['a', 'b']) WHERE outcome LIKE '%disagree'"
    assert rows(judged, query) == [("2", "parse_disagree"), ("5", "reject_disagree"), ("6", "reject_disagree")]


def test_within_one_version_only_current_verdicts_count(judged, tmp_path):
    store = copy_of(judged, tmp_path / "copy.duckdb")
    store.reject("a:1")
    store.accept("a:1", analyses=[1])
    store.decide("a:2", yes=[1])
    assert counts(store.agreement("a")) == {("a", "me"): [1, 1, 0, 0, 0]}


@pytest.mark.slow
def test_replayed_work_is_no_opinion(judged, tmp_path, caplog):
    store = copy_of(judged, tmp_path / "copy.duckdb")
    assert "rejected" in store.replay("a", "c")["outcome"].to_pylist()
    assert store.agreement("c").num_rows == 0
    assert "no sentence has verdicts from two annotators (found: c)" in caplog.text


@pytest.mark.parametrize(("versions", "message"), [(["a", "typo"], "no version 'typo'"), ([], "at least one")])
def test_versions_must_exist(judged, versions, message):
    with pytest.raises(tbstore.Error, match=message):
        judged.agreement(versions)


@pytest.mark.slow
def test_partial_credit_is_the_share_of_equal_pairs(store, tmp_path):
    for who, kept in (("a", "ABC"), ("b", "CD")):
        store.import_files(write_profile(tmp_path / who, "list", [readings()], [work(who, kept)]), who)
    row = one(store.agreement(["a", "b"]))
    assert (row["exact_match"], row["kappa"]) == pytest.approx((100 / 6, (1 / 6 - 1 / 5) / (1 - 1 / 5)))


def test_thinned_profiles_have_no_kappa(store, tmp_path):
    for who, kept in (("a", "AA"), ("b", "AB")):
        lists = [readings(letter, f"w{i}") for i, letter in enumerate(kept)]
        works = [work(who, letter, first=f"w{i}") for i, letter in enumerate(kept)]
        store.import_files(write_profile(tmp_path / who, "list", lists, works), who)
    row = one(store.agreement(["a", "b"]))
    assert (row["kappa"], row["labelled_f"]) == (None, pytest.approx(100 * (6 + 4) / 12))


def test_intervals_are_those_of_a_plain_bootstrap(judged):
    scores, random = np.array([100, 0, 50, 100, 0, 0]), np.random.default_rng(7)
    means = [scores[random.integers(6, size=6)].mean() for _ in range(50)]
    row = one(judged.agreement(["a", "b"], bootstrap=50, seed=7))
    assert row["exact_match"] == pytest.approx(scores.mean())
    assert [row["exact_match_low"], row["exact_match_high"]] == pytest.approx(np.percentile(means, [2.5, 97.5]))


@pytest.mark.parametrize(("by", "part"), [("corpus", "a"), ("length", "1-5"), ("ambiguity", "2-9")])
def test_parts(judged, by, part):
    row = one(judged.agreement(["a", "b"], by=by))
    assert (row["part"], row["n_sentences"]) == (part, 6)


def test_where_people_part(judged):
    labels = judged.agreement_details(["a", "b", "c"], "labels").to_pylist()
    assert [(row["label"], row["rival"], row["n_partings"], row["examples"]) for row in labels] == [
        ("aj-hd", "cpd", 2, "a:a/2 w1 dogs"),
        ("old_a1", "old_n1", 2, "a:a/2 w1"),
    ]
    query = "SELECT pattern, yes FROM agreement_discriminant_sentences(['a', 'b']) ORDER BY ALL"
    assert rows(judged, query) == [("aj-hd", "a"), ("cpd", "b"), ("old_a1", "a"), ("old_n1", "b")]


@pytest.mark.slow
def test_weeks_and_the_report(judged, tmp_path, cli):
    store, name = copy_of(judged, tmp_path / "store.duckdb"), "<b>$x$ 猫"
    store.accept("a:1", analyses=[2], annotator=name)
    weeks = {row["annotator_a"]: row["part"] for row in store.agreement("a", by="week").to_pylist()}
    assert weeks == {name: f"{datetime.now(UTC):%G-W%V}"}
    assert cli("agreement", "a", "b", "--report", tmp_path / "r.html", "--bootstrap", "20").status == 0
    page = html.fromstring((tmp_path / "r.html").read_text("utf-8"))
    assert f"{name} – a" in page.xpath("//td/text()")
    assert len(page.xpath("//svg")) == 3
    assert not page.xpath("//b | //script | //link | //*[@src]")
    assert "should end in .html" in cli("agreement", "a", "--report", store.path).err


def test_a_bare_client_gets_the_same(judged):
    with duckdb.connect(judged.path, read_only=True) as connection:
        found = connection.execute("FROM agreement(['a', 'b'])").fetchall()
    assert found == [tuple(one(judged.agreement(["a", "b"])).values())]
