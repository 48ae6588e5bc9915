"""Find the n-grams of the parsability table (van Noord 2004), level by level, in arrays. No database is involved.

Words become integer codes once. An n-gram of the next level is a pair of neighbours of this one, its head and tail,
and is numbered only if enough failed sentences hold it; the parsed sentences are merely looked up. Two more rules stop
an n-gram from growing, so that long repeated sentences cost a few levels rather than one for each word:

- If no parsed sentence holds it, nothing can have a lower parsability.
- A listed n-gram is in fewer parsed sentences than it is without its first word. So at every level, its first part
  *opens*: it occurs less often in parsed sentences than its own tail. Likewise its last part *closes*. An n-gram that
  never stands between such parts in a failed sentence is inside no listed one.

An n-gram keeps all its occurrences or none, so every count is exact. The macro `_grow_ngrams` does the same in SQL.
"""

import tempfile
import weakref
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple, Protocol

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

Array = NDArray[Any]
BOUNDARY = 0  # its code


class SentenceBatch(NamedTuple):
    """Some sentences. The `marked` ones are also counted on their own."""

    words: pa.Array  # a list for each
    marked: Array | None = None


class Occurrences(NamedTuple):
    """Occurrences of n-grams, by sentence and place. Place 0 is the boundary before the first word."""

    gram: Array
    sentence: Array
    place: Array

    def take(self, which: Array) -> "Occurrences":
        return Occurrences(self.gram[which], self.sentence[which], self.place[which])


class FoundNgrams(NamedTuple):
    """`grams` has ngram, length, n_sentences, n_failed, n_marked and n_occurrences.

    The `occurrences` are those in failed sentences.
    """

    grams: pa.Table
    occurrences: Occurrences


class _Part(NamedTuple):
    occurrences: Occurrences
    marked: Array | None


class _Level(NamedTuple):
    """For each n-gram: its occurrences in parsed sentences, and the lowest parsability of it and its parts."""

    hits: Array
    low_parsed: Array
    low_all: Array


class ParsedSentences(Protocol):
    """The parsed sentences, wherever they are, with the occurrences of one level's n-grams in them."""

    def start(self, vocabulary: pa.Array) -> None:
        """Find the words, whose codes count from 1, and the boundaries."""

    def count(self, size: int) -> Array:
        """Three rows: each n-gram's occurrences, sentences and marked sentences."""

    def extend(self, growing: Array, keys: Array) -> None:
        """Go on to the n-grams that `keys` list, each a pair of `growing` ones."""


class ParsedInArrays:
    """If it `spills`, the occurrences are in a temporary file, and only one batch need be in memory."""

    def __init__(self, batches: Iterable[SentenceBatch], spills: bool = False) -> None:
        self._batches, self._spills = batches, spills
        self._parts: list[_Part] | _OnDisk = []

    def start(self, vocabulary: pa.Array) -> None:
        self._keep(_Part(_word_spots(*_encode(batch.words, vocabulary)), batch.marked) for batch in self._batches)

    def count(self, size: int) -> Array:
        return _count(self._parts, size)

    def extend(self, growing: Array, keys: Array) -> None:
        below = self._parts
        parts = (below.pop() for _ in range(len(below)))  # so that only one level is in memory
        self._keep(part._replace(occurrences=_extended(part.occurrences, growing, keys)) for part in parts)

    def _keep(self, parts: Iterable[_Part]) -> None:
        parts = (part for part in parts if len(part.occurrences.gram))
        self._parts = _OnDisk(parts) if self._spills else list(parts)


class _OnDisk:
    """Parts in a temporary file. They are read rather than mapped, or they would count as the process's memory."""

    def __init__(self, parts: Iterable[_Part]) -> None:
        self._file = tempfile.TemporaryFile(prefix="tbstore-")  # noqa: SIM115
        weakref.finalize(self, self._file.close)
        self._places: list[tuple[int, int, Array | None]] = []
        for occurrences, marked in parts:
            self._places.append(
                (self._file.tell(), self._file.write(np.stack(occurrences, dtype=np.int32).data), marked)
            )

    def __len__(self) -> int:
        return len(self._places)

    def __iter__(self) -> Iterator[_Part]:
        return (self._read(*place) for place in self._places)

    def pop(self) -> _Part:
        """The file shrinks, so that two levels do not lie on the disk at once."""
        part = self._read(*self._places[-1])
        self._file.truncate(self._places.pop()[0])
        return part

    def _read(self, start: int, size: int, marked: Array | None) -> _Part:
        self._file.seek(start)
        return _Part(Occurrences(*np.frombuffer(self._file.read(size), np.int32).reshape(3, -1)), marked)


def find_ngrams(
    failed: SentenceBatch,
    parsed: Iterable[SentenceBatch] | ParsedSentences,
    min_failures: int,
    *,
    rare_words: bool = False,
) -> FoundNgrams:
    """With `rare_words`, the words of failed sentences that miss the cut-off are among the results too."""
    vocabulary = _vocabulary(failed.words, 1 if rare_words else min_failures)
    codes, starts = _encode(failed.words, vocabulary)
    own = _Part(_word_spots(codes, starts), failed.marked)
    others = ParsedInArrays(parsed) if isinstance(parsed, Iterable) else parsed
    others.start(vocabulary)
    # A word that looks like the boundary, or like an escaped one, gets a backslash.
    escaped = pc.replace_substring_regex(vocabulary, r"^(\\*@)$", r"\\\1")
    spellings = pa.concat_arrays([pa.array(["@"], escaped.type), escaped])
    tables, occurrences, n_listed = [], [], 0
    for length, (counts, listed, where) in enumerate(_levels(own, others, len(spellings), min_failures), 1):
        if length > 1 and not listed.any():
            continue
        where = _renumbered(where, listed)
        first = np.zeros(np.count_nonzero(listed), np.int64)
        first[where.gram] = starts[where.sentence] + where.place
        words = spellings.take(codes[(first[:, None] + np.arange(length)).ravel()])
        lists = pa.LargeListArray.from_arrays(np.arange(len(first) + 1) * length, words)
        columns = {"ngram": pc.binary_join(lists, pa.scalar(" ", words.type)).cast(pa.string())}
        columns["length"] = np.full(len(first), length)
        tables.append(pa.table(columns | {name: values[listed] for name, values in counts.items()}))
        occurrences.append(where._replace(gram=where.gram + n_listed))
        n_listed += len(first)
    return FoundNgrams(pa.concat_tables(tables), Occurrences(*map(np.concatenate, zip(*occurrences, strict=True))))


def distinct_pairs(first: Array, second: Array) -> tuple[Array, Array]:
    """The different pairs of two columns of 32-bit numbers, in order. A plain sort is far quicker than `np.unique`."""
    keys = _keys(first, second)
    keys.sort()
    keys = keys[run_starts(keys)]
    return keys >> 32, keys & 0xFFFFFFFF


def run_starts(values: Array) -> Array:
    """True where a value differs from the one before."""
    starts = np.ones(len(values), bool)
    np.not_equal(values[1:], values[:-1], out=starts[1:])
    return starts


def _levels(
    own: _Part, others: ParsedSentences, size: int, min_failures: int
) -> Iterator[tuple[dict[str, Array], Array, Occurrences]]:
    """For each length: its n-grams' counts, which of them are listed, and where failed sentences have them."""
    below: _Level | None = None
    keys = np.zeros(0, np.int64)
    while True:
        _, n_failed, _ = failures = _count([own], size)
        hits, n_parsed, _ = successes = others.count(size)
        n_occurrences, n_all, n_marked = failures + successes
        growing = (n_parsed > 0) & (n_failed >= min_failures)
        if below is None:
            listed = np.arange(size) != BOUNDARY
            below = _Level(hits, n_parsed, n_all)
        else:
            head, tail = keys >> 32, keys & 0xFFFFFFFF
            _, low_parsed, low_all = below
            part = np.where(low_parsed[head] * low_all[tail] < low_parsed[tail] * low_all[head], head, tail)
            listed = n_parsed * low_all[part] < low_parsed[part] * n_all
            growing &= _enclosed(
                own.occurrences, growing & (hits < below.hits[tail]), growing & (hits < below.hits[head])
            )
            below = _Level(hits, np.where(listed, n_parsed, low_parsed[part]), np.where(listed, n_all, low_all[part]))
        counts = {"n_sentences": n_all, "n_failed": n_failed, "n_marked": n_marked, "n_occurrences": n_occurrences}
        yield counts, listed, own.occurrences

        at, pairs = _neighbours(own.occurrences, growing)
        coded = pa.array(pairs).dictionary_encode()
        longer = Occurrences(coded.indices.to_numpy(), own.occurrences.sentence[at], own.occurrences.place[at])
        frequent = _count([_Part(longer, None)], len(coded.dictionary))[1] >= min_failures
        keys = coded.dictionary.to_numpy()[frequent]
        if not (size := len(keys)):
            return
        own = own._replace(occurrences=_renumbered(longer, frequent))
        others.extend(growing, keys)


def _vocabulary(sentences: pa.Array, min_count: int) -> pa.Array:
    coded = sentences.flatten().dictionary_encode()
    sentence = np.repeat(np.arange(len(sentences)), pc.list_value_length(sentences).to_numpy())
    _, words = distinct_pairs(sentence, coded.indices.to_numpy())
    return coded.dictionary.filter(np.bincount(words, minlength=len(coded.dictionary)) >= min_count)


def _encode(sentences: pa.Array, vocabulary: pa.Array) -> tuple[Array, Array]:
    """The codes of all sentences, each between boundaries of its own, and where each starts. Other words are -1."""
    starts = np.zeros(len(sentences) + 1, np.int64)
    np.cumsum(pc.list_value_length(sentences).to_numpy() + 2, out=starts[1:])
    is_word = np.ones(starts[-1], bool)
    is_word[starts[:-1]] = is_word[starts[1:] - 1] = False
    codes = np.full(starts[-1], BOUNDARY, np.int32)
    codes[is_word] = pc.index_in(sentences.flatten(), vocabulary).fill_null(-2).to_numpy() + 1
    return codes, starts


def _word_spots(codes: Array, starts: Array) -> Occurrences:
    at = np.flatnonzero(codes >= 0)
    sentence = np.repeat(np.arange(len(starts) - 1, dtype=np.int32), np.diff(starts))[at]
    return Occurrences(codes[at], sentence, (at - starts[sentence]).astype(np.int32))


def _count(parts: Iterable[_Part], size: int) -> Array:
    """Three rows: each n-gram's occurrences, sentences and marked sentences."""
    counts = np.zeros((3, size), np.int64)
    for occurrences, marked in parts:
        sentence, gram = distinct_pairs(occurrences.sentence, occurrences.gram)
        counts[0] += np.bincount(occurrences.gram, minlength=size)
        counts[1] += np.bincount(gram, minlength=size)
        if marked is not None:
            counts[2] += np.bincount(gram[marked[sentence]], minlength=size)
    return counts


def _enclosed(occurrences: Occurrences, opens: Array, closes: Array) -> Array:
    """The n-grams that some sentence has from one that opens up to one that closes."""
    gram, sentence, _ = occurrences
    opened = np.maximum.accumulate(np.where(opens[gram], sentence, -1)) == sentence
    closed = np.minimum.accumulate(np.where(closes[gram], sentence, sentence[-1] + 1)[::-1])[::-1] == sentence
    enclosed = np.zeros(len(opens), bool)
    enclosed[gram[opened & closed]] = True
    return enclosed


def _neighbours(occurrences: Occurrences, growing: Array) -> tuple[Array, Array]:
    """The occurrences where one growing n-gram is followed by another, and the two as one number."""
    gram, sentence, place = occurrences
    grows = growing[gram]
    at = np.flatnonzero(grows[:-1] & grows[1:] & (np.diff(place) == 1) & (sentence[:-1] == sentence[1:]))
    return at, _keys(gram[at], gram[1:][at])


def _extended(occurrences: Occurrences, growing: Array, keys: Array) -> Occurrences:
    at, pairs = _neighbours(occurrences, growing)
    gram = pc.index_in(pa.array(pairs), pa.array(keys)).fill_null(-1).to_numpy()
    known = np.flatnonzero(gram >= 0)
    at = at[known]
    return Occurrences(gram[known], occurrences.sentence[at], occurrences.place[at])


def _renumbered(occurrences: Occurrences, kept: Array) -> Occurrences:
    occurrences = occurrences.take(np.flatnonzero(kept[occurrences.gram]))
    return occurrences._replace(gram=(np.cumsum(kept, dtype=np.int32) - 1)[occurrences.gram])


def _keys(first: Array, second: Array) -> Array:
    keys = first.astype(np.int64)
    keys <<= 32
    keys |= second
    return keys
