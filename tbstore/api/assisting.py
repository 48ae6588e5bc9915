"""What saves annotators decisions: blazes and the ranking model."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from tbstore.api.base import AnyPath, Base, annotator_name, notify
from tbstore.store.sentences import find_sentence

if TYPE_CHECKING:
    import pyarrow as pa


class Assisting(Base):
    def blaze(
        self,
        target: str,
        markers: AnyPath | None = None,
        *,
        threshold: float = 0,
        tags: AnyPath | None = None,
        tags_from: str | None = None,
        brackets_from: str | None = None,
        dependencies_from: str | None = None,
        labels: str | Iterable[str] = (),
        encoding: str | None = None,
        dry_run: bool = False,
        details: bool = False,
    ) -> pa.Table:
        """Blaze a version or a sentence, for everyone. A row for each corpus, or with `details` for each blaze.

        `markers` is a marker file. It applies to the tokens' own tags, those of the file `tags`, or `tags_from` a
        version. `labels` chooses among the brackets and relations of the other versions.
        """
        from tbstore.blazing.blaze import BlazeRequest, TagSource, blaze

        tagging = (Path(markers) if markers else None, threshold, TagSource.of(tags, tags_from, encoding))
        structure = (brackets_from, dependencies_from, [labels] if isinstance(labels, str) else list(labels))
        with self._connect(write=not dry_run) as database:
            return blaze(database, BlazeRequest(target, *tagging, *structure, dry_run, details), notify)

    def learn_markers(
        self,
        version: str,
        out: AnyPath | None = None,
        *,
        tags: AnyPath | None = None,
        tags_from: str | None = None,
        encoding: str | None = None,
        min_count: int = 5,
        min_precision: float = 0.98,
    ) -> pa.Table:
        """A row for each marker that the accepted trees of `version` bear out. `out` names a new file for them."""
        from tbstore.blazing.blaze import TagSource, learn

        source, file = TagSource.of(tags, tags_from, encoding), Path(out) if out else None
        with self._connect() as database:
            return learn(database, version, file, source, min_count, min_precision, notify)

    def blazes(self, sentence: str, *, annotator: str | None = None) -> pa.Table:
        """The blazes that hold for the annotator on a sentence. `undo` lifts one, given its `entry_id`."""
        with self._connect() as database:
            id = find_sentence(database, sentence).sentence_id
            return database.query("own_blazes", sentence=id, annotator=annotator_name(annotator))

    def lift_blazes(self, target: str, *, annotator: str | None = None) -> pa.Table:
        """Take the blazes of a version or a sentence away: for `annotator`, or else for everyone."""
        from tbstore.blazing.blaze import lift

        with self._connect(write=True) as database:
            return lift(database, target, None if annotator is None else annotator_name(annotator))

    def rank(
        self, version: str, *, train_on: str | Iterable[str] = (), variance: float = 1.0, annotator: str | None = None
    ) -> pa.Table:
        """Train and keep a model for `version` and later ones, on what `annotator` or anyone accepts. One row.

        It learns from the versions `train_on`, or else from this one. `variance` is that of the prior on the weights.
        """
        from tbstore.ranking.rank import RankRequest, rank

        with self._connect(write=True) as database:
            return rank(database, RankRequest(version, train_on, annotator, variance))

    def evaluate_rank(
        self,
        version: str,
        *,
        folds: int = 10,
        train_on: str | Iterable[str] = (),
        variance: float = 1.0,
        annotator: str | None = None,
    ) -> pa.Table:
        """Cross-validate what `rank` would train: one row, with `exact_match` and `random_baseline` from 0 to 100."""
        from tbstore.ranking.rank import RankRequest, evaluate

        with self._connect() as database:
            return evaluate(database, RankRequest(version, train_on, annotator, variance), folds)

    def forget_model(self, version: str) -> None:
        """Remove the model that `rank` trained for a version."""
        from tbstore.ranking.rank import forget

        with self._connect(write=True) as database:
            forget(database, version)
