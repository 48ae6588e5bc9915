"""SimpleMRS, read as predicates and the arcs between them. PyDelphin's reader is the oracle in the tests."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from tbstore.formats.offsets import Vertices
from tbstore.records import Dependency, Predicate, Token, make

_STRING = r'"(?>[^"\\]|\\.)*+"'
_RELS = re.compile(r"\b(?:RELS|LISZT):\s*<\s*", re.IGNORECASE)
# ASCII, because predicates made for unknown words can hold other blanks.
_PREDICATION = re.compile(
    rf"""\[\s*({_STRING}|\S+?)\s*(?:<(-?\d{{1,9}}):(-?\d{{1,9}})>|<[\d\s#@]*>)?\s*(?:{_STRING}\s*)?(?i:LBL|HANDEL):\s*(\w+)\s*
         (?:\[[^\]]*\])?((?>[^\[\]"]++|\[[^\[\]]*+\]|{_STRING})*+)\]\s*
       | (.+)""",
    re.VERBOSE | re.ASCII | re.DOTALL,
)
_ARGUMENT = re.compile(rf"([^\s:]+):\s*({_STRING}|[^\s\[]+)\s*(?:\[([^\]]*)\])?", re.ASCII)
_CONSTRAINT = re.compile(r"(\w+)\s+(?:\[[^\]]*\]\s*)?(?:qeq|lheq|outscopes)\s+(\w+)", re.IGNORECASE)


class MrsError(Exception):
    """The text is no MRS; the message says why."""


class _Predication(NamedTuple):
    name: str
    link: tuple[int, int] | None
    label: str
    variable: str | None
    constant: str | None
    arguments: list[tuple[str, str]]
    quantifier: bool


@lru_cache(maxsize=1 << 16)
def predicate_name(text: str) -> str:
    """Quotes, case and the suffix `_rel` do not tell predicates apart."""
    return text.strip('"').removeprefix("'").lower().removesuffix("_rel")


def read_mrs(text: str, tokens: Sequence[Token], has_offsets: bool) -> tuple[list[Predicate], list[Dependency]]:
    """`has_offsets` says that the parser knew character offsets. If it did not, its links may count tokens."""
    start = _RELS.search(text)
    if not start:
        raise MrsError("it has no RELS list")
    *parts, (*_, tail) = _PREDICATION.findall(text, start.end()) or [("",)]
    if not tail.startswith(">") or not tail.rstrip().endswith("]"):
        raise MrsError(f"expected a predication or the end of RELS, but found {tail[:40]!r}")

    properties = {name: listed for _, name, listed in _ARGUMENT.findall(text, 0, start.start()) if listed}
    predications = []
    for name, first, last, label, body, _ in parts:
        variable = constant = None
        quantifier = False
        arguments = []
        for role, value, listed in _ARGUMENT.findall(body):
            if listed:
                properties[value] = listed
            if role == "ARG0":
                variable = value
            elif value[0] == '"' or role == "CARG":
                constant = value[1:-1].replace('\\"', '"').replace("\\\\", "\\") if value[0] == '"' else value
            else:
                quantifier |= role == "RSTR"
                arguments.append((role, value))
        link = (int(first), int(last)) if first and first[0] != "-" else None
        predications.append(
            make(_Predication, (predicate_name(name), link, label, variable, constant, arguments, quantifier))
        )

    places = _places_of([p.link for p in predications], tokens, has_offsets)
    predicates = [
        make(Predicate, (name, *place, constant, None if quantifier else features_in(properties.get(variable))))
        for (name, _, _, variable, constant, _, quantifier), place in zip(predications, places, strict=True)
    ]
    return predicates, _arcs(predications, _CONSTRAINT.findall(tail))


_Place = tuple[int, int, int, int] | tuple[None, None, None, None]


def _places_of(links: list[tuple[int, int] | None], tokens: Sequence[Token], has_offsets: bool) -> list[_Place]:
    known = {link for link in links if link}
    starts = {} if has_offsets else {token.start: token.char_start for token in tokens}
    ends = {} if has_offsets else {token.end: token.char_end for token in tokens}
    places: dict[tuple[int, int] | None, _Place]
    # Links that count characters would run past the last vertex, unless the two counts are the same.
    if all(a in starts and b in ends for a, b in known):
        places = {(a, b): (a, b, starts[a], ends[b]) for a, b in known}
    else:
        vertices = Vertices(tokens)
        places = {link: (*vertices.span(*link), *link) for link in known}
    places[None] = (None, None, None, None)
    return [places[link] for link in links]


@lru_cache(maxsize=4096)
def features_in(listed: str | None) -> str | None:
    return "|".join(f"{name}={value}" for name, value in re.findall(r"(\S+):\s*(\S+)", listed or "")) or None


def _arcs(predications: list[_Predication], constraints: list[tuple[str, str]]) -> list[Dependency]:
    """An argument points at the predication whose own variable it is; a handle, at the head of its scope."""
    owners: dict[str | None, int] = {}
    scopes: dict[str, list[int]] = {}
    for i, predication in enumerate(predications):
        if not predication.quantifier:
            owners.setdefault(predication.variable, i)
        scopes.setdefault(predication.label, []).append(i)
    for label, members in scopes.items():
        owners[label] = members[0] if len(members) == 1 else _head(members, predications)
    for hole, label in constraints:
        if label in scopes:
            owners.setdefault(hole, owners[label])
    return [
        make(Dependency, (i, role, owners.get(p.variable if role == "RSTR" and p.variable in owners else value), value))
        for i, p in enumerate(predications)
        for role, value in p.arguments
    ]


def _head(members: list[int], predications: list[_Predication]) -> int:
    """Of predications that share a label, the first that modifies none of the others."""
    variables = {predications[i].variable for i in members}
    for i in members:
        own = predications[i]
        if not own.quantifier and not any(v in variables and v != own.variable for _, v in own.arguments):
            return i
    return members[0]
