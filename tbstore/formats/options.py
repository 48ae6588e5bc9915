"""What a user can tell the readers."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from tbstore.errors import InputError


class Skipped(str):
    """The warning for a broken record that is left out. An import counts these."""


@dataclass(frozen=True)
class ReadOptions:
    encoding: str | None = None
    nbest: bool = False  # sentences of one folder with the same words are analyses of one sentence
    outcome: str | None = None  # of every sentence in a plain list: parsed or failed
    store: Path | None = None  # never opened: closing it again would drop this process's lock on it
    lexicon: Mapping[str, str] = field(default_factory=dict)  # lexical entry -> lexical type, in lower case
    skip_bad: bool = False

    def broken(self, error: InputError, what: str = "skipped") -> Skipped:
        """Raise the error, unless the user asked to go on."""
        if not self.skip_bad:
            raise error from None
        return Skipped(f"{what}: {error}")
