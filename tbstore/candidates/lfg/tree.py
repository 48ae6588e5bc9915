"""The packed c-structure: which nodes are in which analyses, and the tokens at their ends."""

from collections import defaultdict
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import NamedTuple

from tbstore.candidates.lfg.packed import Contexts, Packed, Surface, TreeError, contexts


class Branch(NamedTuple):
    label: str
    left: int | None  # a partial node, which stands for all daughters but the last
    right: int
    context: int


class Leaf(NamedTuple):
    text: str
    tokens: tuple[Surface, ...]
    context: int


def is_sublexical(label: str) -> bool:
    return "_BASE" in label


class Tree:
    def __init__(self, packed: Packed) -> None:
        self.branches: defaultdict[int, list[Branch]] = defaultdict(list)
        self.leaves: defaultdict[int, list[Leaf]] = defaultdict(list)
        self.roots: Contexts[int] = contexts()
        self.whole: Contexts[int] = contexts()  # where a node is in the tree, and is not partial
        self.ends: defaultdict[int, Contexts[tuple[Surface, Surface]]] = defaultdict(contexts)
        self.tokens: Contexts[Surface] = contexts()
        self.neighbours: set[tuple[Surface, Surface]] = set()  # tokens that are next to each other in some analysis

        defined: Contexts[int] = contexts()
        for node, context in ((f[0], c) for facts in (packed.subtrees, packed.terminals) for f, c in facts.items()):
            if defined[node] & context:
                raise TreeError(f"node {node} has two expansions in one analysis", node)
            defined[node] |= context
        for (node, label, left, right), context in packed.subtrees.items():
            self.branches[node].append(Branch(label, left, right, context))
        self._read_leaves(packed)
        daughters = {n: [d for b in self.branches[n] for d in (b.left, b.right) if d is not None] for n in defined}
        try:
            self.order = list(TopologicalSorter(daughters).static_order())  # daughters first
        except CycleError as error:
            raise TreeError(f"node {error.args[1][0]} is its own descendant", error.args[1][0]) from None
        self._find_roots(defined)
        self._prune(defined)
        self._find_ends()

    def _read_leaves(self, packed: Packed) -> None:
        by_id: defaultdict[int, list[tuple[Surface, int]]] = defaultdict(list)
        for surface, context in packed.surfaces.items():
            by_id[surface.id].append((surface, context))
        # A token with no surface form is spelt as its stem.
        stems = {ids[0]: text for _, text, ids in packed.terminals if ids and not text.startswith("+")}
        for (node, text, ids), context in packed.terminals.items():
            ways: list[tuple[tuple[Surface, ...], int]] = [((), context)]
            for token in ids or (-1 - node,):
                longer = []
                for tokens, rest in ways:
                    for surface, where in by_id[token]:
                        if both := rest & where:
                            longer.append(((*tokens, surface), both))
                            rest ^= both
                    if rest:
                        longer.append(((*tokens, Surface(token, stems.get(token, text), None, None)), rest))
                ways = longer
            self.leaves[node] += [Leaf(text, *way) for way in ways]

    def _find_roots(self, defined: Contexts[int]) -> None:
        used: Contexts[int] = contexts()
        for branches in self.branches.values():
            for branch in branches:
                used[branch.right] |= branch.context
                if branch.left is not None:
                    used[branch.left] |= branch.context
        rooted = 0
        for node, context in defined.items():
            if node not in used:
                self.roots[node] = context
                rooted |= context
        # A daughter in some analyses is the root of others only if they have no better one.
        for node, context in defined.items():
            if node in used and (free := context & ~used[node] & ~rooted):
                self.roots[node] = free

    def _prune(self, defined: Contexts[int]) -> None:
        """Narrow each expansion to the analyses whose tree reaches it."""
        live = self.roots.copy()
        self.whole.update(self.roots)
        for node in reversed(self.order):
            here = live[node]
            self.leaves[node] = [Leaf(*x[:2], both) for x in self.leaves[node] if (both := x.context & here)]
            self.branches[node] = [Branch(*b[:3], both) for b in self.branches[node] if (both := b.context & here)]
            for _, left, right, context in self.branches[node]:
                self.whole[right] |= context
                for daughter in (right,) if left is None else (left, right):
                    if context & ~defined[daughter]:
                        raise TreeError(f"node {node} has the daughter {daughter}, which is missing", node)
                    if context & live[daughter]:
                        raise TreeError(f"node {daughter} has two mothers in one analysis", node)
                    live[daughter] |= context
                if left is not None and any(leaf.context & context for leaf in self.leaves[left]):
                    raise TreeError(f"node {node} has the terminal {left} in place of a partial node", node)

    def _find_ends(self) -> None:
        for node in self.order:
            ends = self.ends[node]
            for _, tokens, context in self.leaves[node]:
                ends[tokens[0], tokens[-1]] |= context
                self.neighbours.update(pairwise(tokens))
                for token in tokens:
                    self.tokens[token] |= context
            for _, left, right, context in self.branches[node]:
                for (first, last), where in self.ends[right].items():
                    if not (where := where & context):
                        continue
                    if left is None:
                        ends[first, last] |= where
                        continue
                    for (start, before), earlier in self.ends[left].items():
                        if both := where & earlier:
                            ends[start, last] |= both
                            # The stems and tags of one terminal's tokens do not follow one another.
                            if before != first and (start, before) != (first, last):
                                self.neighbours.add((before, first))
