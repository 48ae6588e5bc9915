"""Read a batch of MRSs at once, as columns.

This takes only MRSs that are laid out as parsers write them, so that cutting at blanks gives their parts. Any other is
left to `mrs.py`, which defines what is read, says what is wrong, and is the oracle for this module in the tests.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tbstore.formats.slices import Flags, Numbers, columns_of, taken
from tbstore.formats.tsdb.mrs import features_in, predicate_name
from tbstore.records import Dependency, Predicate, Slice, Token

Graph = tuple[Sequence[Predicate], Sequence[Dependency]]

_VARIABLE = r"[a-z]\d+"
_BARE = r'[^\s\v"\\\[\]<>]+'
_VALUE = rf"{_VARIABLE}(?: \[ \w+(?: [\w.-]+: [\w.*+-]+)* \])?"
_CONSTANT = r'CARG: "[^\s\v"\\]*"'
_PREDICATION = (
    rf'\[ (?:{_BARE}|"{_BARE}")(?:<\d{{1,9}}:\d{{1,9}}>|<-1:-1>)? LBL: {_VARIABLE}(?: {_CONSTANT})? ARG0: {_VALUE}'
    rf"(?: (?:ARG\d?|RSTR|BODY|[LR]-(?:INDEX|HNDL)|MAIN|SUBORD|MARG): {_VALUE}| {_CONSTANT})* \]"
)
_PLAIN = (
    rf"^\[ (?:(?:L?TOP|INDEX): {_VALUE} )*RELS: < (?:{_PREDICATION} +)+> HCONS: < (?:{_VARIABLE} qeq {_VARIABLE} )*>"
    rf"(?: ICONS: < (?:{_VALUE} [a-kmnpr-z][a-z_-]* {_VALUE} )*>)? \]$"  # no relation that starts as a constraint does
)
_SPACE = 1 << 32  # more than there are words, to make one number of two
_TOKEN = {name: pa.string() if name in ("form", "tag", "lemma") else pa.int64() for name in Token._fields}


class Text(NamedTuple):
    """The arguments of `read_mrs`."""

    mrs: str
    tokens: Sequence[Token]
    has_offsets: bool


class _Words:
    """The words of many MRSs, one after another."""

    def __init__(self, texts: pa.Array) -> None:
        split = pc.ascii_split_whitespace(texts)
        self.text = split.flatten()
        self.mrs = np.asarray(pc.list_parent_indices(split))
        encoded = self.text.dictionary_encode()
        self._distinct, self._codes = encoded.dictionary, np.asarray(encoded.indices)
        # A number for each variable, which is its own in each MRS.
        at = np.flatnonzero(self.match(_VARIABLE))
        distinct, numbers = np.unique(self.mrs[at] * _SPACE + self._codes[at], return_inverse=True)
        self.n_variables = len(distinct)
        self.variables = np.full(len(self.text), -1)
        self.variables[at] = numbers

    def match(self, pattern: str) -> Flags:
        return np.asarray(pc.match_substring_regex(self._distinct, f"^(?:{pattern})$")).take(self._codes)

    def are(self, word: str) -> Flags:
        flags: Flags = self._codes == self._distinct.index(word).as_py()
        return flags


def read_mrss(texts: Sequence[Text]) -> list[Graph | None]:
    """None for each that is left to the general reader."""
    found: list[Graph | None] = [None] * len(texts)
    written = pa.array([text.mrs for text in texts], pa.string())
    plain = np.flatnonzero(pc.match_substring_regex(written, _PLAIN)).tolist()
    if not plain:
        return found

    words = _Words(written.take(plain))
    opens, closes = words.are("["), words.are("]")
    depths = np.cumsum(opens.view(np.int8) - closes.view(np.int8), dtype=np.int32)
    # Outside predications and properties, the depth is 1. A role right after a bracket is a predicate's name.
    rels, hcons = (np.flatnonzero(words.are(word) & (depths == 1)) for word in ("RELS:", "HCONS:"))
    roles = np.flatnonzero(words.match(r"[\w-]+:") & (depths == 2) & ~np.roll(opens, 1))
    roles = roles[(roles > rels[words.mrs[roles]]) & (roles < hcons[words.mrs[roles]])]
    is_label, is_own, is_constant = (words.are(role)[roles] for role in ("LBL:", "ARG0:", "CARG:"))
    holders, values = is_label.cumsum() - 1, words.variables[roles + 1]
    labelled = roles[is_label]
    bounds = np.searchsorted(words.mrs[labelled], np.arange(len(plain) + 1))

    is_arc = ~(is_label | is_own | is_constant)
    heads, arcs, restricts = holders[is_arc], roles[is_arc], words.are("RSTR:")[roles[is_arc]]
    variables = _table(len(labelled), holders[is_own], values[is_own])
    is_quantifier = np.bincount(heads[restricts], minlength=len(labelled)) > 0
    owners = _owners(words, values[is_label], variables, is_quantifier, heads, values[is_arc])
    constraints = np.flatnonzero(words.are("qeq"))
    _add_holes(owners, words, constraints[depths[constraints] == 1], values[is_label])
    bound = owners[variables[heads]]
    dependents = np.where(restricts & (bound >= 0), bound, owners[values[is_arc]])

    listed = np.flatnonzero(opens & (np.roll(words.variables, 1) >= 0))
    features, feature_of = _features(words, listed[listed < hcons[words.mrs[listed]]], np.flatnonzero(closes))
    constants = _table(len(labelled), holders[is_constant], roles[is_constant] + 1)
    predicates = [
        *_names_and_places(words.text.take(labelled - 1), bounds, [texts[i] for i in plain]),
        pc.ascii_trim(taken(words.text, constants), '"'),
        taken(features, np.where(is_quantifier, -1, feature_of[variables])),
    ]
    firsts = bounds[words.mrs[arcs]]
    dependencies = [
        pa.array(heads - firsts),
        pc.ascii_rtrim(words.text.take(arcs), ":"),
        pa.array(dependents - firsts, mask=dependents < 0),
        words.text.take(arcs + 1),
    ]
    for i, own, own_arcs in zip(
        plain, pairwise(bounds.tolist()), pairwise(np.searchsorted(heads, bounds).tolist()), strict=True
    ):
        found[i] = Slice(Predicate, predicates, *own), Slice(Dependency, dependencies, *own_arcs)
    return found


def _owners(
    words: _Words, labels: Numbers, variables: Numbers, is_quantifier: Flags, heads: Numbers, values: Numbers
) -> Numbers:
    """For each variable, the first predication whose own it is; for each label, the head of its scope."""
    others = np.flatnonzero(~is_quantifier)[::-1]
    owners = _table(words.n_variables, variables[others], others)
    in_scope = pc.is_in(pa.array(labels[heads] * _SPACE + values), pa.array(labels * _SPACE + variables))
    modifies = np.asarray(in_scope) & (values != variables[heads])
    is_no_head = is_quantifier.copy()
    is_no_head[heads[modifies]] = True
    worst_first = np.argsort(is_no_head, kind="stable")[::-1]
    owners[labels[worst_first]] = worst_first
    return owners


def _add_holes(owners: Numbers, words: _Words, constraints: Numbers, labels: Numbers) -> None:
    holes, scopes = words.variables[constraints - 1], words.variables[constraints + 1]
    counts = np.isin(scopes, labels) & (owners[holes] < 0)
    owners[holes[counts][::-1]] = owners[scopes[counts][::-1]]


def _features(words: _Words, opens: Numbers, closes: Numbers) -> tuple[pa.Array, Numbers]:
    """The distinct lists of properties, and which of them each variable has."""
    cuts = np.column_stack([opens + 1, closes[np.searchsorted(closes, opens)]]).ravel()
    lists = pa.LargeListArray.from_arrays(np.append(cuts, len(words.text)), words.text)
    encoded = pc.binary_join(lists, " ").take(np.arange(0, len(cuts), 2)).dictionary_encode()
    features = pa.array(map(features_in, encoded.dictionary.to_pylist()), pa.string())
    return features, _table(words.n_variables, words.variables[opens - 1], np.asarray(encoded.indices))


def _names_and_places(written: pa.Array, bounds: Numbers, texts: Sequence[Text]) -> list[pa.Array]:
    parts = pc.list_slice(pc.split_pattern(written, "<"), 0, 2, return_fixed_size_list=True)
    names = pc.list_element(parts, 0).dictionary_encode()
    links = pc.ascii_rtrim(pc.list_element(parts, 1).fill_null("-1:-1"), ">")
    firsts, lasts = np.asarray(pc.split_pattern(links, ":").flatten().cast(pa.int64())).reshape(-1, 2).T
    places = _places(np.repeat(np.arange(len(texts)), np.diff(bounds)), firsts, lasts, texts)
    return [
        pa.array(map(predicate_name, names.dictionary.to_pylist()), pa.string()).take(names.indices),
        *(pa.array(column, mask=firsts < 0) for column in places),
    ]


def _places(mrs: Numbers, firsts: Numbers, lasts: Numbers, texts: Sequence[Text]) -> list[Numbers]:
    """The vertices and the characters of each link, as `mrs.py` finds them."""
    tokens = columns_of([text.tokens for text in texts], _TOKEN)
    starts, ends, char_starts, char_ends = (np.asarray(tokens[n]) for n in ("start", "end", "char_start", "char_end"))
    sizes = np.array([len(text.tokens) for text in texts])
    owners, after = np.repeat(np.arange(len(texts)), sizes), sizes.cumsum()[mrs]
    lowest, highest = after - sizes[mrs], after - 1

    def nearest(keys: Numbers, vertices: Numbers, wanted: Numbers, is_start: bool) -> Numbers:
        """The last token whose key is no higher than the one wanted, or the first whose key is no lower."""
        order = np.lexsort((-vertices, owners * _SPACE + keys))
        at = np.searchsorted((owners * _SPACE + keys)[order], mrs * _SPACE + wanted, "right" if is_start else "left")
        return order.take((at - is_start).clip(lowest, highest))

    start = starts[nearest(char_starts, starts, firsts, True)]
    by_characters = [start, np.maximum(ends[nearest(char_ends, ends, lasts, False)], start + 1), firsts, lasts]
    first, last = nearest(starts, starts, firsts, True), nearest(ends, ends, lasts, False)
    by_vertices = [firsts, lasts, char_starts[first], char_ends[last]]
    counts_characters = np.array([text.has_offsets for text in texts])
    counts_characters[mrs[(firsts >= 0) & ((starts[first] != firsts) | (ends[last] != lasts))]] = True
    return list(np.where(counts_characters[mrs], by_characters, by_vertices))


def _table(size: int, keys: Numbers, values: Numbers) -> Numbers:
    """The last value of each key, or -1."""
    table = np.full(size, -1)
    table[keys] = values
    return table
