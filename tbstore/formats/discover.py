"""From the paths that a user gives to the sources in them."""

import os
from collections.abc import Iterable, Iterator
from pathlib import Path

from tbstore.errors import Error, InputError
from tbstore.formats.options import ReadOptions
from tbstore.formats.tsdb.profile import is_profile, profile_sources
from tbstore.records import Source

FORMATS = ("tsdb",)


def find_sources(paths: Iterable[Path], options: ReadOptions, format: str | None) -> tuple[list[Source], list[str]]:
    """Each source once, however many ways lead to it, and the warnings."""
    if format is not None and format not in FORMATS:
        raise Error(f"cannot import the format {format!r}; the formats are {', '.join(FORMATS)}")
    sources: dict[str, Source] = {}
    warnings = []
    for path in paths:
        if not path.exists():
            raise InputError(path, "there is no such file or folder")
        found = list(_search(path, options))
        warnings += [each for each in found if isinstance(each, str)]
        here = [each for each in found if isinstance(each, Source)]
        if not here:
            raise InputError(path, "found nothing to import; a profile is a folder with a file 'relations'")
        for source in here:
            sources.setdefault(os.path.realpath(source.path), source)
    return list(sources.values()), warnings


def _search(path: Path, options: ReadOptions) -> Iterator[Source | str]:
    if path.is_file() and is_profile(path.parent):
        raise InputError(path, f"this is one file of a profile; give the folder, {path.parent}")
    seen = set()
    for folder, subfolders, _ in os.walk(path, followlinks=True):
        subfolders[:] = [] if os.path.realpath(folder) in seen else sorted(s for s in subfolders if s[0] != ".")
        seen.add(os.path.realpath(folder))
        if is_profile(Path(folder)):
            yield from profile_sources(Path(folder), options)
