"""One annotator's work on one sentence: decide, accept, reject, undo."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import pyarrow as pa

from tbstore.annotation.conflicting_blazes import lift_conflicting_blazes, lifting
from tbstore.annotation.distinguishing_decisions import Target, single_out
from tbstore.annotation.remaining import Decision, Remaining, minimal_clashes, try_decisions
from tbstore.counting.engine import load_engine
from tbstore.counting.questions import Questions
from tbstore.errors import ConflictError, NotFoundError, UsageError
from tbstore.ranking.models import proposal_for
from tbstore.store.database import Database
from tbstore.store.log import RULING, append_steps
from tbstore.store.sentences import StoredSentence

MAX_ACCEPTED = 1000  # each accepted analysis is unpacked and stored


class SentenceAnnotator:
    """Each method that changes something writes one step to the log, and returns the state as one row."""

    def __init__(
        self,
        database: Database,
        sentence: StoredSentence,
        annotator: str,
        notify: Callable[[str], None],
        seconds: float | None = None,
    ) -> None:
        if seconds is not None and not 0 <= seconds < 1e9:
            raise UsageError(f"seconds is the time spent, and cannot be {seconds}")
        self._seconds = seconds
        self._database, self._sentence, self._annotator, self._notify = database, sentence, annotator, notify
        self._whose = [sentence.sentence_id, annotator]

    def discriminants(self, every_path: bool, order: str) -> pa.Table:
        engine = load_engine(self._database, self._sentence.sentence_id)
        remaining = self._remaining()
        if remaining.blazes:
            self._notify(
                f"{len(remaining.blazes):,} blaze(s) hold here; 'show' lists them, and 'decide' overrides them"
            )
        alive = engine.alive(remaining.constraints)
        table = Questions.load(self._database, engine).open(alive, order, every_path)
        if not table.num_rows:
            self._notify(self._why_no_discriminants())
        return table

    def decide(self, yes: Sequence[int], no: Sequence[int]) -> pa.Table:
        remaining = self._remaining()
        earlier = {decision: remaining.decisions[decision] for decision in remaining.firm}
        asked = [self._discriminant(id, value) for ids, value in ((yes, True), (no, False)) for id in ids]
        new = [decision for decision in dict.fromkeys(asked) if decision not in earlier]
        if not new:
            return self.state()
        id, version = self._sentence.sentence_id, self._sentence.version
        ((count, _),) = try_decisions(self._database, [(id, [*new, *remaining.constraints])])
        if count == 0 and not try_decisions(self._database, [(id, [*new, *earlier])])[0][0]:
            raise ConflictError(self._explain([*new, *earlier], earlier) + "\nNothing was recorded.")
        self._write([{"action": "decide", **decision._asdict()} for decision in new])
        # Blazes that an accepted tree had set aside hold again now.
        if count and (remaining.blazes or not self._database.run("any_blazes", version=version, sentence=id)):
            return self._row(None, count, len({*remaining.decisions, *new}))
        if n_lifted := lift_conflicting_blazes(self._database, version, id, copies=True):
            self._notify(f"{n_lifted:,} blaze(s) in the way are lifted")
        return self.state()

    def accept(self, positions: Sequence[int], confidence: int | None, comment: str | None) -> pa.Table:
        remaining = self._remaining()
        name, count = self._sentence.name, remaining.count
        if not self._sentence.n_analyses:
            raise ConflictError(f"{name} has no analysis to accept: {why_no_analyses(self._sentence)}")
        if not count:
            raise ConflictError(self._explain(list(remaining.decisions), remaining.decisions))
        if (len(positions) or count) > MAX_ACCEPTED:
            raise ConflictError(
                f"{count:,} analyses of {name} remain, and at most {MAX_ACCEPTED:,} can be accepted;"
                " decide more, or pick one with --analysis"
            )
        numbers = sorted(set(remaining.keep(positions or range(1, count + 1))))
        # The verdict must outlive the blazes, and replay and export need decisions that leave just these analyses.
        relied_on = [
            {"action": "decide", "origin": "derived", "first_origin": "blazed", **blaze._asdict()}
            for blaze in remaining.blazes.values()
            if blaze not in remaining.decisions
        ]
        return self._judge({"action": "accept", "analyses": numbers}, confidence, comment, relied_on)

    def accept_suggested(self, confidence: int | None, comment: str | None) -> pa.Table:
        """Accept what replay suggested, with decisions that single it out, so that the next replay can find it."""
        found = self._database.run("suggestion", sentence=self._sentence.sentence_id, annotator=self._annotator)
        if not found:
            raise NotFoundError(f"no replay has suggested an analysis for {self._sentence.name}")
        return self._accept_singled([found[0][1]], confidence, comment)

    def accept_best(self, confidence: int | None, comment: str | None) -> pa.Table:
        remaining = self._remaining()
        if not remaining.count:
            return self.accept([], confidence, comment)  # which says why not
        if not (best := proposal_for(self._database, self._sentence, remaining.constraints)):
            raise NotFoundError(f"no model ranks {self._sentence.name}; 'rank {self._sentence.version}' trains one")
        return self._accept_singled(remaining.keep([best.position]), confidence, comment)

    def _accept_singled(self, numbers: list[int], confidence: int | None, comment: str | None) -> pa.Table:
        earlier = self._remaining().decisions
        ((lifted, added),) = single_out(self._database, [Target(self._sentence.sentence_id, numbers, list(earlier))])
        if lifted:
            self._notify(f"{len(lifted):,} decision(s) that exclude the suggestion are undone")
        undone = [{"action": "undo", "undoes": entry} for decision in lifted for entry in earlier[decision]]
        decided = [{"action": "decide", "origin": "derived", **decision._asdict()} for decision in added]
        return self._judge({"action": "accept", "analyses": numbers}, confidence, comment, [*undone, *decided])

    def edit(self, text: str, source: str, confidence: int | None, comment: str | None) -> pa.Table:
        from tbstore.annotation.editing import keep_text

        number = keep_text(self._database, self._sentence, text, source, self._notify)
        return self._judge({"action": "accept", "analyses": [number]}, confidence, comment)

    def reject(self, confidence: int | None, comment: str | None) -> pa.Table:
        return self._judge({"action": "reject"}, confidence, comment)

    def undo(self, entries: Sequence[int], everything: bool) -> pa.Table:
        """Take back the last step, or the entries named, or all the work. A blaze that is named is lifted."""
        blazes = self._remaining().blazes if entries else {}
        lifts = [lifting(blazes[entry]) for entry in dict.fromkeys(entries) if entry in blazes]
        entries = [entry for entry in entries if entry not in blazes]
        if lifts and not entries:
            self._write(lifts)
            return self.state()
        steps = dict(
            self._database.rows(
                "SELECT entry_id, step FROM _entries WHERE sentence_id = ? AND annotator = ?"
                " AND live AND action NOT IN ('undo', 'note') ORDER BY entry_id",
                self._whose,
            )
        )
        if not steps:
            raise NotFoundError(f"{self._annotator} has nothing to undo on {self._sentence.name}")
        if unknown := [entry for entry in entries if entry not in steps]:
            raise NotFoundError(f"entry {unknown[0]} is not current work of {self._annotator} on {self._sentence.name}")
        last = max(steps.values())
        undone = sorted(set(entries)) or [entry for entry, step in steps.items() if everything or step == last]
        self._write([*({"action": "undo", "undoes": entry} for entry in undone), *lifts])
        lift_conflicting_blazes(self._database, self._sentence.version, self._sentence.sentence_id)
        return self.state()

    def state(self) -> pa.Table:
        rows = self._database.rows(
            "SELECT verdict, analyses FROM _states WHERE sentence_id = ? AND annotator = ?", self._whose
        )
        verdict, analyses = rows[0] if rows else (None, None)
        remaining = self._remaining()
        count = 0 if verdict == "rejected" else len(analyses) if verdict and analyses else remaining.count
        return self._row(verdict, count, len(remaining.decisions))

    def _row(self, verdict: str | None, count: int | None, n_decisions: int) -> pa.Table:
        return pa.table(
            {
                "n_remaining": pa.array([count], pa.decimal128(38)),
                "verdict": pa.array([verdict], pa.string()),
                "n_decisions": [n_decisions],
            }
        )

    def _remaining(self) -> Remaining:
        return Remaining(self._database, self._sentence, self._annotator)

    def _judge(
        self, entry: dict[str, Any], confidence: int | None, comment: str | None, before: Sequence[dict[str, Any]] = ()
    ) -> pa.Table:
        if confidence is not None and confidence not in range(4):
            raise UsageError(f"confidence is 0, 1, 2 or 3, not {confidence}")
        self._write([*before, {**entry, "confidence": confidence, "comment": comment}])
        return self.state()

    def _write(self, entries: Sequence[dict[str, Any]]) -> None:
        origin = "adjudicated" if self._annotator.endswith(RULING) else "manual"
        whose = {"sentence_id": self._sentence.sentence_id, "annotator": self._annotator, "origin": origin}
        step = [whose | entry for entry in entries]
        append_steps(self._database, [[*step[:-1], step[-1] | {"seconds": self._seconds}]])

    def _discriminant(self, id: int, value: bool) -> Decision:
        found = self._database.rows(
            "SELECT kind, pattern, token_start, token_end, target FROM _candidates"
            " WHERE sentence_id = ? AND id = ? AND asked",
            [self._sentence.sentence_id, id if abs(id) < 1 << 31 else 0],  # DuckDB refuses a huge number outright
        )
        if not found:
            raise NotFoundError(f"{self._sentence.name} has no discriminant {id}")
        return Decision._make((*found[0], value))

    def _why_no_discriminants(self) -> str:
        remaining = self._remaining()
        if not self._sentence.n_analyses:
            return f"{self._sentence.name} has no analyses: {why_no_analyses(self._sentence)}"
        if remaining.count == 0:
            return self._explain(list(remaining.decisions), remaining.decisions)
        if remaining.count == 1:
            return "one analysis remains; 'show' draws it, and 'accept' or 'reject' settles the sentence"
        return f"{remaining.count:,} analyses remain, but no discriminant separates them; 'accept' takes them all"

    def _explain(self, decisions: list[Decision], earlier: Mapping[Decision, list[int]]) -> str:
        ids = {
            row[1:]: row[0]
            for row in self._database.rows(
                "SELECT id, kind, pattern, token_start, token_end, target FROM _candidates"
                " WHERE sentence_id = ? AND asked",
                [self._sentence.sentence_id],
            )
        }
        lines = [f"these decisions clash, and together leave no analysis of {self._sentence.name}:"]
        for decision in minimal_clashes(self._database, [(self._sentence.sentence_id, decisions)])[0]:
            words = " ".join(filter(None, self._sentence.places.words[decision.token_start : decision.token_end]))
            number = f"{ids[decision[:5]]}, " if decision[:5] in ids else ""
            when = f"earlier; 'undo --entry {earlier[decision][0]}' lifts it" if decision in earlier else "now"
            answer = "yes" if decision.value else "no"
            lines.append(f"  {answer} to {number}{decision.kind} {decision.pattern} on '{words}' ({when})")
        return "\n".join(lines)


def why_no_analyses(sentence: StoredSentence) -> str:
    reasons = {
        "parsed": "it was parsed, but its files hold no analyses",
        "too_large": "it is past a limit",
        "unprocessed": "it was never parsed",
        "error": "the parser gave up",
    }
    return reasons.get(sentence.status, "the parser found none") + (f" ({sentence.error})" if sentence.error else "")
