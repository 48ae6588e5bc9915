"""Find versions and sentences by the names that users give them."""

from typing import NamedTuple

from tbstore.errors import NotFoundError, UsageError
from tbstore.records import Places
from tbstore.store.database import Database


class StoredSentence(NamedTuple):
    sentence_id: int
    version: str
    corpus: str
    key: str
    text: str
    status: str
    packing: str
    formalism: str
    n_analyses: int | None
    error: str | None
    places: Places

    @property
    def name(self) -> str:
        return f"{self.version}:{self.corpus}/{self.key}"


def check_version(database: Database, version: str, *, may_be_empty: bool = False) -> None:
    known = [name for (name,) in database.rows("SELECT version FROM _versions ORDER BY version")]
    if version not in known:
        listed = ", ".join(known[:20]) + (", ..." if len(known) > 20 else "")
        raise NotFoundError(f"there is no version {version!r}; the store has {listed or 'none'}")
    if not may_be_empty and not database.value("SELECT true FROM _sentences WHERE version = ? LIMIT 1", [version]):
        raise NotFoundError(f"version {version!r} has no sentences")


def find_sentence(database: Database, name: str) -> StoredSentence:
    """`name` is `VERSION:KEY` or `VERSION:CORPUS/KEY`."""
    version, colon, rest = name.partition(":")
    if not colon:
        raise UsageError(f"{name!r} names no sentence; write VERSION:KEY or VERSION:CORPUS/KEY")
    rows = database.run("find_sentence", version=version, name=rest)
    if not rows:
        check_version(database, version)
        raise NotFoundError(f"version {version!r} has no sentence {rest!r}")
    found = [StoredSentence._make((*row[:10], Places(*row[10:13]))) for row in rows]
    if len(found) > 1 and not rows[0][-1]:
        choices = ", ".join(sentence.name for sentence in found[:5]) + (", ..." if len(found) > 5 else "")
        raise NotFoundError(f"{len(found)} corpora have the key {rest!r}; name one: {choices}")
    return found[0]
