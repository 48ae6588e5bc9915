"""Write a grammar as TDL, laid out as DELPH-IN grammars are.

The files hold what a treebank needs: entries, their types, the hierarchy and the names of rules. They leave out the
constraints that a real parser would need.
"""

from collections.abc import Iterable, Mapping
from pathlib import Path

from tbstore.demo.grammar import MadeUpGrammar
from tbstore.demo.lexicon import LEXICAL_RULES, SUPERTYPES, TYPES, Entry

_CONFIG = """\
grammar-top := "../english.tdl".
orth-path := ORTH.
parsing-roots := root.
"""
_TOP = """\
:begin :type.
:include "types".
:end :type.

:begin :instance :status lex-entry.
:include "lexicon".
:end :instance.

:begin :instance :status lex-rule.
:include "lexrules".
:end :instance.

:begin :instance :status rule.
:include "rules".
:end :instance.

:begin :instance.
:include "roots".
:end :instance.
"""
_BASIC_TYPES = """\
string := *top*.
list := *top*.
null := list.
cons := list & [ FIRST *top*, REST list ].
sign := *top* & [ ORTH list ].
word := sign.
phrase := sign & [ ARGS list ].
lex_rule := phrase & [ ARGS < sign > ].
unary_phrase := phrase & [ ARGS < sign > ].
binary_phrase := phrase & [ ARGS < sign, sign > ].
ternary_phrase := phrase & [ ARGS < sign, sign, sign > ].
"""
_PHRASES = {1: "unary_phrase", 2: "binary_phrase", 3: "ternary_phrase"}


def write_release(folder: Path, grammar: MadeUpGrammar) -> None:
    used = {entry.type for entry in grammar.entries.values()}
    types = SUPERTYPES | {name: lexical_type.parent for name, lexical_type in TYPES.items() if name in used}
    rules = {rule.name: _PHRASES[len(rule.daughters)] for rule in grammar.rules}
    write_tdl(folder, grammar.entries.values(), types, dict.fromkeys(LEXICAL_RULES, "lex_rule"), rules)


def write_tdl(
    folder: Path,
    entries: Iterable[Entry],
    types: Mapping[str, str],
    lexical_rules: Mapping[str, str],
    rules: Mapping[str, str],
) -> None:
    """Write a grammar's files. Each mapping gives the parent of a name."""
    files = {
        "ace/config.tdl": _CONFIG,
        "english.tdl": _TOP,
        "types.tdl": _BASIC_TYPES + "\n" + _definitions(types),
        "lexicon.tdl": "".join(map(_entry, sorted(entries))),
        "lexrules.tdl": _definitions(lexical_rules),
        "rules.tdl": _definitions(rules),
        "roots.tdl": _definitions({"root": "phrase"}),
    }
    (folder / "ace").mkdir(parents=True, exist_ok=True)
    for name, text in files.items():
        (folder / name).write_text(f";;; Part of a made-up grammar.\n\n{text}", encoding="utf-8", newline="\n")


def _definitions(parents: Mapping[str, str]) -> str:
    return "".join(f"{name} := {parent}.\n" for name, parent in parents.items())


def _entry(entry: Entry) -> str:
    orth = ", ".join(f'"{word}"' for word in entry.stem.split())
    return f"{entry.name} := {entry.type} & [ ORTH < {orth} > ].\n"
