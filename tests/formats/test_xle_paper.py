"""Tables 7 to 13 of Rosén, Meurer and De Smedt (2007), and what the discriminants must tell apart."""

import json
import random
from pathlib import Path

import pytest
from support import lfg
from support.lfg import attr, export, pred

from tbstore.drawing.matrix import draw_matrix
from tbstore.formats.xle import unpack
from tbstore.records import Dependency, Details, Node

EXAMPLES = Path(__file__).parents[2] / "examples" / "data"
TWO = ["choice([A1,A2], 1)"]


def example(name):
    return lfg.read((EXAMPLES / name).read_text("utf-8"))


def vector(sentence, candidate):
    return f"{candidate.context:0{sentence.n_analyses}b}"[::-1]


def table(sentence, kind):
    return {(c.anchor, c.pattern, vector(sentence, c)) for c in sentence.choices.candidates if c.kind == kind}


@pytest.fixture(scope="module")
def det_regnet():
    trees = {
        "A1": "(ROOT (DP (D 0) (NP (N 1))) (PERIOD 2))",
        "B1": "(ROOT (IP (PRONP (PRON 0)) (I' (Vfin 1))) (PERIOD 2))",
        "B2": "(ROOT (IP (DP (D 0)) (I' (Vfin 1))) (PERIOD 2))",
        "A3": "(ROOT (IP (PRONexpl 0) (I' (Vfin 1))) (PERIOD 2))",
    }
    choices = ["choice([A1,A2,A3], 1)", "choice([B1,B2], A2)"]
    tokens = [("det", 1, 4), ("regnet", 5, 12), (".", 11, 12)]
    return lfg.read(export("Det regnet.", choices, trees=trees, tokens=tokens))


def test_tables_7_and_8_anchor_repeated_words():
    trees = {
        "A1": "(S (D 0) (A 1) (N 2) (Vfin 3) (D 4) (A 5) (N 6) (PERIOD 7))",
        "A2": "(S (D 0) (A 1) (Vfin 2) (N 3) (D 4) (A 5) (N 6) (PERIOD 7))",
        "A3": "(S (D 0) (A 1) (N 2) (N 3) (D 4) (A 5) (Vfin 6) (PERIOD 7))",
    }
    facts = [pred(1, "fisk", 2, context="A1"), pred(2, "fisk", 6, context="A1")]
    for context, subject, other in (("B1", 1, 2), ("B2", 2, 1)):
        facts += [pred(0, "spise", 3, (subject, other), context)]
        facts += [attr(0, "SUBJ", subject, context), attr(0, "OBJ", other, context)]
    choices = ["choice([A1,A2,A3], 1)", "choice([B1,B2], A1)"]
    sentence = lfg.read(export("De store fisker spiser de små fisker.", choices, facts=facts, trees=trees))
    assert {row[:2] for row in table(sentence, "lexical") if "fisker" in row[1]} == {
        (10, "'fisker': N"),
        (10, "'fisker': Vfin"),
        (31, "'fisker': N"),
        (31, "'fisker': Vfin"),
    }
    paths = [c for c in sentence.choices.candidates if c.kind == "f-structure" and c.anchor]
    assert {(c.anchor, c.target_anchor, c.pattern, vector(sentence, c)) for c in paths} == {
        (17, 10, "'spise<[],[]>NULL' SUBJ 'fisk'", "1000"),
        (17, 31, "'spise<[],[]>NULL' SUBJ 'fisk'", "0100"),
        (17, 10, "'spise<[],[]>NULL' OBJ 'fisk'", "0100"),
        (17, 31, "'spise<[],[]>NULL' OBJ 'fisk'", "1000"),
    }


def test_tables_9_and_10_group_rules_under_trivial_bracketings(det_regnet):
    rules = [c for c in det_regnet.choices.candidates if c.kind == "rule" and c.target is not None]
    assert {(c.anchor, c.pattern, c.words, vector(det_regnet, c)) for c in rules} == {
        (1, "ROOT -> DP PERIOD", "det regnet || .", "1000"),
        (1, "ROOT -> IP PERIOD", "det regnet || .", "0111"),
        (1, "DP -> D NP", "det || regnet", "1000"),
        (1, "IP -> PRONP I'", "det || regnet", "0100"),
        (1, "IP -> DP I'", "det || regnet", "0010"),
        (1, "IP -> PRONexpl I'", "det || regnet", "0001"),
    }
    assert table(det_regnet, "constituent") == {(1, "det regnet || .", "1111"), (1, "det || regnet", "1111")}
    assert (5, "I' -> Vfin", "0111") in table(det_regnet, "rule")


def test_table_11_merges_lexical_candidates(det_regnet):
    assert table(det_regnet, "lexical") == {
        (1, "'det': D", "1010"),
        (1, "'det': PRON", "0100"),
        (1, "'det': PRONexpl", "0001"),
        (5, "'regnet': N", "1000"),
        (5, "'regnet': Vfin", "0111"),
        (11, "'.': PERIOD", "1111"),
    }


def test_table_12_reads_morphology_off_sublexical_nodes():
    assert table(example("jeg-fisker.pl"), "morphological") == {
        (5, "fiske+Verb+Pres", "10"),
        (5, "fisker+Noun+Masc+Indef+Sg", "01"),
    }


def test_table_13_has_minimal_paths():
    assert table(example("vi-spiser.pl"), "f-structure") == {
        (0, "_TOP 'spise<[],[]>NULL'", "10"),
        (0, "_TOP 'spise<[]>NULL'", "01"),
        (4, "'spise<[],[]>NULL' SUBJ 'vi'", "10"),
        (4, "'spise<[],[]>NULL' TOPIC 'vi'", "10"),
        (4, "'spise<[],[]>NULL' OBJ 'time'", "10"),
        (4, "'spise<[]>NULL' SUBJ 'vi'", "01"),
        (4, "'spise<[]>NULL' TOPIC 'vi'", "01"),
        (4, "'spise<[]>NULL' ADJUNCT 'time'", "01"),
        (1, "'vi' PRON-TYPE pers", "11"),
        (16, "'time' SPEC QUANT 'hver'", "11"),
    }


def test_an_analysis_has_its_tree_relations_and_matrix():
    [verb] = example("jeg-fisker.pl").analyses
    assert verb.nodes == [
        Node(None, "ROOT", 0, 3),
        Node(0, "IP", 0, 2),
        Node(1, "PRON", 0, 1, "jeg"),
        Node(1, "Vfin", 1, 2, "fisker", details=Details(lemma="fiske", tag="+Verb+Pres")),
        Node(0, "PERIOD", 2, 3, "."),
    ]
    [adjunct] = unpack(example("vi-spiser.pl").source, [2])
    assert [p.label for p in adjunct.predicates] == ["vi", "spise", "hver", "time"]
    assert adjunct.predicates[0] == ("vi", 0, 1, 0, 2, None, "PRON-TYPE=pers")
    arcs = [(None, "_TOP", 1), (1, "SUBJ", 0), (1, "TOPIC", 0), (1, "ADJUNCT", 3), (3, "SPEC QUANT", 2)]
    assert adjunct.dependencies == [Dependency(*arc) for arc in arcs]
    assert draw_matrix(adjunct.matrix)[:5] == [
        "PRED     'spise<[2:vi]>'",
        "SUBJ [2]",
        "│ PRED       'vi'",
        "│ PRON-TYPE  pers",
        "TOPIC    [2:vi]",
    ]


def test_hashes_are_the_same_packed_and_alone(det_regnet):
    tree = "(ROOT (IP (PRONexpl 0) (I' (Vfin 1))) (PERIOD 2))"
    alone = lfg.read(export("Det regnet.", trees={1: tree}, tokens=[("det", 1, 4), ("regnet", 5, 11), (".", 11, 12)]))
    assert alone.choices.hashes == det_regnet.choices.hashes[3:]
    assert len(set(det_regnet.choices.hashes)) == 4


def test_merging_spreads_to_shared_attributes_only_in_its_context():
    facts = [pred(0, "a", 0), attr(0, "X", 1), attr(1, "Y", 3), attr(2, "Y", 4), attr(4, "NUM", "sg")]
    sentence = lfg.read(export("a", TWO, facts=[*facts, ("A2", "eq(var(2),var(1))")], trees={1: "(S (N 0))"}))
    assert (1, "'a' X Y NUM sg", "01") in table(sentence, "f-structure")


def test_one_semantic_form_stated_twice_is_one_predicate():
    facts = [pred(0, "a", 0, [2]), pred(1, "a", 0, [3]), (1, "eq(var(0),var(1))"), (1, "eq(var(2),var(3))")]
    sentence = lfg.read(export("a", facts=[*facts, attr(0, "NUM", "sg")], trees={1: "(S (N 0))"}))
    assert [p.label for p in sentence.analyses[0].predicates] == ["a"]
    assert {row[1] for row in table(sentence, "f-structure")} == {"_TOP 'a<[]>NULL'", "'a<[]>NULL' NUM sg"}


def test_a_tag_beside_a_word_is_no_second_word():
    sentence = lfg.read(export("a", trees={1: "(MWE (N 0:a+Sg) 0:+Prefer)"}))
    assert [(node.label, node.word) for node in sentence.analyses[0].nodes] == [("MWE", None), ("N", "a")]
    patterns = {c.pattern for c in sentence.choices.candidates}
    assert patterns == {"'a': N", "a+Sg", "a+Prefer", "MWE -> N"}


def test_cycles_end_paths_and_matrices():
    facts = [pred(0, "a", 0), attr(0, "X", 1), attr(1, "UP", 0), attr(1, "SELF", 1), attr(1, "NUM", "sg")]
    sentence = lfg.read(export("a", facts=facts, trees={1: "(S (N 0))"}))
    patterns = {pattern for _, pattern, _ in table(sentence, "f-structure")}
    assert patterns == {"_TOP 'a'", "'a' X NUM sg", "'a' X UP 'a'", "'a' X SELF = 'a' X"}
    [top] = json.loads(sentence.analyses[0].matrix)
    assert top["attributes"]["X"]["attributes"] == {"UP": {"ref": 1}, "SELF": {"ref": 2}, "NUM": "sg"}


TWINS = [pred(1, "pro", 0), pred(2, "pro", 0), attr(0, "SUBJ", 1), attr(0, "OBJ", 2)]
HIDDEN_DIFFERENCES = {
    "'a' CHECK _X +": [attr(0, "CHECK", 1), attr(1, "_X", "+", "A1")],
    "'a' s:: TYPE e": [(1, "eq(proj(var(0),'s::'),var(1))"), attr(1, "TYPE", "e", "A1")],
    "_ o:: Mark": [(1, "eq(proj(var(8),'o::'),var(1))"), ("A1", "in_set('Mark',var(1))")],
    "_ X _": [attr(1, "X", 2, "A1"), attr(2, "X", 1, "A1")],
    "'b'": [pred(5, "b", 0, context="A1")],
    "'a' Y = 'a' X": [
        attr(0, "X", 1),
        attr(0, "Y", 2),
        attr(1, "N", "x"),
        attr(2, "N", "x"),
        ("A1", "eq(var(1),var(2))"),
    ],
    "'a' SUBJ 'pro' NUM sg": [*TWINS, attr(1, "NUM", "sg", "A1"), attr(2, "NUM", "sg", "A2")],
    "'b<[]>NULL' <1> 'a'": [pred(1, "b", 0, [0], "A1"), pred(1, "b", 0, [2], "A2"), pred(2, "c", 0), attr(0, "X", 1)],
}


@pytest.mark.parametrize("pattern", HIDDEN_DIFFERENCES)
def test_the_last_tier_tells_what_minimal_paths_cannot(pattern):
    source = export("a", TWO, facts=[pred(0, "a", 0), *HIDDEN_DIFFERENCES[pattern]], trees={1: "(S (N 0))"})
    found = {c.pattern: (c.tier, c.context) for c in lfg.read(source).choices.candidates if c.context != 0b11}
    assert found[pattern] == (2, 0b01)
    assert {tier for tier, _ in found.values()} == {2}


def test_a_rule_with_two_bracketings_shows_the_splits_that_they_share():
    trees = {"A1": "(S (V 0) (X (N 1)) (Y (N 2) (N 3)))", "A2": "(S (V 0) (X (N 1) (N 2)) (Y (N 3)))"}
    sentence = lfg.read(export("a b c d", TWO, trees=trees))
    assert [c.words for c in sentence.choices.candidates if c.pattern == "S -> V X Y"] == ["a || b c d"]
    assert {(1, "a || b || c d", "10"), (1, "a || b c || d", "01")} <= table(sentence, "constituent")


@pytest.mark.parametrize("seed", range(60))
def test_random_packed_structures_agree_with_their_analyses(seed):
    rng = random.Random(seed)
    names, choices = [1], []

    def context(depth=2):
        if not depth or rng.random() < 0.6:
            return rng.choice(names)
        operator, arity = rng.choice([("or", 2), ("or", 3), ("and", 2), ("not", 1)])
        return f"{operator}({','.join(str(context(depth - 1)) for _ in range(arity))})"

    for letter in "ABCDE":
        alternatives = [f"{letter}{i}" for i in range(rng.randint(1, 3))]
        choices.append(f"choice([{','.join(alternatives)}], {context()})")
        names += alternatives
    definitions = [f"define(CV_1, {context()})"]
    names.append("CV_1")
    # Variables 1 to 3 have PREDs and merge only with their own stand-ins, 4 to 6, so that no values clash.
    facts = [pred(v, rng.choice("pq"), rng.randrange(2), [rng.randrange(12)], context()) for v in (1, 2, 3)]
    facts += [(context(), f"eq(var({v}),var({v + 3}))") for v in (1, 2, 3)]
    plain = [0, *range(7, 12)]
    for _ in range(5):
        facts.append((context(), f"eq(var({rng.choice(plain)}),var({rng.choice(plain)}))"))
        facts.append(attr(rng.randrange(12), rng.choice(["X", "Y", "_Z"]), rng.choice(plain), context()))
        facts.append((context(), f"in_set(var({rng.randrange(12)}),var({rng.choice(plain)}))"))
        facts.append(attr(rng.randrange(12), "NUM", "sg", context()))
    split = context()
    trees = {split: "(S (N 0:a+Sg) (VP (V 1)))", f"not({split})": "(S (NP (N 0:a+Pl)) (V 1))"}
    source = export("a b", choices, definitions, facts, trees)
    assert lfg.packed_candidates(lfg.read(source)) == lfg.plain_candidates(source)
