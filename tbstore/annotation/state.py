"""Where a sentence stands for one annotator."""

from typing import Any

from tbstore.store.database import Database
from tbstore.store.sentences import StoredSentence


def last_word(database: Database, sentence: StoredSentence, annotator: str) -> dict[str, Any]:
    """Their row of the view _states. It is empty if they have no work on the sentence."""
    rows = database.table("FROM _states WHERE sentence_id = ? AND annotator = ?", [sentence.sentence_id, annotator])
    return next(iter(rows.to_pylist()), {})


def who_returned(database: Database, sentence: StoredSentence, annotator: str) -> tuple[str, str | None] | None:
    """Who returned the annotator's verdict, and why."""
    query = "SELECT reviewer, comment FROM _returns WHERE sentence_id = ? AND annotator = ?"
    return next(iter(database.rows(query, [sentence.sentence_id, annotator])), None)


def why_no_analyses(sentence: StoredSentence) -> str:
    reasons = {
        "parsed": "it was parsed, but its files hold no analyses",
        "too_large": "it is past a limit",
        "unprocessed": "it was never parsed",
        "error": "the parser gave up",
    }
    return reasons.get(sentence.status, "the parser found none") + (f" ({sentence.error})" if sentence.error else "")
