"""What markers say about tagged words."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from tbstore.annotation.remaining import Decision
from tbstore.blazing.letters import folded
from tbstore.blazing.questions import Blaze, Question, TypeHierarchy, Word
from tbstore.formats.markers import Marker


class MarkerMatcher:
    def __init__(self, markers: Iterable[Marker], threshold: float, hierarchy: TypeHierarchy) -> None:
        self._hierarchy = hierarchy
        self._markers: defaultdict[tuple[str, str], list[Marker]] = defaultdict(list)  # by tag and type
        for marker in markers:
            for name in marker.types if abs(marker.score) > threshold else ():
                self._markers[folded(marker.tag), folded(name)].append(marker)

    def blazes(self, word: Word) -> Iterator[Blaze]:
        tags = [folded(tag) for tag in word.tags]
        matches: defaultdict[Marker, list[Question]] = defaultdict(list)
        for question in word.questions:
            names = self._hierarchy.names(word.sentence.version, question.kind, question.name)
            for marker in {m for tag in tags for name in names for m in self._markers.get((tag, name), ())}:
                matches[marker].append(question)
        text = word.questions[0].words
        wanted: defaultdict[str, dict[Question, list[Marker]]] = defaultdict(dict)
        for marker, questions in sorted(matches.items()):
            if marker.score < 0:
                yield Blaze(
                    word.sentence_id, text, str(marker), marker.score, tuple(q.answer(False) for q in questions)
                )
            for question in questions if marker.score > 0 else ():
                wanted[question.kind].setdefault(question, []).append(marker)
        if "lexical-entry" in wanted and "lexical-type" in wanted:
            self._as_entries(word, wanted)
        for chosen in wanted.values():
            if decisions := _one_of(list(chosen), word):
                markers = sorted({marker for each in chosen.values() for marker in each})
                score = max(marker.score for marker in markers)
                yield Blaze(word.sentence_id, text, " or ".join(map(str, markers)), score, decisions)

    def _as_entries(self, word: Word, wanted: dict[str, dict[Question, list[Marker]]]) -> None:
        """A type and an entry compete too, so the type is restated as its entries."""
        lexicon = self._hierarchy.lexicon(word.sentence.version)
        entries = word.by_kind()["lexical-entry"]
        if all(entry.pattern in lexicon for entry in entries):
            types = {question.pattern: markers for question, markers in wanted.pop("lexical-type").items()}
            for entry in entries:
                if markers := types.get(lexicon[entry.pattern]):
                    wanted["lexical-entry"].setdefault(entry, []).extend(markers)


def _one_of(chosen: Sequence[Question], word: Word) -> tuple[Decision, ...]:
    """Yeses to several would leave nothing, so their rivals get noes. Rules have no rivals: a word can have many."""
    if len(chosen) == 1:
        return (chosen[0].answer(True),)
    kind = chosen[0].kind
    rivals = (q for q in word.sentence.questions if q.kind == kind != "rule" and q not in chosen)
    return tuple(rival.answer(False) for rival in rivals if all(map(rival.overlaps, chosen)))
