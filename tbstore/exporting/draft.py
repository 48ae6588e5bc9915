"""The files of an export: their names, and their drafts until `tbstore.files` puts them in place."""

import hashlib
import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TextIO

from tbstore import files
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
        files.check_file(target, self._store, self._force)

    def copy_to(self, stream: TextIO) -> None:
        for file in filter(None, self._files.values()):
            with file.open(encoding="utf-8", newline="") as written:
                shutil.copyfileobj(written, stream)

    def put_in_place(self, out: Path) -> None:
        files.put_all_in_place({out / path: file for path, file in self._files.items()}, self._folder)


@contextmanager
def drafting(out: Path | TextIO, force: bool, store: Path) -> Iterator[Draft]:
    path = out if isinstance(out, Path) else None
    with files.reported(path or "the export"):
        if path and is_stream(path):
            with path.open("w", encoding="utf-8", newline="") as stream, drafting(stream, force, store) as draft:
                yield draft
            return
        with files.drafts_near(path) as folder:
            draft = Draft(path, folder, force, store)
            yield draft
            if isinstance(out, Path):
                draft.put_in_place(out.resolve())
            else:
                draft.copy_to(out)


def is_stream(path: Path) -> bool:
    return path.is_fifo() or path.is_char_device()
