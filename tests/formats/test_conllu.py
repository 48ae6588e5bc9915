import pytest
from support.readers import EXAMPLES, read_all, read_clean

from tbstore.errors import InputError
from tbstore.formats.conllu import READER
from tbstore.records import Dependency, Details, Node


def row(number, form, head="_", relation="_", tag="X", misc="_"):
    return f"{number}\t{form}\t_\t{tag}\t_\t_\t{head}\t{relation}\t_\t{misc}\n"


def covered(sentence):
    return [sentence.text[token.char_start : token.char_end] for token in sentence.tokens]


def test_a_file():
    first, second = read_clean(READER, EXAMPLES / "trees.conllu")
    assert (first.key, first.comment, second.key, second.comment) == ("s1", "Made-up trees.", "s2", None)
    assert first.analyses[0].nodes[1] == Node(
        None, "VERB", 1, 2, "saw", None, Details("see", None, "root", "Tense=Past")
    )
    assert first.analyses[0].dependencies[:2] == [Dependency(1, "nsubj", 0), Dependency(None, "root", 1)]
    assert covered(second) == ["Owls", "do", "n't", "knit", "."]


def test_scores():
    assert [each.analyses[0].score for each in read_clean(READER, EXAMPLES / "nbest.conllu")] == [-1.5, -2.25]


def test_multiword_tokens_empty_nodes_and_several_roots():
    text = row("1-2", "du", misc="SpaceAfter=No") + row(1, "de", 0, "root") + row(2, "le") + row("2.1", "e")
    text += row(3, "#", 0, "root")
    (sentence,) = read_clean(READER, text)
    assert (sentence.text, covered(sentence)) == ("du#", ["du", "du", "#"])
    assert sentence.analyses[0].dependencies == [Dependency(None, "root", 0), Dependency(None, "root", 2)]
    assert sentence.analyses[0].source + "\n" == text


def test_a_text_that_differs_from_the_forms():
    (sentence,) = read_clean(READER, "# text = Won't go\n" + row(1, "will") + row(2, "not") + row(3, "go"))
    assert covered(sentence) == ["Won't", "Won't", "go"]


@pytest.mark.parametrize("text", ["1\ta\ta\tN\tN\t_\t0\tROOT", "\n\n1  a a N N _ 0 ROOT _ _\n \n\n"])
def test_looser_columns(text):
    assert read_clean(READER, text)[0].analyses[0].dependencies == [Dependency(None, "ROOT", 0)]


def test_comments_without_words():
    sentences, warnings = read_all(READER, "# newdoc\n\n" + row(1, "a") + "\n# text = b\n\n# end\n")
    assert [(x.text, x.status, x.comment) for x in sentences] == [("a", "parsed", "newdoc"), ("b", "failed", None)]
    assert warnings == ["file, line 7: comments after the last sentence are left out"]


def test_the_hash_covers_heads_and_main_relations():
    def hashed(*arguments):
        return read_clean(READER, row(1, "a", 0, "root") + row(2, *arguments))[0].analyses[0].hash

    assert hashed("b", 1, "obl") == hashed("B", 1, "obl:agent", "NOUN")
    assert len({hashed("b", 1, "obl"), hashed("b", 1, "obj"), hashed("b", 0, "obl"), hashed("b")}) == 4


@pytest.mark.parametrize(
    ("bad", "message"),
    [
        (row(2, "b", 3), "the head of word 2 is '3'"),
        (row(2, "b", "x"), "the head of word 2 is 'x'"),
        (row(1, "b"), "expected word 2.*empty line missing"),
        (row("2-3", "b") + row(2, "b"), "the token reaches to word 3"),
        ("2\tb\t_", "expected 10 columns between tabs, but found 3"),
    ],
)
def test_damage(bad, message):
    text = row(1, "a") + "\n\n# note\n" + row(1, "a") + bad
    assert READER.detect(text)
    with pytest.raises(InputError, match=f"line 6: {message}"):
        read_all(READER, text)


@pytest.mark.parametrize("text", ["", "# Title\n\n1 thing\n", "1\towls hunt\tparsed\n", "1\t2\t3\t4\t5\t6\t7\t8\t9\t0"])
def test_not_detected(text):
    assert not READER.detect(text)
