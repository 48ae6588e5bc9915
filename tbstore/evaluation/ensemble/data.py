"""What a parser is given: trees to learn from, and sentences without their trees."""

import io
import os
import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from tbstore.errors import Error, NotFoundError
from tbstore.exporting.export import ExportRequest, export
from tbstore.formats.discover import READERS
from tbstore.formats.options import ReadOptions
from tbstore.formats.reader import Record
from tbstore.formats.writers import one_line
from tbstore.store.database import Database
from tbstore.store.sentences import check_version


class ParserData(NamedTuple):
    format: str
    trees: list[str]
    corpus: str  # for the parses
    n_sentences: int
    input: str
    text: str
    has_tags: bool


def gather(database: Database, train: str, test: str, store: Path, notify: Callable[[str], None]) -> ParserData:
    for version in (train, test):
        try:
            check_version(database, version)
        except NotFoundError as error:
            hint = ". That is a file: import it, and name its version" if os.path.exists(version) else ""
            raise NotFoundError(f"{error}{hint}") from None
    format, trees = _trees(database, train, store, notify)
    rows = database.run("ensemble_sentences", version=test)
    if not rows:
        raise Error(f"version {test!r} has no words to parse")
    corpora = {row[0] for row in rows}
    records, has_tags = [], True
    for corpus, key, text, words, source in rows:
        if format == "brackets":
            records.append(" ".join(map(_escaped, words)) + "\n")
            continue
        lines = _without_tree(source) if source else [[str(i), one_line(w), *"_" * 8] for i, w in enumerate(words, 1)]
        has_tags &= any(line[3] != "_" for line in lines)
        name = key if len(corpora) == 1 else f"{corpus}/{key}"
        comments = [f"# sent_id = {one_line(name)}", f"# text = {one_line(text)}"]
        records.append("\n".join([*comments, *map("\t".join, lines)]) + "\n\n")
    texts = "".join(one_line(row[2]) + "\n" for row in rows)
    return ParserData(
        format, trees, corpora.pop() if len(corpora) == 1 else test, len(rows), "".join(records), texts, has_tags
    )


def _trees(database: Database, version: str, store: Path, notify: Callable[[str], None]) -> tuple[str, list[str]]:
    """They are those that `export` writes, so rejected and disputed sentences stay out."""
    kinds = database.value("SELECT list(DISTINCT formalism) FROM _sentences WHERE version = ?", [version])
    format = "conllu" if {"dependency", "alpino"} & set(kinds) else "brackets"
    written = io.StringIO()
    export(database, ExportRequest.of(version, written, format, store=store), notify)
    reader = READERS[format]
    records = (each for each in reader.split(written.getvalue(), version, ReadOptions()) if isinstance(each, Record))
    texts = [record.text for record in records if reader.read(record).analyses]
    return format, [
        text + "\n\n" if format == "conllu" else re.sub(r"[ \t]*\n[ \t]*", " ", text) + "\n" for text in texts
    ]


def _without_tree(record: str) -> list[Sequence[str]]:
    """A CoNLL record's words and tags. Heads, relations and empty nodes would give the answer away."""
    lines: list[Sequence[str]] = []
    for line in record.split("\n"):
        fields = [*(line.split("\t") if "\t" in line else line.split()), *"_" * 10]
        if re.fullmatch(r"\d+(-\d+)?", fields[0]):
            lines.append([*fields[:6], "_", "_", "_", "SpaceAfter=No" if "SpaceAfter=No" in fields[9] else "_"])
    return lines


def _escaped(word: str) -> str:
    return one_line(word).replace("(", "-LRB-").replace(")", "-RRB-")
