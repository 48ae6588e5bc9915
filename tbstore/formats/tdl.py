"""Read the lexicon and type hierarchy of a DELPH-IN grammar.

Decisions name lexical types while trees name lexical entries; the grammar links the two.
"""

import os
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from tbstore.errors import InputError
from tbstore.formats.encoding import declared_encoding, decode
from tbstore.formats.tdl_scanner import Begin, Definition, End, Fault, GrammarTop, Include, outline, scan

_LEXICAL = ("lex-entry", "generic-lex-entry")
# Real grammars nest two or three files deep; the limit keeps clear of Python's on recursion.
_MAX_DEPTH = 100


@dataclass(frozen=True)
class Grammar:
    """What a treebank needs of a grammar. All names are in lower case."""

    source: str  # the top TDL file
    entries: dict[str, str]  # lexical entry -> lexical type
    supertypes: dict[str, tuple[str, ...]]  # type -> direct supertypes
    warnings: tuple[str, ...]


def read_grammar(path: Path, *, encoding: str | None = None) -> Grammar:
    """Read a grammar, given its ACE configuration, its top TDL file, or a folder that holds one grammar.

    A fault in a lexicon is an `InputError`, since it would change which trees a decision keeps. Others are warnings.
    """
    top = _find_top(path, encoding) if os.path.isdir(path) else _configured_top(path, encoding) or path
    reader = _Reader(encoding)
    reader.read(top, _text(top, encoding), Begin(0, "type", None), (_real(top),))
    if not reader.entries:
        hint = f"; the first fault was {reader.warnings[0]}" if reader.warnings else ""
        raise InputError(
            top,
            "no lexical entries; give the grammar's ACE configuration, or the top file that includes its lexicon "
            f"under ':begin :instance :status lex-entry.'{hint}",
        )
    for name, added in reader.addenda:
        reader.supertypes[name] = reader.supertypes.get(name, ()) + added
    supertypes = {name: tuple(dict.fromkeys(parents)) for name, parents in reader.supertypes.items()}
    return Grammar(str(top), reader.entries, supertypes, tuple(reader.warnings))


@dataclass
class _Reader:
    """Collects definitions across includes. Of two definitions of one name, the later holds."""

    encoding: str | None
    entries: dict[str, str] = field(default_factory=dict)
    supertypes: dict[str, tuple[str, ...]] = field(default_factory=dict)
    addenda: list[tuple[str, tuple[str, ...]]] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    seen: set[tuple[Path, str, str | None]] = field(default_factory=set)

    def read(self, path: Path, text: str, outer: Begin, chain: tuple[Path, ...]) -> None:
        stack = [outer]

        def report(offset: int, cause: str, *, harmless: bool = False) -> None:
            self._report(InputError(path, cause, text.count("\n", 0, offset) + 1), stack[-1], harmless)

        for statement in scan(text):
            environment = stack[-1]
            match statement:
                case Definition(offset, name, parents, addendum):
                    if environment.kind == "type" and addendum:
                        self.addenda.append((name, parents))
                    elif environment.kind == "type":
                        self.supertypes[name] = parents
                    elif environment.status in _LEXICAL and not addendum:
                        if not parents:
                            report(offset, f"the entry {name} has no lexical type")
                        if (old := self.entries.get(name, parents[0])) != parents[0]:
                            report(offset, f"the entry {name} is redefined from {old} to {parents[0]}", harmless=True)
                        self.entries[name] = parents[0]
                case Begin():
                    stack.append(statement)
                case End(offset, kind):
                    if len(stack) == 1 or environment.kind != kind:
                        report(offset, f"':end :{kind}' has no matching ':begin'", harmless=True)
                    if len(stack) > 1:
                        stack.pop()
                case Include(offset, name):
                    target = _locate(path, name)
                    if target is None:
                        report(offset, f"the included file {name!r} does not exist")
                    elif _real(target) in chain:
                        report(offset, f"{name!r} is included in a cycle; it is read once", harmless=True)
                    elif len(chain) >= _MAX_DEPTH:
                        report(offset, f"includes are nested more than {_MAX_DEPTH} deep")
                    else:
                        self._include(target, environment, chain)
                case Fault(offset, cause):
                    report(offset, cause)
        for unclosed in stack[1:]:
            report(unclosed.offset, f"':begin :{unclosed.kind}' has no matching ':end'", harmless=True)

    def _include(self, path: Path, environment: Begin, chain: tuple[Path, ...]) -> None:
        key = (_real(path), environment.kind, environment.status)
        if key in self.seen:
            return
        self.seen.add(key)
        try:
            text = _text(path, self.encoding)
        except InputError as error:
            self._report(error, environment)
        else:
            self.read(path, text, environment, (*chain, _real(path)))

    def _report(self, error: InputError, environment: Begin, harmless: bool = False) -> None:
        if environment.status in _LEXICAL and not harmless:
            raise error
        self.warnings.append(str(error))


def _configured_top(config: Path, encoding: str | None) -> Path | None:
    """The file that `grammar-top` names, or None if this is no ACE configuration."""
    seen = set()

    def settings(path: Path) -> Iterator[tuple[Path, str]]:
        seen.add(_real(path))
        for item in outline(_text(path, encoding)):
            if isinstance(item, Begin):
                return  # types or instances: a grammar file
            if isinstance(item, GrammarTop):
                yield path, item.name
            elif (target := _locate(path, item.name)) and _real(target) not in seen and len(seen) < _MAX_DEPTH:
                try:
                    yield from settings(target)
                except InputError:
                    continue  # if it matters, reading the grammar reports it

    found = list(settings(config))
    if not found:
        return None
    path, name = found[-1]
    if top := _locate(path, name) or _locate(config, name):
        return top
    raise InputError(path, f"grammar-top names {name!r}, which does not exist")


def _find_top(folder: Path, encoding: str | None) -> Path:
    """The top file of the only grammar in or below a folder."""
    found: dict[Path, Path] = {}  # top file -> what the user would pass to choose it
    for parent, children, names in os.walk(folder):
        here = Path(parent)
        tops: dict[Path, Path] = {}
        for config in (here / "ace" / "config.tdl", here / "config.tdl"):
            if not tops and os.path.isfile(config) and (top := _configured_top(config, encoding)):
                tops[top] = config
        if not tops:
            files = [here / name for name in sorted(names) if name.lower().endswith(".tdl")]
            tops = {top: top for top in _top_files(files, encoding)}
        for top, handle in tops.items():
            found.setdefault(top if top.is_symlink() else _real(top), handle)
        # What lies below a grammar is its parts and variants.
        children[:] = [] if tops else sorted(name for name in children if not name.startswith("."))
    if not found:
        raise InputError(
            folder, "no grammar here: no ace/config.tdl, and no TDL file with ':begin :instance :status lex-entry.'"
        )
    if len(found) > 1:
        listed = ", ".join(str(handle) for handle in found.values())
        raise InputError(folder, f"holds {len(found)} grammars; give one of them: {listed}")
    return next(iter(found))


def _top_files(files: list[Path], encoding: str | None) -> list[Path]:
    """Those files that load a lexicon and are not themselves loaded by another of them."""

    @cache
    def items(path: Path) -> list[Begin | Include | GrammarTop]:
        try:
            # Directives are ASCII, and an undecodable top file should be found so that its fault is reported.
            return list(outline(_text(path, encoding or "latin-1")))
        except InputError:
            return []

    loads: dict[Path, set[Path]] = {}
    for file in filter(os.path.isfile, files):
        reached, pending, lexical = {_real(file)}, [file], False
        while pending:
            path = pending.pop()
            for item in items(path):
                if isinstance(item, Begin):
                    lexical |= item.status in _LEXICAL
                elif (target := _locate(path, item.name)) and _real(target) not in reached:
                    reached.add(_real(target))
                    pending.append(target)
        if lexical and reached not in loads.values():
            loads[file] = reached
    return [file for file, reached in loads.items() if not any(reached < other for other in loads.values())]


def _locate(origin: Path, name: str) -> Path | None:
    """The file that `origin` refers to, with or without its `.tdl`."""
    names = (name,) if name.endswith(".tdl") else (f"{name}.tdl", name)
    for candidate in (origin.parent / each for each in names):
        if os.path.isfile(candidate):
            # Only the folder is resolved: a linked file's includes are relative to the link.
            return _real(candidate.parent) / candidate.name
    return None


def _real(path: Path) -> Path:
    return Path(os.path.realpath(path))


def _text(path: Path, encoding: str | None) -> str:
    try:
        data = path.read_bytes()
    except OSError as error:
        raise InputError(path, f"cannot be read: {error.strerror}") from None
    return decode(data, path, encoding=encoding, declared=declared_encoding(data))
