"""The library: a `Store`, whose methods are the commands. Rows come back as Arrow tables.

Modules are imported by the methods that need them, so that a small command starts quickly.
"""

from __future__ import annotations

import getpass
import logging
import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Self, TextIO

from tbstore.banks.opening import Engine, connect
from tbstore.errors import Error
from tbstore.store import opening
from tbstore.store.database import Database
from tbstore.store.sentences import check_version, find_sentence

if TYPE_CHECKING:
    import pyarrow as pa

    from tbstore.annotation.adjudicating import Bench, Dispute
    from tbstore.annotation.deciding import Desk
    from tbstore.annotation.editing import Editable
    from tbstore.measures.agreement import Audit

AnyPath = str | os.PathLike[str]

_notify = logging.getLogger("tbstore").warning


def open(
    path: AnyPath = "treebank.duckdb",
    *,
    create: bool = False,
    read_only: bool = False,
    memory_limit: str | None = None,
    spark: str | None = None,
) -> Store:
    """Open the store at `path`, or the bank: a folder of Parquet. With `create`, make a store if nothing is there.

    Past `memory_limit`, such as 4GB, work spills to disk. `spark` is a master or a Spark Connect address, for a bank.
    """
    engine = Engine(memory_limit, spark)
    engine.check(Path(path))
    if Path(path).is_dir():
        from tbstore.banks.layout import read_bank

        read_bank(Path(path))
        bank = Store(Path(path), True, engine)
        for name in dir(Store):
            if not name.startswith("_") and (refusal := engine.refusal(name, Path(path))):
                setattr(bank, name, partial(_refuse, refusal))
        return bank
    if create and not read_only and not Path(path).exists():
        opening.create(Path(path), _notify)
    opening.check_header(Path(path))
    return Store(Path(path), read_only, engine)


def _refuse(refusal: Error, /, *_: object, **__: object) -> None:
    raise refusal


class Store:
    """A treebank store; `tbstore.open` gives one.

    The file is held only during a call, so a notebook and the command line can work side by side. Each call that
    writes is one transaction. Warnings go to the logger `tbstore`. A sentence is named `VERSION:KEY` or
    `VERSION:CORPUS/KEY`; `annotator` defaults to `TBSTORE_ANNOTATOR`, or else the login name. `seconds` is the time
    that a person spent on a step, for the view `effort`.
    """

    def __init__(self, path: Path, read_only: bool, engine: Engine | None = None) -> None:
        self.path = path
        self._absolute = path.absolute()
        self._read_only = read_only
        self._engine = engine

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Nothing is held between calls, so this is optional."""

    @contextmanager
    def keep_open(self) -> Iterator[Self]:
        """Hold the file between calls, which makes many small ones faster and lets threads read side by side.

        Another tbstore process still gets the file when it asks. Other DuckDB clients get it after an idle minute.
        """
        with opening.keep_open(self._absolute, write=not self._read_only, notify=_notify):
            yield self

    def import_files(
        self,
        paths: AnyPath | Iterable[AnyPath],
        version: str | None = None,
        *,
        corpus: str | None = None,
        format: str | None = None,
        grammar: AnyPath | None = None,
        annotator: str | None = None,
        nbest: bool = False,
        outcome: str | None = None,
        encoding: str | None = None,
        skip_bad: bool = False,
        progress: Callable[[float], None] | None = None,
    ) -> pa.Table:
        """Import files and folders as `version`. A row for each corpus. `progress` is told the share that is done.

        With `skip_bad`, broken records are logged and left out, and counted in a further column, `n_skipped`.
        A bank needs no `version`: all of its own are imported, under their names.
        """
        from tbstore.annotation.overriding import give_way
        from tbstore.banks.layout import is_bank
        from tbstore.ranking.models import rank_sentences
        from tbstore.store.importing import ImportRequest, import_files

        listed = [Path(paths)] if isinstance(paths, str | os.PathLike) else [Path(path) for path in paths]
        if format == "parquet" or any(map(is_bank, listed)):
            from tbstore.banks.importing import import_banks

            if not listed or any(
                (corpus, grammar, annotator, nbest, outcome, encoding, format not in (None, "parquet"))
            ):
                raise Error("a bank is imported as it is, with no option but the version")
            with self._connect(write=True) as database:
                return import_banks(database, listed, version, _notify)
        if version is None:
            raise Error("name the version to import as: --as VERSION")
        person = None if annotator is None else _who(annotator)
        request = ImportRequest(
            listed,
            version,
            corpus,
            format,
            Path(grammar) if grammar else None,
            person,
            encoding,
            nbest,
            outcome,
            skip_bad,
        )
        with self._connect(write=True, with_views=False) as database:  # the loader installs them
            summary = import_files(database, request, _notify, progress or (lambda _: None))
            give_way(database, version)
            rank_sentences(database, version, _notify)
            return summary

    def export(
        self,
        version: str,
        out: AnyPath | TextIO,
        to: str,
        *,
        annotator: str | None = None,
        thin: bool = False,
        force: bool = False,
    ) -> pa.Table:
        """Write a version in the format `to`, with the work of `annotator` or of everyone. A row for each corpus."""
        from tbstore.exporting.export import export

        person = None if annotator is None else _who(annotator)
        with self._connect() as database:
            return export(database, version, out, to, person, thin, force, store=self._absolute, notify=_notify)

    def drop(self, version: str, *, force: bool = False) -> None:
        """Remove a version. One that holds decisions or verdicts takes `force`."""
        from tbstore.store.dropping import drop_version

        with self._connect(write=True) as database:
            drop_version(database, version, force)

    def check(self) -> pa.Table:
        """Read the whole store and test its invariants. A row for each fault, so none if all is well."""
        from tbstore.store.checking import check

        with self._connect() as database:
            return check(database)

    def backup(self, out: AnyPath, *, force: bool = False) -> None:
        """Write a consistent copy, even while others work. Replacing a file takes `force`."""
        from tbstore.store.backing_up import back_up

        back_up(self._absolute, Path(out), force, _notify)

    def status(self, version: str | None = None, *, annotator: str | None = None) -> pa.Table:
        """A row for each corpus, with the progress of `annotator`, or of everyone together."""
        with self._connect() as database:
            if version is not None:
                check_version(database, version, may_be_empty=True)
            return database.query("status", version=version, annotator=annotator)

    def sql(self, query: str, parameters: Sequence[object] | Mapping[str, object] | None = None) -> pa.Table:
        """Run one query, which may only read. Contexts come as strings of 0 and 1."""
        from tbstore.store.user_sql import as_arrow, run_query

        with self._connect() as database:
            return as_arrow(run_query(database, query, parameters))

    def query(
        self,
        name: AnyPath | None = None,
        parameters: Mapping[str, object] | None = None,
        *,
        folder: AnyPath | None = None,
        encoding: str | None = None,
    ) -> pa.Table:
        """Run a saved query, by name or path; with no name, list them. `folder` defaults to `TBSTORE_QUERIES`."""
        import pyarrow as pa

        from tbstore.search import saved
        from tbstore.store.user_sql import as_arrow

        own = Path(folder) if folder else None
        if name is None:
            return pa.Table.from_pylist([query.listed() for query in saved.all_queries(own, _notify)])
        with self._connect() as database:
            return as_arrow(saved.run(database, saved.find(os.fspath(name), own, encoding), parameters or {}))

    def select(self, query: str, version: str) -> pa.Table:
        """Run a TSQL query over each profile of `version`."""
        from tbstore.search.tsql.running import select

        with self._connect() as database:
            return select(database, query, version, _notify).to_arrow_table()

    def explain_select(self, query: str, version: str) -> str:
        """The SQL that `select` runs."""
        from tbstore.search.tsql.running import explain

        with self._connect() as database:
            return explain(database, query, version, _notify)

    def search(
        self,
        pattern: str,
        version: str,
        *,
        scope: str = "best",
        annotator: str | None = None,
        where: str | None = None,
        count: bool = False,
        group_by: str | Iterable[str] = (),
        tree: bool = False,
        limit: int | None = None,
        offset: int = 0,
    ) -> pa.Table:
        """A row for each node that the pattern's first node matches; or their `count`, or a table of frequencies.

        `scope` is accepted, best or all. Without `annotator`, everyone's verdicts count. `where` is a condition in SQL
        on the view `sentences`. `group_by` takes `NAME.FIELD`. `tree` adds a drawing of each match's tree.
        """
        from tbstore.search.patterns.running import Request, Search

        request = Request(pattern, version, scope, annotator, where, count, group_by, limit, offset)
        with self._connect() as database:
            return Search(database, request).run(tree, _notify)

    def explain_search(
        self,
        pattern: str,
        version: str,
        *,
        scope: str = "best",
        annotator: str | None = None,
        where: str | None = None,
        count: bool = False,
        group_by: str | Iterable[str] = (),
        limit: int | None = None,
        offset: int = 0,
        dialect: str = "duckdb",
    ) -> str:
        """The SQL that `search` would run, over the public views. `dialect` is one of sqlglot's."""
        from tbstore.search.patterns.running import Request, Search

        request = Request(pattern, version, scope, annotator, where, count, group_by, limit, offset)
        with self._connect() as database:
            return Search(database, request).sql(dialect)

    def show(
        self, sentence: str, *, analysis: int | None = None, semantics: bool = False, annotator: str | None = None
    ) -> str:
        """The sentence's state and its tree, as text. `analysis` picks among those that remain, from 1."""
        from tbstore.annotation.showing import display

        with self._connect() as database:
            return display(database, find_sentence(database, sentence), _who(annotator), analysis).text(semantics)

    def tree(self, sentence: str, *, analysis: int | None = None, annotator: str | None = None) -> pa.Table:
        """What `show` draws, with a row for each node."""
        from tbstore.annotation.showing import display

        with self._connect() as database:
            return display(database, find_sentence(database, sentence), _who(annotator), analysis).nodes()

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
            raise Error("accept either the suggestion or analyses by number")
        if best and (picked or suggested):
            raise Error("accept either the best analysis or another")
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
            return editable(database, find_sentence(database, sentence), _who(annotator), analysis, anyone)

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
        from tbstore.blazing.running import Request, TagSource, blaze

        tagging = (Path(markers) if markers else None, threshold, TagSource.of(tags, tags_from, encoding))
        structure = (brackets_from, dependencies_from, [labels] if isinstance(labels, str) else list(labels))
        with self._connect(write=not dry_run) as database:
            return blaze(database, Request(target, *tagging, *structure, dry_run, details), _notify)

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
        from tbstore.blazing.running import TagSource, learn

        source, file = TagSource.of(tags, tags_from, encoding), Path(out) if out else None
        with self._connect() as database:
            return learn(database, version, file, source, min_count, min_precision, _notify)

    def blazes(self, sentence: str, *, annotator: str | None = None) -> pa.Table:
        """The blazes that hold for the annotator on a sentence. `undo` lifts one, given its `entry_id`."""
        with self._connect() as database:
            id = find_sentence(database, sentence).sentence_id
            return database.query("own_blazes", sentence=id, annotator=_who(annotator))

    def lift_blazes(self, target: str, *, annotator: str | None = None) -> pa.Table:
        """Take the blazes of a version or a sentence away: for `annotator`, or else for everyone."""
        from tbstore.blazing.running import lift

        with self._connect(write=True) as database:
            return lift(database, target, None if annotator is None else _who(annotator))

    def replay(
        self,
        old: str,
        new: str,
        *,
        dry_run: bool = False,
        strict: bool = False,
        accept_old: bool = False,
        manual_only: bool = False,
        renames: Mapping[str, str] | AnyPath | None = None,
        encoding: str | None = None,
    ) -> pa.Table:
        """Carry each annotator's work from version `old` to `new`. A row for each sentence and annotator.

        `renames` maps old names to new ones, or is a file that does.
        """
        from tbstore.annotation.replay import ReplayRequest, replay
        from tbstore.formats.renames import read_renames

        names = read_renames(Path(renames), encoding) if isinstance(renames, str | os.PathLike) else renames or {}
        with self._connect(write=not dry_run) as database:
            return replay(database, ReplayRequest(old, new, dry_run, strict, accept_old, manual_only, names), _notify)

    def rank(
        self, version: str, *, train_on: str | Iterable[str] = (), variance: float = 1.0, annotator: str | None = None
    ) -> pa.Table:
        """Train and keep a model for `version` and later ones, on what `annotator` or anyone accepts. One row.

        It learns from the versions `train_on`, or else from this one. `variance` is that of the prior on the weights.
        """
        from tbstore.ranking.running import Request, rank

        with self._connect(write=True) as database:
            return rank(database, Request(version, train_on, annotator, variance))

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
        from tbstore.ranking.running import Request, evaluate

        with self._connect() as database:
            return evaluate(database, Request(version, train_on, annotator, variance), folds)

    def forget_model(self, version: str) -> None:
        """Remove the model that `rank` trained for a version."""
        from tbstore.ranking.running import forget

        with self._connect(write=True) as database:
            forget(database, version)

    def likely_renames(self, old: str, new: str) -> pa.Table:
        """Names in the accepted trees of `old` that `new` lacks, each with the new name that took its places."""
        with self._connect() as database:
            for version in (old, new):
                check_version(database, version)
            return database.table("FROM likely_renames(?, ?)", [old, new])

    def diff(self, old: str, new: str) -> pa.Table:
        """How version `new` differs from `old`: a row for each kind of change, with its number of sentences."""
        from tbstore.measures import diff

        with self._connect() as database:
            return diff.summary(database, old, new, _notify)

    def diff_sentences(self, old: str, new: str, changes: str | Iterable[str] | None = None) -> pa.Table:
        """A row for each sentence and each change to it: of all kinds, or of those that `changes` names."""
        from tbstore.measures import diff

        with self._connect() as database:
            return diff.sentences(database, old, new, [changes] if isinstance(changes, str) else changes, _notify)

    def diff_labels(self, old: str, new: str) -> pa.Table:
        """A row for each rule, type or other label whose use shifted, the largest shift first."""
        from tbstore.measures import diff

        with self._connect() as database:
            return diff.labels(database, old, new, _notify)

    def diff_label_sentences(self, old: str, new: str, label: str) -> pa.Table:
        """A row for each sentence in which the use of `label` shifted."""
        from tbstore.measures import diff

        with self._connect() as database:
            return diff.label_sentences(database, old, new, label, _notify)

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
        from tbstore.measures.agreement_report import write_report

        with self._audit(versions) as audit:
            write_report(audit, Path(out), bootstrap, seed)

    def disputes(self, versions: str | Iterable[str]) -> pa.Table:
        """A row for each sentence that is disputed or returned. The versions are taken as copies of each other."""
        from tbstore.annotation.adjudicating import disputes

        with self._connect() as database:
            return disputes(database, _names(versions), _notify)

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
        yes, no, analyses, who = list(yes), list(no), list(analyses), _who(annotator)
        if sum(map(bool, (party, yes or no, analyses, text is not None, reject))) != 1:
            raise Error("a ruling takes just one of: a party, answers, analyses, a text, or rejection")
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
            return bench.confirm(party, _who(annotator), comment)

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
            return bench.give_back(party, _who(annotator), comment)

    def withdraw_ruling(
        self, sentence: str, *, versions: str | Iterable[str] = (), annotator: str | None = None
    ) -> pa.Table:
        """Take back the annotator's ruling, confirmation or return, in every copy."""
        with self._bench(sentence, versions, write=True) as bench:
            return bench.withdraw(_who(annotator))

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
        from tbstore.measures import scores

        tests, scoring = scores.listed(test), scores.Scoring.of(params, layer, encoding)
        with self._connect() as database:
            scored = scores.sentences(database, gold, tests, scoring, same_tokens, max_length)
            return scores.totals(database, scored, gold, tests, scoring, _notify)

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
        from tbstore.measures import scores

        tests, scoring = scores.listed(test), scores.Scoring.of(params, layer, encoding)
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
        from tbstore.measures import grades, scores

        with self._connect() as database:
            graded = grades.grades(
                database, scores.listed(versions), pivot, scores.Scoring.of(params, layer, encoding), _notify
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
        from tbstore.measures import grades, scores

        named, scoring, file = (
            scores.listed(versions),
            scores.Scoring.of(params, layer, encoding),
            Path(plot) if plot else None,
        )
        with self._connect() as database:
            return grades.against_gold(database, named, gold, pivot, scored, thresholds, k, scoring, file, _notify)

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
        from tbstore.ensemble.running import Request, ensemble

        parser = (train_command, parse_command, udpipe_parser, udpipe_tagger)
        request = Request(train, test, name, samples, size, seed, *parser, jobs, Path(work) if work else None)
        return ensemble(lambda: self._connect(True), self._absolute, request, _notify, progress or (lambda _: None))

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
        from tbstore.mining.request import Request
        from tbstore.mining.running import mine

        counting = (unit, errors, timeouts, rejected)
        showing = (method, sort, fold, examples, since, Path(plot) if plot else None)
        request = Request(version, min_failures, limit, *counting, *showing)
        with self._connect() as database:
            return mine(database, request, _notify)

    @contextmanager
    def _connect(self, write: bool = False, with_views: bool = True) -> Iterator[Database]:
        if write and self._read_only:
            raise Error(f"{self.path} was opened for reading only")
        with connect(
            self._absolute, write=write, notify=_notify, engine=self._engine, with_views=with_views
        ) as database:
            yield database

    @contextmanager
    def _desk(
        self, sentence: str, annotator: str | None, write: bool = False, seconds: float | None = None
    ) -> Iterator[Desk]:
        from tbstore.annotation.deciding import Desk

        with self._connect(write) as database:
            yield Desk(database, find_sentence(database, sentence), _who(annotator), _notify, seconds)

    @contextmanager
    def _bench(self, sentence: str, versions: str | Iterable[str], write: bool = False) -> Iterator[Bench]:
        from tbstore.annotation.adjudicating import Bench

        with self._connect(write) as database:
            yield Bench(database, find_sentence(database, sentence), _names(versions), _notify)

    @contextmanager
    def _audit(self, versions: str | Iterable[str]) -> Iterator[Audit]:
        from tbstore.measures.agreement import Audit

        with self._connect() as database:
            yield Audit(database, _names(versions), _notify)


def _names(names: str | Iterable[str]) -> list[str]:
    return [names] if isinstance(names, str) else list(names)


def _who(annotator: str | None) -> str:
    try:
        name = (os.environ.get("TBSTORE_ANNOTATOR") or getpass.getuser()) if annotator is None else annotator
    except (KeyError, OSError):  # a container's user may have no name
        name = ""
    if not name.strip():
        raise Error("the annotator needs a name; give --annotator or set TBSTORE_ANNOTATOR")
    return name.strip()
