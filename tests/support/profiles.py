"""Write forests, n-best lists and a lexicon as the files that the importer reads.

`annotations` runs parallel to the items, with an `Annotation` or None for each. Keys default to 1, 2, 3...
"""

from dataclasses import replace
from pathlib import Path

from tbstore.demo.lexicon import Entry
from tbstore.demo.profiles import write_profile
from tbstore.demo.records import Annotation, Forest, Item, Tree
from tbstore.demo.records import MadeUpDecision as Decision
from tbstore.demo.tables import SCHEMA
from tbstore.demo.tdl import write_tdl

__all__ = [
    "Annotation",
    "Decision",
    "set_field",
    "write_forest_profile",
    "write_grammar",
    "write_list_profile",
    "write_mrs_profile",
]


def write_forest_profile(path, forests, annotations=None, keys=None):
    """Write a profile of forests, whose results are the chosen trees. `Forest(words, {})` is an unparsed item."""
    items = [
        Item(key, forest, work.chosen if work else (), annotation=work)
        for key, forest, work in _numbered(forests, annotations, keys)
    ]
    write_profile(Path(path), items)
    return Path(path)


def write_list_profile(path, lists_of_trees, annotations=None, keys=None):
    """Write a profile of n-best lists, which hold the chosen trees. A string in place of a list is an unparsed item."""
    items = []
    for key, trees, work in _numbered(lists_of_trees, annotations, keys):
        results = [] if isinstance(trees, str) else [_tree(tree) for tree in trees]
        words = trees.split() if isinstance(trees, str) else results[0].words()
        items.append(Item(key, Forest(tuple(words), {}), results, annotation=work))
    write_profile(Path(path), items)
    return Path(path)


def write_grammar(path, lexicon):
    """Write a grammar that holds just this lexicon, and return its config file."""
    entries = [
        Entry(name, lexical_type, " ".join(name.split("_")[:-1]) or name) for name, lexical_type in lexicon.items()
    ]
    write_tdl(Path(path), entries, dict.fromkeys(lexicon.values(), "word"), {}, {})
    return Path(path) / "ace" / "config.tdl"


def _numbered(items, annotations, keys):
    items = list(items)
    keys = keys or range(1, len(items) + 1)
    for key, item, work in zip(keys, items, annotations or [None] * len(items), strict=True):
        yield key, item, work and replace(work, chosen=[_tree(tree) for tree in work.chosen])


def _tree(node):
    """Tests may spell a tree as plain tuples."""
    return node if isinstance(node, str) else Tree(*node[:3], tuple(map(_tree, node[3])))


def write_mrs_profile(path, trees, mrss, annotation=None):
    """Write a profile of one n-best list, with an MRS for each tree."""
    write_profile(Path(path), [Item(1, Forest(tuple(trees[0].words()), {}), trees, mrss, annotation)])
    return Path(path)


def set_field(profile, table, line, column, value):
    """Overwrite one field of a written profile. Lines count from 1."""
    rows = [row.split("@") for row in (profile / table).read_text("utf-8").splitlines()]
    rows[line - 1][list(SCHEMA[table]).index(column)] = str(value)
    (profile / table).write_text("".join("@".join(row) + "\n" for row in rows), "utf-8")
