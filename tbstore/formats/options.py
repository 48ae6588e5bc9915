"""What a user can tell the readers."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class ReadOptions:
    encoding: str | None = None
    lexicon: Mapping[str, str] = field(default_factory=dict)  # lexical entry -> lexical type, in lower case
