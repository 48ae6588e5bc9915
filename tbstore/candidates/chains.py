"""The identity of a derivation: the set of its unary chains, each over its span.

A tree's hash is the XOR of its chains' hashes. So it can be carried up through a packed forest like a count, and a
forest can name one of its trees without unpacking it.
"""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from hashlib import md5

from tbstore.records import Node


@lru_cache(maxsize=1 << 17)
def chain_hash(start: int, end: int, labels: tuple[str, ...]) -> int:
    """Stores hold these values, so the formula is part of the file format."""
    return int.from_bytes(spelt_hashes([f"{start} {end} {' '.join(labels)}"]), "little")


def spelt_hashes(chains: Iterable[str]) -> bytes:
    """Eight bytes, the lowest first, for each chain that is spelt `start end labels...`."""
    return b"".join([md5(chain.lower().encode(), usedforsecurity=False).digest()[:8] for chain in chains])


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
