"""The Prolog export of XLE: the packed LFG analyses of one sentence."""

from tbstore.formats.xle.reader import READER, unpack
from tbstore.formats.xle.rewrite import with_selects

__all__ = ["READER", "unpack", "with_selects"]
