"""What a made-up profile holds: trees, packed forests, decisions and items."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

TOKEN, ENTRY, LEXICAL_RULE, RULE, ROOT = range(5)  # e-type
CONNECTED, PACKED = 1, 4  # bits of e-status
YES, NO = 1, 2  # d-state
CHAIN = 7  # d-type


class Tree(NamedTuple):
    """A node of a derivation, over chart vertices. The daughters of a lexical entry are its words."""

    label: str
    start: int
    end: int
    daughters: tuple[Tree | str, ...]

    @property
    def subtrees(self) -> list[Tree]:
        return [daughter for daughter in self.daughters if not isinstance(daughter, str)]

    def words(self) -> Iterator[str]:
        for daughter in self.daughters:
            if isinstance(daughter, str):
                yield daughter
            else:
                yield from daughter.words()


class Edge(NamedTuple):
    """A row of the `edge` table. A token's label is its word."""

    id: int
    label: str
    type: int
    status: int
    start: int
    end: int
    daughters: tuple[int, ...] = ()
    alternates: tuple[int, ...] = ()


class Forest(NamedTuple):
    """The words of a sentence and its edges by id. An unparsed sentence has no edges."""

    words: tuple[str, ...]
    edges: dict[int, Edge]


class MadeUpDecision(NamedTuple):
    """A row of the `decision` table."""

    state: int
    type: int
    key: str
    start: int
    end: int


@dataclass(frozen=True)
class Annotation:
    """One annotator's work on one item. `active` defaults to the number of chosen trees, so none is a rejection."""

    author: str
    decisions: Sequence[tuple[int, int, str, int, int]] = ()
    chosen: Sequence[Tree] = ()
    active: int | None = None
    comment: str = ""
    began: datetime = datetime(2024, 3, 4, 9)
    seconds: int = 10


@dataclass(frozen=True)
class Item:
    """A sentence, with a forest or results or both. `mrss` is empty or runs parallel to `results`."""

    key: int
    forest: Forest
    results: Sequence[Tree] = ()
    mrss: Sequence[str] = ()
    annotation: Annotation | None = None
    grammatical: bool = True


def offsets(words: Sequence[str]) -> list[tuple[int, int]]:
    """The character span of each word, in a text that joins them with single blanks."""
    spans, position = [], 0
    for word in words:
        spans.append((position, position + len(word)))
        position += len(word) + 1
    return spans
