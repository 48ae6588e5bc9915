"""A simulation: how many answers an annotator needs who knows the accepted tree and answers the first question shown.

Markers and models are learned from the other folds. Each blaze that is wrong costs an answer, to override it.
Confirming the proposed tree costs one too, and passing over a wrong proposal costs nothing.
"""

import sys
from collections import defaultdict
from pathlib import Path
from statistics import mean

import numpy as np

import tbstore
from benchmarks.harness import CORPORA
from tbstore.blazing.learning import learn_markers
from tbstore.blazing.planning import blazes_for
from tbstore.counting.questions import Questions
from tbstore.ranking.models import scores_of
from tbstore.ranking.training import load_examples, split, train
from tbstore.store.opening import connect

# name: (whether there are blazes, whether a tree is proposed, the order)
CONDITIONS = {
    "plain order": (False, False, "plain"),
    "blazes": (True, False, "plain"),
    "model": (False, True, "plain"),
    "model, `--order uncertain`": (False, True, "uncertain"),
    "blazes and model, `--order uncertain`": (True, True, "uncertain"),
}


def count_answers(example, blazes=(), scores=None, order="plain"):
    engine, truth = example.engine, example.truths[0]
    questions = Questions(engine, scores)
    corrected = [(*blaze[:5], bool(truth[engine.hits(blaze)].any())) for blaze in blazes]
    n_answers = sum(blaze[5] != right[5] for blaze, right in zip(blazes, corrected, strict=True))
    alive = engine.alive(corrected)
    while (shown := questions.open(alive, order)).num_rows:
        n_answers += 1
        if scores is not None and np.array_equal(engine.analyses.truths(engine.analyses.best(alive, scores)), truth):
            break
        id = shown["id"][0].as_py()
        alive = engine.alive([engine.answer(id, bool(truth[id - 1]))], alive)
    assert example.share(alive) > 0, "true answers must keep the accepted tree"
    return n_answers


def simulate(database, version):
    """For each column of the report, a figure for each sentence."""
    examples = load_examples(database, [version])
    figures = defaultdict(list)
    for tested, training in split(examples, examples, 10):
        weights = train(training, 1.0)
        markers = learn_markers(database, [example.engine.sentence.sentence_id for example in training])
        blazes = blazes_for(database, [example.engine.sentence.sentence_id for example in tested], markers)
        for example in tested:
            own, scores = blazes.get(example.engine.sentence.sentence_id, ()), scores_of(example.engine, weights)
            figures["exact match"].append(100 * example.credit(weights))
            figures["random"].append(100 * example.share(example.engine.alive()))
            for name, (blazed, proposed, order) in CONDITIONS.items():
                figures[name].append(count_answers(example, own if blazed else (), scores if proposed else None, order))
    return figures


def main(scratch: Path) -> None:
    sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
    from support.treebanked import SETS, import_sets

    store = import_sets(tbstore.open(scratch / "store.duckdb", create=True), CORPORA)
    with connect(store.path, write=False) as database:
        report({version: simulate(database, version) for version in SETS})


def report(sets):
    pooled = {name: [n for figures in sets.values() for n in figures[name]] for name in next(iter(sets.values()))}
    _print_row("set", "sentences", "exact match", "random", *CONDITIONS)
    _print_row("---", *["---:"] * (3 + len(CONDITIONS)))
    for version, figures in (sets | {"all": pooled}).items():
        plain, *others = (mean(figures[name]) for name in CONDITIONS)
        ranking = (f"{mean(figures[name]):.1f}%" for name in ("exact match", "random"))
        savings = (f"{n:.2f} ({n / plain - 1:+.0%})" for n in others)
        _print_row(version, len(figures["random"]), *ranking, f"{plain:.2f}", *savings)


def _print_row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)
