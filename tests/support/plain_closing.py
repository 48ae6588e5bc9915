"""The plain way to close one chart, edge by edge, which the closing of whole batches must equal."""

from collections.abc import Iterator, Mapping, Sequence
from graphlib import CycleError, TopologicalSorter
from math import log10, prod
from typing import NamedTuple

from tbstore.records import NOTHING, TOP, Chain, Edge, Forest

MAX_ANALYSES = 10**38  # what a HUGEINT and an Arrow decimal both hold lies below this
MAX_EDGES = 5_000_000
MAX_CHAIN = 100


class ChartEdge(NamedTuple):
    """An edge as the parser wrote it. Lexical edges have a word and no daughters."""

    label: str
    start: int
    end: int
    daughters: Sequence[int]
    alternates: Sequence[int]
    word: str | None = None
    type: str | None = None


class TooLargeError(Exception):
    """The forest is past a limit, which the message names."""


Chart = Mapping[int, ChartEdge]


def close_forest(chart: Chart, roots: Sequence[int]) -> tuple[Forest, int]:
    """The closed forest, and the number of its trees."""
    order = _bottom_up(chart, roots)
    trees: dict[int, int] = {}
    n_chains: dict[int, int] = {}
    heads = set(roots)
    for key in order:
        edge = chart[key]
        trees[key] = prod(trees[d] for d in edge.daughters) + sum(trees[a] for a in edge.alternates)
        own = n_chains[edge.daughters[0]] if len(edge.daughters) == 1 else 1
        n_chains[key] = own + sum(n_chains[a] for a in edge.alternates)
        if len(edge.daughters) > 1:
            heads.update(edge.daughters)
    total = sum(trees[root] for root in roots)
    if total >= MAX_ANALYSES:
        raise TooLargeError(f"it has about 1e{int(log10(total))} analyses, and counts are exact only below 1e38")
    if sum(n_chains[key] for key in heads) > MAX_EDGES:
        raise TooLargeError(f"its forest has over {MAX_EDGES:,} edges once unary chains are spelt out")

    builder = _Builder(chart)
    for key in order:
        if key in heads:
            builder.add_node(key)
    return builder.finish(roots), total


def _bottom_up(chart: Chart, roots: Sequence[int]) -> list[int]:
    below: dict[int, tuple[int, ...]] = {}
    pending = list(roots)
    while pending:
        key = pending.pop()
        if key not in below:
            below[key] = (*chart[key].daughters, *chart[key].alternates)
            pending += below[key]
    try:
        return list(TopologicalSorter(below).static_order())
    except CycleError as error:
        raise TooLargeError(f"edge {error.args[1][0]} is its own descendant, so the analyses have no end") from None


class _Builder:
    def __init__(self, chart: Chart) -> None:
        self.chart = chart
        self.edges: list[Edge] = []
        self.levels = [0]  # by node; the place of TOP is held
        self.nodes: dict[tuple[int, ...], int] = {}  # a run of the chart's edges -> the node that stands for it
        self.chains: dict[Chain, int] = {}

    def add_node(self, key: int) -> None:
        ways = [(labels, bottom, *self._daughters(bottom.daughters)) for labels, bottom in self._chains(key)]
        level = 1 + max(self._level(first, second) for _, _, first, second in ways)
        head = self._new_node((key,), level)
        for labels, bottom, first, second in ways:
            splits = tuple(self.chart[d].start for d in bottom.daughters[1:])
            chain = Chain(bottom.start, bottom.end, splits, labels, bottom.word, bottom.type)
            self._add_edge(head, first, second, chain)

    def finish(self, roots: Sequence[int]) -> Forest:
        level = max(self.levels) + 1
        tops = [Edge(TOP, level, self.nodes[root,], NOTHING, NOTHING) for root in roots]
        return Forest(list(self.chains), self.edges + tops)

    def _add_edge(self, head: int, first: int, second: int, chain: Chain) -> None:
        self.edges.append(Edge(head, self.levels[head], first, second, self.chains.setdefault(chain, len(self.chains))))

    def _chains(self, key: int) -> Iterator[tuple[tuple[str, ...], ChartEdge]]:
        pending: list[tuple[tuple[str, ...], int]] = [((), key)]
        while pending:
            above, key = pending.pop()
            edge = self.chart[key]
            if len(above) >= MAX_CHAIN:
                raise TooLargeError(f"it has a unary chain of over {MAX_CHAIN} rules")
            pending += [(above, alternate) for alternate in reversed(edge.alternates)]
            if len(edge.daughters) == 1:
                pending.append(((*above, edge.label), edge.daughters[0]))
            else:
                yield (*above, edge.label), edge

    def _daughters(self, keys: Sequence[int]) -> tuple[int, int]:
        """The first daughter, and one node for all the others."""
        if not keys:
            return NOTHING, NOTHING
        rest = self.nodes[keys[-1],]
        for i in range(len(keys) - 2, 0, -1):
            run = tuple(keys[i:])
            if run not in self.nodes:
                first = self.nodes[run[0],]
                chain = Chain(self.chart[run[0]].start, self.chart[run[-1]].end, (self.chart[run[1]].start,), ())
                self._add_edge(self._new_node(run, 1 + self._level(first, rest)), first, rest, chain)
            rest = self.nodes[run]
        return self.nodes[keys[0],], rest

    def _level(self, first: int, second: int) -> int:
        return 0 if first == NOTHING else max(self.levels[first], self.levels[second])

    def _new_node(self, run: tuple[int, ...], level: int) -> int:
        self.nodes[run] = len(self.levels)
        self.levels.append(level)
        return self.nodes[run]
