"""Turn `select` facts into decisions.

The names of choices mean nothing after a reparse, so each is restated as a discriminant that has the same effect.
"""

from collections.abc import Sequence
from typing import NamedTuple

from tbstore.candidates.lfg.collector import LAST
from tbstore.formats.xle.choices import Space
from tbstore.formats.xle.terms import Export, show
from tbstore.records import Candidate, Entry

_PLAINEST_FIRST = ("lexical", "morphological", "constituent", "f-structure", "rule")


class Select(NamedTuple):
    name: str
    context: int
    value: bool


def read_selects(export: Export, space: Space, warnings: list[str]) -> list[Select]:
    selects = []
    for item in export.equivalences:
        if item[0] != "select":
            continue
        if len(item) != 3:
            raise export.error(f"expected select(name, 1), not {show(item)[:80]}", item)
        if not space.knows(item):
            warnings.append(f"{show(item)} names no choice in the file, and is ignored")
        elif item[2] in (0, 1):
            selects.append(Select(show(item[1]), space.vector(item[1], item), item[2] == 1))
        else:
            # The list is one of equivalences: the two contexts hold in the same solutions.
            differ = space.vector(item[1], item) ^ space.vector(item[2], item)
            selects.append(Select(f"{show(item[1])}, {show(item[2])}", space.every ^ differ, True))
    return selects


def choice_candidate(name: str, context: int) -> Candidate:
    return Candidate("choice", name, 0, 0, None, 0, None, "", LAST, context)


def restate(selects: Sequence[Select], candidates: Sequence[Candidate], every: int) -> tuple[list[Entry], int]:
    """A decision for each select, and the solutions that they leave.

    The order of selects means nothing. A narrow one may match a discriminant only after a wide one has been applied.
    """
    widest_first = sorted(selects, key=lambda s: -(s.context if s.value else every ^ s.context).bit_count())
    attempts = (_restate_in_order(order, candidates, every) for order in (selects, widest_first))
    return min(attempts, key=lambda attempt: sum(entry.kind == "choice" for entry in attempt[0]))


def _restate_in_order(
    selects: Sequence[Select], candidates: Sequence[Candidate], every: int
) -> tuple[list[Entry], int]:
    unused = [c for c in candidates if c.context != every] if selects else []
    remaining = every
    log = []
    for name, context, selected in selects:
        wanted = context if selected else every ^ context
        left = remaining & wanted
        options = []
        for i, c in enumerate(unused):
            effect = c.context & remaining
            for value in (True, False):
                if (effect if value else effect ^ remaining) == left:
                    kept = c.context if value else every ^ c.context
                    # Best is one that means the same with no other decision, then one that follows from the select.
                    fit = 0 if kept == wanted else 1 if kept & wanted == wanted else 2
                    plainness = (not value, c.tier, _PLAINEST_FIRST.index(c.kind), len(c.pattern))
                    options.append((c.tier == LAST, fit, plainness, i, value))
        if options:
            *_, i, value = min(options)
            chosen = unused.pop(i)
        else:
            chosen, value = choice_candidate(name, context), selected
        kind, pattern, start, end, target = chosen[:5]
        entry = Entry(0, None, "decide", kind=kind, pattern=pattern, start=start, end=end, target=target, value=value)
        log.append(entry._replace(comment=f"select({name})" if selected else f"select({name}, 0)"))
        remaining = left
    if selects and remaining.bit_count() == 1:
        log.append(Entry(1, None, "accept", analyses=[remaining.bit_length()]))
    return log, remaining
