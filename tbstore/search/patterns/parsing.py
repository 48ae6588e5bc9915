"""Read a pattern, or say where and why it cannot be read.

>>> (node,) = parse("@NP < DT|JJ=first")
>>> node.label.basic, node.relations.operator, node.relations.target.name
(True, '<', 'first')
"""

import os
import re
from contextlib import suppress
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from lark import Lark, Token, Transformer, UnexpectedInput, v_args
from lark.exceptions import VisitError

from tbstore.search.patterns.syntax import (
    All,
    Capture,
    Either,
    Link,
    Maybe,
    Node,
    Not,
    PatternError,
    Relation,
    Test,
    Value,
    nodes_in,
)
from tbstore.store.template import cache_folder

Choices = tuple[Node, ...]

_DEEPEST = 20
_MOST_NODES = 100
_LONGEST = 100_000
_WRITTEN = (
    r"""(?P<case>i@)?(?:"(?P<text>(?:[^"\\]|\\.)*)"|'(?P<plain>[^'\s]+)'|/(?P<regex>(?:[^/\\]|\\.)*)/(?P<i>i)?)"""
)
_VALUE = re.compile(rf"@?(?:{_WRITTEN}|(?P<bare>[^\s|]+))")
_ARROW = re.compile(r"<?-(.*?)(?:=([^\W\d]\w*))?->?")

# Each spelling of an operator that looks down or forward. The others are these, backwards.
_SPELLINGS = {
    **{"<,": "<1", "<-": "<-1", "<'": "<-1", "<`": "<-1", "<<1": "<<,", "<<'": "<<-", "<<`": "<<-"},
    **{"$+": "$.", "$++": "$.."},
}
_FORWARDS = str.maketrans({">": "<", "%": "$"})
_BACKWARDS = {",": ".", ",,": "..", "$,": "$.", "$,,": "$..", "$-": "$.", "$--": "$.."}

_EXPECTED = {
    "a node (a label, /regex/, __ or {field=value})": {"LABELS"},
    "a relation (such as <, $, .. or -obj->)": {"OPERATOR"},
    "a field or feature": {"FIELD"},
    "= or !=": {"COMPARISON"},
    "a value": {"VALUES"},
    "a comma": {"_COMMA"},
    "')'": {"RPAR"},
    "']'": {"RSQB"},
    "'}'": {"RBRACE"},
    "the end": {"$END"},
}


def parse(pattern: str) -> Choices:
    """The first node of each of the pattern's alternatives."""
    if unfit := re.search(r"[\0\ud800-\udfff]", pattern):
        raise PatternError(pattern, unfit.start(), "this is not a character that a label can hold")
    if len(pattern) > _LONGEST:
        raise PatternError(pattern[:40], 0, f"a pattern may have at most {_LONGEST:,} characters")
    if huge := re.search(r"[<>#]-?\d{100}", pattern):
        raise PatternError(pattern, huge.start(), "the number is too long")
    reader = _parser().parse_interactive(pattern)
    depth = 0
    try:
        for token in reader.iter_parse():
            depth += token.type in ("LPAR", "LSQB", "LBRACE", "CHAIN", "DAUGHTERS")
            depth -= token.type in ("RPAR", "RSQB", "RBRACE")
            if depth > _DEEPEST:
                raise PatternError(pattern, token.start_pos or 0, f"brackets may be at most {_DEEPEST} deep")
        choices: Choices = _Builder(pattern).transform(reader.feed_eof())
    except UnexpectedInput as error:
        at_end = getattr(error, "token", Token("", "")).type == "$END"
        offset = len(pattern.rstrip()) if at_end else error.pos_in_stream or 0
        raise PatternError(pattern, offset, _complaint(pattern, offset, reader.accepts())) from None
    except (VisitError, RecursionError) as error:
        cause = getattr(error, "orig_exc", error)
        raise (
            PatternError(pattern, 0, "it is nested too deeply") if isinstance(cause, RecursionError) else cause
        ) from None
    for first in choices:
        _check_names(pattern, first, frozenset())
    return choices


@cache
def _parser() -> Lark:
    """Its tables take longer to make than most searches take, so Lark keeps them in the user's cache."""
    grammar = Path(__file__).with_name("grammar.lark").read_text("utf-8")
    with suppress(OSError, RuntimeError):  # RuntimeError: the user has no home folder
        (folder := cache_folder()).mkdir(parents=True, exist_ok=True)
        if os.access(folder, os.W_OK):
            return Lark(grammar, parser="lalr", cache=str(folder / "patterns.lark"))
    return Lark(grammar, parser="lalr")


def _complaint(pattern: str, offset: int, accepted: set[str]) -> str:
    before, rest = pattern[:offset], pattern[offset:]
    expected = " or ".join(phrase for phrase, terminals in _EXPECTED.items() if terminals & accepted)
    complaint = f"expected {expected}, but " + (f"found {rest.split()[0][:20]!r}" if rest.strip() else "it ends")
    if rest[:1] in ("/", '"') and rest.count(rest[0]) == 1:
        return f"{complaint}; the closing {rest[0]} is missing"
    if re.search(r"\w\[$", before) or re.match(r"=\d", rest) or ("LABELS" in accepted and re.match(r"[.,:$%;#]", rest)):
        return f'{complaint}; a label with punctuation goes in quotes, as in "VPv[fin]" or ","'
    if "OPERATOR" in accepted and re.search(r"[<>][a-z][\w:]*\s+$", before):
        return f"{complaint}; a labelled edge is written -obj-> or <-obj-"
    if "OPERATOR" in accepted and re.match(r'[\w/"@]', rest):
        return f"{complaint}; every two nodes need a relation between them"
    return complaint


def _values(text: str, offset: int) -> tuple[Value, ...]:
    values = []
    for found in _VALUE.finditer(text):
        quoted = None if found["text"] is None else re.sub(r'\\(["\\])', r"\1", found["text"])
        written = next(part for part in (quoted, found["plain"], found["regex"], found["bare"]) if part is not None)
        any_case = bool(found["case"] or found["i"])
        values.append(Value(written, found["regex"] is not None, any_case, offset + found.start()))
    return tuple(values)


def _label_test(text: str, offset: int) -> Test | None:
    """None if any label will do."""
    body = text.removeprefix("!").lstrip()
    negated = text.startswith("!")
    if not body or any(found["bare"] in ("__", "*") for found in _VALUE.finditer(body)):
        return Test("label", ()) if negated else None
    return Test("label", _values(body, offset + len(text) - len(body)), negated, body.startswith("@"))


def _both(*parts: Relation | None) -> Relation | None:
    given = tuple(part for part in parts if part)
    return All(given) if len(given) > 1 else given[0] if given else None


def _links(operator: str, targets: Choices, **details: Any) -> Relation:
    links = tuple(Link(operator, target, **details) for target in targets)
    return Either(links) if len(links) > 1 else links[0]


def _at(token: Token) -> int:
    return token.start_pos or 0


@v_args(inline=True)
class _Builder(Transformer[Token, Choices]):
    """A method for each rule of the grammar."""

    def __init__(self, pattern: str) -> None:
        super().__init__()
        self._pattern = pattern
        self._macros: dict[str, Choices] = {}

    def choices(self, *choices: Choices) -> Choices:
        joined = sum(choices, ())
        for number, node in enumerate(node for first in joined for node in nodes_in(first)):
            if number == _MOST_NODES:
                raise PatternError(self._pattern, node.offset, f"a pattern may have at most {_MOST_NODES} nodes")
        return joined

    start = choices

    def macro(self, token: Token, body: Choices) -> Choices:
        self._macros[token[1:].strip()] = body
        return ()

    def segments(self, first: Choices, *others: Choices) -> Choices:
        return self.pattern(first, _both(*(_links(":", other) for other in others)))

    def pattern(self, nodes: Choices, relations: Relation | None = None) -> Choices:
        return tuple(replace(node, relations=_both(node.relations, relations)) for node in nodes)

    def description(self, *parts: Any) -> Choices:
        node = Node(_at(parts[0]) if isinstance(parts[0], Token) else parts[0][0].values[0].offset if parts[0] else 0)
        for part in parts:
            if not isinstance(part, Token):
                node = replace(node, attributes=part)
            elif part.type == "LABELS":
                node = replace(node, label=_label_test(part, _at(part)))
            elif part.type == "NAME":
                node = replace(node, name=part[1:].strip())
            else:
                node = replace(node, captures=(*node.captures, self._capture(node.label, part)))
        return self._expanded(node)

    def _expanded(self, node: Node) -> Choices:
        """@NAME is a macro where one is defined, and else a basic category."""
        label = node.label
        uses = [v for v in label.values if self._pattern[v.offset] == "@" and v.text in self._macros] if label else []
        if not label or not uses:
            return (node,)
        if label.negated or len(uses) < len(label.values):
            raise PatternError(self._pattern, node.offset, "a macro takes no !, and only other macros as alternatives")
        return tuple(
            replace(each, attributes=each.attributes + node.attributes, name=node.name or each.name)
            for use in uses
            for each in self._macros[use.text]
        )

    def _capture(self, label: Test | None, token: Token) -> Capture:
        if not label or label.negated or [value.is_regex for value in label.values] != [True]:
            raise PatternError(self._pattern, _at(token), "a variable takes its group from a single /regex/")
        group, variable = token[1:].split("%")
        return Capture(label.values[0], int(group), f"%{variable}")

    def reference(self, token: Token) -> Choices:
        name = token[1:].strip()
        return (Node(_at(token), same_as=name) if token[0] == "=" else Node(_at(token), labelled_as=name),)

    def attributes(self, *tests: Test) -> tuple[Test, ...]:
        return tests

    def attribute(self, field: Token, comparison: Token, values: Token) -> Test:
        name = _values(field, 0)[0].text if field[0] in "\"'" else str(field)
        return Test(name, _values(values, _at(values)), comparison[0] == "!", values[0] == "@")

    def either(self, *parts: Relation) -> Relation:
        return Either(parts) if len(parts) > 1 else parts[0]

    def all(self, *parts: Relation) -> Relation | None:
        return _both(*parts)

    def negated(self, part: Relation) -> Relation:
        return Not(part)

    def optional(self, part: Relation) -> Relation:
        return Maybe(part)

    def link(self, token: Token, targets: Choices) -> Relation:
        if token.endswith("#"):
            cause = f"{token} needs head rules, which tbstore lacks; in Alpino, write < {{relation=hd}}"
            raise PatternError(self._pattern, _at(token), cause)
        operator = str(token) if token == "<=>" else token.translate(_FORWARDS)
        backwards = token[0] == ">" or operator in _BACKWARDS
        operator = _BACKWARDS.get(operator) or _SPELLINGS.get(operator, operator)
        if not (counted := re.fullmatch(r"(.*?)(\d+)", operator)):
            return _links(operator, targets, backwards=backwards)
        if not int(counted[2]):
            raise PatternError(self._pattern, _at(token), "daughters and leaves are counted from 1")
        return _links(f"{counted[1]}i", targets, backwards=backwards, number=int(counted[2]))

    def arc(self, token: Token, targets: Choices) -> Relation:
        found = _ARROW.fullmatch(token)
        assert found
        via = Node(_at(token), _label_test(found[1], _at(token) + found.start(1)), name=found[2])
        return _links("->", targets, backwards=token[0] == "<", via=via)

    def chain(self, token: Token, via: Choices, targets: Choices) -> Relation:
        if token[0] in ".,":
            raise PatternError(self._pattern, _at(token), "chains go down, <+(C), or up, >+(C), but not sideways")
        if via != (Node(via[0].offset, via[0].label, via[0].attributes),):
            raise PatternError(self._pattern, via[0].offset, "the nodes of a chain take labels and attributes only")
        return _links("<+", targets, backwards=token[0] == ">", via=via[0])

    def daughters(self, token: Token, *daughters: Choices) -> Relation:
        one_more = Link("<i", Node(_at(token)), number=len(daughters) + 1)
        return All((*(_links("<i", each, number=i) for i, each in enumerate(daughters, 1)), Not(one_more)))


def _check_names(pattern: str, part: Node | Relation | None, known: frozenset[str]) -> frozenset[str]:
    """The names that are known after this part."""
    match part:
        case Node():
            for name in (part.same_as, part.labelled_as):
                if name and name not in known:
                    cause = f"no earlier node is named {name}; a name under ! or before | is known only there"
                    raise PatternError(pattern, part.offset, cause)
            if part.name in known:
                raise PatternError(
                    pattern, part.offset, f"two nodes are named {part.name}; ={part.name} alone refers back"
                )
            return _check_names(pattern, part.relations, known | {part.name} if part.name else known)
        case Link():
            return _check_names(pattern, part.target, _check_names(pattern, part.via, known))
        case All(parts):
            for each in parts:
                known = _check_names(pattern, each, known)
        case Either(parts):
            return known.union(*(_check_names(pattern, each, known) for each in parts))
        case Maybe(inner):
            return _check_names(pattern, inner, known)
        case Not(inner):
            _check_names(pattern, inner, known)
    return known
