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

    def run(statement: str, constraint_sets: Sequence[int]) -> list[tuple[int, Decision]]:
        rows = [
            {
                "constraint_set": constraint_set,
                "sentence_id": targets[constraint_set].sentence_id,
                "analyses": targets[constraint_set].analyses,
            }
            for constraint_set in constraint_sets
        ]
        constraints = constraints_table(
            (constraint_set, targets[constraint_set].sentence_id, decision)
            for constraint_set in constraint_sets
            for decision in (*targets[constraint_set].decisions, *results[constraint_set].added)
            if decision not in results[constraint_set].lifted
        )
        with database.registered(wanted_analyses=pa.Table.from_pylist(rows), constraints_so_far=constraints):
            return [(row[0], Decision(*row[1:])) for row in database.run(statement)]

    constraint_sets = list(range(len(targets)))
    for constraint_set, decision in run("stage_distinguishing", constraint_sets):
        results[constraint_set].lifted.append(decision)
    while constraint_sets:
        found = run("most_distinguishing_decision", constraint_sets)
        for constraint_set, decision in found:
            results[constraint_set].added.append(decision)
        constraint_sets = [constraint_set for constraint_set, _ in found]
    return results
