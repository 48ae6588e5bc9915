"""Small random packed forests, and their trees by brute force.

A tree is a nested tuple `(label, start, end, daughters)`. The daughters of a lexical entry are its words.
"""

from functools import cache
from itertools import pairwise, product
from math import prod

from tbstore.demo.records import CONNECTED, ENTRY, LEXICAL_RULE, PACKED, ROOT, RULE, TOKEN, Edge, Forest, Tree

WORDS = ("ba", "de", "fig", "go", "hum", "ki", "lamo", "mu", "né", "po", "rutu", "水")
# Few names, so that different edges often have the same chain.
LEXICAL_RULES = ("pl_lr", "past_lr")
RULES = {1: ("bare-np", "opt-cmp"), 2: ("sb-hd", "hd-cmp", "hd-aj"), 3: ("coord", "hd-cmp-cmp")}
_TYPES = {"n1": "n_le", "n2": "n_le", "v1": "v_le", "p1": "p_le"}

lexicon = {
    "_".join((*stem, suffix)): lexical_type
    for length in (1, 2)
    for stem in product(WORDS, repeat=length)
    for suffix, lexical_type in _TYPES.items()
}


def random_forest(rng, n_words=5, max_trees=300, words=None):
    """A forest of 1 to `max_trees` distinct trees. `words`, if given, come from WORDS and override `n_words`."""
    words = tuple(words or rng.choices(WORDS, k=n_words))
    builder = _Builder(rng, words, max_trees)
    builder.add_roots()
    builder.add_dead_edges()
    return Forest(words, _shuffled(builder.edges, rng))


def unpack(forest):
    """Every tree of a forest."""
    edges = forest.edges

    @cache
    def trees(edge_id):
        edge = edges[edge_id]
        if edge.type == TOKEN:
            return [forest.words[edge.start]]
        own = product(*map(trees, edge.daughters)) if edge.status & CONNECTED else ()
        built = [Tree(edge.label, edge.start, edge.end, daughters) for daughters in own]
        return built + [tree for alternate in edge.alternates for tree in trees(alternate)]

    packed = {alternate for edge in edges.values() for alternate in edge.alternates}
    marked = {edge.daughters[0] for edge in edges.values() if edge.type == ROOT and edge.status & CONNECTED}
    return [tree for top in sorted(marked - packed) for tree in trees(top)]


class _Builder:
    """Builds top down, keeping each edge's trees so that it can refuse an alternate that repeats one."""

    def __init__(self, rng, words, max_trees):
        self.rng, self.words, self.max_trees = rng, words, max_trees
        self.edges = {i + 1: Edge(i + 1, word, TOKEN, 0, i, i + 1) for i, word in enumerate(words)}
        self.trees = {i + 1: {word} for i, word in enumerate(words)}
        self.hosts = {}
        self.next_id = len(words) + 1

    def add(self, label, e_type, start, end, daughters, status=CONNECTED):
        new, self.next_id = self.next_id, self.next_id + 1
        self.edges[new] = Edge(new, label, e_type, status, start, end, tuple(daughters))
        self.trees[new] = {(label, below) for below in product(*(self.trees[d] for d in daughters))}
        return new

    def host(self, start, end, room, depth=3, lexical=False):
        """An edge to use as a daughter, with at most `room` trees and `depth` unary rules on top of each other."""
        known = self.hosts.setdefault((start, end, depth, lexical), [])
        fitting = [edge for edge in known if len(self.trees[edge]) <= room]
        if fitting and self.rng.random() < 0.7:
            return self.rng.choice(fitting)
        known.append(self.packed(start, end, room, depth, lexical))
        return known[-1]

    def packed(self, start, end, room, depth, lexical):
        host = self.single(start, end, room, depth, lexical)
        while len(self.trees[host]) < room and self.rng.random() < (0.25 if end - start == 1 else 0.4):
            # The alternate is built like any edge, so it may have alternates of its own.
            other = self.packed(start, end, room - len(self.trees[host]), depth, lexical)
            if self.trees[host].isdisjoint(self.trees[other]):
                self.pack(other, host)
                self.trees[host] |= self.trees[other]
        return host

    def pack(self, other, host):
        self.edges[host] = self.edges[host]._replace(alternates=(*self.edges[host].alternates, other))
        self.edges[other] = self.edges[other]._replace(status=self.edges[other].status | PACKED)

    def single(self, start, end, room, depth, lexical):
        rng, width = self.rng, end - start
        lexical = lexical or (width <= 2 and rng.random() < (0.8 if width == 1 else 0.15))
        if depth and rng.random() < 0.3:
            label, e_type = (rng.choice(LEXICAL_RULES), LEXICAL_RULE) if lexical else (rng.choice(RULES[1]), RULE)
            return self.add(label, e_type, start, end, [self.host(start, end, room, depth - 1, lexical)])
        if lexical or width == 1:
            name = "_".join((*self.words[start:end], rng.choice(list(_TYPES))))
            return self.add(name, ENTRY, start, end, range(start + 1, end + 1))
        arity = 3 if width > 2 and rng.random() < 0.25 else 2
        daughters = []
        for left, right in pairwise([start, *sorted(rng.sample(range(start + 1, end), arity - 1)), end]):
            daughters.append(self.host(left, right, room // prod(len(self.trees[d]) for d in daughters)))
        return self.add(rng.choice(RULES[arity]), RULE, start, end, daughters)

    def add_roots(self):
        rng, end, seen = self.rng, len(self.words), set()
        for _ in range(rng.randint(1, 3)):
            if len(seen) == self.max_trees:
                break
            top = self.packed(0, end, self.max_trees - len(seen), 3, False)
            if seen.isdisjoint(self.trees[top]):
                seen |= self.trees[top]
                # Marking an edge again, or one that is packed into it, adds no trees.
                for marked in [top] + [edge for edge in self.packed_into(top) if rng.random() < 0.3]:
                    self.add("root", ROOT, 0, end, [marked])
        self.drop_unreached()

    def packed_into(self, host):
        return [host] + [edge for other in self.edges[host].alternates for edge in self.packed_into(other)]

    def drop_unreached(self):
        reached = set()
        agenda = [edge.id for edge in self.edges.values() if edge.type == ROOT]
        while agenda:
            edge = self.edges[agenda.pop()]
            if edge.id not in reached:
                reached.add(edge.id)
                agenda += edge.daughters + edge.alternates
        self.edges = {i: edge for i, edge in self.edges.items() if i in reached}

    def add_dead_edges(self):
        """Edges in no tree: loose, or listed as an alternate, or under a root row that is dead too."""
        rules = [edge for edge in self.edges.values() if edge.type in (LEXICAL_RULE, RULE)]
        for model in self.rng.sample(rules, min(len(rules), self.rng.randint(0, 3))):
            dead = self.add("dead", model.type, model.start, model.end, model.daughters, status=0)
            if self.rng.random() < 0.4:
                self.pack(dead, model.id)
            elif (model.start, model.end) == (0, len(self.words)):
                self.add("root", ROOT, model.start, model.end, [dead], status=0)


def _shuffled(edges, rng):
    """Real profiles promise no order of rows or ids."""
    ids = dict(zip(edges, rng.sample(range(1, 2 * len(edges)), len(edges)), strict=True))
    return {
        ids[edge.id]: edge._replace(
            id=ids[edge.id],
            daughters=tuple(ids[i] for i in edge.daughters),
            alternates=tuple(ids[i] for i in edge.alternates),
        )
        for edge in rng.sample(list(edges.values()), len(edges))
    }
