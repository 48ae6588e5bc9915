"""Lay rows out as a table for people. rich's own tables are too slow for large query results."""

import shutil
import sys
from collections.abc import Callable, Iterator, Sequence
from itertools import zip_longest
from typing import Any

from rich.cells import cell_len, chop_cells

_GAP = "  "
_NARROWEST = 20  # a column of text is never wrapped to less than this


def draw_table(
    columns: Sequence[str], rows: Sequence[Sequence[Any]], as_text: Callable[[Any], str], guard: Callable[[str], str]
) -> Iterator[str]:
    """Numbers stand to the right. In a terminal, text is wrapped to fit; nothing is ever cut off."""
    numeric = [
        any(type(row[i]) in (int, float) for row in rows) and not any(isinstance(row[i], str) for row in rows)
        for i in range(len(columns))
    ]
    cells = [[guard(name).split("\n") for name in columns]]
    cells += [
        [guard(_number(v, name) or as_text(v)).split("\n") for name, v in zip(columns, row, strict=True)]
        for row in rows
    ]
    widths = [max(cell_len(line) for row in cells for line in row[i]) for i in range(len(columns))]
    if sys.stdout.isatty():
        widths = _fitted(widths, numeric, shutil.get_terminal_size().columns)
    for n, row in enumerate(cells):
        wrapped = [
            [part for line in cell for part in _wrap(line, width)] for cell, width in zip(row, widths, strict=True)
        ]
        for parts in zip_longest(*wrapped, fillvalue=""):
            yield _GAP.join(map(_pad, parts, widths, numeric)).rstrip()
        if n == 0:
            yield _GAP.join("─" * width for width in widths)


def _number(value: Any, column: str) -> str | None:
    """Counts get thousands separators; ids, which people type, do not."""
    if type(value) is int and (column.startswith(("n_", "count", "sum")) or column == "n"):
        return f"{value:,}"
    return (
        (f"{value:.3f}" if value == 0 or 0.01 <= abs(value) < 1e15 else f"{value:.3g}")
        if type(value) is float
        else None
    )


def _fitted(widths: list[int], numeric: list[bool], available: int) -> list[int]:
    spare = available - len(_GAP) * (len(widths) - 1)
    for limit in range(min(max(widths), available), _NARROWEST - 1, -1):
        fitted = [width if is_number else min(width, limit) for width, is_number in zip(widths, numeric, strict=True)]
        if sum(fitted) <= spare or limit == _NARROWEST:
            return fitted
    return widths


def _wrap(line: str, width: int) -> list[str]:
    if cell_len(line) <= width:
        return [line]
    parts = [""]
    for word in line.split(" "):
        if cell_len(joined := f"{parts[-1]} {word}" if parts[-1] else word) <= width:
            parts[-1] = joined
        else:
            parts[-1:] = [*filter(None, parts[-1:]), *(chop_cells(word, width) or [""])]
    return parts


def _pad(text: str, width: int, to_the_right: bool) -> str:
    padding = " " * (width - cell_len(text))
    return padding + text if to_the_right else text + padding
