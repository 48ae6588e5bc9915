"""XLE exports as files: syntax, tokens, selects, limits and damage."""

import random
import re
from pathlib import Path

import pytest
from support import lfg
from support.lfg import attr, export, pred
from support.tiers import repeats

from tbstore.drawing.matrix import draw_matrix
from tbstore.errors import InputError, NotFoundError
from tbstore.formats.options import ReadOptions
from tbstore.formats.xle import READER, unpack, with_selects

FISKER = (Path(__file__).parents[2] / "examples" / "data" / "jeg-fisker.pl").read_text("utf-8")
WORD = {1: "(S (N 0))"}


def test_terms_are_found_among_prose_and_split():
    text = f"It's a page.\n{FISKER}{FISKER.replace('Jeg', 'jeg')}That's all (or not"
    assert READER.detect(text)
    assert not READER.detect("We call fstructure('x') here.\n")
    assert (READER.is_single(FISKER), READER.is_single(text)) == (True, False)
    records = list(READER.split(text, "f.pl", ReadOptions()))
    assert "".join(record.text for record in records) == text
    assert [(record.line, READER.read(record).text) for record in records] == [
        (1, "Jeg fisker."),
        (FISKER.count("\n") + 6, "jeg fisker."),
    ]


def test_quotes_trailing_commas_and_crlf():
    source = FISKER.replace("Jeg fisker.", r"Jeg fisker. \'a''b\\ % ]).").replace("(A1, 1)", "(A1, 1),")
    sentence = lfg.read(source.replace("\n", "\r\n"))
    assert (sentence.text, sentence.numbers) == ("Jeg fisker. 'a'b\\ % ]).", [1])


@pytest.mark.parametrize(
    ("text", "tokens", "expected"),
    [
        ("så på ål", [("så", 1, 4), ("på", 5, 8), ("ål", 9, 12)], ["så", "på", "ål"]),
        ("så på ål", [("så", 1, 3), ("på", 4, 6), ("ål", 7, 9)], ["så", "på", "ål"]),
        ("Se Ola.", [("se", 1, 3), ("Ola", 4, 7), (".", 4, 5)], ["Se", "Ola", "."]),
        ("An owl.", [("^ a_", 1, 3), ("owl", 4, 8), (".", 7, 8)], ["An", "owl", "."]),
        ("baGSia.", [("baGSi", 1, 6), ("_a", 7, 7), (".", 7, 8)], ["baGSi", "a", "."]),
        ("i går.", [("i`går", 1, 6), (",", 7, 7), (".", 7, 7)], ["i går", "", "."]),
        ("du vin", [("de", 1, 3), ("le", 1, 3), ("vin", 4, 7)], ["du", "du", "vin"]),
    ],
)
def test_offsets_are_repaired(text, tokens, expected):
    sentence = lfg.read(export(text, trees={1: "(S (X 0) (X 1) (X 2))"}, tokens=tokens))
    assert [(t.start, t.end, text[t.char_start : t.char_end]) for t in sentence.tokens] == [
        (i, i + 1, word) for i, word in enumerate(expected)
    ]


def test_ambiguous_tokens_make_a_lattice():
    tokens = [("sea+", 1, 4), ("+dog", 4, 7), ("Seadog", 1, 7), ("barks", 8, 13)]
    trees = {"A1": "(S (N 0) (N 1) (V 3))", "A2": "(S (N 2) (V 3))"}
    sentence = lfg.read(export("Seadog barks", ["choice([A1,A2], 1)"], trees=trees, tokens=tokens))
    assert [t[:3] for t in sentence.tokens] == [(0, 1, "sea+"), (0, 2, "Seadog"), (1, 2, "+dog"), (2, 3, "barks")]


def test_tokens_without_surface_forms_are_found_in_the_text():
    source = re.sub(r",\n\tcf\(1,surfaceform.*\)\)", "", FISKER)
    assert [t[2:5] for t in lfg.read(source).tokens] == [("jeg", 0, 3), ("fisker", 4, 10), (".", 10, 11)]


def test_a_pred_without_its_data_is_anchored_by_phi():
    source = FISKER.replace("semform_data(2,20,5,11)", "phi(32,var(0))")
    assert lfg.read(source).analyses[0].predicates[1][:3] == ("fiske", 1, 2)


def test_outcomes():
    chunks = [attr(0, "FIRST", 1), pred(1, "a", 0)]
    fragment = lfg.read(export("a", facts=chunks, trees=WORD, statistics="*8+56 solutions"))
    assert (fragment.status, fragment.readings) == ("fragment", 8)
    assert fragment.analyses[0].dependencies[0][:3] == (None, "_TOP FIRST", 0)
    assert lfg.read(export("a", trees=WORD, root="FRAGMENTS")).status == "fragment"
    empty, rejected = (lfg.read(export("a", trees=trees, statistics="0 solutions")) for trees in (None, WORD))
    assert [(s.status, s.n_analyses) for s in (empty, rejected)] == [("failed", 0), ("failed", 1)]


def square(*selects):
    """A is lexical. Nothing tells B1 from B2."""
    choices = ["choice([A1,A2], 1)", "choice([B1,B2], CV_1)"]
    return export("a", choices, ["define(CV_1, or(A1,A2))", *selects], trees={"A1": "(S (N 0))", "A2": "(S (V 0))"})


def test_selects_become_discriminants_where_they_can():
    sentence = lfg.read(square("select(A2, 1)", "select(B1, 1)"))
    assert [(e.step, e.action, e.kind, e.pattern, e.value, e.comment, e.analyses) for e in sentence.log] == [
        (0, "decide", "lexical", "'a': V", True, "select(A2)", None),
        (0, "decide", "choice", "B1", True, "select(B1)", None),
        (1, "accept", None, None, None, None, [3]),
    ]
    assert (sentence.numbers, sentence.analyses[0].hash) == ([3], sentence.choices.hashes[2])


@pytest.mark.parametrize(
    ("selects", "left", "warning"),
    [
        (["select(A1, 0)"], [3, 4], ""),
        (["select(A1, B2)"], [2, 3], ""),
        (["select(Z9, 1)"], [1, 2, 3, 4], "select(Z9,1) names no choice in the file, and is ignored"),
        (["select(A1, 1)", "select(A2, 1)"], [], "its selects contradict each other, and leave no analysis"),
    ],
)
def test_odd_selects(selects, left, warning):
    sentence = lfg.read(square(*selects))
    assert (lfg.left_by_log(sentence), "".join(sentence.warnings)) == (left, warning)


@pytest.mark.parametrize(
    ("numbers", "names", "left"),
    [([2], ["A1", "B2"], [2]), ([3, 4], ["A2"], [3, 4]), ([1, 4], [], [1, 2, 3, 4]), ([], [], [1, 2, 3, 4])],
)
def test_selects_are_rewritten(numbers, names, left):
    text, n_left = with_selects(square("% a note\n\tselect(B1, 1),"), numbers)
    assert (n_left, lfg.left_by_log(lfg.read(text))) == (len(left), left)
    assert text.replace("% a note\n\t", "") == square(*(f"select({name}, 1)" for name in names))
    assert "% a note" in text


@pytest.mark.parametrize("function", [unpack, with_selects])
def test_numbers_are_checked(function):
    with pytest.raises(NotFoundError, match="no analysis 3; the sentence has 2"):
        function(FISKER, [3])


def many(n_choices, n_ways):
    """One flat rule over words that each have several categories."""
    choices, lines = [], []
    for i in range(n_choices):
        choices.append(f"choice([{','.join(f'C{i}_{j}' for j in range(n_ways))}], 1)")
        lines += [f"cf(C{i}_{j},subtree({100 + i},'T{j}',-,{i}))" for j in range(n_ways)]
        lines += [f"cf(1,terminal({i},'a',[{i}]))", f"cf(1,surfaceform({i},'a',{2 * i + 1},{2 * i + 2}))"]
        lines.append(f"cf(1,subtree({300 + i},'S',{299 + i if i else '-'},{100 + i}))")
    return f"fstructure('{'a ' * n_choices}', [], [{','.join(choices)}], [], [], [{','.join(lines)}])."


def test_a_hundred_thousand_analyses_work():
    sentence = lfg.read(many(5, 10))
    assert sentence.n_analyses == len(set(sentence.choices.hashes)) == 100_000
    [analysis] = unpack(sentence.source, [31_416])
    assert [node.label for node in analysis.nodes] == ["S", "T3", "T1", "T4", "T1", "T5"]
    assert analysis.hash == sentence.choices.hashes[31_415]


def test_more_analyses_are_kept_and_marked():
    sentence = lfg.read(many(80, 2))
    assert (sentence.status, sentence.n_analyses, sentence.choices) == ("too_large", None, None)
    assert (sentence.error, sentence.source) == ("it has more than 100,000 analyses", many(80, 2))
    assert len(sentence.warnings) == 1


def test_exponentially_many_paths_are_cut_short():
    facts = [attr(i, name, i + 1) for i in range(200) for name in "XY"]
    assert lfg.read(export("a", facts=facts)).error == "its f-structure has too many paths"


def test_deep_structures_need_no_recursion():
    n = 1200
    definitions = [f"define(D{i}, D{i + 1})" for i in range(n)] + [f"define(D{n}, 1)"]
    facts = [attr(i, "X", i + 1, "D0") for i in range(n)] + [attr(n, "NUM", "sg")]
    chain = ",".join(f"cf(1,subtree({i},'S',-,{i + 1}))" for i in range(n))
    source = export("a", (), definitions, facts).replace("\t]).", f"{chain},cf(1,terminal({n},'a',[1]))]).")
    [analysis] = lfg.read(source).analyses
    assert len(analysis.nodes) == n
    assert draw_matrix(analysis.matrix)[-1].endswith("NUM  sg")


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("cf(A2,eq(var(0)", "cf(" + "not(" * 5000 + "A2" + ")" * 5000 + ",eq(var(0)", "nested more than 200 deep"),
        ("cf(A2,eq(var(0)", "cf(Q7,eq(var(0)", "the context Q7 is not declared"),
        ("cf(A2,eq(var(0)", "cf(A2 eq(var(0)", "a comma, a bracket or a quote is missing"),
        ("eq(var(0),var(1))", "eq(var(0))", "has the wrong arguments"),
        ("choice([A1,A2], 1)", "choice([A1,A2], A2)", "A1 depends on itself"),
        ("choice([A1,A2], 1)", "choice([A1,A1], 1)", "A1 is declared twice"),
        ("choice([A1,A2], 1)", "choice([], 1)", "expected choice"),
        ("subtree(5,'PERIOD',-,3)", "subtree(5,'PERIOD',-,77)", "the daughter 77, which is missing"),
        ("subtree(5,'PERIOD',-,3)", "subtree(5,'PERIOD',-,5)", "node 5 is its own descendant"),
    ],
    ids=lambda value: value[:20],
)
def test_damage_is_reported_with_its_line(old, new, cause):
    with pytest.raises(InputError, match=cause) as caught:
        lfg.read(FISKER.replace(old, new))
    assert (caught.value.source, caught.value.line) == ("f.pl", FISKER[: FISKER.index(old)].count("\n") + 1)


def test_unknown_facts_give_a_warning():
    sentence = lfg.read(export("a", facts=[(1, "ineq(var(0),var(1))")], trees=WORD))
    assert sentence.warnings == ["ineq(...) is an unknown kind of fact; 1 kept only in the source"]


@repeats(1000)
def test_random_damage_raises_only_input_errors(n):
    rng = random.Random(1)
    pieces = re.findall(r"'[^'\n]*'|\w+|\W", FISKER)
    numbers = [i for i, piece in enumerate(pieces) if piece.isdigit()]
    lines = []
    for _ in range(n):
        damaged = list(pieces)
        if rng.random() < 0.5:
            damaged[rng.choice(numbers)] = pieces[rng.choice(numbers)]
        else:
            damaged[rng.randrange(len(pieces))] = rng.choice([*"'()[],-", "", "''", "[]", "[[1]]", "f(1)", "A2"])
        try:
            lfg.read("".join(damaged))
        except InputError as error:
            lines.append(error.line)
    assert 0.1 * n < len(lines) < 0.9 * n
    assert all(1 <= line <= FISKER.count("\n") for line in lines)
