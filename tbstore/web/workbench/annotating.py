"""Annotate at the pace of clicks: a step and the whole state after it in one call, counted in memory.

A state has a `stamp`, which names the sentence and the last entry that bears on it. A step is refused unless it is
given the current one, so nobody acts on a state that they have not seen.
"""

import threading
from collections import OrderedDict
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np
import pyarrow as pa

from tbstore.annotation.deciding import MAX_ACCEPTED, SentenceAnnotator, why_no_analyses
from tbstore.annotation.remaining import Decision, Remaining
from tbstore.candidates.unpack import analysis_of_chains
from tbstore.counting.engine import load_engine
from tbstore.counting.graph import Array
from tbstore.counting.questions import Questions
from tbstore.errors import ConflictError, NotFoundError
from tbstore.formats.corrections import SUFFIXES
from tbstore.records import Analysis, Chain
from tbstore.store.analyses import fetch_analysis, fetch_chains, unpack_choices
from tbstore.store.database import Database
from tbstore.store.sandbox import Connect
from tbstore.store.sentences import StoredSentence, find_sentence
from tbstore.web.workbench.grouping import Listing, Span, arrange
from tbstore.web.workbench.pictures import Picture, contrasted, stored_picture
from tbstore.web.workbench.work import Held, Review, Work, read_return, read_review, read_work

_KEPT = 32  # sentences in memory

Action = Literal[
    "yes", "no", "undo", "clear", "accept", "accept-shown", "accept-suggested", "reject", "repeat", "edit", "comment"
]


class StaleError(ConflictError):
    """The work changed after the state that a step was based on."""


@dataclass(frozen=True)
class Step:
    action: Action
    stamp: str
    id: int = 0  # of a discriminant
    entries: tuple[int, ...] = ()  # to undo, in place of the last step
    position: int = 1  # of the analysis that was shown
    text: str = ""
    comment: str = ""
    confidence: int | None = None
    seconds: float | None = None


@dataclass(frozen=True)
class View:
    span: Span | None = None
    position: int | None = None  # of the analysis to draw, in place of the best
    limit: int = 60


class State(NamedTuple):
    sentence: StoredSentence
    stamp: str
    work: Work
    n_remaining: int
    n_open: int
    listing: Listing
    position: int | None  # of the last picture among those that remain, or among those accepted
    pictures: list[Picture]
    review: Review | None
    returned: tuple[str, str | None] | None
    notes: list[str]

    @property
    def can_accept_all(self) -> bool:
        return 0 < self.n_remaining <= MAX_ACCEPTED

    @property
    def can_edit(self) -> bool:
        return self.sentence.formalism in SUFFIXES

    @property
    def why_none(self) -> str:
        return "the decisions clash; lift one" if self.sentence.n_analyses else why_no_analyses(self.sentence)


class _Known(NamedTuple):
    stamp: str
    work: Work
    alive: Array


@dataclass
class _Loaded:
    sentence: StoredSentence
    questions: Questions
    chains: list[Chain]
    known: dict[str, _Known] = field(default_factory=dict)  # each annotator's latest
    masks: dict[Decision, Array] = field(default_factory=dict)  # what each decision leaves, for quick undoing

    def alive(self, decisions: list[Decision]) -> Array:
        engine = self.questions.engine
        alive = engine.alive()
        for decision in decisions:
            if decision not in self.masks:
                self.masks[decision] = engine.alive([decision])
            alive = alive & self.masks[decision]
        return alive


class Annotating:
    """Safe for several threads. Steps take turns at the store, but reading the state after one holds nobody up."""

    def __init__(self, connect: Connect) -> None:
        self._connect = connect
        self._loaded: OrderedDict[str, _Loaded] = OrderedDict()
        self._lock = threading.Lock()

    def state(self, name: str, annotator: str, view: View, step: Step | None = None, *, afresh: bool = False) -> State:
        """The state after `step`, if one is given. `afresh` reads the model and the precedents again."""
        notes: list[str] = []
        with self._connect(step is not None) as database:
            loaded, stamp = self._find(database, name, annotator, afresh)
            sentence, engine = loaded.sentence, loaded.questions.engine
            if step and step.stamp != stamp:
                raise StaleError("this sentence was changed elsewhere, perhaps in another tab. Nothing was recorded")
            known = loaded.known.get(annotator)
            if known is None or known.stamp != stamp:
                known = _read(database, loaded, annotator)
            if step:
                known = _Desk(database, sentence, annotator, notes.append, step.seconds).take(step, loaded, known)
        with self._connect(False) as database:
            stamp, work, alive = loaded.known[annotator] = known or _read(database, loaded, annotator)
            review = read_review(database, sentence, annotator, work)
            returned = read_return(database, sentence, annotator) if work.verdict else None

        count, questions = engine.analyses.count(alive), loaded.questions.open(alive)
        listing = arrange(questions, sentence.places, view.span, view.limit)
        position, shown = None, None
        if work.verdict == "accepted" and (numbers := work.last["analyses"]):
            position = 1 + ((view.position or 1) - 1) % len(numbers)
            count = len(numbers)
            caption = "Accepted" + (f", {position:,} of {len(numbers):,}" if numbers[1:] else "")
            with self._connect(False) as database:
                shown = stored_picture(database, caption, sentence, numbers[position - 1])
        elif review and review.suggested and view.position is None:
            shown = review.suggested
        elif count and view.position is not None:
            position = 1 + (view.position - 1) % count
            with self._connect(False) as database:
                analysis = Remaining(database, sentence, annotator).analysis(position)
            shown = Picture(f"Analysis {position:,} of {count:,}", sentence, analysis)
        elif count:
            position, shown = self._best(loaded, alive, count)
        pictures = contrasted([each for each in (review and review.old, shown) if each])
        return State(
            sentence, stamp, work, count, questions.num_rows, listing, position, pictures, review, returned, notes
        )

    def _best(self, loaded: _Loaded, alive: Array, count: int) -> tuple[int, Picture]:
        engine, scores, id = loaded.questions.engine, loaded.questions.scores, loaded.sentence.sentence_id
        best = engine.analyses.best(alive, np.zeros(len(engine.asked)) if scores is None else scores)
        caption = "The one analysis left" if count == 1 else f"Analysis {best.position:,} of {count:,}"
        if scores is not None and count > 1:
            chance = np.exp(best.score - engine.analyses.probabilities(alive, scores)[0])
            caption = f"The most probable analysis ({min(chance, 1):.0%})"
        analysis: Analysis
        if best.number is None:
            analysis = analysis_of_chains(loaded.chains[i] for i in best.chains)
        else:
            with self._connect(False) as database:
                if loaded.sentence.packing == "choices":
                    analysis = unpack_choices(database, id, [best.number])[0]
                else:
                    analysis = fetch_analysis(database, id, best.number)
        return best.position, Picture(caption, loaded.sentence, analysis)

    def _find(self, database: Database, name: str, annotator: str, afresh: bool) -> tuple[_Loaded, str]:
        loaded = self._loaded.get(name)
        if afresh or not loaded or not (stamp := _stamp(database, loaded.sentence, annotator)):
            sentence = find_sentence(database, name)
            chains = fetch_chains(database, sentence.sentence_id) if sentence.packing == "forest" else []
            loaded = _Loaded(sentence, Questions.load(database, load_engine(database, sentence.sentence_id)), chains)
            stamp = _stamp(database, sentence, annotator) or ""
        with self._lock:
            self._loaded[loaded.sentence.name] = loaded
            self._loaded.move_to_end(loaded.sentence.name)
            if len(self._loaded) > _KEPT:
                self._loaded.popitem(last=False)
        return loaded, stamp


def _read(database: Database, loaded: _Loaded, annotator: str) -> _Known:
    """The stamp is read first: if a step comes between the two reads, it is then stale."""
    stamp, work = _stamp(database, loaded.sentence, annotator), read_work(database, loaded.sentence, annotator)
    return _Known(stamp or "", work, loaded.alive(work.constraints))


def _stamp(database: Database, sentence: StoredSentence, annotator: str) -> str | None:
    """None if the sentence is no longer in the store."""
    rows = database.run("work_stamp", sentence=sentence.sentence_id, annotator=annotator)
    return f"{sentence.sentence_id}.{rows[0][1]}" if rows and rows[0][0] == sentence.text else None


class _Desk(SentenceAnnotator):
    """Leaves the counting to the engine."""

    def state(self) -> pa.Table:
        return pa.table({})

    def take(self, step: Step, loaded: _Loaded, known: _Known) -> _Known | None:
        """Returns what holds after the step, if that needs no reading."""
        judgement = step.confidence, step.comment.strip() or None
        match step.action:
            case "yes" | "no":
                return self._answer(step.id, step.action == "yes", loaded, known)
            case "undo" | "clear":
                self.undo(step.entries, step.action == "clear")
            case "accept":
                self.accept([], *judgement)
            case "accept-shown":
                self._accept_singled(self._remaining().keep([step.position]), *judgement)
            case "accept-suggested":
                self.accept_suggested(*judgement)
            case "reject":
                self.reject(*judgement)
            case "edit":
                self.edit(step.text, "the correction", *judgement)
            case "repeat":
                self._repeat(known.work, *judgement)
            case "comment":
                self._comment(known.work, *judgement)
        return None

    def _answer(self, id: int, value: bool, loaded: _Loaded, known: _Known) -> _Known | None:
        engine = loaded.questions.engine
        if not 1 <= id <= len(engine.asked) or not engine.asked[id - 1]:
            raise NotFoundError(f"{self._sentence.name} has no discriminant {id}")
        work, decision = known.work, Decision(*engine.answer(id, value))
        alive = known.alive & loaded.alive([decision])
        # A clash needs explaining or lifts blazes, and blazes that a verdict had set aside may come back.
        if work.verdict == "accepted" or decision in work.constraints or not engine.analyses.count(alive):
            self.decide([id] * value, [id] * (not value))
            return None
        self._write([{"action": "decide", **decision._asdict()}])
        entry = self._database.take_ids("entry", 0) - 1
        held = [*work.held, Held([entry], decision, "manual", None)]
        after = work._replace(held=held, last={"action": "decide"}, can_undo=True)
        return _Known(f"{self._sentence.sentence_id}.{entry}", after, alive)

    def _repeat(self, work: Work, confidence: int | None, comment: str | None) -> None:
        if not work.verdict:
            raise NotFoundError(f"{self._annotator} has no verdict on {self._sentence.name}")
        self._judge({"action": work.last["action"], "analyses": work.last["analyses"]}, confidence, comment)

    def _comment(self, work: Work, confidence: int | None, comment: str | None) -> None:
        """A verdict of one's own making is given again with the comment. Any other must not pass for new work."""
        is_own = work.verdict and work.last["origin"] == "manual"
        if is_own and not read_return(self._database, self._sentence, self._annotator):
            self._repeat(work, confidence, comment)
        else:
            self._write([{"action": "note", "comment": comment}])
