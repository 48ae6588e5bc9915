"""Find the words that leaves stand for when they are stems, as the LKB writes them.

A stem may be anywhere in its word, or nowhere if the word is irregular. So the leaves are first shared out among the
text's chunks (what lies between blanks), in order and at the least cost. Then each grows to take in its affixes.
"""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import cache
from heapq import nsmallest
from itertools import groupby
from typing import NamedTuple

from tbstore.formats.offsets import fold, share_gap
from tbstore.records import Details, Node, Token

Span = tuple[int, int]

_BREAKS = frozenset('<>()[]{}|/,;"“”«»…—、。')  # these end a word; other punctuation may join its morphemes
_BEAM = 12  # ways of placing the leaves so far that are followed up
# What each irregularity costs.
_AFFIXED = 0.3
_SHARING_A_CHUNK = 0.5
_IRREGULAR = 1.0
_IRREGULAR_AMONG_OTHERS = 1.2
_WORD_LEFT_OUT = 1.0
_PUNCTUATION_LEFT_OUT = 0.01
_NOT_IN_TEXT = 2.0


class _Placing(NamedTuple):
    """Of the first `n_leaves` in the first `n_chunks`."""

    cost: float
    n_leaves: int
    n_chunks: int
    before: "_Placing | None"


@cache
def _is_letter(character: str) -> bool:
    """Digits and combining marks count too."""
    return unicodedata.category(character)[0] in "LMN"


def _letters(text: str) -> str:
    return "".join(filter(_is_letter, text))


def spell_out(leaves: Sequence[Token], text: str) -> bool:
    """Whether the leaves have just the letters of the text, so that none lacks an affix."""
    return _letters(fold("".join([leaf.form for leaf in leaves]))) == _letters(fold(text))


def whole_words(leaves: Sequence[Token], text: str) -> list[Token]:
    """The leaves with their offsets. One that is a stem gets its word as its form, and becomes the lemma.

    >>> leaves = [Token(i, i + 1, form, -1, -1) for i, form in enumerate(["OWL", "BE", "HAPPY"])]
    >>> [token[2:5] for token in whole_words(leaves, "Owls were unhappy.")]
    [('Owls', 0, 4), ('were', 5, 9), ('unhappy', 10, 17)]
    """
    folded, stems = fold(text), [fold(leaf.form) for leaf in leaves]
    chunks = [found.span() for found in re.finditer(r"\S+", text)]
    sizes = [max(leaf.end - leaf.start, len(leaf.form.split())) for leaf in leaves]
    spans: list[Span | None] = [None] * len(leaves)
    is_whole = [False] * len(leaves)
    placing = _cheapest(stems, sizes, chunks, folded)
    while before := placing.before:
        own = range(before.n_leaves, placing.n_leaves)
        if own and before.n_chunks < placing.n_chunks:
            start, end = chunks[before.n_chunks][0], chunks[placing.n_chunks - 1][1]
            for i, span in zip(own, _words_in([stems[i] for i in own], folded, start, end), strict=True):
                # Beside others in a chunk, a lower-case leaf that is not there was respelt, as `n't` may be to `not`.
                is_stem = len(own) == 1 or leaves[i].form == leaves[i].form.upper()
                spans[i], is_whole[i] = span, span is not None and (is_stem or stems[i] in folded[span[0] : span[1]])
        placing = before
    return [
        as_word(leaf, text, *span) if whole else leaf._replace(char_start=span[0], char_end=span[1])
        for leaf, span, whole in zip(leaves, _filled(spans, text), is_whole, strict=True)
    ]


def as_word(leaf: Token, text: str, first: int, last: int) -> Token:
    """A leaf that only has its word in lower case is no stem."""
    word = text[first:last]
    is_stem = word != leaf.form and (leaf.form.isupper() or word.lower() != leaf.form.lower())
    return Token(leaf.start, leaf.end, word, first, last, None, leaf.form if is_stem else None)


def over_whole_words(nodes: Sequence[Node], tokens: Sequence[Token]) -> Sequence[Node]:
    """The tree of these tokens, with each stem moved from its node's word to its lemma."""
    if not any(token.lemma for token in tokens):
        return nodes

    def whole(node: Node) -> Node:
        own = [token for token in tokens if node.start <= token.start < node.end]
        if not any(token.lemma for token in own):
            return node
        return node._replace(word=" ".join(token.form for token in own), details=Details(lemma=node.word))

    return [node if node.word is None else whole(node) for node in nodes]


def _cheapest(stems: Sequence[str], sizes: Sequence[int], chunks: Sequence[Span], text: str) -> _Placing:
    """`sizes` are the most chunks that each leaf may take."""
    words = [text[start:end] for start, end in chunks]
    left_out = [_WORD_LEFT_OUT if _letters(word) else _PUNCTUATION_LEFT_OUT for word in words]
    best: list[dict[int, _Placing]] = [{} for _ in range(len(stems) + 1)]  # by the numbers of leaves and of chunks
    best[0][0] = _Placing(0, 0, 0, None)

    def offer(before: _Placing, n_leaves: int, n_chunks: int, cost: float) -> None:
        new = _Placing(before.cost + cost, before.n_leaves + n_leaves, before.n_chunks + n_chunks, before)
        if new.n_chunks not in (rivals := best[new.n_leaves]) or new.cost < rivals[new.n_chunks].cost:
            rivals[new.n_chunks] = new

    for i, stem in enumerate(stems):
        for j in range(min(best[i]), min(max(best[i]) + _BEAM, len(words))):
            offer(best[i][j], 0, 1, left_out[j])
        for placing in nsmallest(_BEAM, best[i].values(), key=lambda placing: placing.cost):
            j = placing.n_chunks
            offer(placing, 1, 0, _NOT_IN_TEXT)
            for n in range(1, min(sizes[i], len(words) - j) + 1):
                offer(placing, 1, n, _cost_alone(stem, " ".join(words[j : j + n])))
            for n, cost in _costs_together(stems[i:], words[j]) if j < len(words) else ():
                offer(placing, n, 1, cost)
    return min(best[-1].values(), key=lambda placing: placing.cost + sum(left_out[placing.n_chunks :]))


def _cost_alone(stem: str, word: str) -> float:
    stem_letters, letters = _letters(stem), _letters(word)
    if stem in word:
        return _AFFIXED * (1 - len(stem_letters) / len(letters)) if letters else 0
    if bool(stem_letters) != bool(letters):
        return _NOT_IN_TEXT + _IRREGULAR
    likeness = len(set(stem) & set(word)) / len(set(stem) | set(word))
    return _IRREGULAR - (_IRREGULAR - _AFFIXED) * likeness


def _costs_together(stems: Sequence[str], word: str) -> Iterator[tuple[int, float]]:
    """For each number of the first stems, from 2, that the word may hold."""

    def irregular(missing: Sequence[str], gap: str) -> float:
        if not missing:
            return 0
        has_room = _letters(gap) or (gap and not _letters("".join(missing)))
        return len(missing) * (_IRREGULAR_AMONG_OTHERS if has_room else _NOT_IN_TEXT + _IRREGULAR)

    n_letters = n_spare = len(_letters(word))
    position, cost = 0, 0.0
    missing: list[str] = []  # since the last that was found
    for n, stem in enumerate(stems[: len(word)], 1):
        if (found := word.find(stem, position)) < 0:
            missing.append(stem)
        else:
            own = len(_letters(stem))
            cost += irregular(missing, word[position:found]) + (_SHARING_A_CHUNK if own and n_spare < n_letters else 0)
            position, n_spare, missing = found + len(stem), n_spare - own, []
        if n > 1:
            yield n, cost + irregular(missing, word[position:]) + _AFFIXED * n_spare / max(n_letters, 1)


def _words_in(stems: Sequence[str], text: str, start: int, end: int) -> list[Span | None]:
    """The word of each stem in a stretch of the text, or None if it has none to itself."""
    spans: list[Span | None] = []
    position = start
    for stem in stems:
        found = text.find(stem, position, end) if stem and (" " in stem or " " not in text[start:end]) else -1
        spans.append(None if found < 0 else (found, position := found + len(stem)))

    def room(i: int) -> Span:
        first = max((span[1] for span in spans[:i] if span), default=start)
        return first, min((span[0] for span in spans[i + 1 :] if span), default=end)

    # An irregular word is all the letters between its neighbours, unless another has a claim to them.
    missing = {i: room(i) for i, span in enumerate(spans) if not span and _letters(stems[i])}
    for i, gap in missing.items():
        if list(missing.values()).count(gap) == 1 and (places := [p for p in range(*gap) if _is_letter(text[p])]):
            spans[i] = places[0], places[-1] + 1
    for i, span in enumerate(spans):
        if span and _letters(stems[i]):
            first, last = room(i)
            before = 0 if (first, span[0]) in missing.values() else _affix_length(text[first : span[0]][::-1])
            after = 0 if (span[1], last) in missing.values() else _affix_length(text[span[1] : last])
            spans[i] = span[0] - before, span[1] + after
    return spans


def _affix_length(rest: str) -> int:
    """How much of what adjoins a stem belongs to its word: all up to the last letter before a break."""
    length = 0
    for n, character in enumerate(rest, 1):
        if character in _BREAKS:
            break
        if _is_letter(character):
            length = n
    return length


def _filled(spans: Sequence[Span | None], text: str) -> list[Span]:
    """Leaves that have no place share out the gap between their neighbours."""
    filled: list[Span] = []
    for is_placed, group in groupby(spans, key=bool):
        run = list(group)
        if is_placed:
            filled += filter(None, run)
        else:
            after = next(filter(None, spans[len(filled) :]), (len(text), len(text)))
            filled += share_gap(text, filled[-1][1] if filled else 0, after[0], len(run))
    return filled
