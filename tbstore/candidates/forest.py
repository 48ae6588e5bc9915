"""Close the unary chains of parsers' packed charts.

In a closed forest, each edge carries the whole chain over its span. Every discriminant is then a property of single
edges, a decision only strikes edges out, and what remains is counted without unpacking.

The nodes of a closed forest are the chart's *heads*: its roots, and the daughters of its branching rules. A *way* to
build a head leads through alternates and unary rules down to a *bottom*, which is a branching rule or a word. Each way
becomes an edge. A release has millions of them, so each step takes a whole batch of charts, as arrays.
"""

from collections.abc import Sequence
from itertools import pairwise
from math import log10
from typing import Any, NamedTuple

import numpy as np
import numpy.typing as npt
import pyarrow as pa

from tbstore.candidates.arrays import Flags, Lists, Numbers, distinct, reduced
from tbstore.candidates.chart_order import Charts, bottom_up
from tbstore.records import NOTHING, TOP, Chain, Edge, Forest, Slice

MAX_ANALYSES = 10**38  # what a HUGEINT and an Arrow decimal both hold lies below this
MAX_EDGES = 5_000_000
MAX_CHAIN = 100


class Closed(NamedTuple):
    forest: Forest
    n_trees: int
    first_tree: Sequence[Chain]


class _Measures(NamedTuple):
    """Of each edge of the charts, with all that is packed into it."""

    n_trees: npt.NDArray[Any]  # Python's integers, which do not overflow
    n_ways: Numbers
    longest_chain: Numbers
    level: Numbers


class _Ways(NamedTuple):
    """Those of one head stand together."""

    head: Numbers
    bottom: Numbers
    labels: Numbers  # the chain, as a row of `label_lists`
    label_lists: pa.Array


class _Bottoms(NamedTuple):
    """The charts' edges with at most two daughters each, and after them the runs of daughters that this takes."""

    chart: Numbers
    start: Numbers
    end: Numbers
    splits: pa.Array
    word: pa.Array
    type: pa.Array
    level: Numbers
    first: Numbers
    second: Numbers


def close_forests(charts: Charts) -> dict[int, Closed | str]:
    """For each chart that has a root: its closed forest, or the limit that it is past."""
    rounds, cycles = bottom_up(charts)
    order = np.concatenate([charts.roots[:0], *rounds])
    measures = _measure(charts, rounds)
    heads = order[_is_head(charts, order)[order]]
    n_trees = reduced(np.add, charts.chart[charts.roots], measures.n_trees[charts.roots], charts.n_charts)
    refusals = _refusals(charts, heads, measures, n_trees)
    refusals |= {i: f"edge {key} is its own descendant, so the analyses have no end" for i, key in cycles.items()}

    heads, roots = (edges[~np.isin(charts.chart[edges], list(refusals))] for edges in (heads, charts.roots))
    if not len(roots):
        return dict(refusals)
    ways = _spell_out(charts, heads[charts.chart[heads].argsort(kind="stable")], measures.n_ways)
    bottoms, ways = _binarise(charts, ways, measures.level)
    forests = _number(bottoms, ways, roots, charts.n_charts)
    return {**refusals, **{i: Closed(forest, n_trees[i], first_tree) for i, (forest, first_tree) in forests.items()}}


def _measure(charts: Charts, rounds: Sequence[Numbers]) -> _Measures:
    daughters, alternates, n_edges = charts.daughters, charts.alternates, len(charts.chart)
    n_trees, (n_ways, longest, level) = np.ones(n_edges, object), np.ones((3, n_edges), np.int64)
    # How many nodes lie above each daughter once its mother is binary: none if she is unary.
    mothers = daughters.rows
    rises = np.minimum(np.arange(len(mothers)) - daughters.firsts[mothers] + 1, daughters.sizes[mothers] - 1)
    for edges in rounds:
        owners, places = daughters.spread(edges)
        mothers, below = edges[owners], daughters.values[places]
        np.multiply.at(n_trees, mothers, n_trees[below])
        np.maximum.at(level, mothers, level[below] + rises[places])
        is_unary = rises[places] == 0
        mothers, below = mothers[is_unary], below[is_unary]
        n_ways[mothers], longest[mothers] = n_ways[below], longest[below] + 1

        owners, places = alternates.spread(edges)
        hosts, packed = edges[owners], alternates.values[places]
        np.add.at(n_trees, hosts, n_trees[packed])
        np.add.at(n_ways, hosts, np.minimum(n_ways[packed], MAX_EDGES + 1))
        np.maximum.at(longest, hosts, longest[packed])
        np.maximum.at(level, hosts, level[packed])
    return _Measures(n_trees, n_ways, longest, level)


def _is_head(charts: Charts, reached: Numbers) -> Flags:
    is_head = np.zeros(len(charts.chart), bool)
    _, places = charts.daughters.spread(reached[charts.daughters.sizes[reached] > 1])
    is_head[charts.daughters.values[places]] = is_head[charts.roots] = True
    return is_head


def _refusals(charts: Charts, heads: Numbers, measures: _Measures, n_trees: npt.NDArray[Any]) -> dict[int, str]:
    n_ways = reduced(np.add, charts.chart[heads], measures.n_ways[heads], charts.n_charts)
    longest = reduced(np.maximum, charts.chart[heads], measures.longest_chain[heads], charts.n_charts)
    refusals = {}
    for i in range(charts.n_charts):
        if n_trees[i] >= MAX_ANALYSES:
            refusals[i] = f"it has about 1e{int(log10(n_trees[i]))} analyses, and counts are exact only below 1e38"
        elif n_ways[i] > MAX_EDGES:
            refusals[i] = f"its forest has over {MAX_EDGES:,} edges once unary chains are spelt out"
        elif longest[i] > MAX_CHAIN:
            refusals[i] = f"it has a unary chain of over {MAX_CHAIN} rules"
    return refusals


def _spell_out(charts: Charts, heads: Numbers, n_ways: Numbers) -> _Ways:
    """Walk down from all the heads at once. An edge's own ways come first, and then those of each alternate."""
    daughters, alternates = charts.daughters, charts.alternates
    # How many of its host's ways come before those of each alternate.
    so_far = np.append(0, n_ways[alternates.values].cumsum())
    n_before = n_ways[alternates.rows] - (so_far[(alternates.firsts + alternates.sizes)[alternates.rows]] - so_far[:-1])
    label_of, examples = distinct(charts.label)
    names = charts.label.take(examples).to_pylist()
    known: dict[tuple[str, ...], int] = {(): 0}  # numbers for the chains

    bottom, labels = np.zeros((2, n_ways[heads].sum()), np.int64)
    edges, first_way, above = heads, n_ways[heads].cumsum() - n_ways[heads], np.zeros(len(heads), np.int64)
    while len(edges):
        steps, step_of = np.unique(above * len(names) + label_of[edges], return_inverse=True)
        chains = list(known)
        longer = [(*chains[step // len(names)], names[step % len(names)]) for step in steps.tolist()]
        chain = np.array([known.setdefault(each, len(known)) for each in longer])[step_of]
        is_unary = daughters.sizes[edges] == 1
        bottom[first_way[~is_unary]], labels[first_way[~is_unary]] = edges[~is_unary], chain[~is_unary]
        hosts, places = alternates.spread(edges)
        edges = np.append(daughters.values[daughters.firsts[edges[is_unary]]], alternates.values[places])
        first_way = np.append(first_way[is_unary], first_way[hosts] + n_before[places])
        above = np.append(chain[is_unary], above[hosts])
    return _Ways(heads.repeat(n_ways[heads]), bottom, labels, pa.array(list(known), pa.list_(pa.string())))


def _binarise(charts: Charts, ways: _Ways, levels: Numbers) -> tuple[_Bottoms, _Ways]:
    """A rule's daughters after the first become one node, a *run*, with one way and no labels.

    A run is put before the first head that needs it.
    """
    daughters, n_edges = charts.daughters, len(charts.chart)
    padded, is_branching = np.append(daughters.values, [NOTHING, NOTHING]), daughters.sizes > 1
    first, second = (np.where(is_branching, padded[daughters.firsts + i], NOTHING) for i in (0, 1))
    is_later = np.arange(len(daughters.values)) > daughters.firsts[daughters.rows]
    splits = Lists.of_sizes(np.maximum(daughters.sizes - 1, 0), charts.start[daughters.values[is_later]]).to_arrow()
    bottoms = _Bottoms(charts.chart, charts.start, charts.end, splits, charts.word, charts.type, levels, first, second)
    if not len(wide := np.flatnonzero(daughters.sizes[ways.bottom] > 2)):
        return bottoms, ways

    runs: dict[tuple[int, int], int] = {}  # a daughter and all those after her -> the run's row
    rows: list[tuple[Any, ...]] = []
    places = []
    heads_ways = np.flatnonzero(np.diff(ways.head, prepend=NOTHING))
    for rule, place in zip(ways.bottom[wide], heads_ways[np.searchsorted(heads_ways, wide, "right") - 1], strict=True):
        own = daughters.values[daughters.firsts[rule] :][: daughters.sizes[rule]].tolist()
        rest, level = own[-1], levels[own[-1]]
        for following, daughter in pairwise(reversed(own[1:])):
            level = 1 + max(level, levels[daughter])
            if (daughter, rest) not in runs:
                runs[daughter, rest] = n_edges + len(rows)
                span = (charts.start[daughter], charts.end[rule], [charts.start[following]])
                rows.append((charts.chart[rule], *span, None, None, level, daughter, rest))
                places.append(place)
            rest = runs[daughter, rest]
        second[rule] = rest
    columns: list[Any] = [
        pa.concat_arrays([old, pa.array(new, old.type)]) if isinstance(old, pa.Array) else np.append(old, new)
        for old, new in zip(bottoms, zip(*rows, strict=True), strict=True)
    ]
    head, bottom = (np.insert(column, places, list(runs.values())) for column in (ways.head, ways.bottom))
    return _Bottoms(*columns), _Ways(head, bottom, np.insert(ways.labels, places, 0), ways.label_lists)


def _number(bottoms: _Bottoms, ways: _Ways, roots: Numbers, n_charts: int) -> dict[int, tuple[Forest, Sequence[Chain]]]:
    """Number the nodes and chains of each forest as they first appear. With each forest go its first tree's chains."""
    chart = bottoms.chart[ways.head]
    firsts = np.flatnonzero(np.diff(ways.head, prepend=NOTHING))  # of each head's ways
    node, first_way = np.full((2, len(bottoms.chart) + 1), NOTHING)  # the last row stands for NOTHING itself
    node[ways.head[firsts]] = TOP + 1 + np.arange(len(firsts)) - np.searchsorted(chart[firsts], chart[firsts])
    first_way[ways.head[firsts]] = firsts

    # The span and the chart are folded into one number, which saves comparing two columns.
    width = int(bottoms.end.max()) + 1
    shape, _ = distinct((bottoms.chart * width + bottoms.start) * width + bottoms.end, *bottoms[3:6])
    chain, examples = distinct(shape[ways.bottom] * len(ways.label_lists) + ways.labels)
    chain_bounds = np.searchsorted(chart[examples], np.arange(n_charts + 1))
    start, end, splits, word, type = (pa.array(column).take(ways.bottom[examples]) for column in bottoms[1:6])
    chains = [start, end, splits, ways.label_lists.take(ways.labels[examples]), word, type]

    root_charts = bottoms.chart[roots]
    top_level = reduced(np.maximum, root_charts, bottoms.level[roots], n_charts) + 1
    daughters = (node[bottoms.first[ways.bottom]], node[bottoms.second[ways.bottom]])
    inner = Edge._make((node[ways.head], bottoms.level[ways.head], *daughters, chain - chain_bounds[chart]))
    tops = Edge._make(np.broadcast_arrays(TOP, top_level[root_charts], node[roots], NOTHING, NOTHING))
    order = (edge_charts := np.append(chart, root_charts)).argsort(kind="stable")
    edges = [pa.array(np.append(*both)[order].astype(np.int32)) for both in zip(inner, tops, strict=True)]
    edge_bounds = np.searchsorted(edge_charts[order], np.arange(n_charts + 1))

    rooted, first_roots = np.unique(root_charts, return_index=True)
    taken = _first_trees(bottoms, ways, first_way, roots[first_roots])
    tree_chains = [column.take(chain[taken]) for column in chains]
    tree_bounds = np.searchsorted(chart[taken], np.arange(n_charts + 1))

    def own(record: Any, columns: list[pa.Array], bounds: Numbers, i: int) -> Slice[Any]:
        return Slice(record, columns, *bounds[i : i + 2].tolist())

    return {
        i: (
            Forest(own(Chain, chains, chain_bounds, i), own(Edge, edges, edge_bounds, i)),
            own(Chain, tree_chains, tree_bounds, i),
        )
        for i in rooted.tolist()
    }


def _first_trees(bottoms: _Bottoms, ways: _Ways, first_way: Numbers, heads: Numbers) -> Numbers:
    """The ways that are taken, in order, if these heads and all below them are each built in their first way."""
    taken = []
    while len(heads):
        taken.append(first_way[heads])
        bottom = ways.bottom[taken[-1]]
        heads = np.append(bottoms.first[bottom], bottoms.second[bottom])
        heads = heads[heads != NOTHING]
    return np.sort(np.concatenate(taken))
