"""Read a TSQL query.

>>> query = parse("i-id i-input where not (readings > 1) and i-length < 10")
>>> [name.text for name in query.columns], [type(part).__name__ for part in query.conditions]
(['i-id', 'i-input'], ['Not', 'Comparison'])
"""

import re
import unicodedata
from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple, TypeAlias

from tbstore.errors import Error
from tbstore.formats.tsdb.dates import parse_date

_MONTH = r"(?:\d\d?|jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)"
_CLOCK = r"\d\d?:\d\d(?::\d\d)?"
_NAME = r"[^\W\d][-\w]*"
_TOKEN = re.compile(
    rf"""(?P<string>"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')
    |(?P<date>(?:\d{{4}}-{_MONTH}(?:-\d\d?)?|(?:\d\d?-)?{_MONTH}-(?:\d\d)?\d\d)(?![-\w])
        (?:\s*\({_CLOCK}\)|\s+{_CLOCK})?|:today|:now)
    |(?P<number>[-+]?\d+(?:\.\d+)?(?![-\w]))
    |(?P<operator>==|=|!=|~|!~|<=|<|>=|>)
    |(?P<and>&&?)|(?P<or>\|\|?)|(?P<not>!)
    |(?P<name>{_NAME}(?:\.{_NAME})?)
    |(?P<other>\d[-\w]*|\S)""",
    re.VERBOSE | re.IGNORECASE | re.DOTALL,
)
_KEYWORDS = ("select", "retrieve", "from", "where", "report", "and", "or", "not")
_DEEPEST = 50


class Token(NamedTuple):
    kind: str
    text: str
    start: int


class Comparison(NamedTuple):
    column: Token
    operator: str
    value: str | int | float | datetime
    written: Token


class Not(NamedTuple):
    part: "Condition"


class Junction(NamedTuple):
    operator: str  # and, or
    parts: tuple["Condition", ...]


Condition: TypeAlias = Comparison | Not | Junction


class Query(NamedTuple):
    text: str
    columns: list[Token]  # none for *
    tables: list[Token]
    conditions: list[Condition]  # all must hold


def parse(text: str) -> Query:
    if unfit := re.search(r"[\0\ud800-\udfff]", text):
        raise error_at(text, unfit.start(), "this is not a character that a query can hold")
    return _Parser(text).query()


def comparisons(*conditions: Condition) -> Iterator[Comparison]:
    for condition in conditions:
        if isinstance(condition, Comparison):
            yield condition
        else:
            yield from comparisons(condition.part) if isinstance(condition, Not) else comparisons(*condition.parts)


def error_at(text: str, start: int, cause: str) -> Error:
    """The message shows the query's line, with a mark under the place."""
    before = text[:start].rpartition("\n")[2]
    line = (before + text[start:].partition("\n")[0]).replace("\t", " ")
    number = text.count("\n", 0, start) + 1
    place = (f"line {number}, " if "\n" in text.strip() else "") + f"column {len(before) + 1}"
    width = sum(2 if unicodedata.east_asian_width(letter) in "WF" else 1 for letter in before)
    return Error(f"in the query, at {place}: {cause}\n  {line}\n  {' ' * width}^")


def _tokens(text: str) -> Iterator[Token]:
    for found in _TOKEN.finditer(text):
        kind, word = str(found.lastgroup), found[0].lower()
        yield Token(
            word if (kind == "other" and len(word) == 1) or word in _KEYWORDS else kind, found[0], found.start()
        )
    yield Token("end", "", len(text.rstrip()))


def _conjuncts(condition: Condition) -> list[Condition]:
    if isinstance(condition, Junction) and condition.operator == "and":
        return [conjunct for part in condition.parts for conjunct in _conjuncts(part)]
    return [condition]


class _Parser:
    def __init__(self, text: str) -> None:
        self._text = text
        self._ahead = list(_tokens(text))[::-1]

    def query(self) -> Query:
        self._take("select", "retrieve")
        star = self._take("*")
        columns = [] if star else self._names("a column's name or *")
        tables = self._names("a table's name") if self._take("from") else []
        conditions = []
        while self._take("where"):
            conditions += _conjuncts(self._disjunction(0))
        if report := self._take("report"):
            raise self._error(report, "'report' is not supported; --format chooses how rows are printed")
        if self._take(".", ";"):
            self._expect("the end of the query", "end")
        elif conditions:
            self._expect("'and', 'or', 'where' or the end of the query", "end")
        elif tables:
            self._expect("a table's name, 'where' or the end of the query", "end")
        else:
            self._expect("'from'" if star else "a column's name, 'from', 'where' or the end of the query", "end")
        if star and not tables:
            raise self._error(star, "* needs 'from' and a table, as in: * from item")
        return Query(self._text, columns, tables, conditions)

    def _names(self, wanted: str) -> list[Token]:
        names = [self._expect(wanted, "name")]
        while name := self._take("name"):
            names.append(name)
        return names

    def _disjunction(self, depth: int) -> Condition:
        parts = [self._conjunction(depth)]
        while self._take("or"):
            parts.append(self._conjunction(depth))
        return Junction("or", tuple(parts)) if parts[1:] else parts[0]

    def _conjunction(self, depth: int) -> Condition:
        parts = [self._simple(depth)]
        while self._take("and"):
            parts.append(self._simple(depth))
        return Junction("and", tuple(parts)) if parts[1:] else parts[0]

    def _simple(self, depth: int) -> Condition:
        if depth > _DEEPEST:
            raise self._error(self._ahead[-1], f"conditions are nested more than {_DEEPEST} deep")
        if self._take("not"):
            return Not(self._simple(depth + 1))
        if self._take("("):
            inner = self._disjunction(depth + 1)
            self._expect("'and', 'or' or ')'", ")")
            return inner
        column = self._expect("a column's name, 'not' or '('", "name")
        operator = self._expect("one of = != < <= > >= ~ !~", "operator").text.replace("==", "=")
        if self._ahead[-1].text.lower() in ("now", "today"):
            self._ahead[-1] = self._ahead[-1]._replace(kind="date")
        if "~" in operator:
            written = self._expect("a regular expression in quotes", "string")
            return Comparison(column, operator, written.text[1:-1], written)
        if operator in ("=", "!="):
            written = self._expect("a number, a date or text in quotes", "number", "date", "string")
        else:
            written = self._expect("a number or a date, without quotes", "number", "date")
        return Comparison(column, operator, self._value(written), written)

    def _value(self, token: Token) -> str | int | float | datetime:
        if token.kind == "string":
            return re.sub(r"\\(.)", lambda found: found[1] if found[1] == token.text[0] else found[0], token.text[1:-1])
        if token.kind == "number":
            if len(token.text) > 38:
                raise self._error(token, "the number is too long")
            return float(token.text) if "." in token.text else int(token.text)
        if token.text.lower().lstrip(":") in ("now", "today"):
            return datetime.now().replace(microsecond=0)
        date = parse_date(re.sub(r"^(\d{4}-\w+)(?![-\w])", r"\1-1", token.text))
        if date is None:
            raise self._error(token, f"there is no date {token.text}; write YYYY-MM-DD or DD-MM-YYYY")
        return date

    def _take(self, *kinds: str) -> Token | None:
        return self._ahead.pop() if self._ahead[-1].kind in kinds else None

    def _expect(self, wanted: str, *kinds: str) -> Token:
        if token := self._take(*kinds):
            return token
        token = self._ahead[-1]
        if token.kind in ("'", '"'):
            raise self._error(token, "this quotation is never closed")
        found = "but the query ends" if token.kind == "end" else f"not {token.text!r}"
        advice = "; names are separated by spaces" if token.kind == "," else ""
        raise self._error(token, f"expected {wanted}, {found}{advice}")

    def _error(self, token: Token, cause: str) -> Error:
        return error_at(self._text, token.start, cause)
