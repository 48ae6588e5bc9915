"""Parsers' packed charts as columns, and the order in which their edges can be built."""

from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from tbstore.candidates.arrays import Lists, Numbers, reduced


class Charts(NamedTuple):
    """The edges of many charts, as the parser wrote them. Edges refer to each other by their rows here.

    Lexical edges have a word and no daughters.
    """

    n_charts: int
    chart: Numbers
    key: Numbers  # the parser's own id
    label: pa.Array
    start: Numbers
    end: Numbers
    daughters: Lists
    alternates: Lists
    word: pa.Array
    type: pa.Array
    roots: Numbers  # of all the charts


def bottom_up(charts: Charts) -> tuple[list[Numbers], dict[int, int]]:
    """The edges under the roots, in rounds: an edge comes in the round after the last of its daughters and alternates.

    Where a chart has a cycle, the key of an edge on it is given too. The order within a round is that of `graphlib`.
    It decides the numbers of a forest's nodes and chains, and those break ties between trees.
    """
    n_edges = len(charts.chart)
    links = (charts.daughters, charts.alternates)
    below = Lists.of_pairs(
        np.concatenate([each.rows for each in links]), np.concatenate([each.values for each in links]), n_edges
    )
    reached = _depth_first(below, charts.roots)
    owners, places = below.spread(reached)
    parts = below.values[places]
    above = Lists.of_pairs(parts, reached[owners], n_edges)

    # A word's turn comes where it is first named: under another edge, or as a root.
    named, turns = (
        np.append(reached, parts),
        np.append(np.searchsorted(owners, np.arange(len(reached))) * 2, np.arange(len(parts)) * 2 + 1),
    )
    first_named = reduced(np.minimum, named, turns, n_edges, start=2 * len(parts) + 1)
    ready = reached[below.sizes[reached] == 0]
    ready = ready[first_named[ready].argsort(kind="stable")]

    rounds, n_awaited, last_turn = [], below.sizes.copy(), np.zeros(n_edges, np.int64)
    while len(ready):
        rounds.append(ready)
        users = above.values[above.spread(ready)[1]]
        np.subtract.at(n_awaited, users, 1)
        users = users[n_awaited[users] == 0]
        turns = np.arange(len(users))
        np.maximum.at(last_turn, users, turns)
        ready = users[last_turn[users] == turns]
    stuck = np.unique(charts.chart[reached[n_awaited[reached] > 0]]).tolist()
    return rounds, {i: int(charts.key[_on_cycle(below, reached[charts.chart[reached] == i])]) for i in stuck}


def _depth_first(below: Lists, roots: Numbers) -> Numbers:
    bounds, parts = [*below.firsts.tolist(), len(below.values)], below.values.tolist()
    reached, is_new, pending = [], [True] * len(below.sizes), roots.tolist()
    while pending:
        edge = pending.pop()
        if is_new[edge]:
            is_new[edge] = False
            reached.append(edge)
            pending += parts[bounds[edge] : bounds[edge + 1]]
    return np.array(reached, np.int64)


def _on_cycle(below: Lists, edges: Numbers) -> int:
    graph = {edge: below.values[below.firsts[edge] :][: below.sizes[edge]].tolist() for edge in edges.tolist()}
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        return int(error.args[1][0])
    raise AssertionError("edges that are never ready wait for each other")
