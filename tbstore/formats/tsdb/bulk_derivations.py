"""Read a batch of derivations at once, as columns.

This takes only sound derivations that are laid out as parsers write them. Any other is left to `derivation.py`, which
defines what a derivation means, says what is wrong with one, and is the oracle for this module in the tests.
"""

import re
from collections.abc import Mapping, Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tbstore.candidates.chains import labels_hash, placed_hash
from tbstore.formats.slices import Flags, Numbers, taken
from tbstore.formats.tsdb.bulk_text import Texts
from tbstore.formats.tsdb.bulk_tokens import Leaves, read_tokens
from tbstore.formats.tsdb.derivation import (
    Derivation,
    entry_and_type,
    form_in,
    score_in,
    skeleton_in,
    with_backslashes_marked,
)
from tbstore.records import Node, Slice

_ROOT = re.compile(r'\(([^\s()"]+) (\(.*\))\)', re.ASCII)
_NODE = r'\(-?\d+ \^?[^\s\v()"^][^\s\v()"]* [-+.,\w]+ \d{1,6} \d{1,6} '
_PLAIN = rf'^(?:(?:{_NODE})+\("[^()]*\)\)+(?: |$))+$'


def read_derivations(written: pa.Array, texts: Sequence[str], lexicon: Mapping[str, str]) -> list[Derivation | None]:
    """None for each that is left to the general reader. `texts` are those of their sentences."""
    found: list[Derivation | None] = [None] * len(written)
    skeletons, strings, first_strings = _cut_strings(Texts(written))
    rooted = [_ROOT.fullmatch(skeleton) for skeleton in skeletons]
    bodies = pa.array([r[2] if r else skeleton for r, skeleton in zip(rooted, skeletons, strict=True)], pa.string())
    plain = np.flatnonzero(pc.match_substring_regex(bodies, _PLAIN)).tolist()
    if not plain:
        return found

    # After each opening bracket comes a node or, if it starts with a string, the word of the node before it.
    parts = pc.list_slice(pc.split_pattern(bodies.take(plain), "("), 1)
    is_word = np.asarray(pc.starts_with(parts.flatten(), '"'))
    words, fields = parts.flatten().filter(is_word), pc.split_pattern(parts.flatten().filter(~is_word), " ")
    is_leaf = np.roll(is_word, -1)[~is_word]
    trees = np.asarray(pc.list_parent_indices(parts))[~is_word]
    bounds = np.searchsorted(trees, np.arange(len(plain) + 1))
    starts, ends = (np.asarray(pc.list_element(fields, i).cast(pa.int64())) for i in (3, 4))
    n_closed = np.zeros_like(starts)
    n_closed[is_leaf] = np.asarray(pc.count_substring(words, ")")) - 1
    mothers = _mothers(bounds, n_closed)
    if mothers is None or not _spans_fit(mothers, starts, ends, is_leaf):
        return found

    n_strings = np.asarray(pc.count_substring(words, '"'), np.int64)
    before = n_strings.cumsum() - n_strings  # in the plain derivations only
    form_rows = (
        before + (first_strings[plain] - before[np.searchsorted(trees[is_leaf], range(len(plain)))])[trees[is_leaf]]
    )
    forms = _forms(strings.take(2 * form_rows))
    leaves = Leaves(trees[is_leaf], starts[is_leaf], ends[is_leaf], forms, form_rows + 1, n_strings - 1, strings)
    tokens = read_tokens(leaves, [texts[i] for i in plain])

    labels = pc.ascii_ltrim(pc.list_element(fields, 1), "^")
    named = labels.filter(is_leaf).dictionary_encode()
    distinct = [entry_and_type(label, lexicon) for label in named.dictionary.to_pylist()]
    entries, types = (pa.array(column, pa.string()).take(named.indices) for column in zip(*distinct, strict=True))
    labels = pc.replace_with_mask(labels, is_leaf, entries)
    leaf_numbers = np.where(is_leaf, is_leaf.cumsum() - 1, -1)
    nodes = [
        pa.array(mothers - bounds[trees], mask=mothers < 0),
        labels,
        pa.array(starts),
        pa.array(ends),
        taken(forms, leaf_numbers),
        taken(types, leaf_numbers),
        pa.nulls(len(labels)),
    ]
    hashes = _hashes(bounds, labels, starts, ends)
    scores = pc.list_element(fields.take(bounds[:-1]), 2).to_pylist()
    node_at = bounds.tolist()
    for n, i in enumerate(plain):
        own, root = Slice(Node, nodes, node_at[n], node_at[n + 1]), rooted[i]
        found[i] = Derivation(own, tokens[n], root[1] if root else None, score_in(scores[n]), hashes[n])
    return found


def _cut_strings(texts: Texts) -> tuple[list[str], pa.Array, Numbers]:
    """The skeletons, empty where a string is never closed; the strings, in place; and how many precede each text."""
    quotes = texts.find('"')
    # A string's own backslashes come in fours, and two more escape a quote.
    n_backslashes, rows, n = np.zeros_like(quotes), np.arange(len(quotes)), 1
    while len(rows := rows[texts.bytes[quotes[rows] - n] == ord("\\")]):
        n_backslashes[rows], n = n, n + 1
    quotes = quotes[n_backslashes % 4 < 2]
    counts = texts.counts(quotes)
    is_closed = counts % 2 == 0
    opening, closing = quotes[np.repeat(is_closed, counts)].reshape(-1, 2).T
    rests = zip(texts.without(opening + 1, closing + 1).to_pylist(), is_closed.tolist(), strict=True)
    skeletons = [skeleton_in(rest) if closed else "" for rest, closed in rests]
    return skeletons, texts.cut_in_place(opening + 1, closing), np.searchsorted(opening, texts.bounds[:-1])


def _forms(strings: pa.Array) -> pa.Array:
    is_escaped = pc.match_substring_regex(strings, r"[\\\x02]")
    plain = [form_in(with_backslashes_marked(string)) for string in strings.filter(is_escaped).to_pylist()]
    return pc.replace_with_mask(strings, is_escaped, pa.array(plain, strings.type))


def _mothers(bounds: Numbers, n_closed: Numbers) -> Numbers | None:
    """The row of each node's mother, or -1. None unless the brackets of each tree close at its end, and only there."""
    after = (1 - n_closed).cumsum()
    if not np.array_equal(np.flatnonzero(after <= 0) + 1, bounds[1:]) or after.min() < 0:
        return None
    depths, size = after + n_closed - 1, len(after)
    # In preorder, a node's mother is the last node before it that is one level up.
    places = depths * size + np.arange(size)
    by_depth = np.sort(places)
    return np.where(depths > 0, by_depth[np.searchsorted(by_depth, places - size) - 1] % size, -1)


def _spans_fit(mothers: Numbers, starts: Numbers, ends: Numbers, is_leaf: Flags) -> bool:
    """Whether each node starts where the words so far end, and ends with its last daughter."""
    daughters = np.flatnonzero(mothers >= 0)
    reached = np.where(is_leaf, ends, starts)
    last_ends = ends.copy()
    last_ends[mothers[daughters]] = ends[daughters]
    return bool((starts[daughters] == reached[daughters - 1]).all() and ((starts < ends) & (ends == last_ends)).all())


def _hashes(bounds: Numbers, labels: pa.Array, starts: Numbers, ends: Numbers) -> list[str]:
    opens_chain = (starts != np.roll(starts, 1)) | (ends != np.roll(ends, 1))
    opens_chain[bounds[:-1]] = True
    tops = np.flatnonzero(opens_chain)
    chains = pc.binary_join(pa.LargeListArray.from_arrays(np.append(tops, len(labels)), labels), " ")
    encoded = chains.dictionary_encode()
    unplaced = np.array(list(map(labels_hash, encoded.dictionary.to_pylist())), np.uint64)[np.asarray(encoded.indices)]
    hashes = placed_hash(unplaced, starts[tops].astype(np.uint64), ends[tops].astype(np.uint64))
    return [f"{total:016x}" for total in np.bitwise_xor.reduceat(hashes, np.searchsorted(tops, bounds[:-1])).tolist()]
