"""A sentence's packed analyses: all their candidates, and any one of them unpacked."""

from collections import defaultdict
from collections.abc import Mapping

from tbstore.candidates.lfg.collector import NEXT, Collector, hash_analyses
from tbstore.candidates.lfg.graph import Graph
from tbstore.candidates.lfg.heads import Heads
from tbstore.candidates.lfg.matrix import build_matrix
from tbstore.candidates.lfg.packed import Packed, Surface
from tbstore.candidates.lfg.paths import TOP, Paths
from tbstore.candidates.lfg.phrases import add_phrases, join, spell
from tbstore.candidates.lfg.tree import Leaf, Tree, is_sublexical
from tbstore.records import Analysis, Dependency, Details, Node, Predicate, Token


class Parse:
    def __init__(self, packed: Packed, tree: Tree, tokens: Mapping[Surface, Token], text: str) -> None:
        self._tree, self._tokens = tree, tokens
        self._graph = Graph(packed)
        self._heads = Heads(packed, self._graph, tree, tokens)
        found = Collector()
        add_phrases(tree, tokens, text, found)
        self._links = Paths(self._graph, self._heads, packed.every, found).links
        self.candidates = found.candidates()
        self.hashes = hash_analyses(self.candidates, packed.every.bit_length())

    def analysis(self, number: int) -> Analysis:
        """Numbers count from 1."""
        bit = 1 << number - 1
        heads = [
            (structure, head.place, head.semform)
            for structure, names in self._heads.of.items()
            for head, context in names.items()
            if context & bit and head.semform and head.tier == NEXT
        ]
        heads.sort(key=lambda head: (head[1] is None, head[1].start if head[1] else 0, head[2].id))
        numbers = {structure: i for i, (structure, _, _) in enumerate(heads)}
        features = defaultdict(list)
        arcs = []
        for (source, path, end), context in self._links.items():
            if context & bit and isinstance(end, str):
                features[source].append(f"{path}={end}")
            elif context & bit and isinstance(end, int):
                arcs.append(Dependency(None if source == TOP else numbers[source], path, numbers[end]))
        predicates = []
        for structure, place, semform in heads:
            first, last = (place.start, place.end) if place else (None, None)
            char_start, char_end = (place.char_start, place.char_end) if place else (None, None)
            atoms = "|".join(sorted(features[structure])) or None
            predicates.append(Predicate(semform.name, first, last, char_start, char_end, features=atoms))
        arcs.sort(key=lambda arc: (-1 if arc.head is None else arc.head, arc.dependent, arc.relation))
        nodes = self._nodes(bit)
        matrix = build_matrix(self._graph, {structure: semform for structure, _, semform in heads}, bit)
        return Analysis(self.hashes[number - 1], nodes, predicates, arcs, matrix=matrix)

    def _nodes(self, bit: int) -> list[Node]:
        nodes: list[Node] = []
        roots = sorted((node for node, c in self._tree.roots.items() if c & bit), key=lambda n: self._span(n, bit))
        pending: list[tuple[int | None, int]] = [(None, root) for root in reversed(roots)]
        while pending:
            parent, node = pending.pop()
            label, daughters = self._expand(node, bit)
            span = self._span(node, bit)
            leaves = self._morphemes(daughters or [node], bit)
            if not leaves:
                # A sublexical node over the same words as a phrase, its sister, is only a tag on it.
                phrases = {d: self._span(d, bit) for d in daughters if not self._morphemes([d], bit)}
                kept = [d for d in daughters if d in phrases or self._span(d, bit) not in phrases.values()]
                pending += [(len(nodes), daughter) for daughter in reversed(kept)]
                nodes.append(Node(parent, label, *span))
                continue
            word = join(self._tokens[surface] for leaf in leaves for surface in leaf.tokens).form
            details = None
            if is_sublexical(label) or any(self._expand(daughter, bit)[1] for daughter in daughters):
                texts = [leaf.text for leaf in leaves]
                stem = texts.pop(next((i for i, text in enumerate(texts) if not text.startswith("+")), 0))
                details = Details(lemma=stem, tag=spell(["", *texts]) or None)
            nodes.append(Node(parent, label, *span, word, details=details))
        return nodes

    def _span(self, node: int, bit: int) -> tuple[int, int]:
        first, last = next(ends for ends, context in self._tree.ends[node].items() if context & bit)
        return self._tokens[first].start, self._tokens[last].end

    def _expand(self, node: int, bit: int) -> tuple[str, list[int]]:
        """A node's label and daughters. A terminal has its text, and none."""
        for leaf in self._tree.leaves[node]:
            if leaf.context & bit:
                return leaf.text, []
        chain = []
        left: int | None = node
        while left is not None:
            chain.append(next(branch for branch in self._tree.branches[left] if branch.context & bit))
            left = chain[-1].left
        return chain[0].label, [branch.right for branch in reversed(chain)]

    def _morphemes(self, nodes: list[int], bit: int) -> list[Leaf]:
        """The terminals under some nodes, or none if a phrase or a word is among them."""
        leaves = []
        pending = nodes[::-1]
        while pending:
            node = pending.pop()
            label, daughters = self._expand(node, bit)
            if daughters and not is_sublexical(label):
                return []
            pending += reversed(daughters)
            leaves += [leaf for leaf in self._tree.leaves[node] if leaf.context & bit]
        return leaves
