"""What a replay carries beside its plan: corrections, and the fact that a verdict was returned."""

from collections.abc import Sequence
from typing import Any

from tbstore.annotation.editing import adopt
from tbstore.store.analyses import fetch_analysis
from tbstore.store.database import Database
from tbstore.store.log import Step


def replay_corrections_and_returns(database: Database, old: str, rows: Sequence[dict[str, Any]]) -> list[Step]:
    """Amend the planned `rows`, and give the steps to write after theirs."""
    by_judged = {(row["judged_in"], row["annotator"]): row for row in rows}
    by_old = {(row["old_id"], row["annotator"]): row for row in rows}
    steps: list[Step] = []
    for sentence_id, annotator, numbers, reviewer, comment in database.run("corrections_and_returns", old=old):
        if numbers and (row := by_judged.get((sentence_id, annotator))) and row["accepts"]:
            # The new tree has the same structure, but may lack corrections to tags and features.
            formalism = database.value("SELECT formalism FROM _sentences WHERE sentence_id = ?", [sentence_id])
            corrected = [(None, fetch_analysis(database, sentence_id, number)) for number in numbers]
            row["analyses"] = adopt(database, row["new_id"], formalism, corrected) or row["analyses"]
        if reviewer and (row := by_old.get((sentence_id, annotator))):
            whose = {"sentence_id": row["new_id"], "author": reviewer, "is_ruling": True, "origin": "replayed"}
            steps.append([whose | {"action": "return", "returned_to": annotator, "comment": comment}])
    return steps
