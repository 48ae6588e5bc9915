"""Learn markers from accepted trees: types that are nearly always, or nearly never, right for a tag."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from tbstore.blazing.letters import folded
from tbstore.blazing.questions import ANY_WORD, Tags, TypeHierarchy, Word, batches, words
from tbstore.formats.markers import Marker
from tbstore.store.database import Database

MIN_COUNT, MIN_PRECISION = 5, 0.98


@dataclass
class _Evidence:
    """About one tag and type, over the words where there was a choice."""

    name: str  # as written
    is_general: bool = False
    n_right: int = 0
    n_wrong: int = 0
    answers: list[tuple[int, int]] = field(default_factory=list)  # the sentences and ids of what it would decide


def learn_markers(
    database: Database,
    ids: Iterable[int],
    tags: Tags | None = None,
    min_count: int = MIN_COUNT,
    min_precision: float = MIN_PRECISION,
) -> list[Marker]:
    """The score is the lead of one answer over the other, in two more cases than were seen."""
    hierarchy = TypeHierarchy(database)
    evidence: dict[tuple[str, str], _Evidence] = {}
    spelt: dict[str, str] = {}
    for batch in batches(sorted(ids)):
        truths = {id: set().union(*trees) for id, trees in accepted_truths(database, batch).items()}
        for word in words(database, list(truths), tags):
            own = {folded(tag): tag for tag in word.tags}
            spelt |= own
            for name, written, is_general, matched in _contrasts(word, hierarchy):
                is_right = not truths[word.sentence_id].isdisjoint(matched)
                for tag in own:
                    seen = evidence.setdefault((tag, name), _Evidence(written))
                    seen.is_general |= is_general
                    seen.n_right += is_right
                    seen.n_wrong += not is_right
                    seen.answers += ((word.sentence_id, id) for id in matched)

    markers = []
    decided: set[tuple[int, int]] = set()
    for (tag, _), seen in sorted(evidence.items(), key=_widest_first):
        n, lead = seen.n_right + seen.n_wrong, seen.n_right - seen.n_wrong
        agreeing = max(seen.n_right, seen.n_wrong)
        # As the paper advises, general types only get negative markers.
        if not lead or agreeing < min_precision * n or (lead > 0 and seen.is_general):
            continue
        # A claim about every word, or many types, has more chances to hold by luck, and more to lose.
        if n >= min_count * (1 + 3 * (tag == ANY_WORD or seen.is_general)) and not decided.issuperset(seen.answers):
            decided.update(seen.answers)
            note = f"{'right' if lead > 0 else 'wrong'} in {agreeing} of {n}"
            markers.append(Marker(spelt[tag], (seen.name,), round(lead / (n + 2), 3), note))
    return sorted(markers)


def accepted_truths(database: Database, ids: Sequence[int]) -> dict[int, list[set[int]]]:
    """For each ambiguous sentence with accepted trees, the ids of the candidates that each tree has."""
    truths = defaultdict(list)
    for id, held in database.run("blaze_truths", ids=list(ids)):
        truths[id].append(set(held))
    return dict(truths)


def _widest_first(item: tuple[tuple[str, str], _Evidence]) -> tuple[object, ...]:
    (tag, name), seen = item
    return -len(seen.answers), seen.is_general, tag == ANY_WORD, tag, name


def _contrasts(word: Word, hierarchy: TypeHierarchy) -> Iterator[tuple[str, str, bool, list[int]]]:
    """Each name that could decide something: folded, as written, whether it is general, and the ids it matches."""
    for kind, questions in word.by_kind().items():
        matches = defaultdict(list)
        written = {folded(question.name): question.name for question in questions}
        for question in questions:
            for name in hierarchy.names(word.sentence.version, kind, question.name):
                matches[name].append(question.id)
        for name, matched in matches.items():
            yield name, written.get(name, name), name not in written, matched
