"""The identity of an analysis in a list."""

from collections.abc import Iterable
from hashlib import md5


def hash_parts(parts: Iterable[str]) -> str:
    """16 hex digits for some one-line texts, in order. Stores hold these, so the formula is part of the file format."""
    return md5("\n".join(parts).encode(errors="surrogatepass"), usedforsecurity=False).hexdigest()[:16]
