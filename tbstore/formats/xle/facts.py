"""Sort the contexted facts of an export into a packed c- and f-structure."""

from collections import Counter

from tbstore.candidates.lfg.packed import MEMBER, SCOPES, SUBSUMES, Packed, Semform, Surface, Value
from tbstore.formats.xle.choices import Space
from tbstore.formats.xle.terms import Export, Term, show
from tbstore.formats.xle.tokens import offset_reader

_KNOWN = {"eq", "in_set", "subsume", "scopes", "subtree", "terminal", "phi", "cproj", "semform_data", "fspan"}


class _MalformedError(Exception):
    pass


def read_facts(export: Export, space: Space, warnings: list[str]) -> Packed:
    packed = Packed(space.every)
    surfaces = []
    for item in export.c_structure:
        match item:
            case ("cf", _, ("surfaceform", _, str(form), int(start), _)):
                surfaces.append((form, start))
    facts = _Facts(packed, export.text, surfaces)
    unknown: Counter[str] = Counter()
    for item in export.constraints + export.c_structure:
        if item[0] != "cf" or len(item) != 3 or not isinstance(item[2], tuple):
            raise export.error(f"expected cf(context, fact), not {show(item)[:80]}", item)
        context, fact = space.vector(item[1], item), item[2]
        if fact[0] not in _KNOWN and fact[0] != "surfaceform":
            unknown[fact[0]] += 1
        elif context:
            try:
                facts.add(fact, context)
            except _MalformedError:
                raise export.error(f"the fact {show(fact)[:80]} has the wrong arguments", item) from None
    warnings += [f"{name}(...) is an unknown kind of fact; {n} kept only in the source" for name, n in unknown.items()]
    return packed


class _Facts:
    def __init__(self, packed: Packed, text: str, surfaces: list[tuple[str, int]]) -> None:
        self._packed = packed
        self._offset = offset_reader(text, surfaces)

    def add(self, fact: Term, context: int) -> None:
        packed = self._packed
        match fact:
            case ("eq", ("attr" | "proj" as kind, ("var", int(source)), str(name) | int(name)), value):
                label = f"{name}::" if kind == "proj" and not str(name).endswith("::") else str(name)
                packed.edges[source, label, _value(value)] |= context
            case ("eq", ("var", int(source)), value) | ("eq", value, ("var", int(source))):
                packed.equalities[source, _value(value)] |= context
            case ("phi", int(node), ("var", int(variable))):
                packed.phi[node, variable] |= context
            case ("subtree", int(node), str(label), "-" | int() as left, int(right)):
                packed.subtrees[node, label, None if left == "-" else left, right] |= context
            case ("terminal", int(node), str(text) | int(text), list(ids)) if all(isinstance(i, int) for i in ids):
                packed.terminals[node, str(text), tuple(ids)] |= context
            case ("in_set", member, ("var", int(source))):
                packed.edges[source, MEMBER, _value(member)] |= context
            case ("subsume" | "scopes" as kind, one, other):
                # Only a structure can have edges. That an atom subsumes something says nothing that a path does not.
                if isinstance(first := _value(one), int):
                    packed.edges[first, SUBSUMES if kind == "subsume" else SCOPES, _value(other)] |= context
            case ("cproj", int(node), ("var", int(variable))):
                packed.cproj[node, variable] |= context
            case ("semform_data", int(semform), int(node), int(start), _):
                packed.origins[semform, node, self._offset(start)] |= context
            case ("fspan", ("var", int(variable)), int(start), _):
                packed.starts[variable, self._offset(start)] |= context
            case ("surfaceform", int(token), str(form) | int(form), int(start), int(end)):
                packed.surfaces[Surface(token, str(form), self._offset(start), self._offset(end))] |= context
            case _:
                raise _MalformedError


def _value(term: Term) -> Value:
    match term:
        case str() | int():
            return str(term)
        case ("var", int(variable)):
            return variable
        case ("semform", str(name) | int(name), int(number), list(thematic), list(non_thematic)):
            return Semform(str(name), number, _arguments(thematic), _arguments(non_thematic))
    raise _MalformedError


def _arguments(terms: list[Term]) -> tuple[int | None, ...]:
    return tuple(value if isinstance(value := _value(term), int) else None for term in terms)
