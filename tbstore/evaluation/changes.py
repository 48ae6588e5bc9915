"""The kinds of change that `diff` tells apart."""

from collections.abc import Iterable

from tbstore.errors import NotFoundError, UsageError

MEANINGS = {
    "gained": "parses now, and did not",
    "lost": "parsed, and no longer does",
    "overgenerated": "is ungrammatical, and parses now",
    "blocked": "is ungrammatical, and no longer parses",
    "more-ambiguous": "has more analyses",
    "less-ambiguous": "has fewer analyses",
    "changed": "its accepted tree changed",
    "top-changed": "has no accepted tree, and its first changed",
    "added": "is only in NEW",
    "removed": "is only in OLD",
}


class _UnknownChangeError(UsageError, NotFoundError):
    """Programs may catch it as either."""


def change_names(names: Iterable[str]) -> list[str]:
    """Check the names, among which `all` stands for every kind."""
    listed = list(names)
    for name in listed:
        if name not in (*MEANINGS, "all"):
            raise _UnknownChangeError(f"there is no change {name!r}; choose from {', '.join(MEANINGS)}, or all")
    return list(MEANINGS) if "all" in listed else listed
