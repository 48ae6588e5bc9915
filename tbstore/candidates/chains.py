"""The identity of a derivation: the set of its unary chains, each over its span.

A tree's hash is the XOR of its chains' hashes. So it can be carried up through a packed forest like a count, and a
forest can name one of its trees without unpacking it.
"""

from collections.abc import Sequence
from functools import lru_cache
from hashlib import md5
from typing import TYPE_CHECKING, Any, TypeVar, cast

from tbstore.records import Node

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

_N = TypeVar("_N", int, "NDArray[np.uint64]")
_BITS = (1 << 64) - 1


@lru_cache(maxsize=1 << 17)
def chain_hash(start: int, end: int, labels: tuple[str, ...]) -> int:
    """Stores hold these values, so the formula is part of the file format.

    >>> hex(chain_hash(2, 3, ("n_sg_ilr", "Dog_n1")))
    '0x2e40e2ff8243adf3'
    """
    return placed_hash(labels_hash(" ".join(labels)), start, end)


@lru_cache(maxsize=1 << 16)
def labels_hash(labels: str) -> int:
    return int.from_bytes(md5(labels.lower().encode(), usedforsecurity=False).digest()[:8], "little")


def placed_hash(labels: _N, start: _N, end: _N) -> _N:
    """SplitMix64's finaliser, which works on whole arrays too."""
    mixed: Any = (labels + ((start << 32) + end) * 0x9E3779B97F4A7C15) & _BITS
    mixed = ((mixed ^ (mixed >> 30)) * 0xBF58476D1CE4E5B9) & _BITS
    mixed = ((mixed ^ (mixed >> 27)) * 0x94D049BB133111EB) & _BITS
    return cast(_N, mixed ^ (mixed >> 31))


def tree_hash(nodes: Sequence[Node]) -> str:
    total = 0
    start, end = nodes[0].start, nodes[0].end
    labels: tuple[str, ...] = ()
    for node in nodes:  # in preorder, the nodes of a chain follow one another
        if node.end == end and node.start == start:
            labels += (node.label,)
        else:
            total ^= chain_hash(start, end, labels)
            start, end, labels = node.start, node.end, (node.label,)
    return f"{total ^ chain_hash(start, end, labels):016x}"
