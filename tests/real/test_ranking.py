"""Ranking and the engine on the treebanked forests and the XLE files with selects."""

import numpy as np
import pytest
from support.stores import one
from support.treebanked import SETS, import_sets

from tbstore.counting.questions import Questions
from tbstore.ranking.training import Objective, load_examples
from tbstore.store.opening import connect


@pytest.fixture(scope="module")
def treebanked(new_store, corpora):
    return import_sets(new_store(), corpora)


@pytest.mark.parametrize("version", SETS)
def test_ranking_beats_the_random_baseline(treebanked, version):
    row = one(treebanked.evaluate_rank(version))
    assert row["exact_match"] > row["random_baseline"] > 0


def test_the_gradient_over_forests_and_packed_choices_together(treebanked):
    with connect(treebanked.path, write=False) as database:
        objective = Objective(load_examples(database, list(SETS)), 2.0)
    weights, *directions = np.random.default_rng(0).normal(0, 0.3, (4, len(objective.features)))
    for direction in directions:
        slope = (objective(weights + 1e-5 * direction)[0] - objective(weights - 1e-5 * direction)[0]) / 2e-5
        assert objective(weights)[1] @ direction == pytest.approx(slope, rel=1e-5)


@pytest.mark.parametrize("version", ["singlish", "georgian"])
def test_the_engine_asks_what_the_macro_asks_of_the_most_ambiguous_sentence(treebanked, version):
    with connect(treebanked.path, write=False) as database:
        engine = max((e.engine for e in load_examples(database, [version])), key=lambda e: e.sentence.n_analyses)
        wanted = database.table("FROM remaining_discriminants(?, 'me')", [engine.sentence.sentence_id])
        found = Questions.load(database, engine).open(engine.alive())
        asked = database.table("FROM discriminants_to_ask(?, 'me')", [engine.sentence.sentence_id])
    assert asked.select(found.column_names).to_pylist() == found.to_pylist()
    assert wanted.num_rows > 100
    assert found.select(wanted.column_names).to_pylist() == wanted.to_pylist()
