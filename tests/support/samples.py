"""One small ambiguous sentence, and short ways to spell others."""

import re
from itertools import count

from support.profiles import Annotation, write_forest_profile, write_list_profile
from tbstore.demo.records import CONNECTED, ENTRY, ROOT, RULE, TOKEN, Edge, Forest, Tree

LEXICON = {
    **dict.fromkeys(("old_n1", "dog_n1", "bark_n1", "bark_n2"), "n_le"),
    **dict.fromkeys(("dog_v1", "bark_v1"), "v_le"),
    "old_a1": "a_le",
}
_READINGS = {
    "A": "(sb-hd (aj-hd (old_a1 old) (pl (dog_n1 dogs))) (bark_v1 bark))",
    "B": "(sb-hd (cpd (old_n1 old) (pl (dog_n1 dogs))) (bark_v1 bark))",
    "C": "(aj-hd (old_a1 old) (cpd (pl (dog_n1 dogs)) (bark_n1 bark)))",
    "D": "(aj-hd (old_a1 old) (cpd (pl (dog_n1 dogs)) (bark_n2 bark)))",
    "E": "(sb-hd (old_n1 old) (hd-cmp (dog_v1 dogs) (bark_n1 bark)))",
}
# Imported decisions, and the readings that each leaves.
VERB = (1, 2, "v_le", 2, 3)  # A B
NOUN = (1, 2, "n_le", 2, 3)  # C D E
ADJECTIVE = (1, 2, "a_le", 0, 1)  # A C D


def tree(text):
    """A tree from `(rule (entry word) ...)`."""
    stack, position = [[]], 0
    for label, word in re.findall(r"\(([^\s()]+)|([^\s()]+)|\)", text):
        if label:
            stack.append([label, position])
        elif word:
            stack[-1].append(word)
            position += 1
        else:
            label, start, *daughters = stack.pop()
            stack[-1].append(Tree(label, start, position, tuple(daughters)))
    return stack[0][0]


def readings(letters="ABCDE", first="old"):
    """Readings of "old dogs bark". Another `first` word makes it another sentence."""
    return [tree(_READINGS[letter].replace(" old)", f" {first})")) for letter in letters]


def work(author, letters="", decisions=(), first="old", **others):
    """Accept these readings, or with none, reject."""
    return Annotation(author, decisions, readings(letters, first), **others)


def forest_of(trees):
    """A forest of just these trees. A string is an unparsed item."""
    if isinstance(trees, str):
        return Forest(tuple(trees.split()), {})
    words = tuple(trees[0].words())
    edges = {i + 1: Edge(i + 1, word, TOKEN, 0, i, i + 1) for i, word in enumerate(words)}
    ids = count(len(words) + 1)

    def add(node, e_type=RULE):
        daughters = tuple(map(add, node.subtrees)) or tuple(range(node.start + 1, node.end + 1))
        new = next(ids)
        edges[new] = Edge(new, node.label, e_type if node.subtrees else ENTRY, CONNECTED, *node[1:3], daughters)
        return new

    for top in trees:
        add(Tree("root", top.start, top.end, (top,)), ROOT)
    return Forest(words, edges)


def product_forest(factors):
    """A forest with a word for each factor, and that many entries for it. Its trees number their product."""
    words = tuple(f"w{i}" for i in range(len(factors)))
    edges, top = {}, None

    def add(*fields):
        edges[len(edges) + 1] = Edge(len(edges) + 1, *fields)
        return len(edges)

    for i, factor in enumerate(factors):
        token = add(words[i], TOKEN, 0, i, i + 1)
        others = tuple(add(f"e{n}", ENTRY, CONNECTED, i, i + 1, (token,)) for n in range(1, factor))
        entry = add("e0", ENTRY, CONNECTED, i, i + 1, (token,), others)
        top = add("join", RULE, CONNECTED, 0, i + 1, (top, entry)) if top else entry
    add("root", ROOT, CONNECTED, 0, len(words), (top,))
    return Forest(words, edges)


def write_profile(path, packing, lists_of_trees, annotations=None, keys=None):
    """Write the same analyses as lists or as forests."""
    if packing == "list":
        return write_list_profile(path, lists_of_trees, annotations, keys)
    return write_forest_profile(path, map(forest_of, lists_of_trees), annotations, keys)
