"""Make one lattice of the tokens of all analyses, with true offsets.

The order of the tokens comes from the trees. The offsets in the file are hints: they may count bytes, take in the next
token, or point at another word.
"""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from heapq import heapify, heappop, heappush

from tbstore.candidates.lfg.packed import Surface, TreeError
from tbstore.candidates.lfg.tree import Tree
from tbstore.formats.offsets import split_at_blanks
from tbstore.records import Token


def offset_reader(text: str, surfaces: Sequence[tuple[str, int]]) -> Callable[[int], int]:
    """Turns the file's offsets into characters from 0. They count bytes if more tokens are found that way."""

    def as_characters(offset: int) -> int:
        return min(max(offset - 1, 0), len(text))

    if text.isascii():
        return as_characters
    characters = [i for i, c in enumerate(text) for _ in c.encode(errors="replace")] + [len(text)]

    def as_bytes(offset: int) -> int:
        return characters[min(max(offset - 1, 0), len(characters) - 1)]

    return max(as_characters, as_bytes, key=lambda f: sum(bool(_core(w).match(text, f(at))) for w, at in surfaces))


def place_tokens(tree: Tree, text: str) -> dict[Surface, Token]:
    if not tree.tokens:
        return {Surface(t.start, t.form, t.char_start, t.char_end): t for t in split_at_blanks(text)}
    before: defaultdict[Surface, list[Surface]] = defaultdict(list)
    after: defaultdict[Surface, list[Surface]] = defaultdict(list)
    for one, other in tree.neighbours:
        after[one].append(other)
        before[other].append(one)

    spans: dict[Surface, tuple[int, int]] = {}
    sure: dict[Surface, int] = {}  # how far a token is known to reach

    def locate(surface: Surface) -> int:
        floor = max((sure[other] for other in before[surface]), default=0)
        reach = max((spans[other][1] for other in before[surface]), default=0)
        start, sure[surface], end = _locate(surface, text, floor, reach)
        spans[surface] = start, end
        return start

    # A new vertex begins wherever the text moves on, or a token follows one that starts at the same character.
    starts: dict[Surface, int] = {}
    offsets: list[int] = []
    for surface in _in_order(list(tree.tokens), before, after, locate):
        here = len(offsets) - 1
        if not offsets or spans[surface][0] > offsets[-1] or any(starts[other] == here for other in before[surface]):
            offsets.append(spans[surface][0])
        starts[surface] = len(offsets) - 1

    tokens = {}
    for surface, start in starts.items():
        char_start, char_end = spans[surface]
        limit = min((spans[other][0] for other in after[surface]), default=char_end)
        if limit > char_start:
            char_end = char_start + len(text[char_start : min(char_end, limit)].rstrip())
        end = min((starts[other] for other in after[surface]), default=bisect_left(offsets, char_end, start + 1))
        tokens[surface] = Token(start, end, _form(surface.form), char_start, char_end)
    return tokens


def _in_order(
    surfaces: list[Surface],
    before: dict[Surface, list[Surface]],
    after: dict[Surface, list[Surface]],
    locate: Callable[[Surface], int],
) -> Iterator[Surface]:
    """By their place in the text, but each after all that precede it in a tree, which are located first."""
    numbers = {surface: i for i, surface in enumerate(surfaces)}
    waiting = {surface: len(before[surface]) for surface in surfaces}
    ready = [(locate(surface), 0, numbers[surface]) for surface in surfaces if not waiting[surface]]
    heapify(ready)
    while ready:
        offset, rank, number = heappop(ready)
        yield surfaces[number]
        for other in after[surfaces[number]]:
            waiting[other] -= 1
            if not waiting[other]:
                start = locate(other)
                heappush(ready, (start, rank + 1 if start == offset else 0, numbers[other]))
    for surface in surfaces:
        if waiting[surface]:
            raise TreeError(f"the trees disagree on the order of the tokens, at {surface.form!r}")


def _locate(surface: Surface, text: str, floor: int, reach: int) -> tuple[int, int, int]:
    """Where a token starts, where it is sure to reach, and where it may end.

    The tokens before it are sure to reach `floor`, and may reach `reach`.
    """
    core = _core(surface.form)
    start, end = surface.start or 0, surface.end or 0
    reach += len(text[reach:]) - len(text[reach:].lstrip())
    found = core.match(text, start) if start >= floor and surface.start is not None else None
    if not found:
        found = core.search(text, floor)
        if found and found.start() > max(start, end - 1, reach):
            found = None
    if found:
        # The form may be shorter than the word, as `a_` is for "an".
        rest = text[found.end() : end] if found.start() == start else ""
        return (
            found.start(),
            found.end(),
            found.end() + next((i for i, c in enumerate(rest) if not c.isalnum()), len(rest)),
        )
    if surface.start is None and surface.form[:1].isalnum():
        start, end = reach, reach + len([*text[reach:].split(maxsplit=1), ""][0])
    start = max(start, floor)
    words = text[start:end]
    if not words.strip():
        return (max(floor, min(start, reach)),) * 3
    start += len(words) - len(words.lstrip())
    return start, start, start + len(words.strip())


def _form(form: str) -> str:
    """Without the marks for a lowered capital and for the blank in a multiword."""
    return re.sub(r"(?<=[^`\s])`\s?(?=[^`\s])", " ", form.removeprefix("^ ") or form)


def _core(form: str) -> re.Pattern[str]:
    """Matches a token in the text, where compound parts and clitics have no marks."""
    form = _form(form)
    return re.compile(r"\s+".join(map(re.escape, (form.strip("+_") or form).split())), re.IGNORECASE)
