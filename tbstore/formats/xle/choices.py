"""Number the solutions of a choice space, and turn contexts into bit vectors.

Solutions are in the order of their alternatives: those with the first choice's first alternative come first.
"""

from collections.abc import Callable, Iterator
from functools import reduce
from operator import and_, or_
from typing import NamedTuple

import numpy as np

from tbstore.candidates.lfg.collector import from_bits, to_bits
from tbstore.candidates.lfg.packed import TooLargeError
from tbstore.formats.xle.terms import Export, Term, show
from tbstore.records import Alternative

MOST_ANALYSES = 100_000


class _Step(NamedTuple):
    """A choice, or a definition, which is like a choice with one alternative."""

    names: list[str]
    condition: Term
    item: Term


class Space:
    def __init__(self, export: Export) -> None:
        self._export = export
        choices = [self._step(item, "choice") for item in export.choices]
        definitions = [self._step(item, "define") for item in export.equivalences if item[0] != "select"]
        self._steps: dict[str, _Step] = {}
        for step in choices + definitions:
            for name in step.names:
                if name in self._steps:
                    raise export.error(f"{name} is declared twice", step.item)
                self._steps[name] = step
        self._placed: set[str] = set()
        self.size, self._vectors = self._enumerate(list(self._in_order(choices)))
        self.every = (1 << self.size) - 1
        for step in self._in_order(definitions):
            self._vectors[step.names[0]] = self.vector(step.condition, step.item)
        self.alternatives = [
            Alternative(number, name, show(step.condition), self._vectors[name])
            for number, step in enumerate(choices, 1)
            for name in step.names
        ]

    def vector(self, context: Term, item: Term) -> int:
        """The solutions in which a context holds. `item` is the fact that has it."""
        return self._evaluate(context, self._vectors.__getitem__, self.every, item)

    def knows(self, context: Term) -> bool:
        return all(name in self._steps for name in _names(context))

    def _step(self, item: Term, kind: str) -> _Step:
        if item[0] == kind and len(item) == 3:
            names = item[1] if kind == "choice" else [item[1]]
            if isinstance(names, list) and names and all(isinstance(name, str) for name in names):
                return _Step(names, item[2], item)
        expected = "choice([A1,A2], context)" if kind == "choice" else "define(name, context) or select(name, 1)"
        raise self._export.error(f"expected {expected}, not {show(item)[:80]}", item)

    def _in_order(self, steps: list[_Step]) -> Iterator[_Step]:
        """These steps, each after those that it names. No step is given twice."""
        pending = [(step, False) for step in reversed(steps)]
        begun = set()
        while pending:
            step, ready = pending.pop()
            key = step.names[0]
            if ready:
                self._placed.add(key)
                yield step
            elif key not in self._placed:
                if key in begun:
                    raise self._export.error(f"{key} depends on itself", step.item)
                begun.add(key)
                pending.append((step, True))
                pending += [(self._steps[name], False) for name in _names(step.condition) if name in self._steps]

    def _enumerate(self, steps: list[_Step]) -> tuple[int, dict[str, int]]:
        """A column of `table` is a solution, with a bit for each name. A choice copies the columns that it splits."""
        numbers = {name: i for i, name in enumerate(name for step in steps for name in step.names)}
        table = np.zeros((len(numbers) // 8 + 1, 1), np.uint8)
        order = np.zeros(1, np.intp)  # the columns, in the order of the solutions

        def bits(name: str) -> np.ndarray:
            return np.asarray(table[numbers[name] // 8, : len(order)] & (1 << numbers[name] % 8))

        for names, condition, item in steps:
            size = len(order)
            holds = to_bits(self._evaluate(condition, lambda n: from_bits(bits(n)), (1 << size) - 1, item), size)
            split = np.flatnonzero(holds)
            larger = size + len(split) * (len(names) - 1)
            if larger > MOST_ANALYSES:
                raise TooLargeError(f"it has more than {MOST_ANALYSES:,} analyses")
            if larger > table.shape[1]:
                table = np.pad(table, ((0, 0), (0, min(2 * larger, MOST_ANALYSES) - table.shape[1])))
            columns = np.concatenate([split, np.arange(size, larger)]).reshape(len(names), len(split))
            if larger > size:
                table[:, size:larger] = np.tile(table[:, split], len(names) - 1)
                copies = np.where(holds[order], len(names), 1)
                order = np.repeat(order, copies)
                places = np.flatnonzero(holds[order]).reshape(len(split), len(names))
                order[places] = columns.T[np.searchsorted(split, order[places[:, 0]])]
            for name, chosen in zip(names, columns, strict=True):
                table[numbers[name] // 8, chosen] |= 1 << numbers[name] % 8
        return len(order), {name: from_bits(bits(name)[order]) for name in numbers}

    def _evaluate(self, context: Term, look_up: Callable[[str], int], every: int, item: Term) -> int:
        match context:
            case 1:
                return every
            case 0:
                return 0
            case str() if context in self._steps:
                return look_up(context)
            case tuple(("or" | "and" as operator, *parts)):
                vectors = [self._evaluate(part, look_up, every, item) for part in parts]
                return reduce(or_ if operator == "or" else and_, vectors)
            case tuple(("not", part)):
                return every ^ self._evaluate(part, look_up, every, item)
        raise self._export.error(f"the context {show(context)[:80]} is not declared", item)


def _names(context: Term) -> list[str]:
    if isinstance(context, tuple):
        return [name for part in context[1:] for name in _names(part)]
    return [context] if isinstance(context, str) else []
