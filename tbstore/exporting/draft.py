"""Where an export goes. All is written to a draft first, and takes its place only when nothing can fail any more."""

import hashlib
import os
import re
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TextIO

from tbstore.errors import Error

# What some file system refuses, and a leading dot, which would climb out of the folder or hide the file.
_UNSAFE = re.compile(r'^\.|[\x00-\x1f\x7f\\:*?"<>|]')
_MAX_NAME = 200  # bytes


def safe_name(name: str) -> str:
    """A relative path that stays in its folder.

    >>> safe_name("2025/mrs"), safe_name("/../a:b")
    ('2025/mrs', '_/%2E./a%3Ab')
    """
    return "/".join(_safe_part(part) for part in name.split("/"))


def _safe_part(part: str) -> str:
    part = _UNSAFE.sub(lambda found: f"%{ord(found[0]):02X}", part) or "_"
    if len(data := part.encode()) > _MAX_NAME:
        return f"{data[: _MAX_NAME - 9].decode(errors='ignore')}-{hashlib.sha256(data).hexdigest()[:8]}"
    return part


class Draft:
    """Files by their paths under OUT. The path "" is OUT itself."""

    def __init__(self, out: Path | None, folder: Path, force: bool, store: Path) -> None:
        self._out, self._folder, self._force, self._store = out, folder, force, store
        self._files: dict[str, Path | None] = {}
        self._taken: set[str] = set()

    def unique(self, name: str, suffix: str = "") -> str:
        """A safe path that nothing else in this export has, even where case is ignored."""
        stem, n = safe_name(name), 1
        path = stem + suffix
        while path.casefold() in self._taken:
            n += 1
            path = f"{stem}~{n}{suffix}"
        self._taken.add(path.casefold())
        return path

    def open(self, path: str) -> TextIO:
        """For appending."""
        if (file := self._files.get(path)) is None:
            self._check(path)
            file = self._files[path] = self._folder / str(len(self._files))
        return file.open("a", encoding="utf-8", newline="")

    def remove(self, path: str) -> None:
        """A file that would hide one of the new ones counts as overwritten."""
        self._check(path)
        self._files.setdefault(path, None)

    def shown(self, path: str) -> str:
        return "-" if self._out is None else str(self._out / path)

    def _check(self, path: str) -> None:
        if self._out is None:
            return
        target = self._out / path
        if path and not target.parent.resolve().is_relative_to(self._out.resolve()):
            raise Error(f"{target.parent} is a link that leads out of {self._out}")
        if target.is_dir():
            raise Error(f"{target} is a folder, and a file has to go there")
        if target.exists() and target.samefile(self._store):
            raise Error(f"{target} is the store itself")
        if os.path.lexists(target) and not self._force:
            raise Error(f"{target} is already there; --force replaces it")

    def copy_to(self, stream: TextIO) -> None:
        for file in filter(None, self._files.values()):
            with file.open(encoding="utf-8", newline="") as written:
                shutil.copyfileobj(written, stream)

    def put_in_place(self, out: Path) -> None:
        moved: list[tuple[Path, Path]] = []
        made: list[Path] = []
        try:
            for i, (path, file) in enumerate(self._files.items()):
                target = out / path
                for folder in reversed([folder for folder in target.parents if not folder.is_dir()]):
                    folder.mkdir(exist_ok=True)  # another machine may be writing its shard of a bank
                    made.append(folder)
                if os.path.lexists(target):
                    moved.append((target.rename(self._folder / f"old-{i}"), target))
                if file:
                    moved.append((file.rename(target), file))
        except BaseException:
            for now, before in reversed(moved):
                now.rename(before)
            for folder in reversed(made):
                with suppress(OSError):
                    folder.rmdir()
            raise


@contextmanager
def drafting(out: Path | TextIO, force: bool, store: Path) -> Iterator[Draft]:
    try:
        if isinstance(out, Path) and (out.is_fifo() or out.is_char_device()):
            with out.open("w", encoding="utf-8", newline="") as stream, drafting(stream, force, store) as draft:
                yield draft
            return
        path = out if isinstance(out, Path) else None
        # Only within one file system is a move all or nothing.
        near = path and next(folder for folder in (path.resolve(), *path.resolve().parents) if folder.is_dir())
        with tempfile.TemporaryDirectory(prefix=".tbstore-", dir=near) as folder:
            draft = Draft(path, Path(folder), force, store)
            yield draft
            if isinstance(out, Path):
                draft.put_in_place(out.resolve())
            else:
                draft.copy_to(out)
    except BrokenPipeError:
        raise
    except OSError as error:
        cause = "a file stands where a folder has to be" if isinstance(error, FileExistsError) else error.strerror
        raise Error(f"cannot write {out if isinstance(out, Path) else 'the export'}: {cause}") from None
