"""The candidates of closed forests, each with the number of trees that have it.

These are the rows that the macros `_chain_trees`, `_chain_properties` and `_merge_properties` give, and the tests hold
the two equal. Here they are worked out where the forests are decoded, and not in the one process that writes.
"""

import re
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import numpy.typing as npt
import pyarrow as pa
import pyarrow.compute as pc

from tbstore.candidates.arrays import Lists, Numbers, distinct, reduced
from tbstore.records import NOTHING, TOP

_UNKNOWN_TYPE = "?"
_LAST_NAME = re.compile(r"[^@]+\Z")
_COUNT = pa.decimal128(38)


class _Property(NamedTuple):
    kind: str
    pattern: str

    @property
    def is_question(self) -> bool:
        """A chain of one name is there for FFTB's decisions to match. The rule or type asks the same more plainly."""
        return self.pattern != _UNKNOWN_TYPE and (self.kind != "chain" or "@" in self.pattern)

    @property
    def untyped(self) -> "_Property":
        """As it would read if the lexical type were not known."""
        if self.kind in ("chain", "lexical-type"):
            return _Property(self.kind, _LAST_NAME.sub(_UNKNOWN_TYPE, self.pattern))
        return self


def forest_candidates(sentences: pa.Table, chains: pa.Table, edges: pa.Table) -> tuple[pa.Table, pa.Array]:
    """The rows of `_candidates`, and for each chain the ids of those that it has.

    The tables have the store's columns and order, and the sentences are numbered from 0.
    """
    totals = [int(n or 0) for n in sentences["n_analyses"].to_pylist()]
    n_analyses = np.array(totals, np.int64 if max(totals) < 1 << 63 else object)  # no partial count exceeds the total
    sentence, start, end = (_numbers(chains, name) for name in ("sentence_id", "token_start", "token_end"))
    on_word = np.asarray(chains["word"].is_valid())
    width = int(end.max()) + 1
    _, span_examples, span = np.unique((sentence * width + start) * width + end, return_index=True, return_inverse=True)
    texts, bracketing, span_words = _texts(sentences, chains, span, span_examples)

    # Equal properties over one span are one candidate.
    properties, holder, held = _properties(chains, texts, bracketing)
    keys, candidate = np.unique(span[holder] * len(properties) + held, return_inverse=True)
    own_span, own = np.divmod(keys, len(properties))
    n, example = len(keys), span_examples[own_span]
    n_trees = reduced(np.add, candidate, _chain_trees(edges, sentence, n_analyses)[holder], n)
    is_on_word = np.bincount(candidate, on_word[holder]) > 0
    lowest = reduced(np.minimum, candidate, bracketing[holder], n, start=len(texts))
    words = np.where(lowest == reduced(np.maximum, candidate, bracketing[holder], n), lowest, span_words[own_span])

    # An unknown lexical type excludes nothing, so beside one, a yes to a rival would leave more than it promises.
    number_of = {each: i for i, each in enumerate(properties)}
    untyped = np.array([number_of.get(each.untyped, i) for i, each in enumerate(properties)])[own]
    rivals, _ = distinct(own_span * len(properties) + untyped)
    is_doubtful = (np.bincount(rivals) > 1) & (np.bincount(rivals, is_on_word & (untyped == own)) > 0)
    is_question = np.array([each.is_question for each in properties])[own]
    asked = (n_trees < n_analyses[sentence[example]]) & is_question & ~is_doubtful[rivals]
    tier = np.array([not each.kind.startswith("lexical") for each in properties], np.int32)[own]

    # Discriminants get the lowest ids, since people type them.
    order = np.lexsort((tier, ~asked, sentence[example]))
    ids = np.empty(n, np.int64)
    ids[order] = 1 + np.arange(n) - np.searchsorted(sentence[example], sentence[example])
    char_starts = sentences["char_starts"].combine_chunks()
    anchors = char_starts.values.fill_null(0).to_numpy() + 1
    kinds, patterns = (pa.array(column) for column in zip(*properties, strict=True))
    columns = {
        "sentence_id": sentence[example],
        "id": ids,
        "kind": kinds.take(own),
        "pattern": patterns.take(own),
        "token_start": start[example],
        "token_end": end[example],
        "anchor": anchors[char_starts.offsets.to_numpy()[sentence[example]] + start[example]],
        "words": pa.array(texts).take(words),
        "on_word": is_on_word,
        "asked": asked,
        "tier": tier,
        "n_analyses": pa.array(n_trees, _COUNT) if n_trees.dtype == object else pa.array(n_trees).cast(_COUNT),
    }
    held_ids = np.sort(holder * (n + 1) + ids[candidate]) % (n + 1)
    return pa.table(columns).take(order), Lists.of_sizes(np.bincount(holder, minlength=len(span)), held_ids).to_arrow()


def _numbers(table: pa.Table, column: str) -> Numbers:
    return np.asarray(table[column]).astype(np.int64)


def _chain_trees(edges: pa.Table, chain_sentences: Numbers, n_analyses: npt.NDArray[Any]) -> npt.NDArray[Any]:
    """An edge is in as many trees as the ways to complete its head (outside), times those to build its daughters."""
    edges = edges.take(_numbers(edges, "level").argsort(kind="stable"))
    sentence, level, chain = (_numbers(edges, name) for name in ("sentence_id", "level", "chain"))
    nodes = [_numbers(edges, name) for name in ("head", "first", "second")]
    n_nodes = reduced(np.maximum, sentence, nodes[0], len(n_analyses)) + 1
    offsets = n_nodes.cumsum() - n_nodes
    head, first, second = (np.where(each == NOTHING, NOTHING, each + offsets[sentence]) for each in nodes)
    levels = [slice(*bounds) for bounds in pairwise([0, *np.flatnonzero(np.diff(level)) + 1, len(level)])]

    inside, outside = np.zeros((2, n_nodes.sum() + 1), n_analyses.dtype)  # the last row stands for NOTHING
    inside[NOTHING] = outside[offsets + TOP] = 1
    for own in levels:
        np.add.at(inside, head[own], inside[first[own]] * inside[second[own]])
    for own in reversed(levels):
        np.add.at(outside, first[own], outside[head[own]] * inside[second[own]])
        np.add.at(outside, second[own], outside[head[own]] * inside[first[own]])
    n_trees = (outside[head] * inside[first] * inside[second])[chain != NOTHING]
    rows = (np.searchsorted(chain_sentences, np.arange(len(n_analyses)))[sentence] + chain)[chain != NOTHING]
    return reduced(np.add, rows, n_trees, len(chain_sentences))


def _texts(
    sentences: pa.Table, chains: pa.Table, span: Numbers, span_examples: Numbers
) -> tuple[list[str], Numbers, Numbers]:
    """Distinct texts; which of them is each chain's words, with bars between its daughters; and each span's words."""
    words = sentences["words"].combine_chunks()
    spaced = ["" if word is None else f"{word} " for word in words.flatten().to_pylist()]
    text, chars = "".join(spaced), np.cumsum([0, *map(len, spaced)])
    n_words = np.asarray(pc.list_value_length(words))
    first_word = n_words.cumsum() - n_words
    sentence, start, end = (_numbers(chains, name) for name in ("sentence_id", "token_start", "token_end"))

    def stretches(rows: Numbers, starts: Numbers, ends: Numbers) -> list[str]:
        own = sentence[rows]
        firsts, lasts = (chars[first_word[own] + each.clip(0, n_words[own])] for each in (starts, ends))
        return [text[first:last][:-1] for first, last in zip(firsts.tolist(), lasts.tolist(), strict=True)]

    splits = chains["splits"].combine_chunks()
    shape, examples = distinct(span, splits)
    splits = splits.take(examples)
    inner = Lists.of_sizes(np.asarray(pc.list_value_length(splits)), np.asarray(splits.flatten()))
    daughters = stretches(
        examples.repeat(inner.sizes + 1),
        np.insert(inner.values, inner.firsts, start[examples]),
        np.insert(inner.values, inner.firsts + inner.sizes, end[examples]),
    )
    bracketed = [" || ".join(daughters[i:j]) for i, j in pairwise([0, *(inner.sizes + 1).cumsum().tolist()])]
    plain = stretches(span_examples, start[span_examples], end[span_examples])
    numbers: dict[str, int] = {}
    numbered = np.array([numbers.setdefault(each, len(numbers)) for each in bracketed + plain])
    return list(numbers), numbered[shape], numbered[len(bracketed) :]


def _properties(chains: pa.Table, texts: list[str], bracketing: Numbers) -> tuple[list[_Property], Numbers, Numbers]:
    """The distinct properties, sorted; and pairs of a chain and a property that it has, as two columns."""
    labels = chains["labels"].combine_chunks()
    names = pa.ListArray.from_arrays(labels.offsets, pc.utf8_lower(labels.values))
    types = pc.if_else(chains["word"].is_valid(), chains["type"].fill_null(_UNKNOWN_TYPE), None).combine_chunks()
    naming, examples = distinct(pc.binary_join(names, "\0"), pc.list_value_length(names), types)
    named = list(map(_named_by, names.take(examples).to_pylist(), types.take(examples).to_pylist()))
    phrases = np.flatnonzero(np.asarray(pc.and_(types.is_null(), pc.greater(pc.list_value_length(names), 0))))
    used, constituent = np.unique(bracketing[phrases], return_inverse=True)
    constituents = [_Property("constituent", texts[i]) for i in used.tolist()]

    properties = sorted({*constituents, *(each for own in named for each in own)})
    number_of = {each: i for i, each in enumerate(properties)}
    lists = Lists.of_sizes(
        np.array(list(map(len, named))), np.array([number_of[each] for own in named for each in own])
    )
    holders, places = lists.spread(naming)
    held = np.array([number_of[each] for each in constituents], np.int64)[constituent]
    return properties, np.append(holders, phrases), np.append(lists.values[places], held)


def _named_by(names: list[str], lexical_type: str | None) -> list[_Property]:
    """The properties that follow from a chain's labels, and from its type if it stands on a word."""
    if not names:
        return []
    rules = names if lexical_type is None else names[:-1]
    properties = [_Property("rule", rule) for rule in set(rules)]
    if lexical_type is None:
        return [*properties, _Property("chain", "@".join(rules))]
    lexical = [_Property("lexical-entry", names[-1]), _Property("lexical-type", lexical_type)]
    return [*properties, *lexical, _Property("chain", "@".join([*rules, lexical_type]))]
