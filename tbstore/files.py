"""The one way to write a user's file.

A target is checked before any work is done. All is written to a draft first, which takes the target's place only when
nothing can fail any more. A file that is in the way is replaced only with `force`, unless it is a plot or a report
that tbstore drew, and so can draw again. The store, its side files and a bank that is being read are never written.
"""

import os
import shutil
import tempfile
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from tbstore.errors import Error

_MAX_DRAWN_BYTES = 16 << 20  # no plot or report of ours is larger


@dataclass(frozen=True)
class Target:
    """A file that is to be written. Making one checks the path. `is_ours` knows an earlier drawing by its bytes."""

    path: Path
    store: Path | None
    force: bool = False
    is_ours: Callable[[bytes], bool] | None = None

    def __post_init__(self) -> None:
        with reported(self.path):
            self.check()
            if not (folder := self.path.resolve().parent).is_dir():
                raise Error(f"cannot write {self.path}: there is no folder {self.path.parent}")
            if not os.access(folder, os.W_OK | os.X_OK):
                raise Error(f"cannot write {self.path}: its folder is read-only")

    @contextmanager
    def draft(self) -> Iterator[Path]:
        """A path to write to. If the block ends without an error, that file takes the target's place."""
        with draft_beside(self.path) as draft:
            yield draft
            self.check()  # one may have come while the work was done
            put_in_place(draft, self.path)

    def write_bytes(self, data: bytes) -> None:
        with self.draft() as draft:
            draft.write_bytes(data)

    def write_text(self, text: str) -> None:
        self.write_bytes(text.encode())

    def check(self) -> None:
        check_file(self.path, self.store, force=True)  # first, so that the store is never opened
        check_file(self.path, None, self.force or self._was_drawn())

    def _was_drawn(self) -> bool:
        """An empty file counts too, since a script may have made it to have a name."""
        if self.is_ours is None or not self.path.is_file() or self.path.stat().st_size > _MAX_DRAWN_BYTES:
            return False
        return not (data := self.path.read_bytes()) or self.is_ours(data)


def check_file(path: Path, store: Path | None, force: bool) -> None:
    """Refuse a path at which no file may be put."""
    if store is not None:
        _spare_store(path, store)
    if path.exists() and not path.is_file():
        raise Error(f"{path} is {'a folder' if path.is_dir() else 'no ordinary file'}, and a file has to go there")
    if os.path.lexists(path) and not force:
        raise Error(f"{path} already exists; --force replaces it")


def check_folder(path: Path, store: Path | None) -> None:
    """Refuse a path that is no folder to write in, and cannot become one."""
    with reported(path):
        if store is not None:
            _spare_store(path, store)
        there = next(each for each in (path, *path.absolute().parents) if os.path.lexists(each))
        if not there.is_dir():
            raise Error(f"cannot write in {path}: {there} is a file, where a folder has to be")
        if not os.access(there, os.W_OK | os.X_OK):
            raise Error(f"cannot write in {path}: the folder {there} is read-only")


def side_file(store: Path, kind: str) -> Path:
    """A file that belongs to a store: its write-ahead log (`wal`), its `tokens`, or its spilled rows (`tmp`)."""
    real = store.resolve()
    return real.with_name(f"{real.name}.{kind}")


@contextmanager
def draft_beside(path: Path) -> Iterator[Path]:
    """A free name in a hidden folder beside `path`, since only within one file system is a move all or nothing."""
    with reported(path), tempfile.TemporaryDirectory(prefix=".tbstore-", dir=path.resolve().parent) as folder:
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


@contextmanager
def drafts_near(path: Path | None) -> Iterator[Path]:
    """A hidden folder for several drafts, in the nearest folder to `path` that exists; without a path, anywhere."""
    near = path and next(folder for folder in (path.resolve(), *path.resolve().parents) if folder.is_dir())
    with tempfile.TemporaryDirectory(prefix=".tbstore-", dir=near) as folder:
        yield Path(folder)


def put_all_in_place(drafts: Mapping[Path, Path | None], spare: Path) -> None:
    """Move each draft to its path, in order, making folders as needed. A path that has no draft is removed.

    The old files wait in the folder `spare`. After a failure they are put back, and all else is undone.
    """
    done: list[tuple[Path, Path | None]] = []
    made: list[Path] = []
    try:
        for i, (path, draft) in enumerate(drafts.items()):
            for folder in reversed([folder for folder in path.parents if not folder.is_dir()]):
                folder.mkdir(exist_ok=True)  # another machine may be writing its shard of a bank
                made.append(folder)
            old = spare / f"old-{i}" if os.path.lexists(path) else None
            if old and draft:  # only here could a crash lose something, and a corpus may be a million files
                if path.is_file():
                    shutil.copymode(path, draft)
                _sync(draft)
            done.append((path, old))
            if old:
                _keep_as(path, old)
            if draft:
                draft.replace(path)
            else:
                path.unlink(missing_ok=True)
    except BaseException:
        for path, old in reversed(done):
            if old is None:
                path.unlink(missing_ok=True)
            elif os.path.lexists(old):
                old.replace(path)
        for folder in reversed(made):
            with suppress(OSError):
                folder.rmdir()
        raise


def _keep_as(path: Path, old: Path) -> None:
    """A second name leaves the file where it is until the new one comes. Not every file system has those."""
    try:
        os.link(path, old, follow_symlinks=False)
    except (OSError, NotImplementedError):
        path.rename(old)


def _spare_store(path: Path, store: Path) -> None:
    real = path.resolve()
    if real == store.resolve() or (path.exists() and store.exists() and path.samefile(store)):
        raise Error(f"{path} is the store itself, which is never written over")
    if store.is_dir():
        if real.is_relative_to(store.resolve()):
            raise Error(f"{path} is inside the bank {store}, which is only read; write it somewhere else")
        return
    own = [side_file(store, kind) for kind in ("wal", "tokens", "tmp")]
    own.append(store.with_name(f"{store.name}.tokens").resolve())  # the page keeps them beside a link to the store
    own.append(store.resolve().with_name(f".{store.resolve().name}.wanted"))  # how a process asks for the store
    if any(map(real.is_relative_to, own)):
        raise Error(f"{path} belongs to the store {store.name}, and is never written over")


def _sync(path: Path) -> None:
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


@contextmanager
def reported(path: Path | str) -> Iterator[None]:
    """Turn the system's errors into ours."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        cause = "a file stands where a folder has to be" if isinstance(error, FileExistsError) else error.strerror
        raise Error(f"cannot write {path}: {cause or error}") from None
