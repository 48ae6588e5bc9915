"""The discriminants that markup can answer, gathered by the word or phrase that they are about."""

import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from tbstore.annotation.remaining import Decision
from tbstore.blazing.letters import Span, folded, letters_before
from tbstore.store.database import Database

Tags = Mapping[int, Mapping[Span, Sequence[str]]]  # by sentence and place

WORD = "word="  # a marker with such a tag is about a word form
ANY_WORD = "word=*"
BATCH = 400  # sentences; a round holds all their edges
_ON_WORDS = ["lexical-type", "lexical-entry", "lexical", "tag", "morphological"]


class Question(NamedTuple):
    id: int
    kind: str
    pattern: str
    token_start: int
    token_end: int
    target: int | None
    words: str
    place: Span | None  # None if the text does not say

    def answer(self, value: bool) -> Decision:
        return Decision(self.kind, self.pattern, self.token_start, self.token_end, self.target, value)

    def overlaps(self, other: "Question") -> bool:
        return self.token_start < other.token_end and other.token_start < self.token_end

    @property
    def name(self) -> str:
        """What a marker calls it."""
        return self.pattern.rpartition("': ")[2] if self.kind in ("lexical", "tag") else self.pattern


class Blaze(NamedTuple):
    """One thing that markup says. It may take several decisions to state."""

    sentence_id: int
    words: str
    reason: str
    score: float
    decisions: tuple[Decision, ...]


@dataclass
class SentenceQuestions:
    """One sentence's questions."""

    version: str
    text: str
    starts: list[int | None]  # of the stretch after each vertex, in letters
    ends: list[int | None]
    questions: list[Question] = field(default_factory=list)

    def place(self, token_start: int, token_end: int) -> Span | None:
        if not 0 <= token_start < token_end <= len(self.starts):
            return None
        lo, hi = self.starts[token_start], self.ends[token_end - 1]
        return (lo, hi) if lo is not None and hi is not None and lo < hi else None

    def text_at(self, place: Span) -> str:
        before = letters_before(self.text)
        return self.text[bisect_right(before, place[0]) - 1 : bisect_left(before, place[1])]


@dataclass
class Word:
    sentence_id: int
    sentence: SentenceQuestions
    questions: list[Question]
    tags: list[str]  # with its form as one

    def by_kind(self) -> dict[str, list[Question]]:
        kinds = defaultdict(list)
        for question in self.questions:
            kinds[question.kind].append(question)
        return kinds


def batches(ids: Sequence[int]) -> Iterator[Sequence[int]]:
    return (ids[i : i + BATCH] for i in range(0, len(ids), BATCH))


def load_questions(
    database: Database, ids: Sequence[int], kinds: Sequence[str], word_rules: bool = False
) -> dict[int, SentenceQuestions]:
    found = {}
    for id, version, text, *offsets in database.run("blaze_sentences", ids=list(ids)):
        before = letters_before(text)
        starts, ends = ([None if at is None else before[min(at, len(text))] for at in each] for each in offsets)
        found[id] = SentenceQuestions(version, text, starts, ends)
    for id, *row in database.run("blaze_questions", ids=list(ids), kinds=list(kinds), word_rules=word_rules):
        found[id].questions.append(Question._make((*row, found[id].place(row[3], row[4]))))
    return found


def words(database: Database, ids: Sequence[int], tags: Tags | None) -> Iterator[Word]:
    """The words that have questions. Without `tags`, they have those of their tokens."""
    own: defaultdict[tuple[int, int, int], list[str]] = defaultdict(list)
    for id, start, end, tag in database.run("blaze_token_tags", ids=list(ids)) if tags is None else ():
        own[id, start, end].append(tag)
    for id, sentence in load_questions(database, ids, _ON_WORDS, word_rules=True).items():
        for place, questions in _sites(sentence.questions):
            spans = dict.fromkeys((q.token_start, q.token_end) for q in questions)
            given = [tag for span in spans for tag in own.get((id, *span), ())]
            given += tags.get(id, {}).get(place, ()) if tags and place else ()
            forms = [WORD + folded(q.words) for q in questions]
            yield Word(id, sentence, questions, list(dict.fromkeys([*given, *forms, ANY_WORD])))


def _sites(questions: Sequence[Question]) -> Iterator[tuple[Span | None, list[Question]]]:
    """A word is the same with its punctuation or without. Tokens that share their characters are different words."""
    by_place = defaultdict(list)
    for question in questions:
        by_place[question.place].append(question)
    for place, here in by_place.items():
        if place and max(q.token_start for q in here) < min(q.token_end for q in here):
            yield place, here
        else:
            by_span = defaultdict(list)
            for question in here:
                by_span[question.token_start, question.token_end].append(question)
            yield from ((None, each) for each in by_span.values())


class TypeHierarchy:
    """The names that subsume a discriminant, in the grammar of its version."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self._parents: dict[str, defaultdict[str, list[str]]] = {}
        self._lexicons: dict[str, dict[str, str]] = {}
        self._names: dict[tuple[str, str, str], frozenset[str]] = {}

    def names(self, version: str, kind: str, name: str) -> frozenset[str]:
        if (version, kind, name) not in self._names:
            found = {folded(name)}
            if kind == "lexical-type":
                parents, due = self.parents(version), list(found)
                while due:
                    new = set(parents.get(due.pop(), ())) - found
                    found |= new
                    due += new
            elif kind == "lexical":
                found.add(folded(name.partition("[")[0] or name))
            elif kind == "morphological":
                found.update(re.findall(r"\+[^+\s]+", folded(name)), folded(name).split()[1:])
            self._names[version, kind, name] = frozenset(found)
        return self._names[version, kind, name]

    def parents(self, version: str) -> Mapping[str, list[str]]:
        if version not in self._parents:
            self._parents[version] = defaultdict(list)
            for type, parent in self._database.rows("SELECT type, supertype FROM _types WHERE version = ?", [version]):
                self._parents[version][folded(type)].append(folded(parent))
        return self._parents[version]

    def lexicon(self, version: str) -> Mapping[str, str]:
        if version not in self._lexicons:
            rows = self._database.rows("SELECT entry, type FROM _lexicon WHERE version = ?", [version])
            self._lexicons[version] = dict(rows)
        return self._lexicons[version]
