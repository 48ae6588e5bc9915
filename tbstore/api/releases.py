"""From one version to the next: replay and diff."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from tbstore.api.base import AnyPath, Base, notify
from tbstore.store.sentences import check_version

if TYPE_CHECKING:
    import pyarrow as pa


class Releases(Base):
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
            return replay(database, ReplayRequest(old, new, dry_run, strict, accept_old, manual_only, names), notify)

    def likely_renames(self, old: str, new: str) -> pa.Table:
        """Names in the accepted trees of `old` that `new` lacks, each with the new name that took its places."""
        with self._connect() as database:
            for version in (old, new):
                check_version(database, version)
            return database.table("FROM likely_renames(?, ?)", [old, new])

    def diff(self, old: str, new: str) -> pa.Table:
        """How version `new` differs from `old`: a row for each kind of change, with its number of sentences."""
        from tbstore.evaluation import diff

        with self._connect() as database:
            return diff.summary(database, old, new, notify)

    def diff_sentences(self, old: str, new: str, changes: str | Iterable[str] | None = None) -> pa.Table:
        """A row for each sentence and each change to it: of all kinds, or of those that `changes` names."""
        from tbstore.evaluation import diff

        with self._connect() as database:
            return diff.sentences(database, old, new, [changes] if isinstance(changes, str) else changes, notify)

    def diff_labels(self, old: str, new: str) -> pa.Table:
        """A row for each rule, type or other label whose use shifted, the largest shift first."""
        from tbstore.evaluation import diff

        with self._connect() as database:
            return diff.labels(database, old, new, notify)

    def diff_label_sentences(self, old: str, new: str, label: str) -> pa.Table:
        """A row for each sentence in which the use of `label` shifted."""
        from tbstore.evaluation import diff

        with self._connect() as database:
            return diff.label_sentences(database, old, new, label, notify)
