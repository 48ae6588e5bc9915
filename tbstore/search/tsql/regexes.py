r"""TSQL's regular expressions are Python's, and DuckDB's are RE2's, whose \w, \d, \s and \b know only ASCII.

>>> print(to_re2(r"^\d+ (dog|cat)s?$"))
^[\p{Nd}]+ (?:dog|cat)s?\n?$
>>> to_re2(r"(\w+) \1") is None
True
>>> needed_text(r"hd-cmp.*(flr-hd|hd_xcmp)")
[['hd-cmp'], ['flr-hd', 'hd_xcmp']]
"""

import re
from itertools import groupby
from re import _compiler, _parser  # type: ignore[attr-defined]  # only they know what Python makes of a pattern
from typing import Any

PYTHON_MATCHES = "python_regexp_matches"  # the SQL function for what RE2 cannot do

_WORD = r"\pL\pN_"
_CLASSES = {"DIGIT": r"\p{Nd}", "WORD": _WORD, "SPACE": r"\t-\r\x1c-\x1f\x85\pZ"}
_FLAGS = {re.IGNORECASE: "i", re.DOTALL: "s", re.MULTILINE: "m"}
_LETTERS = ("LITERAL", "NOT_LITERAL", "ANY", "IN")
_MOST_REPEATS = 50  # RE2 copies what is repeated, and a class of all letters is large


class _BeyondRe2Error(Exception):
    pass


def to_re2(pattern: str) -> str | None:
    """A pattern that RE2 finds in the same texts. None if there is none, as for look-around and back references."""
    parsed = _parser.parse(pattern)
    try:
        translated = _sequence(parsed, parsed.state.flags, first=True, last=True)
    except _BeyondRe2Error:
        return None
    letters = _letters(parsed.state.flags)
    return f"(?{letters}){translated}" if letters else translated


def needed_text(pattern: str) -> list[list[str]]:
    """Lists of strings. A line whose field matches holds a string of each list, even before it is unescaped."""
    parsed = _parser.parse(pattern)
    return [] if parsed.state.flags & re.IGNORECASE else _needed(parsed)


def ignores_backslashes(pattern: str) -> bool:
    r"""Whether doubling a text's backslashes cannot change if it matches: only a run of any length can match one.

    >>> [ignores_backslashes(pattern) for pattern in (r"a.*[b-d]\d", "a.b", r"a\\", r"\S+")]
    [True, False, False, False]
    """
    return to_re2(pattern) is not None and _ignores_backslashes(_parser.parse(pattern))


def _ignores_backslashes(items: Any) -> bool:
    for kind, value in items:
        if kind.name == "BRANCH":
            ignores = all(map(_ignores_backslashes, value[1]))
        elif kind.name in ("SUBPATTERN", "MAX_REPEAT", "MIN_REPEAT"):
            is_run = value[:2] == (0, _parser.MAXREPEAT) and [item[0].name in _LETTERS for item in value[-1]] == [True]
            ignores = (kind.name != "SUBPATTERN" and is_run) or _ignores_backslashes(value[-1])
        else:
            ignores = kind.name == "AT" or not _compiler.compile(
                _parser.SubPattern(items.state, [(kind, value)])
            ).match("\\")
        if not ignores:
            return False
    return True


def _needed(items: Any) -> list[list[str]]:
    needed = []
    for is_plain, run in groupby(items, lambda item: item[0].name == "LITERAL" and _is_plain(chr(item[1]))):
        if is_plain:
            needed.append(["".join(chr(code) for _, code in run)])
            continue
        for kind, value in run:
            if kind.name == "SUBPATTERN" and not value[1] & re.IGNORECASE:
                needed += _needed(value[3])
            elif kind.name == "BRANCH" and all(branches := [_needed(branch) for branch in value[1]]):
                needed.append([text for branch in branches for text in max(branch, key=lambda texts: len(texts[0]))])
    # Nearly any line holds a very short string.
    return [texts for texts in needed if all(len(text.encode()) > 2 for text in texts)]


def _is_plain(letter: str) -> bool:
    return letter not in "@\\" and letter.isprintable()


def _sequence(items: Any, flags: int, first: bool, last: bool) -> str:
    """At the `first` and `last` places of a pattern, a test of the next character may as well consume it."""
    if flags & re.ASCII:
        raise _BeyondRe2Error
    parts = []
    for i, (kind, value) in enumerate(items):
        at_start, at_end = first and i == 0, last and i == len(items) - 1
        if kind.name == "AT" and value.name == "AT_BOUNDARY":
            if at_start and len(items) > 1 and _is_word(items[1], 0):
                parts.append(f"(?:^|[^{_WORD}])")
            elif at_end and i > 0 and _is_word(items[i - 1], -1):
                parts.append(f"(?:$|[^{_WORD}])")
            else:
                raise _BeyondRe2Error
        else:
            parts.append(_item(kind.name, value, flags, at_start, at_end))
    return "".join(parts)


def _item(kind: str, value: Any, flags: int, first: bool, last: bool) -> str:
    match kind:
        case "LITERAL":
            return _literal(value)
        case "NOT_LITERAL":
            return f"[^{_literal(value, in_class=True)}]"
        case "ANY":
            return "."
        case "IN":
            return _class(value)
        case "BRANCH":
            return "(?:" + "|".join(_sequence(branch, flags, first, last) for branch in value[1]) + ")"
        case "SUBPATTERN":
            _, added, removed, items = value
            inner = _sequence(items, (flags | added) & ~removed, first, last)
            if not added and not removed and len(items) == 1:
                return inner if items[0][0].name in ("BRANCH", "IN", "LITERAL") else f"(?:{inner})"
            return f"(?{_letters(added)}{'-' if _letters(removed) else ''}{_letters(removed)}:{inner})"
        case "MAX_REPEAT" | "MIN_REPEAT":  # greed does not change whether there is a match
            return _repeat(value[0], None if value[1] == _parser.MAXREPEAT else value[1], value[2], flags)
        case "AT" if value.name in ("AT_BEGINNING", "AT_BEGINNING_STRING", "AT_END_STRING"):
            return {"AT_BEGINNING": "^", "AT_BEGINNING_STRING": r"\A", "AT_END_STRING": r"\z"}[value.name]
        case "AT" if value.name == "AT_END" and (last or flags & re.MULTILINE):
            return "$" if flags & re.MULTILINE else r"\n?$"
    raise _BeyondRe2Error


def _repeat(least: int, most: int | None, items: Any, flags: int) -> str:
    inner = _sequence(items, flags, first=False, last=False)
    sign = {(0, None): "*", (1, None): "+", (0, 1): "?"}.get((least, most))
    if not sign and (max(least, most or 0) > _MOST_REPEATS or re.search(r"\{\d+,\d*\}", inner)):
        raise _BeyondRe2Error
    if len(items) != 1 or items[0][0].name not in (*_LETTERS, "SUBPATTERN", "BRANCH"):
        inner = f"(?:{inner})"
    return inner + (sign or f"{{{least},{'' if most is None else most}}}")


def _class(members: Any) -> str:
    parts = []
    for kind, value in members:
        if kind.name == "NEGATE":
            parts.append("^")
        elif kind.name == "CATEGORY":
            negated = "_NOT_" in value.name
            if negated and len(members) > 1:
                raise _BeyondRe2Error
            parts.append("^" * negated + _CLASSES[value.name.rpartition("_")[2]])
        else:
            parts.append("-".join(_literal(code, True) for code in (value if kind.name == "RANGE" else [value])))
    return f"[{''.join(parts)}]"


def _is_word(item: Any, end: int) -> bool:
    """Whether whatever the item matches has a word character at this end."""
    kind, value = item
    match kind.name:
        case "LITERAL":
            return bool(re.match(r"\w", chr(value)))
        case "RANGE":
            return all(re.match(r"\w", chr(code)) for code in range(value[0], value[1] + 1))
        case "CATEGORY":
            return value.name in ("CATEGORY_WORD", "CATEGORY_DIGIT")
        case "IN":
            return all(_is_word(member, end) for member in value)
        case "BRANCH":
            return all(len(branch) > 0 and _is_word(branch[end], end) for branch in value[1])
        case "SUBPATTERN":
            return len(value[3]) > 0 and _is_word(value[3][end], end)
        case "MAX_REPEAT" | "MIN_REPEAT":
            return value[0] > 0 and len(value[2]) > 0 and _is_word(value[2][end], end)
    return False


def _literal(code: int, in_class: bool = False) -> str:
    letter = chr(code)
    if not letter.isprintable():
        return f"\\x{{{code:x}}}"
    return "\\" + letter if letter in ("\\[]^-" if in_class else "\\[]^$.|?*+(){}") else letter


def _letters(flags: int) -> str:
    return "".join(letter for flag, letter in _FLAGS.items() if flags & flag)
