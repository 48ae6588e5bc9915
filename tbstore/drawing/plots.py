"""What all plots share: matplotlib, which is an extra, used without a display or any global state."""

from __future__ import annotations

import io
from pathlib import Path
from typing import TYPE_CHECKING

from tbstore.errors import Error, UsageError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

SUFFIXES = (".svg", ".png", ".pdf")


def new_figure(width: float, height: float) -> Figure:
    """An empty figure, sized in inches."""
    try:
        from matplotlib.figure import Figure
    except ImportError:
        raise Error("plots need matplotlib; install it with: pip install 'tbstore[plots]'") from None
    return Figure(figsize=(width, height), layout="constrained")


def literal(text: str) -> str:
    """Users' text as a label. matplotlib would read what stands between dollar signs as a formula."""
    return text.replace("$", r"\$")


def as_svg(figure: Figure) -> str:
    """An `svg` element, to stand in an HTML page."""
    svg = _render(figure, "svg").decode()
    return svg[svg.index("<svg") :]


def save(figure: Figure, path: Path) -> None:
    """In the format that the file's ending names."""
    if path.suffix.lower() not in SUFFIXES:
        raise UsageError(f"cannot write a plot to {path}: its name should end in {', '.join(SUFFIXES)}")
    try:
        path.write_bytes(_render(figure, path.suffix.lower()[1:]))
    except OSError as error:
        raise Error(f"cannot write a plot to {path}: {error.strerror}") from None


def _render(figure: Figure, format: str) -> bytes:
    from matplotlib import rc_context

    out = io.BytesIO()
    # Without a date and random ids, the same plot is the same file.
    metadata = {"svg": dict.fromkeys(("Date", "Creator", "Format", "Type")), "pdf": {"CreationDate": None}}.get(format)
    with rc_context({"svg.hashsalt": "tbstore", "svg.fonttype": "none"}):
        figure.savefig(out, format=format, dpi=130, metadata=metadata)
    return out.getvalue()
