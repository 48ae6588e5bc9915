"""Read a batch of derivations at once, as columns.

This takes only sound derivations that are laid out as parsers write them. Any other is left to `derivation.py`, which
defines what a derivation means, says what is wrong with one, and is the oracle for this module in the tests.
"""

import re
from collections.abc import Mapping, Sequence

import numpy as np
import numpy.typing as npt
import pyarrow as pa
import pyarrow.compute as pc

from tbstore.candidates.chains import spelt_hashes
from tbstore.formats.tsdb.derivation import Cut, Derivation, entry_and_type, form_in, score_in
from tbstore.formats.tsdb.tokens import Leaf
from tbstore.records import Node, Slice, make

Numbers = npt.NDArray[np.int64]

_ROOT = re.compile(r'\(([^\s()"]+) (\(.*\))\)', re.ASCII)
_NODE = r'\(-?\d+ \^?[^\s\v()"^][^\s\v()"]* [-+.,\w]+ \d{1,6} \d{1,6} '
_PLAIN = rf'^(?:(?:{_NODE})+\("[^()]*\)\)+(?: |$))+$'


def read_derivations(cuts: Sequence[Cut], lexicon: Mapping[str, str]) -> list[Derivation | None]:
    """None for each that is left to the general reader."""
    found: list[Derivation | None] = [None] * len(cuts)
    rooted = [_ROOT.fullmatch(cut.skeleton) for cut in cuts]
    bodies = pa.array([r[2] if r else cut.skeleton for r, cut in zip(rooted, cuts, strict=True)], pa.string())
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

    labels = pc.ascii_ltrim(pc.list_element(fields, 1), "^")
    strings = [string for i in plain for string in cuts[i].strings]
    leaves = _leaves(starts[is_leaf], ends[is_leaf], np.asarray(pc.count_substring(words, '"')), strings)
    entries, types = zip(*[entry_and_type(label, lexicon) for label in labels.filter(is_leaf).to_pylist()], strict=True)
    labels = pc.replace_with_mask(labels, is_leaf, pa.array(entries, pa.string()))
    leaf_numbers = pa.array(is_leaf.cumsum() - 1, mask=~is_leaf)
    nodes = [
        pa.array(mothers - bounds[trees], mask=mothers < 0),
        labels,
        pa.array(starts),
        pa.array(ends),
        pa.array([leaf.form for leaf in leaves], pa.string()).take(leaf_numbers),
        pa.array(types, pa.string()).take(leaf_numbers),
        pa.nulls(len(labels)),
    ]
    hashes = _hashes(bounds, labels, starts, ends)
    scores = pc.list_element(fields.take(bounds[:-1]), 2).to_pylist()
    node_at, leaf_at = bounds.tolist(), np.append(0, is_leaf.cumsum())[bounds].tolist()
    for n, i in enumerate(plain):
        own, root = Slice(Node, nodes, node_at[n], node_at[n + 1]), rooted[i]
        own_leaves = leaves[leaf_at[n] : leaf_at[n + 1]]
        found[i] = Derivation(own, own_leaves, root[1] if root else None, score_in(scores[n]), hashes[n])
    return found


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


def _spans_fit(mothers: Numbers, starts: Numbers, ends: Numbers, is_leaf: npt.NDArray[np.bool_]) -> bool:
    """Whether each node starts where the words so far end, and ends with its last daughter."""
    daughters = np.flatnonzero(mothers >= 0)
    reached = np.where(is_leaf, ends, starts)
    last_ends = ends.copy()
    last_ends[mothers[daughters]] = ends[daughters]
    return bool((starts[daughters] == reached[daughters - 1]).all() and ((starts < ends) & (ends == last_ends)).all())


def _leaves(starts: Numbers, ends: Numbers, n_strings: Numbers, strings: list[str]) -> list[Leaf]:
    lasts = n_strings.cumsum()
    columns = (column.tolist() for column in (starts, ends, lasts - n_strings, lasts))
    return [
        make(Leaf, (start, end, form_in(strings[first]), strings[first + 1 : last]))
        for start, end, first, last in zip(*columns, strict=True)
    ]


def _hashes(bounds: Numbers, labels: pa.Array, starts: Numbers, ends: Numbers) -> list[str]:
    opens_chain = (starts != np.roll(starts, 1)) | (ends != np.roll(ends, 1))
    opens_chain[bounds[:-1]] = True
    tops = np.flatnonzero(opens_chain)
    chains = pc.binary_join(pa.LargeListArray.from_arrays(np.append(tops, len(labels)), labels), " ")
    spans = (pa.array(vertices[tops]).cast(pa.string()) for vertices in (starts, ends))
    hashes = np.frombuffer(spelt_hashes(pc.binary_join_element_wise(*spans, chains, " ").to_pylist()), "<u8")
    return [f"{total:016x}" for total in np.bitwise_xor.reduceat(hashes, np.searchsorted(tops, bounds[:-1])).tolist()]
