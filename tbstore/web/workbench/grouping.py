"""Arrange open discriminants for a person: by the words that they are about, with equivalent ones folded."""

from typing import Any, NamedTuple

import pyarrow as pa

from tbstore.records import Places

Row = dict[str, Any]
Span = tuple[int, int]

_MOST_ALIKE = 12


class Group(NamedTuple):
    start: int
    end: int
    words: str
    rows: list[Row]  # those of `Questions.open`, each with the rows that are `alike` and its `target` word


class Listing(NamedTuple):
    groups: list[Group]
    n_more: int


def words_of(places: Places, start: int | None, end: int | None) -> str:
    return "" if start is None else " ".join(filter(None, places.words[start:end]))


def shortened(words: str) -> str:
    """Leave out the middle of each long stretch. Its ends are what place a bracket.

    >>> shortened("the || old letter in a small box on the shelf")
    'the || old letter in … on the shelf'
    """
    parts = [part.split(" ") for part in words.split(" || ")]
    return " || ".join(" ".join(part if len(part) < 9 else [*part[:3], "…", *part[-3:]]) for part in parts)


def arrange(questions: pa.Table, places: Places, span: Span | None, limit: int) -> Listing:
    """The first `limit` in the order of asking. With a `span`, those on just its words, and then those within it."""
    names = ("id", "folded_under", "token_start", "token_end")
    ids, heads, starts, ends = (questions[name].to_pylist() for name in names)
    spans = list(zip(starts, ends, strict=True))
    order = list(range(len(ids)))
    if span:
        order = sorted(
            (i for i in order if span[0] <= starts[i] and ends[i] <= span[1]), key=lambda i: spans[i] != span
        )
    classes: dict[int, list[int]] = {}
    for i in order:
        classes.setdefault(heads[i] or ids[i], []).append(i)
    shown = [
        sorted(members, key=lambda i: (spans[i] != span, heads[i] is not None))[: 1 + _MOST_ALIKE]
        for members in list(classes.values())[:limit]
    ]
    rows = iter(questions.take(pa.array([i for members in shown for i in members], pa.int64())).to_pylist())
    word_at = {offset + 1: i for i, offset in enumerate(places.char_starts) if offset is not None and places.words[i]}
    groups: dict[Span, Group] = {}
    for members in shown:
        first, *alike = (row | {"target": word_at.get(row["target_anchor"])} for row in (next(rows) for _ in members))
        place = spans[members[0]]
        groups.setdefault(place, Group(*place, words_of(places, *place), [])).rows.append(first | {"alike": alike})
    return Listing(list(groups.values()), len(classes) - len(shown))
