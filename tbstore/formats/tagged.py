"""A tagger's output: CoNLL, a word and its tag on each line, or a sentence of `word/TAG` on each line."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from tbstore.errors import InputError
from tbstore.formats.sheets import DELIMITERS, cells, header_name, read_lines

_WORD = ("word", "form", "token", "word form", "surface")
_TAG = ("tag", "pos", "pos tag", "postag", "upos", "xpos", "part of speech")
_SENTENCE = ("sentence", "sentence id", "sent id", "sent", "key", "i id")
_BREAK = re.compile(r"\s*(EOS|</?s\b[^>]*>|[,;]{2,}|[,;]?)\s*")
_BRACKET = re.compile(r"-[LR][RSC]B-")
_SAMPLE = 200  # lines

Lines = Sequence[tuple[int, str]]


class TaggedWord(NamedTuple):
    form: str
    tags: tuple[str, ...]


def read_tagged(path: Path, encoding: str | None = None) -> list[list[TaggedWord]]:
    """The sentences; just one if the file marks no boundaries."""
    # `# NN` is a word, and `# text = ...` a comment.
    lines = [(n, line) for n, line in read_lines(path, encoding) if not re.match(r"#(?![\t,;/_]| \S+$)", line)]
    sentences: list[list[TaggedWord]] = [[]]
    for word in _words(lines, path):
        if word:
            sentences[-1].append(word._replace(form=_BRACKET.sub("(", word.form)))
        elif sentences[-1]:
            sentences.append([])
    if not sentences[0]:
        raise InputError(path, "it holds no tagged word")
    return [sentence for sentence in sentences if sentence]


def _words(lines: Lines, path: Path) -> Iterator[TaggedWord | None]:
    """None ends a sentence."""
    for i, (_, line) in enumerate(lines[:20]):
        for delimiter in DELIMITERS:
            names = [header_name(cell) for cell in cells(line, delimiter)]
            words, tags, keys = ([n for n, name in enumerate(names) if name in k] for k in (_WORD, _TAG, _SENTENCE))
            if words and tags:
                return _columns(lines[i + 1 :], path, delimiter, words[0], tags, keys[:1])
    sample = [line for _, line in lines if not _BREAK.fullmatch(line)][:_SAMPLE]

    def mostly(pattern: str, texts: Sequence[str] = sample) -> bool:
        return 2 * sum(bool(re.fullmatch(pattern, text)) for text in texts) > len(texts)

    if mostly(r"[\d.-]+(\t[^\t]*){5,}"):
        return _columns([(n, text) for n, text in lines if not re.match(r"\d+[.-]", text)], path, "\t", 1, [3, 4])
    if mostly(r"[^\t]+\t[^\t]*\t[^\t]*\t[^\t]*\t[^\t]*\t[^\t]*") and any(text == "EOS" for _, text in lines):
        return _columns(lines, path, "\t", 0, [3])  # ChaSen
    if mostly(r"[^\t]+\t.+"):
        return _columns(_below_titles(lines, "\t"), path, "\t", 0, [1])
    for mark in "/_|":
        if mostly(rf".+[{mark}][^{mark}]+", " ".join(sample).split()) and not mostly(r"[^\s/_|]+[,;]\S+"):
            return _inline(_below_titles(lines, mark), path, mark)
    for delimiter in ";, ":
        if mostly(rf"\S+{delimiter} *\S+" + (r"( \S+)?" if delimiter == " " else "")):
            return _columns(_below_titles(lines, delimiter), path, delimiter, 0, [1])
    if not sample:
        return iter(())
    raise InputError(path, "expected CoNLL, a word and its tag on each line, or sentences of word/TAG")


def _below_titles(lines: Lines, mark: str) -> Lines:
    return lines[next((i for i, (_, line) in enumerate(lines) if mark in line.rstrip(mark)), 0) :]


def _columns(
    lines: Lines, path: Path, delimiter: str, word: int, tags: Sequence[int], key: Sequence[int] = ()
) -> Iterator[TaggedWord | None]:
    last: list[str] = []
    for number, line in lines:
        if _BREAK.fullmatch(line):
            yield None
            continue
        row = line.split() if delimiter == " " else cells(line, delimiter)
        if len(row) <= max(word, *tags, *key):  # two bare quotation marks, such as a word and its lemma
            row = line.split(delimiter)
        if len(row) <= max(word, *tags, *key):
            raise InputError(path, f"expected a word and its tag, but found {line.strip()[:80]!r}", number)
        if any(own := [row[i] for i in key]) and own != last:
            last = own
            yield None
        yield TaggedWord(row[word], tuple(row[i] for i in tags if row[i] not in ("", "_")))


def _inline(lines: Lines, path: Path, mark: str) -> Iterator[TaggedWord | None]:
    is_vertical = all(len(line.split()) < 2 for _, line in lines)
    for number, line in lines:
        for token in line.split():
            form, _, tag = token.rpartition(mark)
            if not form or not tag:
                raise InputError(path, f"expected word{mark}TAG, but found {token[:80]!r}", number)
            yield TaggedWord(form, (tag,))
        if not (is_vertical and line.strip()):
            yield None
