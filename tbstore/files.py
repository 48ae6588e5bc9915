"""The one way to write a user's file.

A target is checked before any work is done. All is written to a draft first, which takes the target's place only when
nothing can fail any more. A file that is in the way is replaced only with `force`, and the store and its side files
never are.
"""

import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from tbstore.errors import Error


@dataclass(frozen=True)
class Target:
    """A file that is to be written. Making one checks the path."""

    path: Path
    store: Path | None
    force: bool = False

    def __post_init__(self) -> None:
        with _reported(self.path):
            check_file(self.path, self.store, self.force)
            if not (folder := self.path.resolve().parent).is_dir():
                raise Error(f"cannot write {self.path}: there is no folder {self.path.parent}")
            if not os.access(folder, os.W_OK | os.X_OK):
                raise Error(f"cannot write {self.path}: its folder is read-only")

    @contextmanager
    def draft(self) -> Iterator[Path]:
        """A path to write to. If the block ends without an error, that file takes the target's place."""
        with draft_beside(self.path) as draft:
            yield draft
            check_file(self.path, self.store, self.force)  # one may have come while the work was done
            put_in_place(draft, self.path)

    def write_bytes(self, data: bytes) -> None:
        with self.draft() as draft:
            draft.write_bytes(data)

    def write_text(self, text: str) -> None:
        self.write_bytes(text.encode())


def check_file(path: Path, store: Path | None, force: bool) -> None:
    """Refuse a path at which no file may be put."""
    if store is not None:
        _spare_store(path, store)
    if path.exists() and not path.is_file():
        raise Error(f"{path} is {'a folder' if path.is_dir() else 'no ordinary file'}, and a file has to go there")
    if os.path.lexists(path) and not force:
        raise Error(f"{path} already exists; --force replaces it")


def side_file(store: Path, kind: str) -> Path:
    """A file that belongs to a store: its write-ahead log (`wal`), its `tokens`, or its spilled rows (`tmp`)."""
    real = store.resolve()
    return real.with_name(f"{real.name}.{kind}")


@contextmanager
def draft_beside(path: Path) -> Iterator[Path]:
    """A free name in a hidden folder beside `path`, since only within one file system is a move all or nothing."""
    with _reported(path), tempfile.TemporaryDirectory(prefix=".tbstore-", dir=path.resolve().parent) as folder:
        yield Path(folder, "draft")


def put_in_place(draft: Path, path: Path) -> None:
    """Move a whole file to `path` so that it survives a crash. A link is followed, and permissions are kept."""
    real = path.resolve()
    with suppress(FileNotFoundError):
        shutil.copymode(real, draft)
    _sync(draft)
    draft.replace(real)
    with suppress(OSError):  # not every system can do this to a folder
        _sync(real.parent)


def _spare_store(path: Path, store: Path) -> None:
    real = path.resolve()
    if real == store.resolve() or (path.exists() and store.exists() and path.samefile(store)):
        raise Error(f"{path} is the store itself, which is never written over")
    if any(real.is_relative_to(side_file(store, kind)) for kind in ("wal", "tokens", "tmp")):
        raise Error(f"{path} belongs to the store {store.name}, and is never written over")


def _sync(path: Path) -> None:
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


@contextmanager
def _reported(path: Path) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise Error(f"cannot write {path}: {error.strerror or error}") from None
