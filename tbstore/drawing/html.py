"""Draw an analysis for a web page: a tree or arcs in SVG, and an f-structure as nested tables.

All text is escaped. Whatever is marked has the class `mark`, and a node gives its tokens as `data-span`.
"""

import json
import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Iterator
from html import escape
from typing import Any, NamedTuple

from tbstore.drawing.trees import draw_semantics, draw_tree
from tbstore.records import Analysis, Details

Mark = tuple[str, int | str]  # a node, word, arc or predicate by number, or a fact of a matrix

_EM = 13  # pixels, as in the style sheet
_LINE = 1.25


class _Line(NamedTuple):
    text: str
    classes: str
    span: str
    title: str | None = None


def draw(analysis: Analysis, marks: Collection[Mark] = ()) -> str:
    is_flat = analysis.dependencies and not analysis.predicates and all(node.parent is None for node in analysis.nodes)
    try:
        parts = [_arcs(analysis, marks) if is_flat else _tree(analysis, marks)] if analysis.nodes else []
    except RecursionError:  # svgling recurses
        parts = ["<pre>" + escape("\n".join(draw_tree(analysis.nodes))) + "</pre>"]
    if analysis.matrix:
        parts += [f'<div class="matrix">{_matrix(top, "", marks)}</div>' for top in json.loads(analysis.matrix)]
    if lines := draw_semantics(analysis):
        shown = "".join(
            f'<div class="{_marked(marks, ("predicate", i))}">{escape(line)}</div>' for i, line in enumerate(lines)
        )
        state = " open" if any(kind == "predicate" for kind, _ in marks) else ""
        parts.append(f'<details class="semantics"{state}><summary>Semantics</summary>{shown}</details>')
    return "".join(parts)


def _width(text: str, narrow: float = 0.56) -> float:
    """In ems, roughly.

    >>> _width("猫が", 0.5), _width("cats", 0.5)
    (2.2, 2.0)
    """
    return sum(1.1 if unicodedata.east_asian_width(c) in "WF" else 0.72 if c.isupper() else narrow for c in text)


def _marked(marks: Collection[Mark], *wanted: Mark) -> str:
    return "mark" if any(mark in marks for mark in wanted) else ""


def _text(line: _Line, x: float, y: float) -> str:
    """`y` is the top of the line. A box behind the text takes the colour of marks."""
    width = _width(line.text) + 0.5
    title = f"<title>{escape(line.title)}</title>" if line.title else ""
    return (
        f'<g class="{line.classes}" data-span="{line.span}">{title}<rect x="{(x - width / 2) * _EM:.0f}"'
        f' y="{y * _EM:.0f}" width="{width * _EM:.0f}" height="{_LINE * _EM:.0f}" rx="3"/>'
        f'<text x="{x * _EM:.0f}" y="{(y + 0.95) * _EM:.0f}">{escape(line.text)}</text></g>'
    )


def _svg(width: float, height: float, parts: list[str]) -> str:
    w, h = round(width * _EM), round(height * _EM)
    return f'<svg class="tree" role="img" width="{w}" height="{h}" viewBox="0 0 {w} {h}">{"".join(parts)}</svg>'


def _tree(analysis: Analysis, marks: Collection[Mark]) -> str:
    """svgling places the boxes. Each holds a whole unary chain, which keeps derivations low."""
    from svgling.core import NodePos, TreeLayout, TreeOptions, VertAlign

    nodes = analysis.nodes
    daughters: defaultdict[int | None, list[int]] = defaultdict(list)
    for number, node in enumerate(nodes):
        daughters[node.parent].append(number)
    options = TreeOptions(distance_to_daughter=1.6, vert_align=VertAlign.TOP)

    def box(lines: list[_Line]) -> Any:
        width = max((_width(line.text) for line in lines), default=0) + 1
        return NodePos(lines, width=width, height=len(lines) * _LINE, options=options)

    def subtree(number: int) -> list[Any]:
        lines = []
        while True:
            node, details = nodes[number], nodes[number].details or Details()
            span, label = f"{node.start} {node.end}", ":".join(filter(None, (details.relation, node.label)))
            label += "" if details.antecedent is None else f" = {nodes[details.antecedent].word or '…'}"
            lines.append(_Line(label, _marked(marks, ("node", number)), span, node.type or details.features))
            if node.word is not None:
                lines.append(_Line(node.word, "word " + _marked(marks, ("word", number)), span))
            if len(daughters[number]) != 1:
                return [box(lines), *map(subtree, daughters[number])]
            number = daughters[number][0]

    tops = [subtree(top) for top in daughters[None]]
    layout = TreeLayout(tops[0] if len(tops) == 1 else [box([]), *tops], options)
    parts: list[str] = []

    def place(tree: list[Any], left: float, width: float, y: float) -> tuple[float, float]:
        """Returns the middle of its top box, and its lowest point. A mother stands midway over her daughters."""
        top, *below = tree
        foot = y + len(top.svg) * _LINE
        drop = foot + options.distance_to_daughter
        placed = [place(each, left + width * each[0].x / 100, width * each[0].width / 100, drop) for each in below]
        x = (placed[0][0] + placed[-1][0]) / 2 if placed else left + width / 2
        x = min(max(x, left + top.orig_width / 2), left + width - top.orig_width / 2)
        for to, _ in placed:
            parts.append(f'<path d="M{x * _EM:.0f} {foot * _EM:.0f}L{to * _EM:.0f} {drop * _EM:.0f}"/>')
        parts.extend(_text(line, x, y + i * _LINE) for i, line in enumerate(top.svg))
        return x, max([foot, *(lowest for _, lowest in placed)])

    _, height = place(layout.layout, 0, layout.em_width(), 0.2)
    return _svg(layout.em_width(), height + 0.4, parts)


def _arcs(analysis: Analysis, marks: Collection[Mark]) -> str:
    nodes = analysis.nodes
    arcs = [(arc.head, arc.dependent, arc.relation) for arc in analysis.dependencies if arc.dependent is not None]
    relations = {dependent: relation for _, dependent, relation in arcs}
    middles, right = [], 0.0
    for number, node in enumerate(nodes):
        width = max(_width(node.word or ""), _width(node.label), _width(relations.get(number, ""))) + 1.2
        middles.append(right + width / 2)
        right += width
    # Shorter arcs lie lower. `heights` has the highest so far over the gap after each word.
    heights, levels = [0] * len(nodes), {}
    for head, dependent in sorted(
        ((h, d) for h, d, _ in arcs if h is not None), key=lambda ends: abs(ends[0] - ends[1])
    ):
        low, high = sorted((head, dependent))
        levels[head, dependent] = level = 1 + max(heights[low:high], default=0)
        heights[low:high] = [level] * (high - low)
    highest = max(heights) + 1
    base = highest * 1.7 + 1
    lines, labels = [], []
    for start, end, relation in arcs:
        x, y = middles[end], base - 1.7 * (highest if start is None else levels[start, end])
        source = x if start is None else middles[start] + (0.4 if start < end else -0.4)
        rise = f"M{x * _EM:.0f} {y * _EM:.0f}" if start is None else f"M{source * _EM:.0f} {base * _EM:.0f}"
        path = f"{rise}V{y * _EM:.0f}H{x * _EM:.0f}V{base * _EM:.0f}m-3 -6l3 6l3 -6"
        marked = _marked(marks, ("arc", end))
        lines.append(f'<path class="{marked}" d="{path}"/>')
        line = _Line(relation, f"relation {marked}", f"{nodes[end].start} {nodes[end].end}")
        labels.append(_text(line, (x + source) / 2, y - _LINE / 2))
    for number, (node, x) in enumerate(zip(nodes, middles, strict=True)):
        span = f"{node.start} {node.end}"
        word = _Line(node.word or "", "word " + _marked(marks, ("word", number)), span)
        tag = _Line(node.label, _marked(marks, ("node", number)), span, (node.details or Details()).features)
        labels += [_text(word, x, base + 0.2), _text(tag, x, base + 0.2 + _LINE)]
    return _svg(right, base + 2 * _LINE + 0.6, lines + labels)


def _entries(structure: dict[str, Any]) -> list[tuple[str, Any]]:
    return [*structure["attributes"].items(), *(("∋", member) for member in structure.get("members", ()))]


def _fact(path: str, value: str) -> str:
    """Without the numbers of structures, which differ from one analysis to the next."""
    return path + " " + re.sub(r"\[[0-9]+", "[", value)


def matrix_facts(matrix: str) -> Iterator[str]:
    """Each atom of an f-structure, with the path to it."""
    pending = [("", top) for top in json.loads(matrix)]
    while pending:
        path, value = pending.pop()
        if isinstance(value, str):
            yield _fact(path, value)
        elif "ref" not in value:
            pending += [(f"{path} {name}", part) for name, part in _entries(value)]


def _matrix(value: Any, path: str, marks: Collection[Mark]) -> str:
    if isinstance(value, str):
        return f'<span class="{_marked(marks, ("fact", _fact(path, value)))}">{escape(value)}</span>'
    if "ref" in value:
        return f'<span class="index">{value["ref"]:d}</span>'
    rows = "".join(
        f"<tr><th>{escape(name)}</th><td>{_matrix(part, f'{path} {name}', marks)}</td></tr>"
        for name, part in _entries(value)
    )
    return f'<div class="structure"><table>{rows}</table><span class="index">{value["id"]:d}</span></div>'
