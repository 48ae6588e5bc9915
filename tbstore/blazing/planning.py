"""Settle which of the proposed blazes hold. Nothing is written here."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from tbstore.annotation.conflicting_blazes import keep_consistent
from tbstore.annotation.remaining import Decision
from tbstore.blazing.marking import MarkerMatcher
from tbstore.blazing.questions import Blaze, Tags, TypeHierarchy, batches, words
from tbstore.formats.markers import Marker
from tbstore.store.database import Database


def settle(
    database: Database, proposed: Iterable[Blaze], standing: Mapping[int, Sequence[Decision]]
) -> list[tuple[Blaze, bool]]:
    """Each blaze, and whether it is kept. Those `standing` come first, then the strongest."""
    by_sentence: defaultdict[int, list[Blaze]] = defaultdict(list)
    for blaze in sorted(proposed, key=lambda blaze: (blaze.sentence_id, -abs(blaze.score))):
        by_sentence[blaze.sentence_id].append(blaze)
    cases = [(id, standing.get(id, ()), [blaze.decisions for blaze in own]) for id, own in by_sentence.items()]
    kept = keep_consistent(database, cases)
    return [
        pair for own, flags in zip(by_sentence.values(), kept, strict=True) for pair in zip(own, flags, strict=True)
    ]


def blazes_for(
    database: Database, ids: Iterable[int], markers: Sequence[Marker], threshold: float = 0, tags: Tags | None = None
) -> dict[int, list[Decision]]:
    """The decisions that markers would make on sentences that had no blazes."""
    matcher = MarkerMatcher(markers, threshold, TypeHierarchy(database))
    found: defaultdict[int, list[Decision]] = defaultdict(list)
    for batch in batches(sorted(ids)):
        proposed = [blaze for word in words(database, batch, tags) for blaze in matcher.blazes(word)]
        for blaze, is_kept in settle(database, proposed, {}):
            found[blaze.sentence_id] += blaze.decisions if is_kept else ()
    return {id: list(dict.fromkeys(decisions)) for id, decisions in found.items() if decisions}
