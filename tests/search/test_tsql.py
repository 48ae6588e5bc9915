"""TSQL on two small profiles of different generations, whose ids clash."""

import random
import re
from datetime import datetime

import duckdb
import pytest
from support.stores import rows

import tbstore
from tbstore.formats.tsdb.dates import parse_date
from tbstore.formats.tsdb.tables import unescape
from tbstore.search.tsql.regexes import ignores_backslashes, needed_text, to_re2

OLD = {
    "relations": "item:\n  i-id :integer :key\n  i-input :string # the text\n  i-date :date\n  origin :string\n\n"
    "parse:\n  parse-id :integer :key\n  i-id :integer :key\n  readings :integer\n  flags :integer\n\n"
    "note:\n  parse-id :integer :key\n  weight :float\n\nfold:\n  f-id :integer :key\n",
    "item": '1@It\'s a "dog"@oct 15, 2006@web\n2@a\\sb\\\\s\\né@14-5-2015 (09:59:40)@\n3@Unparsed@@web\n',
    "parse": "7@1@0@1\n8@2@@2\n",
    "note": "7@0.5\n\n8@1.5\n",
}
NEW = {
    "relations": "item:\n  i-id :integer :key\n  i-gloss :string\n  i-input :string\n  i-date :date\n\n"
    "parse:\n  parse-id :integer :key\n  readings :integer\n  i-id :integer :key\n  flags :string\n",
    "item": "1@cat@Katze@2020-01-31\n2@@Hündin@\n",
    "parse": "7@-1@2@x\n8@0@1@\n",
}


@pytest.fixture(scope="module")
def both(new_store, tmp_path_factory):
    folder, store = tmp_path_factory.mktemp("profiles"), new_store()
    for name, files in {"a": OLD, "b": NEW}.items():
        (folder / name).mkdir()
        for file, text in files.items():
            (folder / name / file).write_text(text, "utf-8")
    store.import_files([folder / "a", folder / "b"], "v")
    (folder / "trees.mrg").write_text("(S (N it) (V rains))")
    store.import_files(folder / "trees.mrg", "trees")
    with tbstore.open(store.path, read_only=True).keep_open() as kept:
        yield kept


def select(store, query):
    return [tuple(row.values()) for row in store.select(query, "v").to_pylist()]


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("corpus i-id parse-id readings", [("a", 1, 7, 0), ("a", 2, 8, None), ("b", 1, 8, 0), ("b", 2, 7, -1)]),
        ("SELECT i-input FROM item WHERE i-id = 2.", [("a@b\\s\né",), ("Hündin",)]),
        ('i-input where corpus = "b" where i-id < 2', [("Katze",)]),
        ("parse-id where not (readings = 0) and parse-id = 7", [(7,)]),
        ("corpus parse-id where not readings < 1", [("a", 8)]),
        ("corpus parse-id where readings != 0", [("b", 7)]),
        ("i-id where origin !~ 'web' and corpus ~ 'a'", [(2,)]),
        (r'i-id where i-input = "It' + r"'s a \"dog\"" + '"', [(1,)]),
        (r'i-id where i-input ~ "^a@b\\s\n\w$"', [(2,)]),
        (r'i-input where i-input ~ "(?<=H)\w+"', [("Hündin",)]),
        ('i-id where i-input = "\'; DROP TABLE _log; --"', []),
        ("i-date where i-date < 2007-01", [("oct 15, 2006",)]),
        ("i-id where i-date = 14-may-15 (09:59:40)", [(2,)]),
        ("corpus where i-date > 30-1-2020 and i-date < :today", [("b",)]),
        ("i-id weight where weight > 0.75", [(2, 1.5)]),
        ("* from note", [(7, 0.5), (8, 1.5)]),
        ("flags", [("1",), ("2",), ("x",), (None,)]),
        ("i-id i-id where " + " or ".join(f"i-id = {n}" for n in range(3, 1200)), [(3, 3)]),
    ],
    ids=lambda value: str(value)[:40],
)
def test_rows(both, query, expected):
    assert select(both, query) == expected


def test_a_column_that_one_generation_lacks_is_empty_there(both, caplog):
    assert both.select("* from item where i-id = 1", "v").select(["origin", "i-gloss"]).to_pylist() == [
        {"origin": "web", "i-gloss": None},
        {"origin": None, "i-gloss": "cat"},
    ]
    assert "the relations of a lack i-gloss" in caplog.text


@pytest.mark.parametrize(
    ("query", "column", "cause"),
    [
        ("", 1, "expected a column's name or *, but the query ends"),
        ("i-id, i-input", 5, "separated by spaces"),
        ("i-id where readings >", 22, "expected a number or a date"),
        ("i-id where (readings > 1", 25, "')'"),
        ('i-id where i-input ~ "dog', 22, "never closed"),
        ('i-id where i-input ~ "do(g"', 25, "bad regular expression"),
        ("i-id i-imput", 6, "did you mean i-input"),
        ("item.id", 1, "did you mean item.i-id"),
        ("i-id from items", 11, "did you mean item"),
        ("*", 1, "needs 'from'"),
        ('i-id where i-id = "1"', 19, "i-id holds numbers"),
        ("i-id where i-date > 31-2-2020", 21, "there is no date"),
        ('i-id report "%s"', 6, "not supported"),
        ("i-id where " + "(" * 2000, 63, "nested"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_an_error_points_at_its_column(both, query, column, cause):
    with pytest.raises(tbstore.Error) as raised:
        select(both, query)
    message, _, mark = str(raised.value).split("\n")
    assert f"column {column}:" in message and cause in message
    assert mark == " " * (column + 1) + "^"


def test_what_cannot_be_asked_is_refused(both):
    with pytest.raises(tbstore.Error, match="no table has the keys to join item and fold"):
        select(both, "i-id f-id")
    with pytest.raises(tbstore.Error, match=r"has no \[incr tsdb"):
        both.select("i-id", "trees")
    with pytest.raises(tbstore.NotFoundError):
        both.select("i-id", "absent")


def test_the_explained_sql_gives_the_same_rows(both, cli):
    arguments = ["select", r'corpus i-input readings where i-input ~ "\w{4}\b"', "--in", "v", "--db", both.path]
    explained = cli(*arguments, "--explain").out
    assert "_source" not in explained
    expected = [
        {"corpus": "b", "i-input": "Katze", "readings": 0},
        {"corpus": "b", "i-input": "Hündin", "readings": -1},
    ]
    assert cli(*arguments, "--format", "json").rows() == both.sql(explained).to_pylist() == expected


def test_fields_are_read_as_the_importer_reads_them(both):
    rng = random.Random(1)
    fields = ["".join(rng.choices(["\\\\", "\\s", "\\n", "s", "n", "é"], k=rng.randint(1, 6))) for _ in range(500)]
    fields += ["a\\", "\\a\\\\\\"]  # backslashes that escape nothing
    read = rows(both, "SELECT profile_text('x@' || unnest(?), 2)", [fields])
    assert read == [(unescape(field),) for field in fields]
    forms = [
        "{d}-{m}-{y}",
        "{d}-{b}-{y} {H}:{M}",
        "{d}-{m}-{y} ({H}:{M}:07)",
        "{b} {d}, {y}",
        "2006-{m}-{d}",
        "{b}-{y}",
    ]
    dates = ["", "-1", "unknown", "1-2-3-4"]
    for form in rng.choices(forms, k=500):
        numbers = {"d": rng.randint(0, 32), "m": rng.randint(1, 13), "H": rng.randint(0, 23), "M": rng.randint(10, 61)}
        dates.append(form.format(**numbers, y=rng.choice([92, 93, 2015]), b=rng.choice(["feb", "October", "xyz"])))
    read = rows(both, "SELECT profile_date(d, 1) FROM unnest(?) AS t(d)", [[*dates, "2006-10"]])
    assert read == [(parse_date(date),) for date in dates] + [(datetime(2006, 10, 1),)]


@pytest.mark.slow
def test_regular_expressions_match_as_in_python():
    rng = random.Random(2)
    atoms = ["a", "é", "abé", "B", " ", ".", "@", r"\\", r"\w", r"\W", r"\d", r"\s", r"\S", "[^a]", r"[\d\-é]", "犬犬"]

    def pattern(depth):
        parts = []
        for _ in range(rng.randint(1, 3)):
            group = depth and rng.random() < 0.3
            atom = f"{rng.choice(['(', '(?:', '(?i:'])}{pattern(0)}|{pattern(0)})" if group else rng.choice(atoms)
            parts.append(atom + rng.choice(["", "", "", "", "*", "+", "?", "{2}", "{1,2}?"]))
        return rng.choice(["", "", "^", r"\b"]) + "".join(parts) + rng.choice(["", "", "$", r"\b", r"\Z"])

    letters = ["a", "é", "abé", "ABÉ", "b", " ", "\u3000", "\n", "@", "\\", "３", "-", "犬犬"]
    texts = ["".join(rng.choices(letters, k=rng.randint(1, 5))) for _ in range(60)]
    n_translated = n_ignoring = 0
    with duckdb.connect() as connection:
        connection.execute("CREATE TABLE t AS SELECT unnest(?) AS text", [texts])
        for source in (rng.choice(["", "", "(?i)", "(?m)", "(?s)"]) + pattern(1) for _ in range(600)):
            expected = [text for text in texts if re.search(source, text)]
            assert all(any(one in text for one in some) for some in needed_text(source) for text in expected), source
            if ignores_backslashes(source):
                n_ignoring += 1
                assert [text for text in texts if re.search(source, text.replace("\\", "\\\\"))] == expected, source
            if (translated := to_re2(source)) is not None:
                n_translated += 1
                found = connection.execute("FROM t WHERE regexp_matches(text, ?)", [translated]).fetchall()
                assert [text for (text,) in found] == expected, (source, translated)
    assert n_translated > 200 and n_ignoring > 50
