"""Blazes give way: to stronger blazes, and always to a person's decisions."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import chain
from typing import Any

from tbstore.annotation.remaining import Decision, try_decisions
from tbstore.store.annotators import written_by
from tbstore.store.database import Database
from tbstore.store.log import append_steps

Case = tuple[int, Sequence[Decision], Sequence[Sequence[Decision]]]  # a sentence, firm decisions, groups of others


def keep_consistent(database: Database, cases: Sequence[Case]) -> list[list[bool]]:
    """Which groups of each case are kept, if they are taken in order and one that would leave nothing is skipped.

    A run of groups is tried whole, and halved if it fails. Each round is one query for all the cases.
    """
    kept = [[False] * len(groups) for _, _, groups in cases]
    held = [list(firm) for _, firm, _ in cases]
    runs = {i: [range(len(groups))] for i, (_, _, groups) in enumerate(cases) if groups}
    while runs:
        tried = {i: stack.pop() for i, stack in runs.items()}
        trials = [(cases[i][0], [*held[i], *chain(*(cases[i][2][g] for g in run))]) for i, run in tried.items()]
        for (i, run), trial, (count, _) in zip(tried.items(), trials, try_decisions(database, trials), strict=True):
            if count:
                held[i] = trial[1]
                kept[i][run.start : run.stop] = [True] * len(run)
            elif len(run) > 1:
                runs[i] += [run[len(run) // 2 :], run[: len(run) // 2]]
            if not runs[i]:
                del runs[i]
    return kept


def lifting(decision: Decision) -> dict[str, Any]:
    """The entry that lifts a blaze for one person. It says what the blaze says, so blazing again does not undo it."""
    return {"action": "lift", **decision._asdict()}


def lift_conflicting_blazes(
    database: Database, version: str, sentence_id: int | None = None, *, copies: bool = False
) -> int:
    """Lift, for each person, the blazes that clash with their decisions, and say how many.

    Whatever brings the two together calls this: deciding, undoing, blazing, replay and import. With `copies`, the
    blazes that an earlier verdict relied on give way too.
    """
    if not copies and not database.run("any_blazes", version=version, sentence=sentence_id):
        return 0
    firm: defaultdict[tuple[int, str], list[Decision]] = defaultdict(list)
    groups: defaultdict[tuple[int, str], dict[int, list[Decision]]] = defaultdict(dict)
    last_decision: dict[tuple[int, str], dict[str, Any]] = {}
    rows = database.run("blazes_and_work", version=version, sentence=sentence_id, copies=copies)
    for id, who, is_ruling, is_blaze, step, *fields in rows:
        if is_blaze:
            groups[id, who].setdefault(step, []).append(Decision(*fields))
        else:
            firm[id, who].append(Decision(*fields))
            last_decision[id, who] = {"step": step, **written_by(who, is_ruling)}
    if not groups:
        return 0
    # Decisions that leave nothing by themselves are no blaze's fault.
    counts = try_decisions(database, [(whose[0], firm[whose]) for whose in groups])
    people = [whose for whose, (count, _) in zip(groups, counts, strict=True) if count]
    cases = [(whose[0], firm[whose], list(groups[whose].values())) for whose in people]
    steps = []
    for whose, case, kept in zip(people, cases, keep_consistent(database, cases), strict=True):
        # They join the person's last decision, and so come back when that is undone.
        common = {"sentence_id": whose[0], "origin": "derived", **last_decision[whose]}
        lifted = dict.fromkeys(d for group, stays in zip(case[2], kept, strict=True) if not stays for d in group)
        steps.append([common | lifting(decision) for decision in lifted])
    append_steps(database, filter(None, steps))
    return sum(map(len, steps))
