"""Write a regular expression of RE2, which DuckDB uses, so that Java reads it in the same way."""

import re

_WORD = "[0-9A-Za-z_]"
_ANYWHERE = {r"\s": r"[\t\n\f\r ]", r"\S": r"[^\t\n\f\r ]", r"\v": r"\x0B"}
_OUTSIDE_CLASSES = {
    "$": r"\z",  # Java's also matches before a last line break
    "{": r"\{",
    "(?P<": "(?<",
    r"\b": f"(?:(?<={_WORD})(?!{_WORD})|(?<!{_WORD})(?={_WORD}))",
    r"\B": f"(?:(?<={_WORD})(?={_WORD})|(?<!{_WORD})(?!{_WORD}))",
}
_POSIX = {"word": _WORD[1:-1], "ascii": r"\p{ASCII}", "xdigit": r"\p{XDigit}"}
_ESCAPE = r"\\Q.*?(?:\\E|\Z)|\\[pPx]\{[^}]*\}|\\[pP].|\\."
_NAMED = r"\[:\^?[a-z]+:\]"
_CLASS = rf"\[(\^?+)((?:{_NAMED}|{_ESCAPE}|.)(?:{_NAMED}|{_ESCAPE}|[^]])*)\]"
_PIECES = re.compile(rf"{_ESCAPE}|{_CLASS}|\(\?P<|\(\?[a-zA-Z-]+|\{{\d+,?\d*\}}|.", re.DOTALL)
_MEMBERS = re.compile(rf"{_NAMED}|{_ESCAPE}|.", re.DOTALL)


def java_regex(regex: str) -> str:
    r"""Case is ignored beyond ASCII, and only \n ends a line. A `ValueError` names a piece that Java lacks.

    >>> print(java_regex(r"(?P<x>[[:^upper:]&[])\p{Greek}$"))
    (?ud)(?<x>[[^\p{Upper}]\&\[])\p{IsGreek}\z
    """
    return "(?ud)" + _PIECES.sub(_piece, regex)


def _piece(found: re.Match[str]) -> str:
    if found[2]:
        return f"[{found[1]}{_MEMBERS.sub(_member, found[2])}]"
    if found[0].startswith("(?") and set(found[0]) & set("mU"):
        raise ValueError(f"{found[0]})")
    return _OUTSIDE_CLASSES.get(found[0]) or _escape(found[0])


def _member(found: re.Match[str]) -> str:
    text = found[0]
    if text.startswith("[:"):
        name = text.strip("[:^]")
        return f"[{'^' * ('^' in text)}{_POSIX.get(name) or _property('p', name.title())}]"
    return "\\" + text if text in ("[", "]", "&") else _escape(text)


def _escape(text: str) -> str:
    if re.match(r"\\[0-9C]", text):
        raise ValueError(text)
    if found := re.fullmatch(r"\\([pP])\{(\^?)(\w+)\}", text):
        letter, name = found[1].swapcase() if found[2] else found[1], found[3]
        return _property(letter, "all" if name == "Any" else name if len(name) <= 2 and name != "Yi" else f"Is{name}")
    return _ANYWHERE.get(text, text)


def _property(letter: str, name: str) -> str:
    return f"\\{letter}{{{name}}}"
