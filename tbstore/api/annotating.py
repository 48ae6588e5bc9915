"""One annotator's work on one sentence."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from tbstore.api.base import Base, annotator_name, notify
from tbstore.errors import UsageError
from tbstore.store.sentences import find_sentence

if TYPE_CHECKING:
    import pyarrow as pa

    from tbstore.annotation.deciding import SentenceAnnotator
    from tbstore.annotation.editing import Editable


class Annotating(Base):
    def show(
        self, sentence: str, *, analysis: int | None = None, semantics: bool = False, annotator: str | None = None
    ) -> str:
        """The sentence's state and its tree, as text. `analysis` picks among those that remain, from 1."""
        from tbstore.annotation.showing import display

        with self._connect() as database:
            return display(database, find_sentence(database, sentence), annotator_name(annotator), analysis).text(
                semantics
            )

    def tree(self, sentence: str, *, analysis: int | None = None, annotator: str | None = None) -> pa.Table:
        """What `show` draws, with a row for each node."""
        from tbstore.annotation.showing import display

        with self._connect() as database:
            return display(database, find_sentence(database, sentence), annotator_name(annotator), analysis).nodes()

    def history(self, sentence: str, *, annotator: str | None = None) -> pa.Table:
        """All the work ever done on a sentence, oldest first: by `annotator`, or by everyone."""
        with self._connect() as database:
            return database.query(
                "history", sentence=find_sentence(database, sentence).sentence_id, annotator=annotator
            )

    def discriminants(
        self, sentence: str, *, all: bool = False, order: str = "learned", annotator: str | None = None
    ) -> pa.Table:
        """The discriminants that the annotator's decisions leave open, in the order of asking.

        Of dependency paths that are true of the same analyses only the shortest is given, unless `all` are wanted.
        `order` is learned (from the kinds that people choose), plain, or uncertain (by the model).
        """
        with self._desk(sentence, annotator) as desk:
            return desk.discriminants(all, order)

    def decide(
        self,
        sentence: str,
        *,
        yes: Iterable[int] = (),
        no: Iterable[int] = (),
        annotator: str | None = None,
        seconds: float | None = None,
    ) -> pa.Table:
        """Answer discriminants, by id. Raises `ConflictError` if no analysis would remain; blazes give way."""
        with self._desk(sentence, annotator, write=True, seconds=seconds) as desk:
            return desk.decide(list(yes), list(no))

    def accept(
        self,
        sentence: str,
        *,
        analyses: Iterable[int] = (),
        suggested: bool = False,
        best: bool = False,
        confidence: int | None = None,
        comment: str | None = None,
        annotator: str | None = None,
        seconds: float | None = None,
    ) -> pa.Table:
        """Accept all the analyses that remain, or those that `analyses` picks, from 1.

        Or accept what replay `suggested`, or the `best` that remains by the model, with decisions that single it out.
        """
        picked = list(analyses)
        if picked and suggested:
            raise UsageError("accept either the suggestion or analyses by number")
        if best and (picked or suggested):
            raise UsageError("accept either the best analysis or another")
        with self._desk(sentence, annotator, write=True, seconds=seconds) as desk:
            if best:
                return desk.accept_best(confidence, comment)
            return desk.accept_suggested(confidence, comment) if suggested else desk.accept(picked, confidence, comment)

    def reject(
        self,
        sentence: str,
        *,
        confidence: int | None = None,
        comment: str | None = None,
        annotator: str | None = None,
        seconds: float | None = None,
    ) -> pa.Table:
        """Say that no analysis is right."""
        with self._desk(sentence, annotator, write=True, seconds=seconds) as desk:
            return desk.reject(confidence, comment)

    def editable(
        self, sentence: str, *, analysis: int | None = None, anyone: bool = False, annotator: str | None = None
    ) -> Editable:
        """The `text` to correct, and a `suffix` for its file.

        It is the annotator's accepted analysis (or `anyone`'s), else the first that remains, or the one picked, from 1.
        """
        from tbstore.annotation.editing import editable

        with self._connect() as database:
            return editable(database, find_sentence(database, sentence), annotator_name(annotator), analysis, anyone)

    def edit(
        self,
        sentence: str,
        text: str,
        *,
        source: str = "the correction",
        confidence: int | None = None,
        comment: str | None = None,
        annotator: str | None = None,
        seconds: float | None = None,
    ) -> pa.Table:
        """Accept a corrected analysis. Raises `InputError`, naming `source`, unless it is well formed and fits."""
        with self._desk(sentence, annotator, write=True, seconds=seconds) as desk:
            return desk.edit(text, source, confidence, comment)

    def undo(
        self,
        sentence: str,
        *,
        entries: Iterable[int] = (),
        all: bool = False,
        annotator: str | None = None,
        seconds: float | None = None,
    ) -> pa.Table:
        """Take back the annotator's last step, or these `entries` of the history, or `all` their work.

        Naming the entry of a blaze lifts it, for this annotator alone.
        """
        with self._desk(sentence, annotator, write=True, seconds=seconds) as desk:
            return desk.undo(list(entries), all)

    @contextmanager
    def _desk(
        self, sentence: str, annotator: str | None, write: bool = False, seconds: float | None = None
    ) -> Iterator[SentenceAnnotator]:
        from tbstore.annotation.deciding import SentenceAnnotator

        with self._connect(write) as database:
            yield SentenceAnnotator(
                database, find_sentence(database, sentence), annotator_name(annotator), notify, seconds
            )
