"""Name the structures at which paths start and stop, and tie them to words.

A structure is named by its PRED; in a semantic projection, by its `relation`; and if other projections of a
c-structure node hang from it, by that node.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cached_property
from itertools import chain
from typing import NamedTuple

from tbstore.candidates.lfg.collector import LAST, NEXT
from tbstore.candidates.lfg.graph import Graph
from tbstore.candidates.lfg.packed import Contexts, Packed, Semform, Surface, contexts
from tbstore.candidates.lfg.tree import Tree
from tbstore.records import Token

_NAMING = {"PRED": NEXT, "relation": LAST}


class Head(NamedTuple):
    name: str
    place: Token | None
    tier: int
    semform: Semform | None = None


class Heads:
    def __init__(self, packed: Packed, graph: Graph, tree: Tree, tokens: Mapping[Surface, Token]) -> None:
        self._packed, self._graph, self._tree, self._tokens = packed, graph, tree, tokens
        self.of: defaultdict[int, Contexts[Head]] = defaultdict(contexts)
        self.named: Contexts[int] = contexts()  # where a structure has a name
        self.naming: Contexts[tuple[int, str, int]] = contexts()  # the edges that gave the names
        self._origins: defaultdict[int, list[tuple[int, int, int]]] = defaultdict(list)
        for (semform, node, offset), context in packed.origins.items():
            self._origins[semform].append((node, offset, context))
        self._name_by_semforms()
        self.twins = self._find_twins()
        self._name_by_nodes()

    def add(self, structure: int, head: Head, context: int) -> None:
        self.of[structure][head] |= context
        self.named[structure] |= context

    def _name_by_semforms(self) -> None:
        for attribute, tier in _NAMING.items():
            for structure, edges in self._graph.edges.items():
                free = ~self.named[structure]
                # Structures that merge may each bring the same semantic form, with other variables for its arguments.
                seen: Contexts[str] = contexts()
                for (label, target), context in edges.items():
                    if label != attribute:
                        continue
                    for value, where in self._graph.values[target].items():
                        if isinstance(value, Semform) and (both := context & where & free):
                            self.naming[structure, label, target] |= both
                            for place, here in self._locate(value, structure, both & ~seen[str(value)]):
                                self.add(structure, Head(str(value), place, tier, value), here)
                            seen[str(value)] |= both

    def _find_twins(self) -> Contexts[int]:
        """Where a structure has the name and the word of another, as the null pronouns of one verb do."""
        seen: Contexts[tuple[str, int, int | None]] = contexts()
        twice: Contexts[tuple[str, int, int | None]] = contexts()
        named = [
            (s, (h.name, h.tier, h.place.start if h.place else None), c) for s in self.of for h, c in self.of[s].items()
        ]
        for _, key, context in named:
            twice[key] |= seen[key] & context
            seen[key] |= context
        twins: Contexts[int] = contexts()
        for structure, key, context in named:
            twins[structure] |= twice[key] & context
        return twins

    def _name_by_nodes(self) -> None:
        taken = self.named.copy()
        for (node, variable), context in self._packed.cproj.items():
            labels = [(b.label, b.context) for b in self._tree.branches[node]]
            labels += [(f"'{leaf.text}'", leaf.context) for leaf in self._tree.leaves[node]]
            for structure, where in self._graph.resolve(variable, context):
                for (first, last), spanned in self._tree.ends[node].items():
                    start, end = self._tokens[first], self._tokens[last]
                    words = start.form if start == end else f"{start.form} ... {end.form}"
                    place = Token(start.start, end.end, words, start.char_start, end.char_end)
                    for label, labelled in labels:
                        if both := where & spanned & labelled & ~taken[structure]:
                            self.add(structure, Head(label, place, LAST), both)

    def _locate(self, semform: Semform, structure: int, context: int) -> Iterator[tuple[Token | None, int]]:
        for token, where in chain(self._clues(semform, structure), [(None, context)]):
            if both := context & where:
                yield token, both
                context ^= both
            if not context:
                return

    def _clues(self, semform: Semform, structure: int) -> Iterator[tuple[Token, int]]:
        """Tokens that may have introduced a semantic form, the surest first."""
        for node, _, context in self._origins[semform.id]:
            for (first, _), where in self._tree.ends[node].items():
                yield self._tokens[first], context & where
        for _, offset, context in self._origins[semform.id]:
            yield from self._at(offset, context)
        yield from sorted(self._projecting[structure].items())
        for (variable, offset), context in sorted(self._packed.starts.items(), key=lambda fact: fact[0][1]):
            for owner, where in self._graph.resolve(variable, context):
                if owner == structure:
                    yield from self._at(offset, where)

    def _at(self, offset: int, context: int) -> Iterator[tuple[Token, int]]:
        for surface, token in self._tokens.items():
            if token.char_start <= offset < token.char_end:
                yield token, context & self._tree.tokens.get(surface, self._packed.every)

    @cached_property
    def _projecting(self) -> defaultdict[int, Contexts[Token]]:
        """The first tokens of the nodes that project each structure."""
        found: defaultdict[int, Contexts[Token]] = defaultdict(contexts)
        for (node, variable), context in self._packed.phi.items():
            for (first, _), where in self._tree.ends[node].items():
                for structure, both in self._graph.resolve(variable, context & where):
                    found[structure][self._tokens[first]] |= both
        return found
