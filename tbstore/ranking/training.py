"""Fit a conditional log-linear model to accepted analyses, and cross-validate it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from random import Random
from typing import NamedTuple

import numpy as np
import pyarrow as pa
from scipy.optimize import minimize

from tbstore.counting.engine import Engine, load_engines, squeeze
from tbstore.counting.graph import Array, Hypergraph
from tbstore.counting.packings import ForestAnalyses, ListedAnalyses
from tbstore.ranking.models import Feature, Weights, features, scores_of
from tbstore.store.database import Database


class Example(NamedTuple):
    """A sentence of which some analyses are accepted, but not all."""

    engine: Engine
    truths: list[Array]  # for each accepted analysis, whether it has each candidate
    accepted: list[Array]  # what is alive if only they are: one array for a list, and one for each tree of a forest

    @property
    def text(self) -> str:
        return squeeze(self.engine.sentence.text)

    def share(self, alive: Array) -> float:
        """The chance that one of these analyses, drawn at random, is accepted."""
        count = self.engine.analyses.count
        return sum(count(alive & accepted) for accepted in self.accepted) / count(alive)

    def credit(self, weights: Weights) -> float:
        """Ties share the credit, so that the order of a file earns none."""
        return self.share(self.engine.analyses.tied(self.engine.alive(), scores_of(self.engine, weights)))


def load_examples(database: Database, versions: Sequence[str], annotator: str | None = None) -> list[Example]:
    """A corrected tree that the parser did not offer cannot be chosen, and is left out."""
    found: defaultdict[int, dict[int, list[int] | None]] = defaultdict(dict)
    for sentence_id, number, ids in database.run("ranking_examples", versions=list(versions), annotator=annotator):
        found[sentence_id][number] = ids
    examples = []
    for engine in load_engines(database, list(found)):
        analyses, accepted = engine.analyses, found[engine.sentence.sentence_id]
        if isinstance(analyses, ListedAnalyses):
            flags = np.isin(np.arange(1, engine.sentence.n_analyses + 1), list(accepted))
            example = Example(engine, [analyses.truths_of(number) for number in accepted], [flags])
        else:
            trees = [np.isin(np.arange(1, len(engine.asked) + 1), ids or []) for ids in accepted.values()]
            trees = [tree for tree in trees if analyses.count(analyses.only(tree))]
            example = Example(engine, trees, [analyses.only(tree) for tree in trees])
        if engine.asked.any() and 0 < example.share(engine.alive()) < 1:
            examples.append(example)
    return examples


class Objective:
    """Minus the log of the probability of the accepted analyses, plus a Gaussian prior; and its gradient.

    The examples' candidates are laid end to end. All the forests are one graph, so a pass costs the same few calls
    for each level however many there are.
    """

    def __init__(self, examples: Sequence[Example], variance: float) -> None:
        self._variance = variance
        numbers: dict[Feature, int] = {}
        named = [numbers.setdefault(f, len(numbers)) for example in examples for f in features(example.engine)]
        self.features = list(numbers)
        self._asked = np.concatenate([example.engine.asked for example in examples])
        self._feature = np.array(named, np.intp)

        self._lists: list[tuple[ListedAnalyses, slice]] = []
        forests: list[tuple[ForestAnalyses, int]] = []
        true, start = [], 0
        for engine, truths, _ in examples:
            true += [np.flatnonzero(truth & engine.asked) + start for truth in truths]
            if isinstance(engine.analyses, ListedAnalyses):
                self._lists.append((engine.analyses, slice(start, start + len(engine.asked))))
            else:
                forests.append((engine.analyses, start))
            start += len(engine.asked)
        self._forests = _Forests(forests) if forests else None
        self._true = np.concatenate(true)
        self._true_of = np.repeat(np.arange(len(true)), [len(each) for each in true])
        self._n_accepted = np.array([len(example.truths) for example in examples])

    def __call__(self, weights: Array) -> tuple[float, Array]:
        scores = np.zeros(len(self._asked))
        scores[self._asked] = weights[self._feature]
        loss, expected = self._forests.expect(scores) if self._forests else (0.0, np.zeros(len(scores)))
        for analyses, own in self._lists:
            log_total, expected[own] = analyses.probabilities(analyses.everything, scores[own])
            loss += log_total

        # Where several analyses are accepted, it is their summed probability that is raised.
        accepted = np.bincount(self._true_of, scores[self._true], self._n_accepted.sum()).astype(float)
        log_sums = np.logaddexp.reduceat(accepted, np.cumsum(self._n_accepted) - self._n_accepted)
        shares = np.exp(accepted - np.repeat(log_sums, self._n_accepted))
        excess = expected - np.bincount(self._true, shares[self._true_of], len(scores))
        gradient = np.bincount(self._feature, excess[self._asked], len(weights)) + weights / self._variance
        return float(loss - log_sums.sum() + np.square(weights).sum() / (2 * self._variance)), gradient


class _Forests:
    def __init__(self, forests: Sequence[tuple[ForestAnalyses, int]]) -> None:
        """Each comes with the place of its first candidate."""
        self._graph, order = Hypergraph.union([forest.graph for forest, _ in forests])
        chain, holder, held = [], [], []
        self._n_chains = 0
        for forest, start in forests:
            size = len(forest.chains.start) + 1
            chain.append(forest.chain % size + self._n_chains)
            holder.append(forest.chains.holder + self._n_chains)
            held.append(forest.chains.held + start)
            self._n_chains += size
        self._chain, self._holder, self._held = np.concatenate(chain)[order], *map(np.concatenate, (holder, held))

    def expect(self, scores: Array) -> tuple[float, Array]:
        of_chains = np.bincount(self._holder, scores[self._held], self._n_chains)
        log_totals, of_edges = self._graph.posteriors(of_chains[self._chain])
        of_chains = np.bincount(self._chain, of_edges, self._n_chains)
        return float(log_totals.sum()), np.bincount(self._held, of_chains[self._holder], len(scores))


def train(examples: Sequence[Example], variance: float) -> dict[Feature, float]:
    objective = Objective(examples, variance)
    start = np.zeros(len(objective.features))
    fitted = minimize(objective, start, jac=True, method="L-BFGS-B", options={"maxiter": 300, "ftol": 1e-8})
    return dict(zip(objective.features, fitted.x.tolist(), strict=True))


def split(
    tested: Sequence[Example], training: Sequence[Example], n_folds: int
) -> Iterator[tuple[list[Example], list[Example]]]:
    """Each fold of `tested`, with the examples to train on for it. No text is on both sides."""
    tested_texts, training_texts = [e.text for e in tested], [e.text for e in training]
    texts = sorted(set(tested_texts))
    Random(0).shuffle(texts)
    for fold in range(min(n_folds, len(texts))):
        held_out = set(texts[fold::n_folds])
        yield (
            [example for example, text in zip(tested, tested_texts, strict=True) if text in held_out],
            [example for example, text in zip(training, training_texts, strict=True) if text not in held_out],
        )


def cross_validate(folds: Sequence[tuple[list[Example], list[Example]]], variance: float) -> pa.Table:
    credits, chances = [], []
    for tested, training in folds:
        weights = train(training, variance)
        credits += [example.credit(weights) for example in tested]
        chances += [example.share(example.engine.alive()) for example in tested]
    row = {"exact_match": 100 * np.mean(credits), "random_baseline": 100 * np.mean(chances)}
    return pa.Table.from_pylist([row | {"n_sentences": len(credits), "n_folds": len(folds)}])
