"""Random trees, and scores computed on them in plain Python. A tree is (label, daughters) or (tag, word)."""

from collections import Counter
from itertools import accumulate, pairwise

PARAMS = """# made up
DELETE_LABEL TOP
DELETE_LABEL -NONE-
DELETE_LABEL ,
DELETE_LABEL #   # the tag, and then a comment
DELETE_LABEL_FOR_LENGTH -NONE-
EQ_LABEL ADVP PRT
EQ_WORD colour color
CUTOFF_LEN 5
"""
_DELETED = ("TOP", "-NONE-", ",", "#")
_SAME = {"PRT": "ADVP", "colour": "color"}
_PHRASES = ("NP", "NP-SBJ", "NP=2", "VP", "ADVP", "PRT", "TOP")


def random_tree(rng, leaves):
    if len(leaves) == 1 and rng.random() < 0.6:
        return leaves[0]
    cuts = [0, *(i for i in range(1, len(leaves)) if rng.random() < 0.5), len(leaves)]
    return rng.choice(_PHRASES), [random_tree(rng, leaves[a:b]) for a, b in pairwise(cuts)]


def written(tree):
    label, below = tree
    return f"({label} {below if isinstance(below, str) else ' '.join(map(written, below))})"


def flatten(tree, deleted, leaves, spans):
    label, below = tree
    if isinstance(below, str):
        leaves += [tree] if label not in deleted else []
        return leaves, spans
    start = len(leaves)
    for daughter in below:
        flatten(daughter, deleted, leaves, spans)
    label = label.split("-")[0].split("=")[0]
    if len(leaves) > start and label not in deleted:
        spans.append((label, start, len(leaves)))
    return leaves, spans


def overlap(gold, test):
    return len(gold), len(test), (Counter(gold) & Counter(test)).total()


def evalb(gold, test):
    """Under PARAMS: why the pair is left out, or its numbers of brackets, matches, crossings and right tags."""
    (gold_leaves, gold_spans), (test_leaves, test_spans) = (flatten(tree, _DELETED, [], []) for tree in (gold, test))
    if not test_leaves:
        return "no-words"
    if len(gold_leaves) != len(test_leaves):
        return "other-length"
    pairs = list(zip(gold_leaves, test_leaves, strict=True))
    if any(_SAME.get(g[1], g[1]) != _SAME.get(t[1], t[1]) for g, t in pairs):
        return "other-words"
    crossing = sum(any(a < c < b < d or c < a < d < b for _, a, b in gold_spans) for _, c, d in test_spans)
    same = ([(_SAME.get(label, label), a, b) for label, a, b in spans] for spans in (gold_spans, test_spans))
    return (*overlap(*same), crossing, sum(g[0] == t[0] for g, t in pairs))


def spans_by_characters(tree):
    leaves, spans = flatten(tree, ("-NONE-",), [], [])
    ends = [0, *accumulate(len(word) for _, word in leaves)]
    return [(label, ends[a], ends[b]) for label, a, b in spans]


def conllu(key, words, score=None):
    """`words` are (form, head, relation)."""
    lines = [f"{i}\t{form}\t_\tX\t_\t_\t{head}\t{rel}\t_\t_" for i, (form, head, rel) in enumerate(words, 1)]
    return "\n".join([f"# sent_id = {key}", *([f"# score = {score}"] if score is not None else []), *lines]) + "\n\n"


def arcs(words, labelled=True):
    ends = [0, *accumulate(len(form) for form, _, _ in words)]
    places = [None, *pairwise(ends)]
    return [(places[i], places[head], labelled and rel.split(":")[0]) for i, (_, head, rel) in enumerate(words, 1)]


def f_score(gold, test):
    n_gold, n_test, n_matched = overlap(gold, test)
    return 200 * n_matched / (n_gold + n_test)


def import_text(store, version, text, format, **options):
    path = store.path.with_name(f"{version}.txt")
    path.write_text(text, "utf-8")
    store.import_files(path, version, format=format, **options)
