"""One annotator's work on one sentence, read with statements that touch that sentence alone."""

from typing import Any, NamedTuple

from tbstore.annotation.remaining import Decision, Remaining
from tbstore.annotation.undoing import OwnLog
from tbstore.store.database import Database
from tbstore.store.sentence_log import SentenceLog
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
    "text_edited": "the text was edited, and the sentence was paired by its key.",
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
    last: dict[str, Any]  # their row of the view _states; empty if there is none
    comment: str
    replay: dict[str, Any] | None
    can_undo: bool
    can_redo: bool

    @property
    def verdict(self) -> str | None:
        return self.last.get("verdict")

    @property
    def constraints(self) -> list[Decision]:
        return [each.decision for each in self.held]


def read_work(database: Database, sentence: StoredSentence, annotator: str) -> Work:
    whole = SentenceLog(database, sentence.sentence_id)
    remaining, log = Remaining(database, sentence, annotator, whole), OwnLog(whole, sentence, annotator)
    held = [Held(ids, decision, log.entries[ids[-1]]["origin"], None) for decision, ids in remaining.decisions.items()]
    if remaining.blazes:
        query = "SELECT entry_id, reason FROM _blazes WHERE sentence_id = ?"
        reasons = dict(database.rows(query, [sentence.sentence_id]))
        held += [Held([id], decision, "blazed", reasons[id]) for id, decision in remaining.blazes.items()]
    comments = [entry["comment"] for entry in log.live if entry["action"] in ("note", "accept", "reject")]
    replay = next((entry for entry in reversed(log.live) if entry["action"] == "replay"), None)
    summary = whole.summary(annotator) if log.entries else {}
    last = {} if summary.get("entry_id") is None else summary
    return Work(held, last, (comments and comments[-1]) or "", replay, log.can_undo, log.can_redo)


def read_review(database: Database, sentence: StoredSentence, annotator: str, work: Work) -> Review | None:
    if work.verdict or not (replay := work.replay):
        return None
    old = suggested = None
    query = "SELECT analyses[1] FROM _states WHERE sentence_id = ? AND annotator = ? AND verdict = 'accepted'"
    number = database.value(query, [replay["judged_in"], annotator])
    if number and (judged := sentence_by_id(database, replay["judged_in"])):
        old = stored_picture(database, f"Accepted in {judged.version}", judged, number)
    if work.last.get("suggestion"):
        suggested = stored_picture(database, f"Suggested in {sentence.version}", sentence, replay["suggestion"])
    outcome, cause = replay["outcome"], _CAUSES.get(replay["cause"], "").format(replay["blamed"] or "a name")
    meaning = _OUTCOMES.get(outcome, "") + (f" The cause: {cause}" if cause else "")
    return Review(outcome, meaning, replay["explanation"], replay["difference"], old, suggested)
