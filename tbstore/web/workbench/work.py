"""One annotator's work on one sentence, read with statements that touch that sentence alone."""

from typing import Any, NamedTuple

from tbstore.annotation.remaining import Decision, Remaining
from tbstore.store.database import Database
from tbstore.store.log import RULING
from tbstore.store.sentences import StoredSentence
from tbstore.web.workbench.pictures import Picture, sentence_by_id, stored_picture

_OUTCOMES = {
    "changed": "One analysis remains, and it differs from the one that was accepted.",
    "ambiguous": "The old decisions now leave several analyses.",
    "conflict": "No analysis meets all the old decisions.",
    "unparsed": "The new version has no analysis.",
    "reopened": "All analyses were rejected, and now there are new ones.",
    "unfinished": "There was no verdict yet, so only the decisions were carried.",
}
_CAUSES = {
    "name_gone": "{} is gone from the new version.",
    "name_new": "{} is new in this version.",
    "no_constituent": "the words of a decision no longer form a constituent ({}).",
    "not_offered": "no analysis has what was chosen ({}).",
    "unavoidable": "every analysis has what was refused ({}).",
    "exclusive": "the decisions exclude each other.",
    "tree_changed": "the old tree is gone, though its names are not.",
    "new_rivals": "the old tree is still there, and has new rivals.",
}


class Held(NamedTuple):
    """A decision or blaze in force. Undoing its `entries` lifts it."""

    entries: list[int]
    decision: Decision
    origin: str
    reason: str | None


class Review(NamedTuple):
    outcome: str
    meaning: str
    explanation: str | None
    difference: str | None
    old: Picture | None
    suggested: Picture | None  # until the annotator decides something more


class Work(NamedTuple):
    held: list[Held]
    last: dict[str, Any]  # the entry that is the last word, as in the view _states; empty if there is none
    comment: str
    replay: dict[str, Any] | None
    can_undo: bool

    @property
    def verdict(self) -> str | None:
        return {"accept": "accepted", "reject": "rejected"}.get(self.last.get("action", ""))

    @property
    def constraints(self) -> list[Decision]:
        return [each.decision for each in self.held]


def read_work(database: Database, sentence: StoredSentence, annotator: str) -> Work:
    remaining = Remaining(database, sentence, annotator)
    entries = database.query("work_entries", sentence=sentence.sentence_id, annotator=annotator).to_pylist()
    origins = {entry["entry_id"]: entry["origin"] for entry in entries}
    held = [Held(ids, decision, origins[ids[-1]], None) for decision, ids in remaining.decisions.items()]
    if remaining.blazes:
        query = "SELECT entry_id, reason FROM _blazes WHERE sentence_id = ?"
        reasons = dict(database.rows(query, [sentence.sentence_id]))
        held += [Held([id], decision, "blazed", reasons[id]) for id, decision in remaining.blazes.items()]
    words = [
        e for e in entries if e["action"] not in ("note", "lift") and (e["action"], e["value"]) != ("decide", None)
    ]
    said = [e["comment"] for e in entries if e["action"] in ("note", "accept", "reject")]
    replays = [e for e in entries if e["action"] == "replay"]
    can_undo = any(e["action"] != "note" for e in entries)
    return Work(held, words[-1] if words else {}, (said and said[-1]) or "", replays[-1] if replays else None, can_undo)


def read_review(database: Database, sentence: StoredSentence, annotator: str, work: Work) -> Review | None:
    if work.verdict or not (replay := work.replay):
        return None
    old = suggested = None
    query = "SELECT analyses[1] FROM _states WHERE sentence_id = ? AND annotator = ? AND verdict = 'accepted'"
    number = database.value(query, [replay["judged_in"], annotator])
    if number and (judged := sentence_by_id(database, replay["judged_in"])):
        old = stored_picture(database, f"Accepted in {judged.version}", judged, number)
    if work.last is replay and replay["analyses"]:
        suggested = stored_picture(database, f"Suggested in {sentence.version}", sentence, replay["analyses"][0])
    outcome, cause = replay["outcome"], _CAUSES.get(replay["cause"], "").format(replay["blamed"] or "a name")
    meaning = _OUTCOMES.get(outcome, "") + (f" The cause: {cause}" if cause else "")
    return Review(outcome, meaning, replay["comment"], replay["difference"], old, suggested)


def read_return(database: Database, sentence: StoredSentence, annotator: str) -> tuple[str, str | None] | None:
    """Who returned the annotator's verdict, and why."""
    query = "SELECT reviewer, comment FROM _returns WHERE sentence_id = ? AND annotator = ?"
    rows = database.rows(query, [sentence.sentence_id, annotator])
    return (rows[0][0].removesuffix(RULING), rows[0][1]) if rows else None
