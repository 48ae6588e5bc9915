"""One analysis's f-structure as nested JSON, in the shape that `tbstore.drawing.matrix` describes."""

import json
from collections import deque
from typing import Any

from tbstore.candidates.lfg.graph import Graph
from tbstore.candidates.lfg.packed import MEMBER, Semform, is_internal, is_syntax

# JSON is read and written by recursion. What lies deeper is listed on its own.
_DEEPEST = 40


def build_matrix(graph: Graph, predicates: dict[int, Semform], bit: int) -> str:
    """`predicates` has the structures with a PRED, in the order of the text."""
    return json.dumps(_Builder(graph, predicates, bit).build(), ensure_ascii=False, separators=(",", ":"))


class _Builder:
    def __init__(self, graph: Graph, predicates: dict[int, Semform], bit: int) -> None:
        self._graph, self._predicates, self._bit = graph, predicates, bit
        self._ranks = {structure: rank for rank, structure in enumerate(predicates)}
        self._ids: dict[int, int] = {}
        self._written: set[int] = set()

    def build(self) -> list[dict[str, Any]]:
        tops: list[dict[str, Any]] = []
        for top in (0, *self._predicates):
            if top in self._written:
                continue
            tops.append({})
            # Breadth first and internal attributes last, so that a shared structure is written where one looks for it.
            plain, internal = deque([(top, tops[-1], 0)]), deque[tuple[int, dict[str, Any], int]]()
            while plain or internal:
                structure, slot, depth = (plain or internal).popleft()
                if structure in self._written or depth > _DEEPEST:
                    slot["ref"] = self._id(structure)
                    if structure in self._written:
                        continue
                    tops.append(slot := {})
                    depth = 0
                for label, target, inner in self._fill(structure, slot):
                    (internal if is_internal(label) else plain).append((target, inner, depth + 1))
        return tops

    def _fill(self, structure: int, slot: dict[str, Any]) -> list[tuple[str, int, dict[str, Any]]]:
        """Write a structure's atoms, and return the empty slots for its parts."""
        self._written.add(structure)
        slot.update(id=self._id(structure), attributes={})
        parts = []
        for label, target in sorted(self._edges(structure), key=self._order):
            value: Any = next((self._show(v) for v, c in self._graph.values[target].items() if c & self._bit), None)
            if value is None:
                if not self._edges(target):
                    continue
                parts.append((label, target, value := dict[str, Any]()))
            if label == MEMBER:
                slot.setdefault("members", []).append(value)
            else:
                slot["attributes"][label] = value
        return parts

    def _edges(self, structure: int) -> list[tuple[str, int]]:
        return [edge for edge, c in self._graph.edges[structure].items() if c & self._bit and is_syntax(edge[0])]

    def _order(self, edge: tuple[str, int]) -> tuple[bool, bool, int]:
        label, target = edge
        return label != "PRED", is_internal(label), self._ranks.get(target, len(self._ranks)) if label == MEMBER else 0

    def _id(self, structure: int) -> int:
        return self._ids.setdefault(structure, len(self._ids) + 1)

    def _show(self, value: str | Semform) -> str:
        if isinstance(value, str) or not (value.thematic or value.non_thematic):
            return str(value)
        inside, outside = (", ".join(map(self._argument, part)) for part in (value.thematic, value.non_thematic))
        return f"'{value.name}<{inside}>{outside}'"

    def _argument(self, variable: int | None) -> str:
        if variable is None:
            return "NULL"
        [(structure, _)] = self._graph.resolve(variable, self._bit)
        semform = self._predicates.get(structure)
        return f"[{self._id(structure)}:{semform.name}]" if semform else f"[{self._id(structure)}]"
