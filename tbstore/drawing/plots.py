"""What all plots share: matplotlib, which is an extra, used without a display or any global state."""

from __future__ import annotations

import io
import re
from pathlib import Path
from typing import TYPE_CHECKING

from tbstore.errors import Error, UsageError
from tbstore.files import Target

if TYPE_CHECKING:
    from matplotlib.figure import Figure

SUFFIXES = (".svg", ".png", ".pdf")
_CREATOR = "tbstore, with Matplotlib"
# Without a date and random ids, the same plot is the same file.
_METADATA: dict[str, dict[str, str | None]] = {
    "svg": {"Creator": _CREATOR, "Date": None, "Format": None, "Type": None},
    "png": {"Software": _CREATOR},
    "pdf": {"Creator": _CREATOR, "CreationDate": None},
}
# Release 1 did not sign its two plots. They are known by their sizes: in points, or in a PNG's header, in pixels.
_UNSIGNED = re.compile(
    rb'(viewBox="|MediaBox \[ )0 0 (460\.8 273\.6|648 468)[" ]|IHDR(\0\0\x03\x40\0\0\x01\xee|\0\0\x04\x92\0\0\x03\x4d)'
)


def new_figure(width: float, height: float) -> Figure:
    """An empty figure, sized in inches."""
    _need_matplotlib()
    from matplotlib.figure import Figure

    return Figure(figsize=(width, height), layout="constrained")


def literal(text: str) -> str:
    """Users' text as a label. matplotlib would read what stands between dollar signs as a formula."""
    return text.replace("$", r"\$")


def as_svg(figure: Figure) -> str:
    """An `svg` element, to stand in an HTML page."""
    svg = _render(figure, "svg", _METADATA["svg"] | {"Creator": None}).decode()
    return svg[svg.index("<svg") :]


def plot_file(path: Path, store: Path, force: bool) -> Target:
    """Check that a plot can be drawn and written there."""
    if path.suffix.lower() not in SUFFIXES:
        raise UsageError(f"cannot write a plot to {path}: its name should end in {', '.join(SUFFIXES)}")
    _need_matplotlib()
    return Target(path, store, force, _is_our_plot)


def save(figure: Figure, file: Target) -> None:
    """In the format that the file's ending names."""
    format = file.path.suffix.lower()[1:]
    file.write_bytes(_render(figure, format, _METADATA[format]))


def _is_our_plot(data: bytes) -> bool:
    return _CREATOR.encode() in data or (b"matplotlib" in data and bool(_UNSIGNED.search(data)))


def _need_matplotlib() -> None:
    try:
        import matplotlib.figure  # noqa: F401
    except ImportError:
        raise Error("plots need matplotlib; install it with: pip install 'tbstore[plots]'") from None


def _render(figure: Figure, format: str, metadata: dict[str, str | None]) -> bytes:
    from matplotlib import rc_context

    out = io.BytesIO()
    with rc_context({"svg.hashsalt": "tbstore", "svg.fonttype": "none"}):
        figure.savefig(out, format=format, dpi=130, metadata=metadata)
    return out.getvalue()
