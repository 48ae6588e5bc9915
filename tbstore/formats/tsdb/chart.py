"""The `edge` table: a parser's packed chart."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from tbstore.candidates.forest import ChartEdge
from tbstore.formats.tsdb.derivation import entry_and_type
from tbstore.formats.tsdb.tables import Row
from tbstore.formats.tsdb.tokens import Leaf, form_of

_TOKEN, _ENTRY, _ROOT = 0, 1, 4
_IN_A_TREE = 1  # a bit of e-status


class Chart(NamedTuple):
    edges: dict[int, ChartEdge]
    roots: list[int]
    leaves: list[Leaf]


def read_chart(rows: Sequence[Row], lexicon: Mapping[str, str]) -> Chart:
    tokens: dict[int, Leaf] = {}
    used: dict[int, Row] = {}
    idle = set()
    marks = []
    for row in rows:
        key, kind = row.required("e-id"), row.number("e-type")
        if kind == _TOKEN:
            structure = row.text("e-label")
            tokens[key] = Leaf(*_span(row), form_of(structure), [structure])
        elif not (row.number("e-status") or 0) & _IN_A_TREE:
            idle.add(key)
        elif kind == _ROOT:
            marks.append(row)
        elif used.setdefault(key, row) is not row:
            raise row.error(f"edge {key} is already on line {used[key].line}")

    edges = {key: _edge(row, tokens, idle, lexicon) for key, row in used.items()}
    for key, edge in edges.items():
        _check(edge, edges, used[key])
    packed = {alternate for edge in edges.values() for alternate in edge.alternates}
    roots: dict[int, None] = {}
    for row in marks:
        for key in _keys(row, "e-daughters"):
            if key not in edges and key not in idle:
                raise row.error(f"it marks edge {key} as a root, but the parse has no such edge")
            if key in edges and key not in packed:
                roots[key] = None
    leaves = {leaf[:2]: leaf for leaf in reversed(tokens.values())}
    return Chart(edges, list(roots), [leaves[span] for span in sorted(leaves)])


def _edge(row: Row, tokens: Mapping[int, Leaf], idle: set[int], lexicon: Mapping[str, str]) -> ChartEdge:
    label, daughters = row.text("e-label"), _keys(row, "e-daughters")
    alternates = [key for key in _keys(row, "e-alternates") if key not in idle]
    if row.number("e-type") != _ENTRY:
        if not daughters:
            raise row.error(f"the rule {label} has no daughters")
        return ChartEdge(label, *_span(row), daughters, alternates)
    word = " ".join(tokens[key].form for key in daughters if key in tokens)
    entry, lexical_type = entry_and_type(label, lexicon)
    return ChartEdge(entry, *_span(row), (), alternates, word, lexical_type)


def _check(edge: ChartEdge, edges: Mapping[int, ChartEdge], row: Row) -> None:
    """Counting takes spans on trust, so a chart that contradicts itself must not get in."""
    for key in (*edge.daughters, *edge.alternates):
        if key not in edges:
            raise row.error(f"it refers to edge {key}, but no tree of this parse has such an edge")
    if any(edges[key][1:3] != edge[1:3] for key in edge.alternates):
        raise row.error("an alternate of this edge has another span")
    daughters = [edges[key] for key in edge.daughters]
    if daughters and not (
        daughters[0].start == edge.start
        and daughters[-1].end == edge.end
        and all(left.end == right.start for left, right in pairwise(daughters))
    ):
        raise row.error(f"its daughters do not cover its span, {edge.start} to {edge.end}")


def _span(row: Row) -> tuple[int, int]:
    start, end = row.required("e-start"), row.required("e-end")
    if not 0 <= start < end < 1_000_000:
        raise row.error(f"{start} to {end} is no span")
    return start, end


def _keys(row: Row, column: str) -> list[int]:
    field = row.escaped(column)
    try:
        return list(map(int, field.strip("()").split()))
    except ValueError:
        raise row.error(f"{column} should be a list of edge ids, not {field!r}") from None
