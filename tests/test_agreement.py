"""Agreement between annotators. The letters are readings of `support.samples`; none means a rejection."""

import pytest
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


def test_replayed_work_is_no_opinion(judged, tmp_path, caplog):
    store = copy_of(judged, tmp_path / "copy.duckdb")
    assert "rejected" in store.replay("a", "c")["outcome"].to_pylist()
    assert store.agreement("c").num_rows == 0
    assert "no sentence has verdicts from two annotators (found: c)" in caplog.text


@pytest.mark.parametrize(("versions", "message"), [(["a", "typo"], "no version 'typo'"), ([], "at least one")])
def test_versions_must_exist(judged, versions, message):
    with pytest.raises(tbstore.Error, match=message):
        judged.agreement(versions)
