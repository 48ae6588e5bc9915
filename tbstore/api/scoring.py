"""Judging a parser: scores, grades and the mining of its failures."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from tbstore.api.base import AnyPath, Base, as_names, notify

if TYPE_CHECKING:
    import pyarrow as pa


class Scoring(Base):
    def evaluate(
        self,
        gold: str,
        test: str | Iterable[str],
        *,
        params: AnyPath | None = None,
        encoding: str | None = None,
        layer: str | None = None,
        same_tokens: bool = False,
        max_length: int | None = None,
    ) -> pa.Table:
        """Score version `test` against `gold`. Several get a row each, on the sentences that all of them have.

        `params` is an EVALB parameter file. `layer` is spans, arcs or semantics; by default, the formalism's own.
        """
        from tbstore.evaluation import scores

        tests, scoring = as_names(test), scores.Scoring.of(params, layer, encoding)
        with self._connect() as database:
            scored = scores.sentences(database, gold, tests, scoring, same_tokens, max_length)
            return scores.totals(database, scored, gold, tests, scoring, notify)

    def evaluate_sentences(
        self,
        gold: str,
        test: str | Iterable[str],
        *,
        params: AnyPath | None = None,
        encoding: str | None = None,
        layer: str | None = None,
        same_tokens: bool = False,
        max_length: int | None = None,
    ) -> pa.Table:
        """What `evaluate` sums up: a row for each sentence, with its counts or why it is `left_out`."""
        from tbstore.evaluation import scores

        tests, scoring = as_names(test), scores.Scoring.of(params, layer, encoding)
        with self._connect() as database:
            return scores.sentences(database, gold, tests, scoring, same_tokens, max_length)

    def grade(
        self,
        versions: Iterable[str],
        *,
        pivot: str | None = None,
        threshold: float | None = None,
        below: float | None = None,
        unjudged: bool = False,
        params: AnyPath | None = None,
        encoding: str | None = None,
        layer: str | None = None,
    ) -> pa.Table:
        """The mean F of the other versions against `pivot` (or the first), for each sentence; the lowest first.

        `threshold` keeps the grades from there up, and `below` those under it. With `unjudged`, this is a queue for
        annotation: the column `sentence` names the pivot's sentences that have no verdict.
        """
        from tbstore.evaluation import grades, scores

        with self._connect() as database:
            graded = grades.grades(
                database, as_names(versions), pivot, scores.Scoring.of(params, layer, encoding), notify
            )
        return grades.select(graded, threshold, below, unjudged)

    def evaluate_grades(
        self,
        versions: Iterable[str],
        gold: str,
        *,
        pivot: str | None = None,
        scored: str | None = None,
        thresholds: Iterable[float] | None = None,
        k: float = 100,
        plot: AnyPath | None = None,
        params: AnyPath | None = None,
        encoding: str | None = None,
        layer: str | None = None,
    ) -> pa.Table:
        """How well grades select the good parses of `scored` (or the pivot): a row for each threshold and method.

        A good parse has an F of at least `k` against `gold`. `plot` names an SVG, PNG or PDF file to write.
        """
        from tbstore.evaluation import grades, scores

        named, scoring, file = (
            as_names(versions),
            scores.Scoring.of(params, layer, encoding),
            Path(plot) if plot else None,
        )
        with self._connect() as database:
            return grades.against_gold(database, named, gold, pivot, scored, thresholds, k, scoring, file, notify)

    def ensemble(
        self,
        train: str,
        test: str,
        name: str,
        *,
        samples: int = 10,
        size: int | None = None,
        seed: int = 0,
        train_command: str | Sequence[str] | None = None,
        parse_command: str | Sequence[str] | None = None,
        udpipe_parser: str | None = None,
        udpipe_tagger: str | None = None,
        jobs: int | None = None,
        work: AnyPath | None = None,
        progress: Callable[[str], None] | None = None,
    ) -> pa.Table:
        """Train on version `train` and on samples of it, and import the parses of `test` as `NAME-full`, `NAME-1`...

        Without commands, the parser is UDPipe. Finished models are not trained again. A row for each new version.
        """
        from tbstore.evaluation.ensemble.train_and_parse import EnsembleRequest, ensemble

        parser = (train_command, parse_command, udpipe_parser, udpipe_tagger)
        request = EnsembleRequest(train, test, name, samples, size, seed, *parser, jobs, Path(work) if work else None)
        return ensemble(lambda: self._connect(True), self._absolute, request, notify, progress or (lambda _: None))

    def mine(
        self,
        version: str,
        *,
        min_failures: int = 5,
        limit: int | None = None,
        unit: str = "words",
        errors: bool = True,
        timeouts: bool = True,
        rejected: bool = False,
        method: str = "parsability",
        sort: str | None = None,
        fold: bool = False,
        examples: int = 0,
        since: str | None = None,
        plot: AnyPath | None = None,
    ) -> pa.Table:
        """A row for each n-gram that is blamed for failures, the worst first, with up to `examples` sentences each.

        `unit` is words, tokens, lemmas or tags; `method` parsability or suspicion; `sort` parsability or bound.
        With `since`, the rows are what was fixed and broken since that version.
        """
        from tbstore.mining.mine import mine
        from tbstore.mining.request import MiningRequest

        request = MiningRequest(
            version, min_failures, limit, unit, errors, timeouts, rejected, method, sort, fold, examples, since,
            Path(plot) if plot else None,
        )  # fmt: skip
        with self._connect() as database:
            return mine(database, request, notify)
