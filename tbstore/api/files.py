"""Getting sentences in and out, and looking after the store."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING, TextIO

from tbstore.api.base import AnyPath, Base, annotator_name, notify
from tbstore.errors import UsageError
from tbstore.store.sentences import check_version

if TYPE_CHECKING:
    import pyarrow as pa


class Files(Base):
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
        from tbstore.annotation.conflicting_blazes import lift_conflicting_blazes
        from tbstore.banks.layout import is_bank
        from tbstore.importing.import_files import ImportRequest, import_files
        from tbstore.ranking.models import rank_sentences

        listed = [Path(paths)] if isinstance(paths, str | os.PathLike) else [Path(path) for path in paths]
        if format == "parquet" or any(map(is_bank, listed)):
            from tbstore.importing.banks import import_banks

            if not listed or any(
                (corpus, grammar, annotator, nbest, outcome, encoding, format not in (None, "parquet"))
            ):
                raise UsageError("a bank is imported as it is, with no option but the version")
            with self._connect(write=True) as database:
                return import_banks(database, listed, version, notify)
        if version is None:
            raise UsageError("name the version to import as: --as VERSION")
        person = None if annotator is None else annotator_name(annotator)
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
            summary = import_files(database, request, notify, progress or (lambda _: None))
            lift_conflicting_blazes(database, version)
            rank_sentences(database, version, notify)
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

        person = None if annotator is None else annotator_name(annotator)
        with self._connect() as database:
            return export(database, version, out, to, person, thin, force, store=self._absolute, notify=notify)

    def drop(self, version: str, *, force: bool = False) -> None:
        """Remove a version. One that holds decisions or verdicts takes `force`."""
        from tbstore.store.drop import drop_version

        with self._connect(write=True) as database:
            drop_version(database, version, force)

    def check(self) -> pa.Table:
        """Read the whole store and test its invariants. A row for each fault, so none if all is well."""
        from tbstore.store.check import check

        with self._connect() as database:
            return check(database)

    def backup(self, out: AnyPath, *, force: bool = False) -> None:
        """Write a consistent copy, even while others work. Replacing a file takes `force`."""
        from tbstore.store.backup import back_up

        back_up(self._absolute, Path(out), force, notify)

    def status(self, version: str | None = None, *, annotator: str | None = None) -> pa.Table:
        """A row for each corpus, with the progress of `annotator`, or of everyone together."""
        with self._connect() as database:
            if version is not None:
                check_version(database, version, may_be_empty=True)
            return database.query("status", version=version, annotator=annotator)
