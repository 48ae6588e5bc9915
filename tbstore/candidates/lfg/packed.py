"""The facts of a packed c- and f-structure, each with its context."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

T = TypeVar("T")
Contexts = defaultdict[T, int]  # things, each with the analyses that it holds in

# Labels of edges that are no attributes.
MEMBER = ">"
SUBSUMES = "<subsumes>"
SCOPES = "<scopes>"

_BOOKKEEPING = frozenset({"LEFT_SISTER", "RIGHT_SISTER", "LEFT_DAUGHTER", "RIGHT_DAUGHTER", "MOTHER"})


def contexts() -> Contexts[T]:
    return defaultdict(int)


def is_syntax(label: str) -> bool:
    """Whether an edge is part of the f-structure, rather than a projection, bookkeeping or a constraint."""
    return not (label.endswith("::") or label.startswith("<") or label in _BOOKKEEPING)


def is_internal(label: str) -> bool:
    """Whether an edge means little to someone who does not know the grammar."""
    return label == "CHECK" or label.startswith("_") or not is_syntax(label)


class TooLargeError(Exception):
    """The sentence is sound, but beyond a limit. The message says which."""


class TreeError(Exception):
    """The c-structure facts make no tree."""

    def __init__(self, cause: str, node: int | None = None) -> None:
        super().__init__(cause)
        self.node = node


class Semform(NamedTuple):
    name: str
    id: int
    thematic: tuple[int | None, ...]  # variables, or None for a position with nothing in it
    non_thematic: tuple[int | None, ...]

    def __str__(self) -> str:
        """With its arity.

        >>> print(Semform("eat", 1, (4, 7), ()), Semform("rain", 2, (), (4,)), Semform("we", 3, (), ()))
        'eat<[],[]>NULL' 'rain<>[]' 'we'
        """
        if not self.thematic and not self.non_thematic:
            return f"'{self.name}'"
        inside, outside = (",".join("NULL" if v is None else "[]" for v in part) for part in self[2:])
        return f"'{self.name}<{inside}>{outside or 'NULL'}'"


Value = int | str | Semform  # a variable, an atom or a semantic form


class Surface(NamedTuple):
    """A token as the parser gives it. Its offsets count characters from 0, but may be wrong or missing."""

    id: int
    form: str
    start: int | None
    end: int | None


@dataclass
class Packed:
    every: int  # the context of all analyses
    edges: Contexts[tuple[int, str, Value]] = field(default_factory=contexts)
    equalities: Contexts[tuple[int, Value]] = field(default_factory=contexts)
    # A node, its label, the partial node for its earlier daughters, and its last daughter.
    subtrees: Contexts[tuple[int, str, int | None, int]] = field(default_factory=contexts)
    terminals: Contexts[tuple[int, str, tuple[int, ...]]] = field(default_factory=contexts)  # node, text, token ids
    surfaces: Contexts[Surface] = field(default_factory=contexts)
    phi: Contexts[tuple[int, int]] = field(default_factory=contexts)  # node, variable
    cproj: Contexts[tuple[int, int]] = field(default_factory=contexts)  # node, variable
    origins: Contexts[tuple[int, int, int]] = field(default_factory=contexts)  # semantic form's id, node, offset
    starts: Contexts[tuple[int, int]] = field(default_factory=contexts)  # variable, offset
