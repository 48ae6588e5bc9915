"""F-structure candidates: each minimal path from a PRED to a PRED or an atom.

Those paths miss some differences, so the last tier adds what they cannot say: paths in other projections, paths
through a PRED that has a twin, two paths to one structure (`A = B`), and which structure fills an argument (`<2>`).
"""

from collections import defaultdict
from typing import NamedTuple

from tbstore.candidates.lfg.collector import LAST, NEXT, Collector
from tbstore.candidates.lfg.graph import Graph
from tbstore.candidates.lfg.heads import Head, Heads
from tbstore.candidates.lfg.packed import MEMBER, Contexts, TooLargeError, contexts, is_internal
from tbstore.records import Token

TOP = -1  # a structure above variable 0
_NAMELESS = Head("_", None, LAST)
_USUAL_ARGUMENTS = {1: "SUBJ", 2: "OBJ"}
# Structures with no PRED that share their parts can have exponentially many paths. This bounds their total length.
_MOST_STEPS = 3_000_000


class Link(NamedTuple):
    """A path that anyone can read, between two structures or to an atom."""

    source: int
    path: str
    end: int | str


class _Arrival(NamedTuple):
    """A path to a structure with no name of its own. The plainest sorts first."""

    tier: int
    length: int
    text: str
    place: tuple[Token, ...]  # one or none


class Paths:
    def __init__(self, graph: Graph, heads: Heads, every: int, found: Collector) -> None:
        self._graph, self._heads, self._found = graph, heads, found
        self.links: Contexts[Link] = contexts()
        self._arrivals: defaultdict[int, Contexts[_Arrival]] = defaultdict(contexts)
        self._reached: Contexts[int] = contexts()
        self._n_steps = 0
        self._steps = self._list_steps(every)
        entered: Contexts[int] = contexts()
        filled: Contexts[int] = contexts()
        for structure, steps in self._steps.items():
            for (label, target), context in steps.items():
                filled[structure] |= context
                if not _is_reference(label):
                    entered[target] |= context

        self._walk(TOP, Head("_TOP", None, NEXT), every)
        for structure, names in list(heads.of.items()):
            for head, context in names.items():
                self._walk(structure, head, context)
                if head.semform and (alone := context & ~entered[structure]):
                    self._add(head.name, head.place, None, LAST, alone)
        # What no named structure leads to: first from its tops, then what is left, which hangs from cycles.
        for excluded in (entered, contexts()):
            lost = [(s, c & ~(self._reached[s] | excluded[s])) for s, c in filled.items()]
            lost = [(structure, context) for structure, context in lost if context]
            for structure, context in lost:
                heads.add(structure, _NAMELESS, context)
            for structure, context in lost:
                self._walk(structure, _NAMELESS, context)
        self._add_sharing()

    def _list_steps(self, every: int) -> defaultdict[int, Contexts[tuple[str, int]]]:
        steps: defaultdict[int, Contexts[tuple[str, int]]] = defaultdict(contexts)
        steps[TOP]["", 0] = every
        for structure, edges in self._graph.edges.items():
            for (label, target), context in edges.items():
                if context := context & ~self._heads.naming.get((structure, label, target), 0):
                    steps[structure][label, target] = context
            for head, context in self._heads.of[structure].items():
                arguments = head.semform.thematic + head.semform.non_thematic if head.semform else ()
                for number, variable in enumerate(arguments, 1):
                    for target, where in () if variable is None else self._graph.resolve(variable, context):
                        if unusual := where & ~edges.get((_USUAL_ARGUMENTS.get(number, ""), target), 0):
                            steps[structure][f"<{number}>", target] |= unusual
        return steps

    def _walk(self, origin: int, head: Head, everywhere: int) -> None:
        values, heads, place = self._graph.values, self._heads, head.place
        skip = len(head.name) + 1
        pending: list[tuple[tuple[int, ...], str, bool, int, int]] = [
            ((origin,), head.name, False, head.tier, everywhere)
        ]
        while pending:
            visited, so_far, after_attribute, tier_so_far, context = pending.pop()
            self._reached[visited[-1]] |= context
            for (label, target), where in self._steps[visited[-1]].items():
                if not (where := where & context):
                    continue
                self._n_steps += len(visited)
                if self._n_steps > _MOST_STEPS:
                    raise TooLargeError("its f-structure has too many paths")
                # The members of an attribute's set are written as its values.
                text = so_far if not label or (label == MEMBER and after_attribute) else f"{so_far} {label}"
                tier = LAST if target in visited or is_internal(label) else tier_so_far
                onwards = target not in visited and not _is_reference(label)
                unnamed = where & ~heads.named[target]
                for value, valued in values[target].items():
                    if both := where & valued:
                        unnamed &= ~both
                        self._add(f"{text} {value}", place, None, tier, both)
                        if tier == NEXT:
                            self.links[Link(origin, text[skip:], str(value))] |= both
                for other, named in heads.of[target].items():
                    if not (both := where & named):
                        continue
                    whole = f"{text} {other.name}"
                    self._add(whole, place, other.place, max(tier, other.tier), both)
                    if tier == other.tier == NEXT:
                        self.links[Link(origin, text if origin == TOP else text[skip:], target)] |= both
                    if twin := both & heads.twins[target]:
                        self._arrivals[target][_Arrival(tier, len(visited), whole, (place,) if place else ())] |= twin
                        if onwards:
                            pending.append(((*visited, target), whole, False, LAST, twin))
                if unnamed:
                    exact = f"{so_far} {label}" if label else so_far  # a member is not its set
                    self._arrivals[target][_Arrival(tier, len(visited), exact, (place,) if place else ())] |= unnamed
                    if onwards:
                        pending.append(((*visited, target), text, label != MEMBER, tier, unnamed))

    def _add_sharing(self) -> None:
        """Equate each path to a structure with the plainest one."""
        for arrivals in self._arrivals.values():
            plainest: list[tuple[_Arrival, int]] = []
            for arrival, context in sorted(arrivals.items()):
                for other, where in plainest:
                    if both := context & where:
                        place, target = (a.place[0] if a.place else None for a in (arrival, other))
                        self._add(f"{arrival.text} = {other.text}", place, target, LAST, both)
                        context ^= both
                if context:
                    plainest.append((arrival, context))

    def _add(self, pattern: str, place: Token | None, target: Token | None, tier: int, context: int) -> None:
        self._found.add("f-structure", pattern, place, target, tier, context)


def _is_reference(label: str) -> bool:
    """Whether an edge only points at a structure, whose contents other paths tell."""
    return label.startswith("<")
