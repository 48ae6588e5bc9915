"""The oracle against answers worked out from the format's rules, and the generator against what it promises."""

from collections import Counter
from random import Random

import pytest
from delphin import derivation, itsdb, tdl

from support.forests import lexicon, random_forest, unpack
from support.oracle import holds, properties, remaining
from support.profiles import Annotation, write_forest_profile, write_grammar, write_list_profile
from tbstore.demo.records import ENTRY, LEXICAL_RULE, ROOT, RULE, TOKEN, Edge, Forest

LEXICON = {"dog_n1": "n_le", "bark_v1": "v_le", "bark_n1": "n_le"}
DOGS = ("pl", 0, 1, (("dog_n1", 0, 1, ("dogs",)),))
CLAUSE = ("sb-hd", 0, 2, (("bare-np", 0, 1, (DOGS,)), ("bark_v1", 1, 2, ("bark",))))
COMPOUND = ("frag", 0, 2, (("cpd", 0, 2, (DOGS, ("bark_n1", 1, 2, ("bark",)))),))


@pytest.mark.parametrize(
    ("asked", "of_clause", "of_compound"),
    [
        ((7, "BARE-NP@pl@n_le", 0, 1), True, False),
        ((7, "pl@n_le", 0, 1), False, True),
        ((7, "pl@dog_n1", 0, 1), False, False),
        ((7, "cpd", 0, 2), False, False),
        ((7, "frag@cpd", 0, 2), False, True),
        ((3, "cpd", 0, 2), False, True),
        ((3, "pl", 0, 1), True, True),
        ((3, "n_le", 0, 1), False, False),
        ((2, "v_le", 1, 2), True, False),
        ((2, "sb-hd", 0, 2), False, False),
        ((3, "sb-hd", 0, 3), False, False),
    ],
)
def test_holds(asked, of_clause, of_compound):
    assert (holds(CLAUSE, *asked, LEXICON), holds(COMPOUND, *asked, LEXICON)) == (of_clause, of_compound)


@pytest.mark.parametrize(
    ("state", "left"), [(1, [CLAUSE]), (2, [COMPOUND]), (3, [CLAUSE]), (4, [COMPOUND]), (5, [CLAUSE, COMPOUND])]
)
def test_remaining(state, left):
    assert remaining([CLAUSE, COMPOUND], [(state, 2, "v_le", 1, 2), (1, 6, "a triple", 0, 0)], LEXICON) == left


def test_an_unknown_type_excludes_nothing_but_the_rules_above_it_do():
    assert remaining([CLAUSE, COMPOUND], [(1, 2, "v_le", 1, 2), (2, 7, "v_le", 1, 2)], {}) == [CLAUSE, COMPOUND]
    assert remaining([CLAUSE, COMPOUND], [(1, 7, "pl@n_le", 0, 1)], {}) == [COMPOUND]


def test_properties():
    assert properties(COMPOUND, LEXICON) == {
        ("entry", "dog_n1", 0, 1),
        ("entry", "bark_n1", 1, 2),
        ("type", "n_le", 0, 1),
        ("type", "n_le", 1, 2),
        ("rule", "pl", 0, 1),
        ("rule", "frag", 0, 2),
        ("rule", "cpd", 0, 2),
        ("chain", "pl@n_le", 0, 1),
        ("chain", "frag@cpd", 0, 2),
        ("constituent", "dogs || bark", 0, 2),
    }


def test_unpack_follows_nested_alternates_and_counts_each_root_once():
    edges = [
        Edge(1, "go", TOKEN, 0, 0, 1),
        Edge(2, "x", ENTRY, 1, 0, 1, (1,), (3,)),
        Edge(3, "y", ENTRY, 5, 0, 1, (1,), (4, 5)),
        Edge(4, "z", ENTRY, 5, 0, 1, (1,)),
        Edge(5, "dead", ENTRY, 4, 0, 1, (1,)),
        *(Edge(6 + i, "root", ROOT, 1, 0, 1, (marked,)) for i, marked in enumerate([2, 2, 3])),
    ]
    assert unpack(Forest(("go",), {edge.id: edge for edge in edges})) == [(name, 0, 1, ("go",)) for name in "xyz"]


def features(forest):
    edges = forest.edges
    packed = {other for edge in edges.values() for other in edge.alternates}
    marked = [edge.daughters[0] for edge in edges.values() if edge.type == ROOT and edge.status & 1]
    unary = [edge for edge in edges.values() if edge.type in (LEXICAL_RULE, RULE) and len(edge.daughters) == 1]
    found = set().union(*(properties(tree, lexicon) for tree in unpack(forest)))
    entries = [(lexicon[name], *span) for kind, name, *span in found if kind == "entry"]
    return {
        "nested alternates": any(edges[other].alternates for other in packed),
        "packing in a chain": any(edges[edge.daughters[0]].alternates for edge in unary),
        "three unary rules": any(kind == "chain" and pattern.count("@") == 3 for kind, pattern, *_ in found),
        "lexical rule": any(edge.type == LEXICAL_RULE for edge in unary),
        "ternary rule": any(len(edge.daughters) == 3 for edge in edges.values()),
        "entry of two tokens": any(end - start == 2 for _, start, end in entries),
        "two entries of a type": len(entries) > len(set(entries)),
        "several roots": len(set(marked) - packed) > 1,
        "repeated root": len(marked) > len(set(marked)),
        "packed root": bool(packed & set(marked)),
        "dead edge": any(edge.type != TOKEN and not edge.status & 1 for edge in edges.values()),
    }


def test_random_forests_have_distinct_trees_and_every_feature():
    seen = Counter()
    for seed in range(60):
        forest = random_forest(Random(seed), n_words=1 + seed % 6, max_trees=100)
        trees = unpack(forest)
        assert 1 <= len(set(trees)) == len(trees) <= 100
        assert {tuple(tree.words()) for tree in trees} == {forest.words}
        seen.update(features(forest))
    assert min(seen.values()) >= 5, seen


def test_written_profiles_and_grammar_are_readable(tmp_path):
    work = Annotation("a", [(1, 7, "frag@cpd", 0, 2)], [COMPOUND])
    lists = itsdb.TestSuite(write_list_profile(tmp_path / "lists", [[CLAUSE, COMPOUND], "no parse"], [work, None]))
    assert [row["i-input"] for row in lists["item"]] == ["dogs bark", "no parse"]
    assert [derivation.from_string(row["derivation"]).entity for row in lists["result"]] == ["sb-hd", "frag"]
    assert (lists["preference"][0]["result-id"], lists["decision"][0]["d-key"]) == (1, "frag@cpd")

    forest = random_forest(Random(0))
    packed = itsdb.TestSuite(write_forest_profile(tmp_path / "forests", [forest], [Annotation("a")], keys=[7]))
    assert [row["e-id"] for row in packed["edge"]] == list(forest.edges)
    assert (packed["tree"][0]["parse-id"], packed["tree"][0]["t-active"]) == (7, 0)

    config = write_grammar(tmp_path / "grammar", LEXICON)
    entries = [
        entry for event, entry, _ in tdl.iterparse(config.parents[1] / "lexicon.tdl") if event == "TypeDefinition"
    ]
    assert {entry.identifier: str(entry.supertypes[0]) for entry in entries} == LEXICON
