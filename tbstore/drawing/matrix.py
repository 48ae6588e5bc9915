"""Draw an f-structure as an indented attribute-value matrix.

`Analysis.matrix` is a JSON list of structures. The first is the top one; the others are those that it does not contain,
or that lie too deep to nest.

    structure = {"id": 1, "attributes": {"NAME": value, ...}, "members": [value, ...]}   only a set has members
    value     = "atom" | "'semantic form<[2:argument]>'" | structure | {"ref": 1}

Each structure is written out once. Wherever else it occurs, in a cycle too, there is a `ref` to its id.
"""

import json
import re
from collections.abc import Iterator
from typing import Any

_Structure = dict[str, Any]


def draw_matrix(matrix: str) -> list[str]:
    """A structure shows its number if something refers to it.

    >>> we = {"id": 2, "attributes": {"PRED": "'we'", "NUM": "pl"}}
    >>> adjuncts = {"id": 3, "attributes": {}, "members": [{"id": 4, "attributes": {"PRED": "'now'"}}]}
    >>> top = {"id": 1, "attributes": {"PRED": "'eat<[2:we]>'", "SUBJ": we, "TOPIC": {"ref": 2}, "ADJUNCT": adjuncts}}
    >>> print(*draw_matrix(json.dumps([top])), sep="\\n")
    PRED     'eat<[2:we]>'
    SUBJ [2]
    │ PRED  'we'
    │ NUM   pl
    TOPIC    [2:we]
    ADJUNCT
    │ ∋
    │ │ PRED  'now'
    """
    tops: list[_Structure] = json.loads(matrix)
    names: dict[int, str] = {}
    cited: set[int] = set()
    pending: list[Any] = list(tops)
    while pending:
        value = pending.pop()
        if isinstance(value, str):
            cited.update(int(number) for number in re.findall(r"\[([0-9]{1,9})[:\]]", value))
        elif "ref" in value:
            cited.add(value["ref"])
        else:
            pending += [part for _, part in _parts(value)]
            if isinstance(pred := value["attributes"].get("PRED"), str):
                names[value["id"]] = ":" + (pred.strip("'").partition("<")[0] or pred)

    def draw(structure: _Structure, indent: str) -> Iterator[str]:
        parts = _parts(structure)
        width = max((len(label) for label, _ in parts), default=0)
        for label, part in parts:
            if isinstance(part, str):
                yield f"{indent}{label:{width}}  {part}"
            elif "ref" in part:
                yield f"{indent}{label:{width}}  [{part['ref']}{names.get(part['ref'], '')}]"
            else:
                yield indent + label + (f" [{part['id']}]" if part["id"] in cited else "")
                yield from draw(part, indent + "│ ")

    lines = []
    for i, top in enumerate(tops):
        if i or top["id"] in cited:
            lines += [f"[{top['id']}]", *draw(top, "│ ")]
        else:
            lines += draw(top, "")
    return lines


def _parts(structure: _Structure) -> list[tuple[str, Any]]:
    return [*structure["attributes"].items(), *(("∋", member) for member in structure.get("members", ()))]
