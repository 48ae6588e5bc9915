"""Take single trees out of a closed forest, by number, without touching the others."""

from collections import defaultdict

from tbstore.candidates.chains import tree_hash
from tbstore.records import NOTHING, TOP, Analysis, Edge, Forest, Node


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
        nodes: list[Node] = []
        pending: list[tuple[int, int, int | None]] = [(TOP, index, None)]
        while pending:
            head, index, parent = pending.pop()
            edge, index = self._choose(head, index)
            if edge.chain != NOTHING:
                chain = self._chains[edge.chain]
                for depth, label in enumerate(chain.labels, 1):
                    lexical = (chain.word, chain.type) if depth == len(chain.labels) else (None, None)
                    nodes.append(Node(parent, label, chain.start, chain.end, *lexical))
                    parent = len(nodes) - 1
            in_first, in_second = divmod(index, self._trees[edge.second])
            daughters = ((edge.second, in_second), (edge.first, in_first))
            pending += [(daughter, within, parent) for daughter, within in daughters if daughter != NOTHING]
        return Analysis(tree_hash(nodes), nodes)

    def _choose(self, head: int, index: int) -> tuple[Edge, int]:
        for edge in self._ways[head]:
            trees = self._trees[edge.first] * self._trees[edge.second]
            if index < trees:
                return edge, index
            index -= trees
        raise IndexError("the forest has no such tree")
