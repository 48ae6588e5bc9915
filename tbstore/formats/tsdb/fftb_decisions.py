"""Say which derivations were accepted in the only terms that FFTB has: chains, rules and lexical types over spans."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from tbstore.records import make

D_TYPES = {"lexical-type": 2, "rule": 3, "chain": 7}
_UNKNOWN = "?"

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
        return self.kind in D_TYPES and self.token_start is not None and self.pattern.split("@")[-1] != _UNKNOWN

    @property
    def d_state(self) -> int:
        return (1 if self.value else 2) + 2 * self.inferred


class Rival(NamedTuple):
    """A chain or rule that is in some of a sentence's analyses, but not all."""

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
        chain = (above, lexical_type or _UNKNOWN) if on_word else ((*above, label.lower()), None)
        tree[start, end] = make(Unary, chain)
    return tree


def allows(decision: FftbDecision, tree: Tree) -> bool:
    """An unknown lexical type excludes nothing."""
    chain = tree.get((decision.token_start, decision.token_end))
    if chain is None:
        return not decision.value
    if decision.kind == "rule":
        return (decision.pattern in chain.rules) == decision.value
    if chain.type == _UNKNOWN:
        return not decision.value or decision.kind != "chain" or tuple(decision.pattern.split("@")[:-1]) == chain.rules
    return (decision.pattern == (chain.pattern if decision.kind == "chain" else chain.type)) == decision.value


def state_trees(trees: Sequence[Tree], rivals: Iterable[Rival]) -> Iterator[FftbDecision]:
    """Decisions that allow all these trees, and as few others as can be: a yes to each chain that they share.

    Where they differ, or the lexical type is unknown, what is said of the span is which rules it has and lacks.
    """
    for rival in rivals:
        chains = [tree.get(rival[2:4]) for tree in trees]
        present = [chain for chain in chains if chain]
        is_untyped = any(chain.type == _UNKNOWN for chain in present)
        if not present or (is_untyped and rival.kind == "chain" and rival.on_word):
            continue
        is_shared = len(set(chains)) == 1 and not is_untyped
        for value in (True,) if is_shared else (True, False):
            decision = FftbDecision(*rival[:4], value)
            is_wanted = decision.is_usable and (rival.kind == "chain" or not is_shared)
            if is_wanted and all(allows(decision, tree) for tree in trees):
                yield decision
