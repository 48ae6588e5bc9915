"""Take single trees out of a closed forest, by number, without touching the others."""

from collections import defaultdict
from collections.abc import Iterable

from tbstore.candidates.chains import tree_hash
from tbstore.records import NOTHING, TOP, Analysis, Chain, Edge, Forest, Node


def analysis_of_chains(chains: Iterable[Chain]) -> Analysis:
    """The tree that these chains make up. Their spans say how they nest."""
    nodes: list[Node] = []
    above: list[int] = []
    for chain in sorted(chains, key=lambda chain: (chain.start, -chain.end)):
        while above and nodes[above[-1]].end < chain.end:
            above.pop()
        for depth, label in enumerate(chain.labels, 1):
            lexical = (chain.word, chain.type) if depth == len(chain.labels) else (None, None)
            nodes.append(Node(above[-1] if above else None, label, chain.start, chain.end, *lexical))
            above.append(len(nodes) - 1)
    return Analysis(tree_hash(nodes), nodes)


class Unpacker:
    """Numbers the trees that can be built from a forest's edges."""

    def __init__(self, forest: Forest) -> None:
        self._chains = forest.chains
        self._ways: defaultdict[int, list[Edge]] = defaultdict(list)
        self._trees: defaultdict[int, int] = defaultdict(int, {NOTHING: 1})
        for edge in forest.edges:
            self._ways[edge.head].append(edge)
            self._trees[edge.head] += self._trees[edge.first] * self._trees[edge.second]

    def analysis(self, index: int) -> Analysis:
        """The tree with this index, from 0."""
        chains = []
        pending = [(TOP, index)]
        while pending:
            edge, index = self._choose(*pending.pop())
            if edge.chain != NOTHING:
                chains.append(self._chains[edge.chain])
            daughters = zip((edge.first, edge.second), divmod(index, self._trees[edge.second]), strict=True)
            pending += [(daughter, within) for daughter, within in daughters if daughter != NOTHING]
        return analysis_of_chains(chains)

    def _choose(self, head: int, index: int) -> tuple[Edge, int]:
        for edge in self._ways[head]:
            trees = self._trees[edge.first] * self._trees[edge.second]
            if index < trees:
                return edge, index
            index -= trees
        raise IndexError("the forest has no such tree")
