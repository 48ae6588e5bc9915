"""What a user can tell the readers."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path


@dataclass(frozen=True)
class ReadOptions:
    encoding: str | None = None
    nbest: bool = False  # sentences of one folder with the same words are analyses of one sentence
    outcome: str | None = None  # of every sentence in a plain list: parsed or failed
    store: Path | None = None  # never opened: closing it again would drop this process's lock on it
    lexicon: Mapping[str, str] = field(default_factory=dict)  # lexical entry -> lexical type, in lower case
