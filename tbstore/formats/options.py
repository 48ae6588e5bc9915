"""What a user can tell the readers."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class ReadOptions:
    encoding: str | None = None
    nbest: bool = False  # sentences of one folder with the same words are analyses of one sentence
    outcome: str | None = None  # of every sentence in a plain list: parsed or failed
    lexicon: Mapping[str, str] = field(default_factory=dict)  # lexical entry -> lexical type, in lower case
