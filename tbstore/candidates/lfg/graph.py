"""The packed f-structure, with its contexted equalities resolved.

This is union-find in all analyses at once: in each analysis a variable belongs to the lowest variable that it equals.
When two structures merge, so do the values of the attributes that they share.
"""

from collections import defaultdict
from collections.abc import Iterable
from itertools import count

from tbstore.candidates.lfg.packed import MEMBER, SCOPES, SUBSUMES, Contexts, Packed, Semform, Value, contexts

_MANY_VALUED = (MEMBER, SUBSUMES, SCOPES)


class Graph:
    """`edges` and `values` name structures only by the variables that stand for them. Variable 0 is the top."""

    def __init__(self, packed: Packed) -> None:
        self._every = packed.every
        self._owners: dict[int, Contexts[int]] = {}
        self._owned: dict[int, Contexts[int]] = {}
        self._attributes: defaultdict[int, dict[str, Contexts[int]]] = defaultdict(dict)
        self._pending: list[tuple[int, int, int]] = []

        # Atoms and semantic forms get variables of their own, so that all values merge alike.
        fresh = count(1 << 62)
        constants: list[tuple[int, str | Semform, int]] = []

        def variable(value: Value, context: int) -> int:
            if isinstance(value, int):
                return value
            constants.append((next(fresh), value, context))
            return constants[-1][0]

        edges = [(source, label, variable(value, c), c) for (source, label, value), c in packed.edges.items()]
        for (source, value), context in packed.equalities.items():
            if isinstance(value, int):
                self._pending.append((source, value, context))
            else:
                constants.append((source, value, context))
        for source, label, target, context in edges:
            if label not in _MANY_VALUED:
                self._set(source, label, target, context)
        while self._pending:
            self._merge(*self._pending.pop())

        self.values: defaultdict[int, Contexts[str | Semform]] = defaultdict(contexts)
        for source, constant, context in constants:
            for owner, where in self.resolve(source, context):
                self.values[owner][constant] |= where
        self.edges: defaultdict[int, Contexts[tuple[str, int]]] = defaultdict(contexts)
        for source, label, target, context in edges:
            for owner, where in self.resolve(source, context):
                for end, both in self.resolve(target, where):
                    self.edges[owner][label, end] |= both

    def resolve(self, variable: int, context: int) -> Iterable[tuple[int, int]]:
        """The structures that a variable is within a context, and where it is each."""
        if variable not in self._owners:
            return [(variable, context)] if context else []
        return [(owner, both) for owner, where in self._owners[variable].items() if (both := where & context)]

    def _set(self, source: int, label: str, target: int, context: int) -> None:
        known = self._attributes[source].setdefault(label, contexts())
        for other, where in known.items():
            if both := where & context:
                self._pending.append((target, other, both))
                context ^= both
        if context:
            known[target] |= context

    def _merge(self, one: int, other: int, context: int) -> None:
        pairs = [(a, b, both) for a, where in self.resolve(one, context) for b, both in self.resolve(other, where)]
        for a, b, both in pairs:
            if a != b:
                self._move(max(a, b), min(a, b), both)

    def _move(self, old: int, new: int, context: int) -> None:
        for variable in (old, new):
            if variable not in self._owners:
                self._owners[variable] = defaultdict(int, {variable: self._every})
                self._owned[variable] = defaultdict(int, {variable: self._every})
        for variable, moved in _take(self._owned[old], context):
            self._owned[new][variable] |= moved
            owners = self._owners[variable]
            owners[new] |= moved
            owners[old] ^= moved
            if not owners[old]:
                del owners[old]
        for label, targets in self._attributes[old].items():
            for target, moved in _take(targets, context):
                self._set(new, label, target, moved)


def _take(things: Contexts[int], context: int) -> list[tuple[int, int]]:
    """Remove what holds in a context, and return it."""
    taken = [(thing, both) for thing, where in things.items() if (both := where & context)]
    for thing, both in taken:
        things[thing] ^= both
        if not things[thing]:
            del things[thing]
    return taken
