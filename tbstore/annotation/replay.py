"""Carry annotators' work to a new version. The SQL macro decides the outcomes; this writes them to the log."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import pyarrow as pa

from tbstore.annotation.conflicting_blazes import lift_conflicting_blazes
from tbstore.annotation.distinguishing_decisions import Target, single_out
from tbstore.annotation.remaining import Decision, minimal_clashes
from tbstore.annotation.replay_corrections import replay_corrections_and_returns
from tbstore.candidates.unpack import analysis_of_chains
from tbstore.errors import NotFoundError, UsageError
from tbstore.store.analyses import chains_of, keep_analyses, keep_numbered
from tbstore.store.annotators import written_by
from tbstore.store.database import Database
from tbstore.store.log import Step, append_steps
from tbstore.store.sentences import check_version

Row = dict[str, Any]


@dataclass(frozen=True)
class ReplayRequest:
    old: str
    new: str
    dry_run: bool
    strict: bool
    accept_old: bool
    manual_only: bool
    renames: Mapping[str, str]


def replay(database: Database, request: ReplayRequest, notify: Callable[[str], None]) -> pa.Table:
    if request.strict and (request.renames or request.manual_only):
        raise UsageError(
            "a strict replay takes every decision as it stands, so it goes with neither renames nor manual-only"
        )
    for version in (request.old, request.new):
        check_version(database, version)
    database.rows(
        "CREATE TEMPORARY TABLE planned_replay AS FROM _replay_plan(?, ?, ?, ?, map(?::VARCHAR[], ?::VARCHAR[]))",
        [
            request.old,
            request.new,
            request.strict,
            request.manual_only,
            [*request.renames],
            [*request.renames.values()],
        ],
    )
    _explain_clashes(database)
    report = database.table("FROM _replay_report('planned_replay')")
    withdrawn = database.run("replay_withdrawn", old=request.old, new=request.new)
    if withdrawn:
        notify(f"{len(withdrawn):,} piece(s) of replayed work, since undone in {request.old!r}, are taken back")
    elif not report.num_rows:
        raise NotFoundError(f"version {request.old!r} has no decisions or verdicts to replay")
    planned = database.query("replay_to_write", accept_old=request.accept_old)
    if n_kept := sum(planned["is_skipped"].to_pylist()):
        notify(f"{n_kept:,} of these already have that annotator's work in {request.new!r}, which is left as it is")
    if not request.dry_run:
        rows = planned.filter(planned["is_new"]).to_pylist()
        _keep_trees(database, rows)
        _single_out_old_trees(
            database, [row for row in rows if row["is_picked"] or (row["accepts"] and row["outcome"] != "same")]
        )
        later = replay_corrections_and_returns(database, request.old, rows)
        undone = [_undoing(*each) for each in withdrawn]
        append_steps(database, [*undone, *(step for row in rows for step in _steps(row)), *later])
        lift_conflicting_blazes(database, request.new)
    return report


def _explain_clashes(database: Database) -> None:
    """Where decisions only exclude each other, name a minimal set of them."""
    rows = database.rows(
        "SELECT constraint_set, new_id, dropped, decisions FROM planned_replay WHERE cause = 'exclusive'"
    )
    if not rows:
        return
    cases = [(new_id, _decisions([*(dropped or ()), *(carried or ())])) for _, new_id, dropped, carried in rows]
    clashes = [
        {"constraint_set": row[0], **decision._asdict()}
        for row, clash in zip(rows, minimal_clashes(database, cases), strict=True)
        for decision in clash
    ]
    with database.registered(clashes=pa.Table.from_pylist(clashes)):
        database.run("explain_clashes")


def _decisions(structs: Sequence[Row]) -> list[Decision]:
    """A person's own first, since they explain a clash better than those that a tool inferred."""
    ordered = sorted(structs, key=lambda struct: struct["first_origin"] == "inferred")
    return [Decision._make(struct[field] for field in Decision._fields) for struct in ordered]


def _keep_trees(database: Database, rows: Sequence[Row]) -> None:
    """Store the analyses that the log will name, and give each row their numbers: all if accepted, else the first."""
    for row in rows:
        row["trees"] = (row["trees"] or [])[: None if row["accepts"] else 1]
    found = [(row["new_id"], tree) for row in rows for tree in row["trees"] if tree["chains"]]
    if wanted := sorted({(sentence_id, chain) for sentence_id, tree in found for chain in tree["chains"]}):
        with database.registered(wanted=pa.table(list(zip(*wanted, strict=True)), ["sentence_id", "chain"])):
            chains = dict(chains_of(database, "FROM wanted"))
        analyses = [(id, analysis_of_chains(chains[id, chain] for chain in tree["chains"])) for id, tree in found]
        for (_, tree), number in zip(found, keep_analyses(database, analyses), strict=True):
            tree["analyses"] = [number]

    numbers: defaultdict[int, list[int]] = defaultdict(list)
    for row in rows:
        named = [number for tree in row["trees"] for number in tree["analyses"]]
        row["analyses"] = sorted(set(named)) if row["accepts"] else named[:1]
        numbers[row["new_id"]] += row["analyses"]
    keep_numbered(database, numbers)


def _single_out_old_trees(database: Database, rows: Sequence[Row]) -> None:
    targets = [Target(row["new_id"], row["analyses"], _decisions(row["decisions"] or ())) for row in rows]
    for row, singled in zip(rows, single_out(database, targets), strict=True):
        row["added"] = singled.added


def _undoing(sentence_id: int, author: str, is_ruling: bool, entries: Sequence[int]) -> Step:
    whose = {"sentence_id": sentence_id, "author": author, "is_ruling": is_ruling, "origin": "replayed"}
    return [whose | {"action": "undo", "undoes": entry} for entry in entries]


def _steps(row: Row) -> Iterator[Step]:
    whose = {"sentence_id": row["new_id"], **written_by(row["annotator"], row["is_ruling"]), "origin": "replayed"}
    if row["replaces"]:
        yield [whose | {"action": "undo", "undoes": entry} for entry in row["replaces"]]
    whose["replayed_from"] = row["old_id"]
    record = {
        name: row[name]
        for name in ("outcome", "judged_in", "signature", "cause", "blamed", "explanation", "difference")
    }
    record |= {
        "action": "replay",
        "replays": row["constraint_set"],
        "suggestion": next(iter(row["analyses"]), None),
    }
    yield [*(whose | {"action": "decide", **decision} for decision in row["decisions"] or ()), whose | record]
    if row["accepts"]:
        added = [whose | {"action": "decide", "first_origin": "derived", **d._asdict()} for d in row.get("added", ())]
        yield [*added, whose | {"action": "accept", "analyses": row["analyses"]}]
    elif row["outcome"] == "rejected":
        yield [whose | {"action": "reject"}]
