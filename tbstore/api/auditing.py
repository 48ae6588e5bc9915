"""Agreement between annotators, and rulings where they differ."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from numbers import Integral
from pathlib import Path
from typing import TYPE_CHECKING

from tbstore.api.base import AnyPath, Base, annotator_name, as_names, notify
from tbstore.errors import UsageError
from tbstore.store.macro_calls import limited
from tbstore.store.matching import check_match
from tbstore.store.sentences import find_sentence

if TYPE_CHECKING:
    import pyarrow as pa

    from tbstore.annotation.adjudicating import Adjudication, Dispute
    from tbstore.evaluation.agreement import Audit


class Auditing(Base):
    def agreement(
        self,
        versions: str | Iterable[str],
        *,
        by: str | None = None,
        bootstrap: int = 0,
        seed: int = 0,
        match: str = "text",
    ) -> pa.Table:
        """A row for each pair of annotators who have judged the same sentences.

        Args:
            versions: The version that holds the work, or several that are copies of each other.
            by: Give a row for each `corpus`, `length`, `ambiguity` or `week` too.
            bootstrap: The number of samples for 95% intervals. With 0 there are none.
            seed: The seed of the bootstrap.
            match: `text`, or `key` to pair by corpus and key the sentences whose texts were edited.

        Example:
            >>> store.agreement(["1.0", "1.0-b"]).select(["annotator_a", "annotator_b", "n_sentences"]).to_pylist()
            [{'annotator_a': 'a', 'annotator_b': 'b', 'n_sentences': 28}]
        """
        from tbstore.evaluation.agreement import check_aspect, check_bootstrap

        check_aspect(by)
        check_bootstrap(bootstrap, seed)
        with self._audit(versions, match) as audit:
            return audit.pairs(by, bootstrap, seed)

    def agreement_alpha(
        self, versions: str | Iterable[str], *, bootstrap: int = 0, seed: int = 0, match: str = "text"
    ) -> pa.Table:
        """Krippendorff's alpha among all the annotators: a row for their analyses, and one for their verdicts.

        Args:
            versions: The version that holds the work, or several that are copies of each other.
            bootstrap: The number of samples for 95% intervals. With 0 there are none.
            seed: The seed of the bootstrap.
            match: `text`, or `key` to pair by corpus and key the sentences whose texts were edited.

        Example:
            >>> store.agreement_alpha(["1.0", "1.0-b", "1.0-c"])["n_annotators"].to_pylist()
            [3, 3]
        """
        from tbstore.evaluation.agreement import check_bootstrap

        check_bootstrap(bootstrap, seed)
        with self._audit(versions, match) as audit:
            return audit.alpha(bootstrap, seed)

    def agreement_details(self, versions: str | Iterable[str], of: str, *, match: str = "text") -> pa.Table:
        """The rows behind the figures of `agreement`.

        Args:
            versions: The version that holds the work, or several that are copies of each other.
            of: `sentences`, or the `labels` or `discriminants` on which people part.
            match: `text`, or `key` to pair by corpus and key the sentences whose texts were edited.

        Example:
            >>> store.agreement_details(["1.0", "1.0-b"], "sentences").num_rows
            28
        """
        from tbstore.evaluation.agreement import check_details

        check_details(of)
        with self._audit(versions, match) as audit:
            return audit.details(of)

    def explain_agreement(
        self,
        versions: str | Iterable[str],
        *,
        by: str | None = None,
        alpha: bool = False,
        details: str | None = None,
        limit: int | None = None,
        match: str = "text",
    ) -> str:
        """The query that `agreement` runs. No query gives the intervals of a bootstrap.

        Args:
            versions: The version that holds the work, or several that are copies of each other.
            by: As for `agreement`.
            alpha: Give the query of `agreement_alpha` instead.
            details: Give that of `agreement_details` instead, for `sentences`, `labels` or `discriminants`.
            limit: At most this many rows; 0 is all.
            match: `text`, or `key` to pair by corpus and key the sentences whose texts were edited.

        Example:
            >>> store.explain_agreement(["1.0", "1.0-b"], by="length")
            "FROM agreement_by(['1.0', '1.0-b'], 'length')"
        """
        from tbstore.evaluation.agreement import check_aspect, check_details

        if sum(map(bool, (by, alpha, details))) > 1:
            raise UsageError("give only one of --by, --alpha and --details")
        check_aspect(by)
        if details is not None:
            check_details(details)
        with self._audit(versions, match) as audit:
            return limited(audit.query(by, alpha, details), limit)

    def agreement_report(
        self,
        versions: str | Iterable[str],
        out: AnyPath,
        *,
        bootstrap: int = 1000,
        seed: int = 0,
        force: bool = False,
        match: str = "text",
    ) -> None:
        """Write all the figures of agreement, with plots, as one HTML page.

        Args:
            versions: The version that holds the work, or several that are copies of each other.
            out: The file to write, whose name ends in `.html`. An earlier report is replaced.
            bootstrap: The number of samples for 95% intervals. With 0 there are none.
            seed: The seed of the bootstrap.
            force: Replace any other file too.
            match: `text`, or `key` to pair by corpus and key the sentences whose texts were edited.

        Example:
            >>> store.agreement_report(["1.0", "1.0-b"], "agreement.html", bootstrap=0)
        """
        from tbstore.evaluation.agreement import check_bootstrap
        from tbstore.evaluation.agreement_report import report_file, report_page

        check_bootstrap(bootstrap, seed)
        file = report_file(Path(out), self._absolute, force)
        with self._audit(versions, match) as audit:
            page = report_page(audit, bootstrap, seed)
        file.write_text(page)

    def disputes(self, versions: str | Iterable[str]) -> pa.Table:
        """A row for each sentence that is disputed or returned.

        Args:
            versions: A version, or several that are taken as copies of each other.

        Example:
            >>> "3" in store.disputes("1.0")["key"].to_pylist()
            True
        """
        from tbstore.annotation.adjudicating import disputes

        with self._connect() as database:
            return disputes(database, as_names(versions), notify)

    def dispute(self, sentence: str, *, versions: str | Iterable[str] = ()) -> Dispute:
        """A sentence's `text`, its `parties`, and the `discriminants` that separate their trees.

        Args:
            sentence: `VERSION:KEY`, or `VERSION:CORPUS/KEY`.
            versions: Versions that hold copies of the sentence, beyond those that the store knows of.

        Example:
            >>> store.dispute("1.0:3").text
            'Omar painted the house with the red door.'
        """
        with self._adjudication(sentence, versions) as adjudication:
            return adjudication.dispute()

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

        A ruling takes just one of: a party, answers, analyses, a text, or rejection.

        Args:
            sentence: `VERSION:KEY`, or `VERSION:CORPUS/KEY`.
            party: Rule for this annotator's verdict.
            yes: The ids of discriminants in `dispute` that hold.
            no: The ids of those that do not.
            analyses: Rule for these of all the sentence's analyses, counted from 1.
            text: Rule for this corrected analysis, in the form that `edit` takes.
            source: What messages call `text`, such as the name of its file.
            reject: Rule that no analysis is right.
            versions: Versions that hold copies of the sentence, beyond those that the store knows of.
            comment: A remark to keep with it.
            annotator: Who does it; by default `TBSTORE_ANNOTATOR`, or else the login name.

        Example:
            >>> set(store.rule("1.0:3", party="b", annotator="d")["standing"].to_pylist())
            {'ruled'}
        """
        yes, no, analyses = _numbers("yes", yes), _numbers("no", no), _numbers("analyses", analyses)
        who = annotator_name(annotator)
        if sum(map(bool, (party, yes or no, analyses, text is not None, reject))) != 1:
            raise UsageError("a ruling takes just one of: a party, answers, analyses, a text, or rejection")
        with self._adjudication(sentence, versions, write=True) as adjudication:
            if party:
                return adjudication.rule_for(party, who, comment)
            if text is not None:
                return adjudication.rule_by_text(text, source, who, comment)
            if yes or no:
                return adjudication.rule_by_answers(yes, no, who, comment)
            if analyses:
                return adjudication.rule_by_number(analyses, who, comment)
            return adjudication.rule([], who, comment)

    def confirm(
        self,
        sentence: str,
        *,
        party: str | None = None,
        versions: str | Iterable[str] = (),
        comment: str | None = None,
        annotator: str | None = None,
    ) -> pa.Table:
        """Confirm someone else's verdict, and give the sentence's rows of `gold`. It is no second opinion.

        Args:
            sentence: `VERSION:KEY`, or `VERSION:CORPUS/KEY`.
            party: Whose verdict is meant, if there are several.
            versions: Versions that hold copies of the sentence, beyond those that the store knows of.
            comment: A remark to keep with it.
            annotator: Who does it; by default `TBSTORE_ANNOTATOR`, or else the login name.

        Example:
            >>> set(store.confirm("1.0:1", annotator="d")["standing"].to_pylist())
            {'ruled'}
        """
        who = annotator_name(annotator)
        with self._adjudication(sentence, versions, write=True) as adjudication:
            return adjudication.confirm(party, who, comment)

    def return_verdict(
        self,
        sentence: str,
        *,
        party: str | None = None,
        versions: str | Iterable[str] = (),
        comment: str | None = None,
        annotator: str | None = None,
    ) -> pa.Table:
        """Return someone else's verdict, and give the sentence's rows of `gold`.

        The sentence has no final analysis until they give another.

        Args:
            sentence: `VERSION:KEY`, or `VERSION:CORPUS/KEY`.
            party: Whose verdict is meant, if there are several.
            versions: Versions that hold copies of the sentence, beyond those that the store knows of.
            comment: A remark to keep with it.
            annotator: Who does it; by default `TBSTORE_ANNOTATOR`, or else the login name.

        Example:
            >>> gold = store.return_verdict("1.0:2", party="a", comment="see the guidelines", annotator="d")
            >>> set(gold["standing"].to_pylist())
            {'returned'}
        """
        who = annotator_name(annotator)
        with self._adjudication(sentence, versions, write=True) as adjudication:
            return adjudication.give_back(party, who, comment)

    def withdraw_ruling(
        self, sentence: str, *, versions: str | Iterable[str] = (), annotator: str | None = None
    ) -> pa.Table:
        """Take back a ruling, confirmation or return in every copy, and give the sentence's rows of `gold`.

        Args:
            sentence: `VERSION:KEY`, or `VERSION:CORPUS/KEY`.
            versions: Versions that hold copies of the sentence, beyond those that the store knows of.
            annotator: Whose it is; by default `TBSTORE_ANNOTATOR`, or else the login name.

        Example:
            >>> _ = store.rule("1.0:3", party="b", annotator="d")
            >>> set(store.withdraw_ruling("1.0:3", annotator="d")["standing"].to_pylist())
            {'disputed'}
        """
        who = annotator_name(annotator)
        with self._adjudication(sentence, versions, write=True) as adjudication:
            return adjudication.withdraw(who)

    @contextmanager
    def _adjudication(
        self, sentence: str, versions: str | Iterable[str], write: bool = False
    ) -> Iterator[Adjudication]:
        from tbstore.annotation.adjudicating import Adjudication

        with self._connect(write) as database:
            yield Adjudication(database, find_sentence(database, sentence), as_names(versions), notify)

    @contextmanager
    def _audit(self, versions: str | Iterable[str], match: str) -> Iterator[Audit]:
        from tbstore.evaluation.agreement import Audit

        check_match(match)
        with self._connect() as database:
            yield Audit(database, as_names(versions), notify, match)


def _numbers(name: str, given: Iterable[int]) -> list[int]:
    """A string is refused, since "12" would be taken for 1 and 2."""
    numbers: list[object] = list(given) if isinstance(given, Iterable) and not isinstance(given, bytes) else [None]
    if not all(isinstance(each, Integral) for each in numbers):
        raise UsageError(f"{name} takes a list of whole numbers, such as [1, 2], and not {given!r}")
    return [int(each) for each in numbers if isinstance(each, Integral)]
