"""Find a small set of decisions that leaves just the analyses that someone accepts.

The search is greedy. Each round gives every sentence its most telling answer, in one query for them all.
"""

from collections.abc import Sequence
from typing import NamedTuple

import pyarrow as pa

from tbstore.annotation.remaining import Decision, constraints_table
from tbstore.store.database import Database


class Target(NamedTuple):
    sentence_id: int
    analyses: Sequence[int]  # stored ones
    decisions: Sequence[Decision]  # made so far


class Singled(NamedTuple):
    lifted: list[Decision]  # those made so far that exclude a target
    added: list[Decision]


def single_out(database: Database, targets: Sequence[Target]) -> list[Singled]:
    results = [Singled([], []) for _ in targets]
    if not targets:
        return results

    def run(statement: str, jobs: Sequence[int]) -> list[tuple[int, Decision]]:
        rows = [
            {"job": job, "sentence_id": targets[job].sentence_id, "analyses": targets[job].analyses} for job in jobs
        ]
        constraints = constraints_table(
            (job, targets[job].sentence_id, decision)
            for job in jobs
            for decision in (*targets[job].decisions, *results[job].added)
            if decision not in results[job].lifted
        )
        with database.registered(singling_targets=pa.Table.from_pylist(rows), singling_constraints=constraints):
            return [(row[0], Decision(*row[1:])) for row in database.run(statement)]

    jobs = list(range(len(targets)))
    for job, decision in run("stage_singling", jobs):
        results[job].lifted.append(decision)
    while jobs:
        found = run("singling_round", jobs)
        for job, decision in found:
            results[job].added.append(decision)
        jobs = [job for job, _ in found]
    return results
