"""Inside and outside passes over packed forests, in NumPy, one level at a time.

One pass serves for counts, fingerprints, log probabilities and best paths: only the arithmetic differs.
"""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
PRIME = (1 << 31) - 1  # the product of two residues fits in 64 bits


class Semiring(NamedTuple):
    plus: np.ufunc
    times: Callable[[Array, Array], Array]
    one: int


COUNTS = Semiring(np.add, np.multiply, 1)
RESIDUES = Semiring(np.add, lambda a, b: (a % PRIME) * (b % PRIME) % PRIME, 1)
LOGS = Semiring(np.logaddexp, np.add, 0)
BEST = Semiring(np.maximum, np.add, 0)


class Hypergraph:
    """The edges of one forest or several, sorted by level and head.

    Arrays over nodes have a spare place at the end, so that node -1, which is no daughter, needs no special case.
    """

    def __init__(self, head: Array, level: Array, first: Array, second: Array, tops: Array) -> None:
        self.head, self.level, self.first, self.second, self.tops = head, level, first, second, tops
        self.n_nodes = int(head.max()) + 1
        self._levels = []
        for start, end in pairwise([0, *np.flatnonzero(np.diff(level)) + 1, len(level)]):
            starts = np.flatnonzero(np.diff(head[start:end], prepend=-1))
            self._levels.append((slice(start, end), head[start:end][starts], starts))

    @classmethod
    def union(cls, graphs: Sequence["Hypergraph"]) -> tuple["Hypergraph", Array]:
        """All the graphs as one, and for each of its edges, its place among theirs laid end to end."""
        offsets = np.cumsum([0, *(graph.n_nodes for graph in graphs[:-1])])

        def joined(parts: Sequence[Array]) -> Array:
            return np.concatenate([np.where(part < 0, -1, part + n) for part, n in zip(parts, offsets, strict=True)])

        head, level = joined([g.head for g in graphs]), np.concatenate([g.level for g in graphs])
        first, second = joined([g.first for g in graphs]), joined([g.second for g in graphs])
        order = np.lexsort((head, level))
        return cls(head[order], level[order], first[order], second[order], joined([g.tops for g in graphs])), order

    def inside(self, ring: Semiring, weights: Array) -> Array:
        """For each node, the sum over the trees below it of the product of their edges' weights."""
        below = np.full(self.n_nodes + 1, ring.one, weights.dtype)
        for edges, heads, starts in self._levels:
            ways = ring.times(ring.times(weights[edges], below[self.first[edges]]), below[self.second[edges]])
            below[heads] = ring.plus.reduceat(ways, starts)
        return below

    def through(self, ring: Semiring, weights: Array, below: Array) -> Array:
        """For each edge, that sum over the whole trees that it is in. For COUNTS and RESIDUES."""
        above = np.zeros_like(below)
        above[self.tops] = 1
        totals = np.zeros_like(weights)
        for edges, _, _ in reversed(self._levels):
            first, second = self.first[edges], self.second[edges]
            reaching = ring.times(above[self.head[edges]], weights[edges])
            around_first = ring.times(reaching, below[second])
            np.add.at(above, first, around_first)
            np.add.at(above, second, ring.times(reaching, below[first]))
            totals[edges] = ring.times(around_first, below[first])
        return totals

    def posteriors(self, scores: Array) -> tuple[Array, Array]:
        """The log partition function of each forest, and each edge's probability. A struck edge scores -inf."""
        below = self.inside(LOGS, scores)
        of_head = np.where(np.isfinite(below), below, 0)[self.head]
        shares = np.exp(scores + below[self.first] + below[self.second] - of_head)
        reached = np.zeros_like(below)
        reached[self.tops] = 1
        for edges, _, _ in reversed(self._levels):
            shares[edges] *= reached[self.head[edges]]
            np.add.at(reached, self.first[edges], shares[edges])
            np.add.at(reached, self.second[edges], shares[edges])
        return below[self.tops], shares
