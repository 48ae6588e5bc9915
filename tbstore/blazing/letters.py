"""Places in a sentence that do not depend on its tokens: counts of letters and digits."""

import unicodedata
from functools import cache
from itertools import accumulate

Span = tuple[int, int]


def letters(text: str) -> str:
    """A text without case, blanks and punctuation, which taggers and parsers respell freely.

    >>> letters("Don't, STRAßE!")
    'dontstrasse'
    """
    return "".join(map(_kept, text))


def letters_before(text: str) -> list[int]:
    """For each character offset, the end included."""
    return list(accumulate((len(_kept(character)) for character in text), initial=0))


def folded(name: str) -> str:
    """Tags and types match in any case and Unicode form."""
    return unicodedata.normalize("NFC", name.casefold())


@cache
def _kept(character: str) -> str:
    parts = unicodedata.normalize("NFD", character.casefold())
    return "".join(part for part in parts if unicodedata.category(part)[0] in "LNM")
