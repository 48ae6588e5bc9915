"""Marker files and tagged files, as people and spreadsheets write them."""

import pytest

from tbstore.errors import InputError
from tbstore.formats.markers import Marker, format_markers, read_markers
from tbstore.formats.tagged import read_tagged

MARKERS = [Marker("noun", ("verb-lex",), -1.0), Marker("adn", ("mod-lex", "V[fin,pl]"), 0.9)]


@pytest.fixture
def file(tmp_path):
    def write(text, encoding="utf-8"):
        (tmp_path / "file.txt").write_bytes(text.encode(encoding))
        return tmp_path / "file.txt"

    return write


@pytest.mark.parametrize(
    "text",
    [
        "noun\tverb-lex\t-1\nadn\tmod-lex V[fin,pl]\t0,9\t# sure\n",
        "# mine\nnoun  verb-lex  −1.0\n\nadn mod-lex V[fin,pl] +.9",
        'My markers;;\r\n;;\r\nPOS Tag;Lexical Types;SCORE\r\nnoun;verb-lex;-1,0\r\nadn;"mod-lex, V[fin,pl]";0,9\r\n',
        'Title\nnoun,verb-lex,-1.0\nadn,"mod-lex V[fin,pl]",0,9\n',
        'Score,Note,Type,Tag\n-1,,verb-lex,noun\n"0,9",so so,"mod-lex V[fin,pl]",adn\n',
        "<noun, verb-lex, -1.0>\nadn\tmod-lex\tV[fin,pl]\t0.9\n",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_layouts_of_markers(file, text, encoding):
    assert read_markers(file(text, encoding)) == MARKERS


def test_a_row_without_a_tag_continues_the_one_above(file):
    assert read_markers(file("adn\tmod\t0.9\n\tdet\t0.8\n"))[1] == Marker("adn", ("det",), 0.8)


def test_written_markers_are_read_back(file):
    odd = [Marker(tag, (name,), -0.5, "a note") for tag in ("#", ",", '"', "word=a b") for name in ("a b", ",", 'x"')]
    assert read_markers(file(format_markers([*MARKERS, *odd]))) == [m._replace(note="") for m in [*MARKERS, *odd]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("N\tv_le\thigh\nV\tn_le\t1\n", "line 1"),
        ("N a 1\nV n_le nan\n", "line 2"),
        ("N v_le\n", "line 1"),
        ("", "no marker"),
    ],
)
def test_bad_markers_are_named(file, text, message):
    with pytest.raises(InputError, match=message):
        read_markers(file(text))


@pytest.mark.parametrize(
    "text",
    [
        "Été/N 1/2/NUM\ngo/V\n",
        "Été_N 1/2_NUM\n\ngo_V\n",
        "Été\tN\tété\n1/2\tNUM\t@card@\n\ngo\tV\tgo\n",
        "<s>\nÉté N\n1/2 NUM\n</s>\n<s>\ngo V\n</s>\n",
        "Tagged\nSentence;POS;Word\n1;N;Été\n1;NUM;1/2\n2;V;go\n",
        "Été,N\n1/2,NUM\n,\ngo,V\n",
        "# text = x\n1-2\tx\t_\t_\t_\t_\n1\tÉté\t_\tN\t_\t_\n2\t1/2\t_\t_\tNUM\t_\n\n1\tgo\t_\tV\t_\t_\n",
        "Été\ta\tb\tN\t\t\n1/2\ta\tb\tNUM\t\t\nEOS\ngo\ta\tb\tV\t\t\nEOS\n",
    ],
)
def test_layouts_of_tagged_files(file, text):
    assert read_tagged(file(text, "latin-1"), "latin-1") == [[("Été", ("N",)), ("1/2", ("NUM",))], [("go", ("V",))]]


@pytest.mark.parametrize(
    ("text", "message"),
    [("a/D b/N\nc/D d e/N\n", "line 2"), ("just some plain words\n", "expected"), ("\n", "no tagged")],
)
def test_bad_tagged_files_are_named(file, text, message):
    with pytest.raises(InputError, match=message):
        read_tagged(file(text))
