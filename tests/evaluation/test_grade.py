"""SEPA's grades and the measures of their quality, against plain Python on random parses."""

import random
from statistics import mean

import pytest
from support.scoring import arcs, conllu, f_score, import_text
from support.stores import copy_of, rows

import tbstore

pytestmark = pytest.mark.slow

VERSIONS = ["p", "q", "r"]
N = 60


@pytest.fixture(scope="module")
def parses():
    rng = random.Random(4)
    gold = [[(f"w{i}", j, "dep") for j in range(rng.randint(2, 6))] for i in range(N)]
    noise = [rng.choice([0, 0.1, 0.5]) for _ in gold]
    spoilt = {
        version: [
            [(w, rng.randint(0, 2) if rng.random() < chance else head, rel) for w, head, rel in tree]
            for tree, chance in zip(gold, noise, strict=True)
        ]
        for version in VERSIONS
    }
    return {"gold": gold, **spoilt, "scores": [-rng.random() for _ in gold]}


@pytest.fixture(scope="module")
def parsed(new_store, parses):
    store = new_store()
    for version in ("gold", *VERSIONS):
        records = [conllu(i, t, parses["scores"][i] if version == "p" else None) for i, t in enumerate(parses[version])]
        import_text(store, version, "".join(records[:0:-1] if version == "r" else records), "conllu")  # r lacks 0
    return store


def grades_of(parses, pivot):
    return {
        i: mean(f_score(arcs(parses[pivot][i]), arcs(parses[other][i])) for other in VERSIONS if other != pivot)
        for i in range(1, N)
    }


def by_key(table):
    return {int(row["key"]): row["grade"] for row in table.to_pylist()}


def test_grades_are_the_mean_f_against_the_pivot(parsed, parses, caplog):
    found = by_key(parsed.grade(VERSIONS))
    assert found == pytest.approx(grades_of(parses, "p"))
    assert list(found.values()) == sorted(found.values())
    assert "graded 59 of p's 60 sentences; left out 1 where another version lacks" in caplog.text
    expected = {i: grade for i, grade in grades_of(parses, "q").items() if grade >= 75}
    assert by_key(parsed.grade(VERSIONS, pivot="q", threshold=75)) == pytest.approx(expected)
    assert dict(rows(parsed, "SELECT key::INTEGER, grade FROM grade('p', ['p', 'q', 'r'])")) == found


def test_low_grades_are_a_queue(parsed, parses, tmp_path, cli):
    store = copy_of(parsed, tmp_path / "store.duckdb")
    queue = store.grade(VERSIONS, below=100, unjudged=True)["sentence"].to_pylist()
    assert len(queue) == sum(grade < 100 for grade in grades_of(parses, "p").values())
    store.accept(queue[0])
    left = cli("grade", *VERSIONS, "--below", 100, "--unjudged", "--format", "json").rows()
    assert [row["sentence"] for row in left] == queue[1:]


def test_measures_and_baselines(parsed, parses, tmp_path):
    grades = grades_of(parses, "p")
    f = {i: f_score(arcs(parses["gold"][i]), arcs(parses["p"][i])) for i in grades}
    n_good = sum(score >= 80 for score in f.values())

    def measures(chosen):
        hits = sum(f[i] >= 80 for i in chosen)
        return (
            mean(f[i] for i in chosen),
            100 * hits / len(chosen),
            100 * hits / n_good,
            200 * hits / (len(chosen) + n_good),
        )

    def over_draws(place, n):
        rng = random.Random(5)
        draws = [measures(sorted(f, key=lambda i: (place(i), rng.random()))[:n]) for _ in range(400)]
        return pytest.approx(list(map(mean, zip(*draws, strict=True))), abs=1)

    table = parsed.evaluate_grades(VERSIONS, "gold", thresholds=[90], k=80, plot=tmp_path / "plot.svg")
    by_method = {row["method"]: row for row in table.to_pylist()}
    names = ("average_f", "filter_precision", "filter_recall", "filter_f")
    selected = [i for i in f if grades[i] >= 90]
    n = len(selected)
    assert {method: [row[name] for name in names] for method, row in by_method.items()} == {
        "sepa": pytest.approx(measures(selected)),
        "confidence": pytest.approx(measures(sorted(f, key=lambda i: -parses["scores"][i])[:n])),
        "shortest": over_draws(lambda i: len(parses["p"][i]), n),
        "max-recall": pytest.approx(measures(list(f))),
        "random": over_draws(lambda i: 0, n),
    }
    sepa, all_ = measures(selected), measures(list(f))
    assert [by_method["max-recall"][f"{name}_error_reduction"] for name in ("average", "filter")] == pytest.approx(
        [100 * (sepa[i] - all_[i]) / (100 - all_[i]) for i in (0, 3)]
    )
    assert "parser confidence" in (tmp_path / "plot.svg").read_text()


def test_another_versions_parses_can_be_scored(parsed, parses):
    query = "SELECT method, average_f FROM evaluate_grades('p', ['q', 'r'], 'gold', [0], scored_version := 'q')"
    expected = mean(f_score(arcs(parses["gold"][i]), arcs(parses["q"][i])) for i in range(1, N))
    assert rows(parsed, query) == [(m, pytest.approx(expected)) for m in ("sepa", "shortest", "max-recall", "random")]


def test_wrong_requests(parsed, cli):
    for versions, message in ((["p", "p"], "at least two"), (["p", "typo"], "no version 'typo'")):
        with pytest.raises(tbstore.Error, match=message):
            parsed.grade(versions)
    with pytest.raises(tbstore.Error, match="from 0 to 100"):
        parsed.evaluate_grades(VERSIONS, "gold", k=101)
    assert cli("grade", "p", "q", "--plot", "x.svg").status == 2
