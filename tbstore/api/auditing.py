"""Agreement between annotators, and rulings where they differ."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from tbstore.api.base import AnyPath, Base, annotator_name, as_names, notify
from tbstore.errors import UsageError
from tbstore.store.sentences import find_sentence

if TYPE_CHECKING:
    import pyarrow as pa

    from tbstore.annotation.adjudicating import Adjudication, Dispute
    from tbstore.evaluation.agreement import Audit


class Auditing(Base):
    def agreement(
        self, versions: str | Iterable[str], *, by: str | None = None, bootstrap: int = 0, seed: int = 0
    ) -> pa.Table:
        """A row for each pair of annotators who have judged the same sentences.

        `by` is corpus, length, ambiguity or week. `bootstrap` is the number of samples for 95% intervals.
        """
        with self._audit(versions) as audit:
            return audit.pairs(by, bootstrap, seed)

    def agreement_alpha(self, versions: str | Iterable[str], *, bootstrap: int = 0, seed: int = 0) -> pa.Table:
        """Krippendorff's alpha among all the annotators: a row for their analyses, and one for their verdicts."""
        with self._audit(versions) as audit:
            return audit.alpha(bootstrap, seed)

    def agreement_details(self, versions: str | Iterable[str], of: str) -> pa.Table:
        """The rows behind the figures: `of` sentences, or of the labels or discriminants on which people part."""
        with self._audit(versions) as audit:
            return audit.details(of)

    def agreement_report(
        self, versions: str | Iterable[str], out: AnyPath, *, bootstrap: int = 1000, seed: int = 0
    ) -> None:
        """Write all the figures, with plots, as one HTML page."""
        from tbstore.evaluation.agreement_report import write_report

        with self._audit(versions) as audit:
            write_report(audit, Path(out), bootstrap, seed)

    def disputes(self, versions: str | Iterable[str]) -> pa.Table:
        """A row for each sentence that is disputed or returned. The versions are taken as copies of each other."""
        from tbstore.annotation.adjudicating import disputes

        with self._connect() as database:
            return disputes(database, as_names(versions), notify)

    def dispute(self, sentence: str, *, versions: str | Iterable[str] = ()) -> Dispute:
        """A sentence's `text`, its `parties`, and the `discriminants` that separate their trees.

        Here and in rulings, `versions` are copies beyond those that the store knows of.
        """
        with self._bench(sentence, versions) as bench:
            return bench.dispute()

    def rule(
        self,
        sentence: str,
        *,
        party: str | None = None,
        yes: Iterable[int] = (),
        no: Iterable[int] = (),
        analyses: Iterable[int] = (),
        text: str | None = None,
        source: str = "the correction",
        reject: bool = False,
        versions: str | Iterable[str] = (),
        comment: str | None = None,
        annotator: str | None = None,
    ) -> pa.Table:
        """Record a ruling, and give the sentence's rows of `gold`.

        It is for a `party`; or by answers to the ids of `dispute`; or for some of all the `analyses`, from 1; or for a
        corrected `text`; or to `reject`.
        """
        yes, no, analyses, who = list(yes), list(no), list(analyses), annotator_name(annotator)
        if sum(map(bool, (party, yes or no, analyses, text is not None, reject))) != 1:
            raise UsageError("a ruling takes just one of: a party, answers, analyses, a text, or rejection")
        with self._bench(sentence, versions, write=True) as bench:
            if party:
                return bench.rule_for(party, who, comment)
            if text is not None:
                return bench.rule_by_text(text, source, who, comment)
            if yes or no:
                return bench.rule_by_answers(yes, no, who, comment)
            return bench.rule_by_number(analyses, who, comment) if analyses else bench.rule([], who, comment)

    def confirm(
        self,
        sentence: str,
        *,
        party: str | None = None,
        versions: str | Iterable[str] = (),
        comment: str | None = None,
        annotator: str | None = None,
    ) -> pa.Table:
        """Confirm someone else's verdict. This is a ruling for it, and no second opinion."""
        with self._bench(sentence, versions, write=True) as bench:
            return bench.confirm(party, annotator_name(annotator), comment)

    def return_verdict(
        self,
        sentence: str,
        *,
        party: str | None = None,
        versions: str | Iterable[str] = (),
        comment: str | None = None,
        annotator: str | None = None,
    ) -> pa.Table:
        """Return someone else's verdict. The sentence has no final analysis until they give another."""
        with self._bench(sentence, versions, write=True) as bench:
            return bench.give_back(party, annotator_name(annotator), comment)

    def withdraw_ruling(
        self, sentence: str, *, versions: str | Iterable[str] = (), annotator: str | None = None
    ) -> pa.Table:
        """Take back the annotator's ruling, confirmation or return, in every copy."""
        with self._bench(sentence, versions, write=True) as bench:
            return bench.withdraw(annotator_name(annotator))

    @contextmanager
    def _bench(self, sentence: str, versions: str | Iterable[str], write: bool = False) -> Iterator[Adjudication]:
        from tbstore.annotation.adjudicating import Adjudication

        with self._connect(write) as database:
            yield Adjudication(database, find_sentence(database, sentence), as_names(versions), notify)

    @contextmanager
    def _audit(self, versions: str | Iterable[str]) -> Iterator[Audit]:
        from tbstore.evaluation.agreement import Audit

        with self._connect() as database:
            yield Audit(database, as_names(versions), notify)
