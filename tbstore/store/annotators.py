"""The names under which work is shown. See the macro _annotator."""

from tbstore.errors import UsageError

RULING = " (ruling)"


def check_author(name: str) -> None:
    """Refuse a name under which new work would look like a ruling."""
    if name.endswith(RULING):
        raise UsageError(f"a name cannot end in {RULING.strip()!r}, which marks rulings; 'adjudicate' makes one")


def written_by(annotator: str, is_ruling: bool) -> dict[str, object]:
    """The log's columns for work that is shown under this name.

    >>> written_by("c (ruling)", True), written_by("c (ruling)", False)
    ({'author': 'c', 'is_ruling': True}, {'author': 'c (ruling)', 'is_ruling': False})
    """
    return {"author": annotator.removesuffix(RULING) if is_ruling else annotator, "is_ruling": is_ruling}
