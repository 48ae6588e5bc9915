"""A made-up test suite, as the LKB writes it (with stems at the leaves) or as ACE does, and some work on it.

Run under release 1, this writes the store and the bank in tests/compatibility/format-1-stems.tar.xz:

    python tests/support/stems.py FOLDER && tar -C FOLDER -cJf format-1-stems.tar.xz stems.duckdb bank
"""

import os
import re
import sys
from pathlib import Path

import duckdb

import tbstore

COLUMNS = {
    "item": "i-id i-input i-wf",
    "parse": "parse-id i-id readings",
    "result": "parse-id result-id derivation mrs",
}
# The first item is ambiguous, the second has one tree, and the test suite says to ignore the third and the fourth.
ITEMS = [("Owls unpacked mice.", 1), ("mice were re-fed", 1), ("owls owls owls", 2), ("* * *", 2), ("zorp owls", 1)]
STEMS = {"1": "OWL PACK MOUSE", "2": "MOUSE BE FEED", "3": "OWL OWL OWL"}


def _result(text, stems, reading, with_stems):
    words = list(re.finditer(r"[\w-]+", text))

    def word(i):
        leaf = f'"{stems[i]}" {i} {i + 1}' if with_stems else f'"{words[i][0]}"'
        entry = f"{stems[i].lower()}_{reading * (i == 2)}\\stype{reading * (i == 2)}_le"
        return f"(0 inflect 0 {i} {i + 1} (0 {entry} 0 {i} {i + 1} ({leaf})))"

    right, left = f"{word(0)} (0 hd-cmp 0 1 3 {word(1)} {word(2)})", f"(0 sb-hd 0 0 2 {word(0)} {word(1)}) {word(2)}"
    a, b, _ = (f"<{word.start()}:{word.end()}>" for word in words)
    relations = f"[ _thing{reading}_n{a} LBL: h1 ARG0: x1 ] [ _act_v{b} LBL: h2 ARG0: e2 ARG{reading + 1}: x1 ]"
    return f"(0 top 0 0 3 {left if reading else right})@[ LTOP: h0 RELS: < {relations} > HCONS: < > ]"


def write_suite(folder, with_stems):
    lines = {name: [] for name in COLUMNS}
    for key, (text, judgement) in enumerate(ITEMS, 1):
        n_readings = (2 if key == 1 else 1) * (str(key) in STEMS)
        lines["item"].append(f"{key}@{text}@{judgement}")
        lines["parse"].append(f"{key + 10}@{key}@{n_readings}")
        for reading in range(n_readings):
            result = _result(text, STEMS[str(key)].split(), reading, with_stems)
            lines["result"].append(f"{key + 10}@{reading}@{result}")
    folder.mkdir(parents=True)
    tables = (f"{name}:\n" + "".join(f"  {c} :string\n" for c in columns.split()) for name, columns in COLUMNS.items())
    (folder / "relations").write_text("\n".join(tables), "utf-8")
    for name, own in lines.items():
        (folder / name).write_text("".join(f"{line}\n" for line in own), "utf-8")
    return folder


def annotate(store, version):
    """On the first item, two annotators answer every discriminant, each for another tree."""
    sentence = f"{version}:1"
    query = (
        "SELECT id, get_bit(context, 0) = 1 AS is_first FROM _candidates JOIN _sentences USING (sentence_id)"
        " WHERE version = ? AND asked ORDER BY id"
    )
    asked = store.sql(query, [version]).to_pylist()
    first, second = ([row["id"] for row in asked if row["is_first"] == wanted] for wanted in (True, False))
    for annotator, yes, no in (("a", first, second), ("b", second, first)):
        store.decide(sentence, yes=yes, no=no, annotator=annotator)
        store.accept(sentence, annotator=annotator)
    store.accept(f"{version}:2", analyses=[1], annotator="a")


if __name__ == "__main__":
    os.chdir(sys.argv[1])
    made = tbstore.open("built.duckdb", create=True)
    made.import_files(write_suite(Path("suite"), True), "lkb")
    annotate(made, "lkb")
    with duckdb.connect(made.path) as connection:
        connection.execute("UPDATE _sources SET path = 'suite'")
    made.backup("stems.duckdb")  # which is written afresh, with no trace of the old path
    made.export("lkb", "bank", "parquet")
