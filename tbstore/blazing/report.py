"""What blazes remove: analyses, discriminants, and trees that people accepted."""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from itertools import chain

import pyarrow as pa

from tbstore.annotation.remaining import Decision, constraints_table
from tbstore.blazing.learning import accepted_truths
from tbstore.blazing.questions import Blaze
from tbstore.store.database import Database

_COUNTS = (
    *("n_sentences", "n_blazed", "n_blazes", "n_new", "n_skipped", "n_analyses", "n_analyses_removed"),
    *("n_discriminants", "n_discriminants_removed", "n_accepted", "n_accepted_removed"),
)
_DETAILS = pa.schema(
    [
        *((name, pa.string()) for name in ("corpus", "key", "words", "reason", "outcome")),
        ("n_decisions", pa.int64()),
        ("removes_accepted", pa.bool_()),
    ]
)
_LARGEST = 10**38 - 1
_MOST_TOLD = 5


class Report:
    def __init__(self, database: Database, names: Mapping[int, tuple[str, str]]) -> None:
        """`names` gives the corpus and key of each sentence."""
        self._database, self._names = database, names
        self._totals: defaultdict[str, Counter[str]] = defaultdict(Counter)
        self._details: list[tuple[object, ...]] = []
        self._skipped: list[Blaze] = []

    def add(
        self, ids: Sequence[int], outcomes: Sequence[tuple[Blaze, str]], held: Mapping[int, Sequence[Decision]]
    ) -> None:
        """`held` has all the blazes that now stand, earlier ones too."""
        database = self._database
        standing = [(id, id, decision) for id in ids for decision in held.get(id, ())]
        proposed = [(blaze.sentence_id, blaze.sentence_id, d) for blaze, _ in outcomes for d in blaze.decisions]
        with database.registered(blaze_constraints=constraints_table(chain(standing, proposed))):
            numbers = {(row[0], row[2:]): row[1] for row in database.run("blaze_ids")}
        with database.registered(blaze_constraints=constraints_table(standing)):
            effects = database.run("blaze_effects", ids=list(ids))
        truths = accepted_truths(database, ids)

        def removes_accepted(id: int, decisions: Sequence[Decision]) -> bool | None:
            if id not in truths:
                return None
            return any((numbers[id, d[:5]] in tree) != d.value for tree in truths[id] for d in decisions)

        for id, n_analyses, n_left, n_discriminants, n_open in effects:
            own = held.get(id, ())
            self._totals[self._names[id][0]].update(
                n_sentences=1,
                n_blazed=bool(own),
                n_blazes=len(own),
                n_analyses=n_analyses,
                n_analyses_removed=n_analyses - n_left,
                n_discriminants=n_discriminants,
                n_discriminants_removed=n_discriminants - n_open,
                n_accepted=id in truths,
                n_accepted_removed=bool(removes_accepted(id, own)),
            )
        for blaze, outcome in outcomes:
            id, n = blaze.sentence_id, len(blaze.decisions)
            self._totals[self._names[id][0]].update(n_new=n * (outcome == "new"), n_skipped=outcome == "skipped")
            self._skipped += [blaze] if outcome == "skipped" else []
            about = (blaze.words, blaze.reason, outcome, n, removes_accepted(id, blaze.decisions))
            self._details.append((*self._names[id], *about))

    def tell_skipped(self, notify: Callable[[str], None]) -> None:
        for blaze in self._skipped[:_MOST_TOLD]:
            name = "/".join(self._names[blaze.sentence_id])
            notify(f"{name}: '{blaze.words}' ({blaze.reason}) would leave no analysis, and is skipped")
        if len(self._skipped) > _MOST_TOLD:
            notify(f"{len(self._skipped) - _MOST_TOLD:,} more are skipped; --details lists them")

    def summary(self) -> pa.Table:
        columns = {"corpus": pa.array(self._totals, pa.string())}
        for name in _COUNTS:
            counts = [min(int(totals[name]), _LARGEST) for totals in self._totals.values()]
            columns[name] = pa.array(counts, pa.decimal128(38) if "analyses" in name else pa.int64())
        return pa.table(columns)

    def details(self) -> pa.Table:
        return pa.Table.from_struct_array(pa.array(self._details, pa.struct(_DETAILS)))
