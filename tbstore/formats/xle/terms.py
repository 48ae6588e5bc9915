"""Read the Prolog term of an export. It is not always valid Prolog: a list may end in a comma, and prose may follow.

A compound is a tuple of its name and arguments, a list is a list, and an atom is a string or an integer.

>>> Export(Record("f.pl", 1, None, "fstructure('It\\\\'s.', [], [choice([A1,A2], 1),], [], [], []).")).choices
[('choice', ['A1', 'A2'], 1)]
"""

import re
from collections.abc import Iterator
from functools import cached_property
from typing import Any

from tbstore.errors import InputError
from tbstore.formats.reader import Record

Term = Any

_START = re.compile(r"%.*|(\bfstructure\s*\(\s*')")
_TOKEN = re.compile(r"%[^\n]*|'(?>[^'\\]++|\\.|'')*+'|[^\s()\[\],'%]+|\S", re.DOTALL)
_ESCAPE = re.compile(r"\\([\\'\"`])|'(')")
_INTEGER = re.compile(r"[0-9]{1,18}")
_DEEPEST = 200  # contexts are evaluated by recursion


def find_terms(text: str) -> Iterator[int]:
    return (match.start() for match in _START.finditer(text) if match[1])


class Export:
    """The six arguments of `fstructure`, and where their items stand."""

    def __init__(self, record: Record) -> None:
        self.record = record
        start = next(find_terms(record.text), None)
        if start is None:
            raise InputError(record.source, "there is no term fstructure('...', ...)", record.line)
        self._start = start
        self._extents: dict[int, tuple[int, int]] = {}  # by identity: first and last token of each list and item
        term = self._parse(_TOKEN.findall(record.text, start))
        if len(term) != 7 or not all(isinstance(argument, list) for argument in term[2:]):
            raise self.error("fstructure must have a sentence and five lists", term)
        self.text: str = term[1]
        self.properties: list[Term] = term[2]
        self.choices: list[Term] = term[3]
        self.equivalences: list[Term] = term[4]
        self.constraints: list[Term] = term[5]
        self.c_structure: list[Term] = term[6]
        if not isinstance(self.text, str):
            raise self.error("fstructure must begin with the sentence", term)
        for items in term[2:]:
            for item in items:
                if not isinstance(item, tuple):
                    raise self.error(f"this list holds {show(item)}, which is no fact", items)

    def get(self, name: str) -> str:
        """The value of a property."""
        return next((show(item[1]) for item in self.properties if item[0] == name and len(item) == 2), "")

    def extent(self, item: Term) -> tuple[int, int]:
        """The offsets of one of the five lists, or of an item in one."""
        first, last = self._extents[id(item)]
        return self._spans[first][0], self._spans[last][1]

    def error(self, cause: str, item: Term = None) -> InputError:
        return self._error_at(cause, self._extents.get(id(item), (0, 0))[0])

    @cached_property
    def _spans(self) -> list[tuple[int, int]]:
        return [match.span() for match in _TOKEN.finditer(self.record.text, self._start)]

    def _error_at(self, cause: str, token: int) -> InputError:
        line = self.record.line + self.record.text.count("\n", 0, self._spans[token][0])
        return InputError(self.record.source, cause, line)

    def _parse(self, tokens: list[str]) -> Term:
        atoms: dict[str, str | int] = {}
        stack: list[tuple[list[Term], str, int]] = []
        items: list[Term] = []
        complete = False  # a term has just ended
        for i, token in enumerate(tokens):
            if token == ",":
                if not complete:
                    raise self._error_at("a comma follows nothing", i)
                complete = False
            elif token == "(" or token == "[":
                if complete != (token == "(") or (complete and not isinstance(items[-1], str)):
                    raise self._error_at(f"{token} is out of place", i)
                if len(stack) > _DEEPEST:
                    raise self._error_at(f"terms are nested more than {_DEEPEST} deep", i)
                stack.append((items, ")", i - 1) if complete else (items, "]", i))
                items = [items.pop()] if complete else []
                complete = False
            elif token == ")" or token == "]":
                outer, closer, first = stack.pop()
                if token != closer or (token == ")" and not complete):
                    raise self._error_at(f"{token} is out of place", i)
                term = tuple(items) if token == ")" else items
                if len(stack) < 3:
                    self._extents[id(term)] = first, i
                    if not stack:
                        return term
                outer.append(term)
                items, complete = outer, True
            elif token[0] != "%":
                if token == "'":
                    raise self._error_at("a quote is never closed", i)
                if complete:
                    raise self._error_at(f"a comma, a bracket or a quote is missing before {token[:40]!r}", i)
                if token not in atoms:
                    atoms[token] = _atom(token)
                items.append(atoms[token])
                complete = True
        raise self._error_at("the file ends in the middle of the term", len(tokens) - 1)


def _atom(token: str) -> str | int:
    if token[0] == "'":
        return _ESCAPE.sub(r"\1\2", token[1:-1])
    return int(token) if _INTEGER.fullmatch(token) else token


def show(term: Term) -> str:
    """A term without its quotes, which is how contexts are written."""
    if isinstance(term, tuple):
        return f"{term[0]}({','.join(map(show, term[1:]))})"
    return f"[{','.join(map(show, term))}]" if isinstance(term, list) else str(term)
