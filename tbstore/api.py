"""The library: a `Store`, whose methods are the commands. Rows come back as Arrow tables.

Modules are imported by the methods that need them, so that a small command starts quickly.
"""

from __future__ import annotations

import getpass
import logging
import os
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Self, TextIO

from tbstore.errors import Error
from tbstore.store import opening
from tbstore.store.database import Database
from tbstore.store.sentences import check_version, find_sentence

if TYPE_CHECKING:
    import pyarrow as pa

    from tbstore.annotation.deciding import Desk

AnyPath = str | os.PathLike[str]

_notify = logging.getLogger("tbstore").warning
# DuckDB lets a process open a file in one mode at a time, so threads take turns.
_turn = threading.RLock()


def open(path: AnyPath = "treebank.duckdb", *, create: bool = False, read_only: bool = False) -> Store:
    """Open the store at `path`. With `create`, make it if it is not there."""
    if create and not read_only and not Path(path).exists():
        opening.create(Path(path))
    opening.check_header(Path(path))
    return Store(Path(path), read_only)


class Store:
    """A treebank store; `tbstore.open` gives one.

    The file is held only during a call, so a notebook and the command line can work side by side. Each call that
    writes is one transaction. Warnings go to the logger `tbstore`. A sentence is named `VERSION:KEY` or
    `VERSION:CORPUS/KEY`; `annotator` defaults to `TBSTORE_ANNOTATOR`, or else the login name.
    """

    def __init__(self, path: Path, read_only: bool) -> None:
        self.path = path
        self._absolute = path.absolute()
        self._read_only = read_only

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Nothing is held between calls, so this is optional."""

    def import_files(
        self,
        paths: AnyPath | Iterable[AnyPath],
        version: str,
        *,
        corpus: str | None = None,
        format: str | None = None,
        grammar: AnyPath | None = None,
        annotator: str | None = None,
        nbest: bool = False,
        outcome: str | None = None,
        encoding: str | None = None,
        progress: Callable[[float], None] | None = None,
    ) -> pa.Table:
        """Import files and folders as `version`. A row for each corpus. `progress` is told the share that is done."""
        from tbstore.store.importing import ImportRequest, import_files

        listed = [Path(paths)] if isinstance(paths, str | os.PathLike) else [Path(path) for path in paths]
        person = None if annotator is None else _who(annotator)
        request = ImportRequest(
            listed, version, corpus, format, Path(grammar) if grammar else None, person, encoding, nbest, outcome
        )
        with self._connect(write=True) as database:
            return import_files(database, request, _notify, progress or (lambda _: None))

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

    def discriminants(self, sentence: str, *, all: bool = False, annotator: str | None = None) -> pa.Table:
        """The discriminants that the annotator's decisions leave open, in the order of asking.

        Of dependency paths that are true of the same analyses only the shortest is given, unless `all` are wanted.
        """
        with self._desk(sentence, annotator) as desk:
            return desk.discriminants(all)

    def decide(
        self, sentence: str, *, yes: Iterable[int] = (), no: Iterable[int] = (), annotator: str | None = None
    ) -> pa.Table:
        """Answer discriminants, by id. Raises `ConflictError` if no analysis would remain."""
        with self._desk(sentence, annotator, write=True) as desk:
            return desk.decide(list(yes), list(no))

    def accept(
        self,
        sentence: str,
        *,
        analyses: Iterable[int] = (),
        suggested: bool = False,
        confidence: int | None = None,
        comment: str | None = None,
        annotator: str | None = None,
    ) -> pa.Table:
        """Accept all the analyses that remain, or those that `analyses` picks, from 1, or replay's suggestion."""
        picked = list(analyses)
        if picked and suggested:
            raise Error("accept either the suggestion or analyses by number")
        with self._desk(sentence, annotator, write=True) as desk:
            return desk.accept_suggested(confidence, comment) if suggested else desk.accept(picked, confidence, comment)

    def reject(
        self, sentence: str, *, confidence: int | None = None, comment: str | None = None, annotator: str | None = None
    ) -> pa.Table:
        """Say that no analysis is right."""
        with self._desk(sentence, annotator, write=True) as desk:
            return desk.reject(confidence, comment)

    def undo(
        self, sentence: str, *, entries: Iterable[int] = (), all: bool = False, annotator: str | None = None
    ) -> pa.Table:
        """Take back the annotator's last step, or these `entries` of the history, or `all` their work."""
        with self._desk(sentence, annotator, write=True) as desk:
            return desk.undo(list(entries), all)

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
    ) -> pa.Table:
        """Carry each annotator's work from version `old` to `new`. A row for each sentence and annotator.

        `renames` maps old names to new ones, or is a file that does.
        """
        from tbstore.annotation.replay import ReplayRequest, replay
        from tbstore.formats.renames import read_renames

        names = read_renames(Path(renames)) if isinstance(renames, str | os.PathLike) else renames or {}
        with self._connect(write=not dry_run) as database:
            return replay(database, ReplayRequest(old, new, dry_run, strict, accept_old, manual_only, names), _notify)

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

    def agreement(self, versions: str | Iterable[str]) -> pa.Table:
        """A row for each pair of annotators who have judged the same sentences."""
        from tbstore.measures.agreement import agreement

        with self._connect() as database:
            return agreement(database, [versions] if isinstance(versions, str) else list(versions), _notify)

    @contextmanager
    def _connect(self, write: bool = False) -> Iterator[Database]:
        if write and self._read_only:
            raise Error(f"{self.path} was opened for reading only")
        with _turn, opening.connect(self._absolute, write=write, notify=_notify) as database:
            yield database

    @contextmanager
    def _desk(self, sentence: str, annotator: str | None, write: bool = False) -> Iterator[Desk]:
        from tbstore.annotation.deciding import Desk

        with self._connect(write) as database:
            yield Desk(database, find_sentence(database, sentence), _who(annotator), _notify)


def _who(annotator: str | None) -> str:
    try:
        name = (os.environ.get("TBSTORE_ANNOTATOR") or getpass.getuser()) if annotator is None else annotator
    except (KeyError, OSError):  # a container's user may have no name
        name = ""
    if not name.strip():
        raise Error("the annotator needs a name; give --annotator or set TBSTORE_ANNOTATOR")
    return name.strip()
