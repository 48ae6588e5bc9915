"""What a simulated annotator sees of a forest: the choices still open, and how a decision narrows them.

Unary chains are closed first, since a decision names a whole chain. Nothing here unpacks the forest.
"""

from collections.abc import Iterator
from typing import NamedTuple

from tbstore.demo.grammar import MadeUpGrammar
from tbstore.demo.records import ENTRY, ROOT, Edge, Forest, Tree


class Option(NamedTuple):
    """One way to build an edge: a unary chain, top first, over the daughters of its last rule."""

    start: int
    end: int
    key: str
    labels: tuple[str, ...]
    daughters: tuple[Edge, ...]


# The options of each edge. Daughters come before their mothers, so the top is last. Empty if no tree is left.
Choices = dict[int, list[Option]]


def open_choices(forest: Forest, grammar: MadeUpGrammar) -> Choices:
    """All the choices in a forest from the demo's parser, which has one root and does not nest alternates."""
    edges = forest.edges
    choices: Choices = {}

    def chains(host: Edge, above: tuple[str, ...]) -> Iterator[Option]:
        for edge in (host, *(edges[i] for i in host.alternates)):
            labels = (*above, edge.label)
            if edge.type == ENTRY:
                yield Option(edge.start, edge.end, "@".join((*above, grammar.entries[edge.label].type)), labels, ())
            elif len(edge.daughters) == 1:
                yield from chains(edges[edge.daughters[0]], labels)
            else:
                yield Option(edge.start, edge.end, "@".join(labels), labels, tuple(map(visit, edge.daughters)))

    def visit(host: int) -> Edge:
        if host not in choices:
            choices[host] = list(chains(edges[host], ()))
        return edges[host]

    for edge in edges.values():
        if edge.type == ROOT:
            visit(edge.daughters[0])
    return choices


def require(choices: Choices, start: int, end: int, key: str | None = None) -> Choices:
    """Keep the trees in which the span is a constituent, with this chain if one is given."""

    def allowed(option: Option) -> bool:
        if (option.start, option.end) == (start, end):
            return key in (None, option.key)
        if option.start <= start and end <= option.end:
            return any(daughter.start <= start and end <= daughter.end for daughter in option.daughters)
        return True  # An edge that crosses the span falls with the edges above it.

    return _prune({host: list(filter(allowed, options)) for host, options in choices.items()})


def forbid(choices: Choices, start: int, end: int, key: str) -> Choices:
    """Keep the trees that lack this chain over the span."""
    return _prune({host: [o for o in options if o[:3] != (start, end, key)] for host, options in choices.items()})


def simplest(choices: Choices) -> Choices:
    """The choices of one tree: the one with the fewest nodes and, among those, the lowest attachments."""
    costs: dict[int, int] = {}

    def cost(option: Option) -> int:
        left = option.daughters[0].end - option.start if option.daughters else 0
        return 100 * len(option.labels) + left + sum(costs[daughter.id] for daughter in option.daughters)

    best: Choices = {}
    for host, options in choices.items():
        best[host] = [min(options, key=cost)]
        costs[host] = cost(best[host][0])
    return _prune(best)


def first_tree(choices: Choices, words: tuple[str, ...]) -> Tree:
    trees: dict[int, Tree] = {}
    for host, (option, *_) in choices.items():
        below: tuple[Tree | str, ...] = tuple(trees[d.id] for d in option.daughters) or words[option.start : option.end]
        for label in reversed(option.labels):
            trees[host] = Tree(label, option.start, option.end, below)
            below = (trees[host],)
    return trees[next(reversed(choices))]


def _prune(choices: Choices) -> Choices:
    """Drop the options that lost a daughter, then the edges that the top no longer reaches."""
    built: Choices = {}
    for host, options in choices.items():
        if kept := [option for option in options if all(daughter.id in built for daughter in option.daughters)]:
            built[host] = kept
    reached = set(list(choices)[-1:])
    for host in reversed(built):
        if host in reached:
            reached.update(daughter.id for option in built[host] for daughter in option.daughters)
    return {host: options for host, options in built.items() if host in reached}
