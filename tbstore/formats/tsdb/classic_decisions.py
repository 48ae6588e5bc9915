"""Say which results of a list are meant in the terms of [incr tsdb()]: rules and lexical types over spans.

It applies a decision only if a person made it, and only if it is among the discriminants that it finds itself.
A set of results is a number with a bit for each.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from tbstore.formats.tsdb.fftb_decisions import UNKNOWN_TYPE, FftbDecision

Name = tuple[str, str, int, int]  # a kind, a pattern and a span


def offered(holders: Mapping[Name, int], everything: int) -> dict[Name, int]:
    """The discriminants. Of the rules that the same results have, only those over the widest span are among them.

    Where some entry's type is unknown, so are the results that have any of the types.
    """
    untyped = {name[2:] for name in holders if name[1] == UNKNOWN_TYPE}
    widest: defaultdict[int, int] = defaultdict(int)
    for (kind, _, start, end), results in holders.items():
        if kind == "rule":
            widest[results] = max(widest[results], end - start)
    return {
        (kind, pattern, start, end): results
        for (kind, pattern, start, end), results in holders.items()
        if results != everything and (end - start == widest[results] if kind == "rule" else (start, end) not in untyped)
    }


def without_chains(decisions: Iterable[FftbDecision], holders: Mapping[Name, int]) -> dict[Name, FftbDecision]:
    """The decisions on rules and types. A yes to a chain is a yes to each of its names."""
    stated: dict[Name, FftbDecision] = {}
    for decision in filter(lambda each: each.is_usable, decisions):
        names = [decision[:4]]
        if decision.kind == "chain":
            *rules, last = decision.pattern.split("@")
            names = [("rule", rule, *decision.span) for rule in rules]
            # The last name is a branching rule or a type. Over one word it is a type, and else the results tell.
            is_rule = ("rule", last, *decision.span) in holders
            if is_rule or ("lexical-type", last, *decision.span) in holders or decision.span[1] == decision.span[0] + 1:
                names.append(("rule" if is_rule else "lexical-type", last, *decision.span))
        for name in names:
            if name not in stated or stated[name].inferred:
                stated[name] = FftbDecision(*name, decision.value, decision.inferred)
    return stated


def narrow(stated: dict[Name, FftbDecision], discriminants: Mapping[Name, int], everything: int, meant: int) -> int:
    """Add to `stated` until it leaves only the results that are `meant`, or nothing helps. Gives those left."""
    left = everything
    for name, results in discriminants.items():
        if name in stated and not stated[name].inferred:
            left &= results if stated[name].value else ~results
    answers = [
        (FftbDecision(*name, value), kept)
        for value in (True, False)
        for name, results in discriminants.items()
        if (kept := results if value else everything & ~results) & meant == meant
    ]
    while meant and (answers := [(decision, kept) for decision, kept in answers if left & ~kept]):
        decision, kept = min(answers, key=lambda answer: (left & answer[1]).bit_count())
        stated[decision[:4]] = decision
        left &= kept
    return left
