"""The arrays, the macro and brute force give one parsability table."""

import random
import sys
import unicodedata

import duckdb
import pyarrow as pa
import pytest
from support.mining import brute_force, counts
from support.tiers import repeats

from tbstore.mining import levels
from tbstore.mining.reading import split
from tbstore.store.sql_files import definitions

WORDS = pa.list_(pa.string())


def corpus(seed):
    """Short sentences over a few words, and long ones that are repeated, some with a word changed."""
    draw = random.Random(seed)
    vocabulary = ["a", "b", "@", "\\@", "é", "f", "g", "h"][: draw.randint(2, 8)]
    sentences = [draw.choices(vocabulary, k=draw.randint(0, 7)) for _ in range(draw.randint(0, 40))]
    for _ in range(draw.randint(0, 2)):
        long = draw.choices(vocabulary, k=draw.randint(10, 24))
        for _ in range(draw.randint(1, 4)):
            variant = long[draw.choice([0, 0, 1, 3]) :]
            variant[draw.choice([0, -1, draw.randrange(len(variant))])] = draw.choice(vocabulary)
            sentences += [variant] * draw.randint(1, 5)
    rate = draw.choice([0.2, 0.5, 0.8])
    return [(words, draw.random() < rate) for words in sentences], draw.randint(1, 4)


def by_arrays(sentences, min_failures):
    failed = pa.array([words for words, has_failed in sentences if has_failed], WORDS)
    parsed = pa.array([words for words, has_failed in sentences if not has_failed], WORDS)
    batches = [levels.SentenceBatch(parsed[i : i + 16]) for i in range(0, len(parsed), 16)]
    return sorted(counts(levels.find_ngrams(levels.SentenceBatch(failed), batches, min_failures).grams))


@pytest.fixture(scope="module")
def by_macro():
    """The public macro, in a database that has nothing else but the sentences."""
    connection = duckdb.connect(config={"threads": 1})
    connection.execute("""
        CREATE TABLE given (sentence_id BIGINT, failed BOOLEAN, words VARCHAR[]);
        CREATE MACRO _known_version(name) AS name;
        CREATE MACRO _mined_sentences(a, b, c, d) AS TABLE FROM given;
        CREATE MACRO _mined_words(a, b) AS TABLE FROM given;
    """)
    connection.execute(definitions()["_grow_ngrams"] + definitions()["parsability"])

    def table(sentences, min_failures):
        words, failed = pa.array([s[0] for s in sentences], WORDS), pa.array([s[1] for s in sentences], pa.bool_())
        connection.register("new", pa.table({"words": words, "failed": failed}))
        connection.execute("DELETE FROM given; INSERT INTO given SELECT row_number() OVER (), failed, words FROM new")
        return counts(connection.sql("FROM parsability('', ?)", params=[min_failures]).to_arrow_table())

    return table


@repeats(200)
def test_arrays_equal_brute_force(n):
    for seed in range(n):
        assert by_arrays(*corpus(seed)) == sorted(brute_force(*corpus(seed))), seed


@repeats(30)
def test_macro_equals_brute_force(by_macro, n):
    for seed in range(n):
        assert by_macro(*corpus(seed)) == brute_force(*corpus(seed)), seed


def test_there_is_no_largest_n(by_macro):
    words = [f"w{i}" for i in range(60)]
    sentences = [(words, True)] * 5 + [([*words[:-1], "x"], False), (["x", *words[1:]], False)]
    expected = brute_force(sentences, 5)
    assert expected[0] == (" ".join(words), 5, 5)
    assert by_macro(sentences, 5) == expected
    assert by_arrays(sentences, 5) == sorted(expected)


def test_long_repeated_sentences_take_few_levels(by_macro, monkeypatch):
    words = [f"w{i}" for i in range(5000)]
    sentences = [(words, True)] * 5 + [(words, False), ([*words[:2500], "x", *words[2501:]], False)]
    rounds = []
    neighbours = levels._neighbours
    monkeypatch.setattr(levels, "_neighbours", lambda *given: rounds.append(1) or neighbours(*given))
    expected = sorted((word, 6 if word == "w2500" else 7, 5) for word in words)
    assert by_arrays(sentences, 5) == expected
    assert len(rounds) <= 4
    assert sorted(by_macro(sentences, 5)) == expected


def test_white_space_is_the_same_everywhere(store):
    characters = [chr(code) for code in range(sys.maxunicode) if code < 0x3100 or code == 0xFEFF]
    texts = ["", " ", *(unicodedata.normalize("NFC", f"{c}a{c}{c}b{c}") for c in characters)]
    expected = [text.split() for text in texts]
    assert split(pa.array(texts)).to_pylist() == expected
    query = """
        WITH given AS (SELECT generate_subscripts($1, 1) AS sentence_id, unnest($1) AS text, true AS failed)
        FROM _mined_words('given', 'words') ORDER BY sentence_id
    """
    assert store.sql(query, [texts])["words"].to_pylist() == expected
