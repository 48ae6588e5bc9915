"""Carry annotators' work to a new version. The SQL macro decides the outcomes; this writes them to the log."""

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from operator import itemgetter
from typing import Any

import pyarrow as pa

from tbstore.annotation.log import Step, append_steps
from tbstore.candidates.unpack import analysis_of_chains
from tbstore.errors import NotFoundError
from tbstore.store.analyses import chains_of, keep_analyses, keep_numbered
from tbstore.store.database import Database
from tbstore.store.sentences import check_version

Row = dict[str, Any]
_NEW_ID = itemgetter("new_id")


def replay(
    database: Database, old: str, new: str, *, strict: bool, dry_run: bool, notify: Callable[[str], None]
) -> pa.Table:
    for version in (old, new):
        check_version(database, version)
    database.rows("CREATE TEMPORARY TABLE planned_replay AS FROM _replay_plan(?, ?, ?)", [old, new, strict])
    report = database.table("FROM _replay_report('planned_replay')")
    if not report.num_rows:
        raise NotFoundError(f"version {old!r} has no decisions or verdicts to replay")
    rows = database.query("replay_to_write").to_pylist()
    database.rows("DROP TABLE planned_replay")
    if n_kept := sum(row["is_kept"] for row in rows):
        notify(f"{n_kept:,} of these already have that annotator's work in {new!r}, which is left as it is")
    if not dry_run:
        rows = [row for row in rows if row["is_new"]]
        _keep_trees(database, rows)
        keep_numbered(database, {id: [n for row in some for n in _kept(row)] for id, some in groupby(rows, _NEW_ID)})
        append_steps(database, (step for row in rows for step in _steps(row)))
    return report


def _keep_trees(database: Database, rows: Sequence[Row]) -> None:
    """Store the trees that were found in forests, so that each has a number, as those in lists do."""
    found = [(row["new_id"], tree) for row in rows for tree in row["trees"] or () if tree["chains"]]
    wanted = sorted({(sentence_id, chain) for sentence_id, tree in found for chain in tree["chains"]})
    if not wanted:
        return
    with database.registered(wanted=pa.table(list(zip(*wanted, strict=True)), ["sentence_id", "chain"])):
        chains = dict(chains_of(database, "FROM wanted"))
    analyses = [(id, analysis_of_chains(chains[id, chain] for chain in tree["chains"])) for id, tree in found]
    for (_, tree), number in zip(found, keep_analyses(database, analyses), strict=True):
        tree["analyses"] = [number]


def _kept(row: Row) -> list[int]:
    """The analyses that the log will name: all those accepted, or else the one suggested."""
    numbers = [number for tree in row["trees"] or () for number in tree["analyses"]]
    return numbers if row["outcome"] == "same" else numbers[:1]


def _steps(row: Row) -> Iterator[Step]:
    whose = {"sentence_id": row["new_id"], "annotator": row["annotator"], "origin": "replayed"}
    if row["replaces"]:
        yield [whose | {"action": "undo", "undoes": entry} for entry in row["replaces"]]
    whose["replayed_from"] = row["old_id"]
    numbers = _kept(row)
    yield [
        *(whose | {"action": "decide", **decision} for decision in row["decisions"] or ()),
        whose | {"action": "replay", "outcome": row["outcome"], "analyses": numbers[:1]},
    ]
    if row["outcome"] == "same":
        yield [whose | {"action": "accept", "analyses": sorted(set(numbers))}]
    elif row["outcome"] == "rejected":
        yield [whose | {"action": "reject"}]
