"""Choose the entries that an undo takes back, and those that a redo brings back."""

from collections.abc import Sequence

from tbstore.errors import ConflictError, NotFoundError
from tbstore.store.sentence_log import Row, SentenceLog
from tbstore.store.sentences import StoredSentence

_NO_WORK = ("undo", "redo", "note", "return")


class OwnLog:
    """One annotator's entries on one sentence, oldest first."""

    def __init__(self, log: SentenceLog, sentence: StoredSentence, annotator: str) -> None:
        self._name, self._annotator = sentence.name, annotator
        entries = log.entries.get(annotator, [])
        self.entries: dict[int, Row] = {entry["entry_id"]: entry for entry in entries}
        self.live: list[Row] = [entry for entry in entries if entry["live"]]
        self._step_of_work = {
            entry["entry_id"]: entry["step"] for entry in self.live if entry["action"] not in _NO_WORK
        }

    @property
    def can_undo(self) -> bool:
        return bool(self._step_of_work)

    @property
    def can_redo(self) -> bool:
        return (step := self._last_undo()) is not None and not self._work_after(step)

    def to_undo(self, entries: Sequence[int], everything: bool) -> list[int]:
        """The entries named, or all the work, or else the last step."""
        if not self.can_undo:
            raise NotFoundError(f"{self._annotator} has nothing to undo on {self._name}")
        if unknown := [entry for entry in entries if entry not in self._step_of_work]:
            raise NotFoundError(f"entry {unknown[0]} is not current work of {self._annotator} on {self._name}")
        last = max(self._step_of_work.values())
        return sorted(set(entries)) or [id for id, step in self._step_of_work.items() if everything or step == last]

    def to_redo(self, entry: int | None) -> list[int]:
        """What the last undo took back, or the undo that `entry` is a part of."""
        step = self._last_undo() if entry is None else self.entries.get(entry, {}).get("step")
        if step is None or not (undone := self._undone_in(step)):
            if entry is None:
                raise NotFoundError(f"{self._annotator} has nothing to redo on {self._name}")
            raise NotFoundError(f"entry {entry} is no undo of {self._annotator} on {self._name} that still holds")
        if later := self._work_after(step):
            entries = " ".join(f"--entry {id}" for id in later)
            raise ConflictError(
                f"{self._annotator} has worked on {self._name} since that undo;"
                f" 'undo {entries}' and then 'redo --entry {step}' go back to what there was"
            )
        return undone

    def _undone_in(self, step: int) -> list[int]:
        return [id for id, e in self.entries.items() if e["undone_by"] and self.entries[e["undone_by"]]["step"] == step]

    def _last_undo(self) -> int | None:
        """Its step. What a replay took back, or what gave way to an accepted suggestion, was no undo of a person's."""
        verdicts = {entry["step"] for entry in self.entries.values() if entry["action"] == "accept"}
        undos = (self.entries[entry["undone_by"]] for entry in self.entries.values() if entry["undone_by"])
        return max({undo["step"] for undo in undos if undo["origin"] == "manual"} - verdicts, default=None)

    def _work_after(self, step: int) -> list[int]:
        return [id for id, own in self._step_of_work.items() if own >= step and self.entries[id]["action"] != "lift"]
