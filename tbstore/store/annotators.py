"""The names under which work is shown. See the macro _annotator."""

from tbstore.errors import UsageError

_RULING = " (ruling)"


def check_author(name: str) -> None:
    """Refuse a name under which new work would look like a ruling."""
    if name.endswith(_RULING):
        raise UsageError(f"a name cannot end in {_RULING.strip()!r}, which marks rulings; 'adjudicate' makes one")


def written_by(annotator: str, is_ruling: bool | None = None) -> dict[str, object]:
    """The log's columns for work that is shown under this name. Only old files leave `is_ruling` to the name.

    >>> written_by("c (ruling)", True), written_by("c (ruling)", False)
    ({'author': 'c', 'is_ruling': True}, {'author': 'c (ruling)', 'is_ruling': False})
    """
    is_ruling = annotator.endswith(_RULING) if is_ruling is None else is_ruling
    return {"author": annotator.removesuffix(_RULING) if is_ruling else annotator, "is_ruling": is_ruling}
