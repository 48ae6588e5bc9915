"""Check how sentences are to be matched across versions, and say when many find no partner."""

from collections.abc import Callable

from tbstore.errors import UsageError
from tbstore.store.database import Database

_MANY = 0.1  # of the old version's sentences


def check_match(match: str) -> None:
    if match not in ("text", "key"):
        raise UsageError(f"sentences match by 'text' or by 'key', not by {match!r}")


def match_option(match: str) -> dict[str, str]:
    """For a call of a macro, which leaves out what is the default."""
    return {} if match == "text" else {"match": match}


def note_unmatched(database: Database, old: str, new: str, match: str, notify: Callable[[str], None]) -> None:
    """For callers who have met a sentence without a partner. The statement matches the two versions again."""
    ((n_sentences, n_single, n_by_key),) = database.run("unmatched", old=old, new=new)
    if match == "key":
        n_single, n_by_key = n_single - n_by_key, 0
    if n_by_key or n_single > _MANY * n_sentences:
        advice = (
            f"{n_by_key:,} of them have one with the same corpus and key but another text, which --match key pairs"
            if n_by_key
            else "neither their texts nor their corpora and keys are there (--corpus names a corpus at import)"
        )
        notify(f"{n_single:,} of the {n_sentences:,} sentences of {old!r} have no partner in {new!r}; {advice}")
