"""Random patterns find in random trees what a plain matcher finds."""

import random
from collections import Counter

import pytest
from support.patterns import OPERATORS, Patterns, random_tree

from tbstore.search.patterns.search import Search, SearchRequest


@pytest.fixture(scope="module")
def trees():
    rng = random.Random(0)
    return {str(key): random_tree(rng) for key in range(1, 21)}


@pytest.fixture(scope="module")
def search(trees, new_store, tmp_path_factory):
    """Keeps the store open, and asks for no hints, to fit more patterns in the time."""
    file = tmp_path_factory.mktemp("random") / "trees.mrg"
    file.write_text("".join(f"{tree}\n" for tree in trees.values()))
    store = new_store()
    store.import_files(file, "v")
    with store._connect() as database:

        def run(pattern, group_by=()):
            request = SearchRequest(pattern, "v", "all", None, None, False, group_by, None, 0)
            return database.table(Search(database, request).sql()).to_pylist()

        yield run


def test_each_operator_relates_the_right_nodes(trees, search):
    for operator, reach in OPERATORS.items():
        pairs = [(key, a, b) for key, tree in trees.items() for a in tree.whole() for b in reach(a)]
        expected = Counter((key, a.label, label) for key, a, label in {(key, a, b.label) for key, a, b in pairs})
        found = search(f"__ {operator} __=b", ["key", "label", "b.label"])
        assert expected
        assert {(row["key"], row["label"], row["b.label"]): row["n_nodes"] for row in found} == expected, operator


@pytest.mark.parametrize("seed", [0, *(pytest.param(seed, marks=pytest.mark.slow) for seed in (1, 2, 3))])
def test_random_patterns(trees, search, seed):
    rng = random.Random(seed)
    n_telling = 0
    for _ in range(25):
        names = set()
        pattern, match = Patterns(rng).node(names)
        ways = {
            (key, *node.place()): {tuple(way[n].place() if n in way else (None, None) for n in names) for way in found}
            for key, tree in trees.items()
            for node in tree.whole()
            if (found := list(match(node, {})))
        }
        rows = search(pattern)
        assert sorted((row["key"], row["kind"], row["node"]) for row in rows) == sorted(ways), pattern
        for row in rows:
            shown = tuple((row[f"{name}.kind"], row[f"{name}.node"]) for name in names)
            assert shown in ways[row["key"], row["kind"], row["node"]], pattern
        n_telling += bool(rows)
    assert n_telling > 12
