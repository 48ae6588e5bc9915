"""Plot SEPA's measures and those of its baselines over the threshold."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from tbstore.drawing import plots
from tbstore.files import Target

# Colours and dashes that stay apart for the colour-blind, and in print.
_STYLES = {
    "sepa": ("SEPA", "#0072b2", "-"),
    "confidence": ("parser confidence", "#009e73", "-."),
    "shortest": ("shortest", "#d55e00", "--"),
    "max-recall": ("maximum recall", "#999999", "-"),
    "random": ("random", "#000000", ":"),
}


def plot_measures(rows: Sequence[Mapping[str, Any]], k: float, title: str, file: Target) -> None:
    """`rows` are those of the macro `evaluate_grades`."""
    panels = {
        "average_f": "average F",
        "n_selected": "sentences selected",
        "filter_precision": f"filter precision, k = {k:g}",
        "filter_f": f"filter F, k = {k:g}",
    }
    figure = plots.new_figure(9, 6.5)
    figure.suptitle(plots.literal(title))
    for place, (column, label) in enumerate(panels.items(), 1):
        axes = figure.add_subplot(2, 2, place, xlabel="threshold", ylabel=label)
        axes.grid(alpha=0.25)
        for method, (name, colour, dashes) in _STYLES.items():
            own = [row for row in rows if row["method"] == method]
            if own and (column != "n_selected" or method == "sepa"):
                values = [math.nan if row[column] is None else row[column] for row in own]
                axes.plot([row["threshold"] for row in own], values, color=colour, linestyle=dashes, label=name)
    figure.axes[1].set_ylim(bottom=0)
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=5, frameon=False)
    plots.save(figure, file)
