"""The plots of the agreement report, as SVG. Rows are those of `agreement`, each with the name of its `pair`."""

import math
import warnings
from collections.abc import Mapping, Sequence
from typing import Any

from tbstore.drawing.plots import as_svg, literal, new_figure

Rows = Sequence[Mapping[str, Any]]

NAMES = {
    "n_parse_agree": "parses agree",
    "n_parse_disagree": "parses differ",
    "n_reject_agree": "both reject",
    "n_reject_disagree": "one rejects",
    "kappa": "kappa",
    "exact_match": "exact match",
    "labelled_f": "F, ambiguous",
    "labelled_f_all": "F, all",
    "semantic_f": "F, semantics",
}
_COLOURS = {
    "n_parse_agree": "#2166ac",
    "n_reject_agree": "#92c5de",
    "n_reject_disagree": "#fdb863",
    "n_parse_disagree": "#d6604d",
}
_WIDTH = 10
_MOST_PARTS = 40


def outcomes(pairs: Rows) -> str:
    figure = new_figure(_WIDTH, 1.1 + 0.3 * len(pairs))
    axes = figure.subplots()
    left = [0.0] * len(pairs)
    for name, colour in _COLOURS.items():
        shares = [100 * row[name] / row["n_sentences"] for row in pairs]
        axes.barh(range(len(pairs)), shares, left=left, color=colour, label=NAMES[name])
        left = [a + b for a, b in zip(left, shares, strict=True)]
    axes.set(xlim=(0, 100), xlabel="% of sentences")
    _name_rows(axes, [row["pair"] for row in pairs])
    figure.legend(loc="outside upper center", ncols=4, frameon=False)
    return _finished(figure)


def intervals(pairs: Rows, measures: Sequence[str]) -> str:
    figure = new_figure(_WIDTH, 0.9 + 0.3 * len(pairs))
    panels = figure.subplots(1, len(measures), sharey=True, squeeze=False)[0]
    for axes, name in zip(panels, measures, strict=True):
        for y, row in enumerate(pairs):
            axes.plot([_number(row.get(f"{name}_{end}")) for end in ("low", "high")], [y, y], color=f"C{y % 10}")
            axes.plot(_number(row[name]), y, "o", color=f"C{y % 10}")
        axes.set_title(NAMES[name], fontsize=10)
        axes.grid(axis="x", color="#eee")
    _name_rows(panels[0], [row["pair"] for row in pairs])
    return _finished(figure)


def parts(rows: Rows, aspect: str, pairs: Sequence[str]) -> str:
    """Corpora have no order, so their points are not joined."""
    names = list(dict.fromkeys(row["part"] for row in rows))
    sizes = {name: max(row["n_sentences"] for row in rows if row["part"] == name) for name in names}
    is_crowded = len(names) > 6 or max(map(len, names)) > 9
    gap = " " if is_crowded else "\n"
    figure = new_figure(_WIDTH, 4.2 if is_crowded else 3.2)
    for axes, name in zip(figure.subplots(1, 2), ("exact_match", "labelled_f_all"), strict=True):
        for i, pair in enumerate(pairs):
            values = {row["part"]: row[name] for row in rows if row["pair"] == pair}
            style = "o" if aspect == "corpus" else "o-"
            axes.plot([_number(values.get(part)) for part in names], style, color=f"C{i % 10}", markersize=4, alpha=0.8)
        ticks = range(0, len(names), math.ceil(len(names) / _MOST_PARTS))
        slant = {"rotation": 60, "ha": "right", "rotation_mode": "anchor", "fontsize": 8} if is_crowded else {}
        axes.set_xticks(ticks, [f"{_label(names[i])}{gap}({sizes[names[i]]:,})" for i in ticks], **slant)
        axes.set_xlabel(f"{aspect} (sentences)")
        axes.set_title(NAMES[name], fontsize=10)
        axes.grid(axis="y", color="#eee")
    if len(pairs) <= 10:  # beyond that the colours repeat
        figure.legend(axes.lines, list(map(_label, pairs)), loc="outside upper center", ncols=5, frameon=False)
    return _finished(figure)


def _name_rows(axes: Any, names: Sequence[str]) -> None:
    axes.set_yticks(range(len(names)), list(map(_label, names)))
    axes.set_ylim(len(names) - 0.5, -0.5)


def _label(text: str) -> str:
    return literal(text if len(text) <= 32 else f"{text[:15]}…{text[-15:]}")


def _number(value: float | None) -> float:
    return math.nan if value is None else value


def _finished(figure: Any) -> str:
    for axes in figure.axes:
        axes.spines[["top", "right"]].set_visible(False)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # the browser's fonts draw the text
        return as_svg(figure)
