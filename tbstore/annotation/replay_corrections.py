"""What a replay carries beside its plan: corrections, and the fact that a verdict was returned."""

from collections.abc import Iterator, Sequence
from typing import Any

from tbstore.annotation.editing import adopt
from tbstore.store.analyses import fetch_analysis
from tbstore.store.database import Database
from tbstore.store.log import Step

Row = dict[str, Any]


class Corrections:
    """Those of one old version. The rows that the methods take are those of the statement replay_batch."""

    def __init__(self, database: Database, old: str) -> None:
        self._database = database
        found = database.run("corrections_and_returns", old=old)
        self._edited = {(id, annotator): numbers for id, annotator, numbers, *_ in found if numbers}
        self._returned = {(id, annotator): (by, why) for id, annotator, _, by, why in found if by}

    def adopt(self, rows: Sequence[Row]) -> None:
        """A new tree that has the structure of a correction may lack its tags and features, so accept a copy."""
        for row in rows:
            if row["accepts"] and (numbers := self._edited.get((id := row["judged_in"], row["annotator"]))):
                formalism = self._database.value("SELECT formalism FROM _sentences WHERE sentence_id = ?", [id])
                corrected = [(None, fetch_analysis(self._database, id, number)) for number in numbers]
                row["analyses"] = adopt(self._database, row["new_id"], formalism, corrected) or row["analyses"]

    def returns(self, rows: Sequence[Row]) -> Iterator[Step]:
        for row in rows:
            if found := self._returned.get((row["old_id"], row["annotator"])):
                whose = {"sentence_id": row["new_id"], "author": found[0], "is_ruling": True, "origin": "replayed"}
                yield [whose | {"action": "return", "returned_to": row["annotator"], "comment": found[1]}]
