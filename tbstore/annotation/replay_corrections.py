"""What a replay carries beside its plan: corrections, and the fact that a verdict was returned."""

from collections.abc import Iterator, Sequence
from typing import Any

from tbstore.annotation.editing import adopt
from tbstore.store.analyses import fetch_analysis
from tbstore.store.database import Database
from tbstore.store.log import Step

Row = dict[str, Any]


class Corrections:
    """The accepted ones. The rows that `adopt` takes are those of the statement replay_batch."""

    def __init__(self, database: Database) -> None:
        self._database = database
        query = "SELECT sentence_id, annotator, list(analysis) FROM accepted WHERE edited GROUP BY ALL"
        self._edited = {(id, annotator): sorted(numbers) for id, annotator, numbers in database.rows(query)}

    def adopt(self, rows: Sequence[Row]) -> None:
        """A new tree that has the structure of a correction may lack its tags and features, so accept a copy."""
        for row in rows:
            if row["accepts"] and (numbers := self._edited.get((id := row["judged_in"], row["annotator"]))):
                formalism = self._database.value("SELECT formalism FROM _sentences WHERE sentence_id = ?", [id])
                corrected = [(None, fetch_analysis(self._database, id, number)) for number in numbers]
                row["analyses"] = adopt(self._database, row["new_id"], formalism, corrected) or row["analyses"]


def returns(database: Database) -> Iterator[Step]:
    for sentence_id, annotator, reviewer, comment in database.run("returns_to_replay"):
        whose = {"sentence_id": sentence_id, "author": reviewer, "is_ruling": True, "origin": "replayed"}
        yield [whose | {"action": "return", "returned_to": annotator, "comment": comment}]
