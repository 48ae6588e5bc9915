"""Names for corpora and sentences, from the paths of their files."""

import os
import re
from collections import Counter
from collections.abc import Sequence


def distinct_names(paths: Sequence[Sequence[str]]) -> list[str]:
    """The last part of each path, with as many parts before it as it takes to tell different paths apart.

    >>> distinct_names([("erg", "2023", "mrs"), ("erg", "2025", "mrs"), ("erg", "2025", "hike")])
    ['2023/mrs', '2025/mrs', 'hike']
    """
    depths = dict.fromkeys(map(tuple, paths), 1)
    while True:
        names = {path: "/".join(path[-depth:]) for path, depth in depths.items()}
        counts = Counter(names.values())
        clashing = [path for path, name in names.items() if counts[name] > 1 and depths[path] < len(path)]
        if not clashing:
            return [storable(names[tuple(path)]) for path in paths]
        for path in clashing:
            depths[path] += 1


def storable(name: str) -> str:
    """A file's name need not be Unicode. Its other bytes are spelt out, as in `caf\\xe9`."""
    return name if name.isascii() else os.fsencode(name).decode(errors="backslashreplace")


def in_natural_order(name: str) -> list[str | int]:
    """A sort key by which `9` comes before `10`, and `7` before `7-2`."""
    return [int(part) if i % 2 else part for i, part in enumerate(re.split(r"([0-9]{1,18})", name))]


class Keys:
    """Hands out keys that are unique: the second `7` becomes `7.2`."""

    def __init__(self) -> None:
        self._uses: Counter[str] = Counter()

    def unique(self, key: str) -> str:
        self._uses[key] += 1
        return key if self._uses[key] == 1 else self.unique(f"{key}.{self._uses[key]}")
