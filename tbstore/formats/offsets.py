"""Tie tokens to the characters of their sentence."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence

from tbstore.records import Token

# How far ahead a token may be found. Parsers drop punctuation and markup, but a match much further on is another word.
_REACH = 40


def split_at_blanks(text: str) -> list[Token]:
    return [Token(i, i + 1, word[0], *word.span()) for i, word in enumerate(re.finditer(r"\S+", text))]


def align(forms: Sequence[str], text: str) -> list[tuple[int, int]]:
    """Character offsets for tokens that come without any, in order.

    Forms that the parser respelt are not in the text. They share out the gap between their neighbours.

    >>> align(["do", "not", "go"], "Don't go")
    [(0, 2), (2, 5), (6, 8)]
    """
    folded = fold(text)
    wanted = [fold(form) for form in forms]
    spans: list[tuple[int, int]] = []
    position = n_lost = 0
    for i, form in enumerate(wanted):
        found = folded.find(form, position, position + _REACH * (n_lost + 1) + len(form)) if form else -1
        if found < 0 or _jumps_over(folded[position:found], wanted[i + 1 : i + 2], n_lost):
            n_lost += 1
            continue
        spans += share_gap(text, position, found, n_lost)
        position, n_lost = found + len(form), 0
        spans.append((found, position))
    return spans + share_gap(text, position, len(text), n_lost)


def fold(text: str) -> str:
    """In lower case, with every character at its old offset."""
    lowered = text.lower()
    return lowered if len(lowered) == len(text) else "".join(c.lower()[0] for c in text)


def _jumps_over(gap: str, following: Sequence[str], n_lost: int) -> bool:
    """Whether a match lies beyond the next token, and so belongs to a later word."""
    return not n_lost and any(form.isalnum() and form in gap.split() for form in following)


def share_gap(text: str, start: int, end: int, n: int) -> list[tuple[int, int]]:
    """Offsets for `n` tokens in a gap: a word for each if there are as many, and else all of it."""
    if not n:
        return []
    words = [(start + word.start(), start + word.end()) for word in re.finditer(r"\S+", text[start:end])]
    if len(words) == n:
        return words
    return [(words[0][0], words[-1][1]) if words else (start, start)] * n


class Vertices:
    """Finds the tokens that a stretch of characters touches."""

    def __init__(self, tokens: Iterable[Token]) -> None:
        tokens = list(tokens)
        self._starts = sorted((token.char_start, -token.start) for token in tokens)
        self._ends = sorted((token.char_end, -token.end) for token in tokens)
        # Tokens cut from one word may share its offsets. The stretch then takes in them all.
        self._start_at = {char: -vertex for char, vertex in self._starts}
        self._end_at = {char: -vertex for char, vertex in reversed(self._ends)}

    def span(self, char_start: int, char_end: int) -> tuple[int, int]:
        start, end = self._start_at.get(char_start), self._end_at.get(char_end)
        if start is None:
            start = -self._starts[max(bisect_right(self._starts, (char_start, 1)) - 1, 0)][1]
        if end is None:
            end = -self._ends[min(bisect_left(self._ends, (char_end,)), len(self._ends) - 1)][1]
        return start, max(end, start + 1)
