import pytest
from support.readers import EXAMPLES, read_all, read_clean

from tbstore.errors import InputError
from tbstore.formats.brackets import READER

A = "(S (NP (N owls)) (VP (V hunt)))"
B = "(S (NP (N owls) (N hunt)))"
C = "(S (NP (N mice)) (VP (V hide)))"


def only(text):
    (sentence,) = read_clean(READER, text)
    return sentence.analyses[0]


def test_nodes_are_as_written():
    text = "( (S (NP-SBJ-1 (-NONE- *)) (VP go (-LRB- -LRB-x-RRB-))) )"
    (sentence,) = read_clean(READER, text)
    assert [node[:5] for node in sentence.analyses[0].nodes] == [
        (None, "", 0, 2, None),
        (0, "S", 0, 2, None),
        (1, "NP-SBJ-1", 0, 0, None),
        (2, "-NONE-", 0, 0, "*"),
        (1, "VP", 0, 2, None),
        (4, "", 0, 1, "go"),
        (4, "-LRB-", 1, 2, "-LRB-x-RRB-"),
    ]
    assert sentence.text == "go (x)"
    assert [token[:6] for token in sentence.tokens] == [(0, 1, "go", 0, 2, None), (1, 2, "(x)", 3, 6, "-LRB-")]
    assert sentence.analyses[0].source == text


def test_trees_on_many_lines():
    sentences = read_clean(READER, EXAMPLES / "trees.mrg")
    assert [sentence.text for sentence in sentences] == ["The owl was seen ( twice ) .", "Owls hunt at night ."]


def test_only_ascii_space_parts_words():
    assert only("(S (N a\u2009) (N b\xa0c))").nodes[2].word == "b\xa0c"


def test_hash():
    same = [A, f"( {A} )", f"(ROOT\n {A})", f"(TOP {A})", f"(S1 {A})", A.replace("owls", "OWLS")]
    assert {only(text).hash for text in same} == {only(A).hash}
    others = [A, B, f"(X {A})", A.replace("NP", "NP-SBJ"), A.replace("(V ", "(N "), A.replace("(VP", "(VP (-NONE- *)")]
    assert len({only(text).hash for text in others}) == len(others)


def test_a_deep_tree():
    assert len(only("(X " * 5000 + "a" + ")" * 5000).nodes) == 5000


@pytest.mark.parametrize(("name", "scores"), [("bllip", [-41.5, -43.25]), ("berkeley", [-28.5, -30.25])])
def test_scored_lists(name, scores):
    good, bad = read_clean(READER, EXAMPLES / f"{name}.nbest")
    assert (good.text, good.n_analyses) == ("She saw owls with glasses", 2)
    assert [analysis.score for analysis in good.analyses] == scores
    assert (bad.key, bad.status, bad.n_analyses, bad.analyses) == ("2", "failed", 0, ())
    assert bad.text == ("With with the" if name == "bllip" else "")
    assert "(" in bad.source


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (f"( {A} )\n( {B} )\n\n(())\n\n( {C} )\n\n", [("1", 2), ("2", 0), ("3", 1)]),
        (f"( {A} )\n( {B} )\n\n", [("1", 2)]),
        (f"( {A} )\n( {B} )\n", [("1", 1), ("2", 1)]),
        (f"( {A} )\n( {C} )\n\n", [("1", 1), ("2", 1)]),
        (f"-1\t( {A} )\n-2\t( {C} )\n", [("1", 1), ("2", 1)]),
        (f"{A}\n\n{C}\n\n", [("1", 1), ("2", 1)]),
        (f"( {A} ) ( {C} )", [("1", 1), ("2", 1)]),
        (f"<a> (S1 {A})\n\n<b> (S1 {C})\n\n", [("a", 1), ("b", 1)]),
        (f"2 a\n-1 -9\n(S1\n  {A})\n\n-2 -8\n(S1\n  {B})\n\n\n0\tb\n\n", [("a", 2), ("b", 0)]),
        (f"*x* banner *x*\n<S ID=1>\n( {A} )\n</S>\n", [("1", 1)]),
    ],
)
def test_layouts(text, expected):
    assert [(sentence.key, sentence.n_analyses) for sentence in read_clean(READER, text)] == expected


def test_odd_lines_are_reported_and_keep_their_positions():
    sentences, warnings = read_all(READER, f"{A}\n(N owls) (V hunt)\n\n{C}\n")
    assert [sentence.key for sentence in sentences] == ["1", "2", "4"]
    assert [warning.split(":")[0] for warning in warnings] == ["file, line 2", "file, line 3"]
    assert [node[:2] for node in sentences[1].analyses[0].nodes] == [(None, ""), (0, "N"), (0, "V")]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"{A}\n{A[:-1]}\n{A}\n", "line 2: .* lacks 1"),
        (f"( {A} )\n( {A}\n( {A} ))\n", "line 2: .* lacks 1"),
        (f"{A}\n{A})\n", "line 2: a closing bracket"),
        (f"{A}\n{A}) (X\n", "line 2: a closing bracket"),
        (f"{A}\n{A} oops\n", "line 2: 'oops' stands outside"),
        (f"{A}\noops\n", "line 2: expected a tree"),
        (f"3\t1\n-1\n(S1 {A})\n\n1\t2\n-1\n(S1 {C})\n", "line 1: .* 3 scored parses, but has 1"),
        (f"2\t1\n-1\n(S1 {A})\n-2\n(S1 {C})\n", "line 5: .* other words"),
        (f"2\t1\n-1\n(S1 {A})\n-2\n(S1 {A}\n", "line 5: .* lacks 1"),
    ],
)
def test_damage(text, message):
    assert READER.detect(text)
    with pytest.raises(InputError, match=message):
        read_all(READER, text)


@pytest.mark.parametrize("text", ["", "(1) Owls hunt.", "(in-package :lkb)", "(when (boundp 'x) (go))", "# A\nb (C d)"])
def test_not_detected(text):
    assert not READER.detect(text)
