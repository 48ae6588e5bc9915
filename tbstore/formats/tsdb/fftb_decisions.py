"""Say which derivations were accepted in the only terms that FFTB has: chains, rules and lexical types over spans."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from tbstore.records import make

D_TYPES = {"lexical-type": 2, "rule": 3, "chain": 7}
UNKNOWN_TYPE = "?"

Span = tuple[int, int]


class FftbDecision(NamedTuple):
    kind: str
    pattern: str
    token_start: int
    token_end: int
    value: bool
    inferred: bool = False

    @property
    def is_usable(self) -> bool:
        """FFTB reads every row about a chain as a yes, whatever its d-state."""
        if self.kind not in D_TYPES or self.token_start is None or (self.kind == "chain" and not self.value):
            return False
        return self.pattern.split("@")[-1] != UNKNOWN_TYPE

    @property
    def span(self) -> Span:
        return self.token_start, self.token_end

    @property
    def d_state(self) -> int:
        return (1 if self.value else 2) + 2 * self.inferred


class Rival(NamedTuple):
    """A chain, rule or lexical type that is in some of a sentence's analyses, but not all."""

    kind: str
    pattern: str
    token_start: int
    token_end: int
    on_word: bool


class Unary(NamedTuple):
    """A chain: its rules, top first, and above a word the lexical type."""

    rules: tuple[str, ...]
    type: str | None

    @property
    def pattern(self) -> str:
        return "@".join((*self.rules, self.type) if self.type else self.rules)


Tree = dict[Span, Unary]


def chains_of(nodes: Iterable[tuple[int, int, str, bool, str | None]]) -> Tree:
    """The nodes are in preorder. Each is its start, end and label, whether it stands on a word, and its type."""
    tree: Tree = {}
    for start, end, label, on_word, lexical_type in nodes:
        above = tree[start, end].rules if (start, end) in tree else ()
        chain = (above, lexical_type or UNKNOWN_TYPE) if on_word else ((*above, label.lower()), None)
        tree[start, end] = make(Unary, chain)
    return tree


def allows(decision: FftbDecision, tree: Tree) -> bool:
    """An unknown lexical type excludes nothing."""
    chain = tree.get((decision.token_start, decision.token_end))
    if chain is None:
        return not decision.value
    if decision.kind == "rule":
        return (decision.pattern in chain.rules) == decision.value
    if chain.type == UNKNOWN_TYPE:
        return not decision.value or decision.kind != "chain" or tuple(decision.pattern.split("@")[:-1]) == chain.rules
    return (decision.pattern == (chain.pattern if decision.kind == "chain" else chain.type)) == decision.value


def state_trees(trees: Sequence[Tree], rivals: Iterable[Rival]) -> Iterator[FftbDecision]:
    """Decisions that allow all these trees, and as few others as can be: a yes to each chain that they share.

    Where they differ, or the lexical type is unknown, what is said of a span is which rules and types it has and lacks.
    """
    shared = {
        span
        for span, chain in trees[0].items()
        if chain.type != UNKNOWN_TYPE and all(tree.get(span) == chain for tree in trees)
    }
    is_settled = len(shared) == len(trees[0])
    for rival in rivals:
        span = rival[2:4]
        chains = [tree[span] for tree in trees if span in tree]
        if span in shared:
            values = [True] * (rival.kind == "chain")
        elif chains:
            is_untyped = any(chain.type == UNKNOWN_TYPE for chain in chains)
            values = [] if rival.kind == "chain" or (is_untyped and rival.kind != "rule") else [True, False]
        else:
            values = [] if is_settled or any(_cross(span, other) for other in shared) else [False]
        for value in values:
            decision = FftbDecision(*rival[:4], value)
            if decision.is_usable and all(allows(decision, tree) for tree in trees):
                yield decision


def _cross(one: Span, other: Span) -> bool:
    return one[0] < other[0] < one[1] < other[1] or other[0] < one[0] < other[1] < one[1]
