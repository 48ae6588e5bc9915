"""What every part of `Store` stands on: its file, and the way to connect to it."""

from __future__ import annotations

import getpass
import logging
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Self

from tbstore.banks.opening import Backend, connect
from tbstore.errors import Error, UsageError
from tbstore.store import opening
from tbstore.store.database import Database

AnyPath = str | os.PathLike[str]

notify = logging.getLogger("tbstore").warning


class Base:
    def __init__(self, path: Path, read_only: bool, engine: Backend | None = None) -> None:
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
        with opening.keep_open(self._absolute, write=not self._read_only, notify=notify):
            yield self

    @contextmanager
    def _connect(self, write: bool = False, with_views: bool = True) -> Iterator[Database]:
        if write and self._read_only:
            raise Error(f"{self.path} was opened for reading only")
        with connect(
            self._absolute, write=write, notify=notify, engine=self._engine, with_views=with_views
        ) as database:
            yield database


def as_names(names: str | Iterable[str]) -> list[str]:
    return [names] if isinstance(names, str) else list(dict.fromkeys(names))


def annotator_name(annotator: str | None) -> str:
    try:
        name = (os.environ.get("TBSTORE_ANNOTATOR") or getpass.getuser()) if annotator is None else annotator
    except (KeyError, OSError):  # a container's user may have no name
        name = ""
    if not name.strip():
        raise UsageError("the annotator needs a name; give --annotator or set TBSTORE_ANNOTATOR")
    return name.strip()
