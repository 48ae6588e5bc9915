"""The tokens of a batch of derivations, as columns.

This takes only derivations whose token structures give every offset. Any other is left to `tokens.py`, which is also
the oracle for this module in the tests.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tbstore.formats.slices import Flags, Numbers, ranks
from tbstore.formats.tsdb.derivation import with_backslashes_marked
from tbstore.formats.tsdb.tokens import FROM, TAG_OPENING, TO, Leaf, Tokens, form_as_written, tokens_of_leaves
from tbstore.records import Slice, Token, make


class Leaves(NamedTuple):
    """Those of many trees, one after another."""

    trees: Numbers
    starts: Numbers
    ends: Numbers
    forms: pa.Array
    firsts: Numbers  # which of the strings is each leaf's first token structure
    n_structures: Numbers
    strings: pa.Array  # in the even rows


def read_tokens(leaves: Leaves, texts: Sequence[str]) -> list[Tokens]:
    """For each tree, given the text of its sentence."""
    words, widths = pc.split_pattern(leaves.forms, " "), leaves.ends - leaves.starts
    n_words = np.asarray(pc.list_value_length(words))
    is_cut = (widths > 1) & (n_words == widths)
    is_lacking = np.where(is_cut, leaves.n_structures != widths, leaves.n_structures == 0)
    sizes = np.where(is_lacking, 0, np.where(is_cut, widths, 1))

    leaf, rank = np.repeat(np.arange(len(sizes)), sizes), ranks(sizes)
    trees, starts, firsts = leaves.trees[leaf], leaves.starts[leaf] + rank, leaves.firsts[leaf] + rank
    lasts = np.where(is_cut[leaf], firsts, firsts + leaves.n_structures[leaf] - 1)
    char_starts = _value(leaves.strings, FROM).take(2 * firsts).cast(pa.int32())
    char_ends = _value(leaves.strings, TO).take(2 * lasts).cast(pa.int32())
    tags = _value(leaves.strings, f'{TAG_OPENING}([^"]*)').take(2 * firsts)
    has_plain_tag = pc.match_substring_regex(tags, r"^[^\\]+\\\\$").fill_null(True)
    is_plain = np.asarray(pc.and_(pc.and_(char_starts.is_valid(), char_ends.is_valid()), has_plain_tag))
    is_left = np.bincount(np.append(leaves.trees[is_lacking], trees[~is_plain]), minlength=len(texts)) > 0

    pieces = words.values.take(np.asarray(words.offsets)[leaf] + rank)
    forms = pc.if_else(is_cut[leaf], pieces, leaves.forms.take(leaf)).to_pylist()
    places = zip(trees.tolist(), char_starts.to_pylist(), char_ends.to_pylist(), strict=True)
    written = [texts[tree][first:last] for tree, first, last in places]
    columns = [
        pa.array(starts),
        pa.array(np.where(is_cut[leaf], starts + 1, leaves.ends[leaf])),
        pa.array(map(form_as_written, forms, written), pa.string()),
        char_starts,
        char_ends,
        pc.ascii_rtrim(tags, "\\"),
        pa.nulls(len(leaf)),
    ]
    bounds, left = np.searchsorted(trees, np.arange(len(texts) + 1)).tolist(), _as_records(leaves, is_left)
    return [
        tokens_of_leaves(next(left), text) if is_left[i] else Tokens(Slice(Token, columns, *bounds[i : i + 2]), True)
        for i, text in enumerate(texts)
    ]


def _value(structures: pa.Array, pattern: str) -> pa.Array:
    """What the pattern's one capturing group first matches in each."""
    before, _, after = pattern.rpartition("(")
    return pc.struct_field(pc.extract_regex(structures, f"{before}(?P<value>{after}"), "value")


def _as_records(leaves: Leaves, is_wanted: Flags) -> Iterator[list[Leaf]]:
    """The leaves of each of these trees."""
    rows = np.flatnonzero(is_wanted[leaves.trees])
    sizes = leaves.n_structures[rows]
    strings = leaves.strings.take(2 * (np.repeat(leaves.firsts[rows], sizes) + ranks(sizes))).to_pylist()
    structures = list(map(with_backslashes_marked, strings))
    columns = (column.tolist() for column in (leaves.starts[rows], leaves.ends[rows], sizes.cumsum(), sizes))
    records = [
        make(Leaf, (start, end, form, structures[last - size : last]))
        for form, start, end, last, size in zip(leaves.forms.take(rows).to_pylist(), *columns, strict=True)
    ]
    n_leaves = np.bincount(leaves.trees)[is_wanted]
    for last, size in zip(n_leaves.cumsum().tolist(), n_leaves.tolist(), strict=True):
        yield records[last - size : last]
