"""replay"""

import sys
from collections import Counter, defaultdict
from contextlib import suppress
from pathlib import Path
from typing import Annotated, Any

import typer

import tbstore
from tbstore.commands.options import DEFAULT_DB, Db, Encoding, MemoryLimit, RowFormat
from tbstore.commands.output import Format, count, print_rows, print_table, printable, say
from tbstore.errors import Error
from tbstore.formats.renames import format_renames

commands = typer.Typer()

_CAUSES = {
    "name_gone": "{} is gone",
    "name_new": "{} is new",
    "no_constituent": "the words of a decision are no constituent ({})",
    "not_offered": "a decided property is in no analysis ({})",
    "unavoidable": "a refused property is in every analysis ({})",
    "exclusive": "decisions exclude each other ({})",
    "tree_changed": "the tree changed ({})",
    "new_rivals": "the old tree has rivals; --accept-old takes it",
}
_SHOWN = ("corpus", "key", "annotator", "outcome", "n_remaining", "suggestion")
_MOST_TOLD = 8


@commands.command()
def replay(
    old: Annotated[str, typer.Argument(metavar="OLD", help="The version that has the work.")],
    new: Annotated[str, typer.Argument(metavar="NEW", help="The version to carry it to.")],
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Report, but write nothing to the store.")] = False,
    strict: Annotated[bool, typer.Option("--strict", help="Treat decisions exactly as FFTB does.")] = False,
    accept_old: Annotated[bool, typer.Option("--accept-old", help="Accept old trees that have new rivals.")] = False,
    manual_only: Annotated[
        bool, typer.Option("--manual-only", help="Leave out the decisions that another tool inferred.")
    ] = False,
    rename: Annotated[Path | None, typer.Option(metavar="FILE", help="Old and new names, a pair on each line.")] = None,
    encoding: Encoding = None,
    propose_renames: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the likely renames to this file.")
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="With --propose-renames: replace the file.")] = False,
    by_cause: Annotated[bool, typer.Option("--by-cause", help="A row for each cause of trouble.")] = False,
    explain: Annotated[bool, typer.Option("--explain", help="Print a query that gives these rows, and stop.")] = False,
    memory_limit: MemoryLimit = None,
    db: Db = DEFAULT_DB,
    format: RowFormat = Format.TABLE,
) -> None:
    """Carry each annotator's work to a new version, and suggest a tree wherever that is not enough."""
    store = tbstore.open(db, memory_limit=memory_limit)
    if explain:
        asked = {"strict": strict, "manual_only": manual_only, "by_cause": by_cause}
        print(printable(store.explain_replay(old, new, renames=rename, encoding=encoding, **asked)))
        return
    options = {"dry_run": dry_run, "strict": strict, "accept_old": accept_old, "manual_only": manual_only}
    report = store.replay(
        old, new, renames=rename, encoding=encoding, propose_renames=propose_renames, force=force, **options
    )
    troubled = report.filter(report["cause"].is_valid()).to_pylist()
    causes = _by_cause(troubled)
    if by_cause:
        print_rows(("cause", "blamed", "n_sentences", "examples"), causes, format)
    elif format is Format.TABLE:
        # On a screen, thousands of rows that need nothing would bury those that do.
        rows = report.select([*_SHOWN, "cause", "explanation", "difference"]).to_pylist()
        shown = [row for row in rows if row["outcome"] != "same" or not sys.stdout.isatty()]
        print_rows((*_SHOWN, "why"), ([*map(row.get, _SHOWN), _why(row)] for row in shown), format)
    else:
        print_table(report, format)

    outcomes = ", ".join(f"{n:,} {outcome}" for outcome, n in Counter(report["outcome"].to_pylist()).most_common())
    say(f"{len(report):,} in all: {outcomes or 'no work is left'}." + (" Nothing was written." if dry_run else ""))
    for cause, name, n, _ in () if by_cause else causes[:_MOST_TOLD]:
        taken = cause == "new_rivals" and accept_old
        phrase = "the old tree has rivals, and is accepted" if taken else _phrase(cause, name)
        say(f"  {count(n, 'sentence')}: {phrase}")
    if propose_renames:
        written = count(propose_renames.read_bytes().count(b"\n"), "likely rename")
        say(f"Wrote {written} to {propose_renames}. Check them, then replay with --rename.")
    elif not strict and any(cause == "name_gone" for cause, *_ in causes):
        with suppress(Error):  # the replay is done, and must not fail for want of a hint
            _hint_at_renames(store.likely_renames(old, new).to_pylist())


def _by_cause(rows: list[dict[str, Any]]) -> list[tuple[str, str | None, int, str]]:
    sentences: defaultdict[tuple[str, str | None], dict[str, None]] = defaultdict(dict)
    for row in rows:
        sentences[row["cause"], row["blamed"]][f"{row['corpus']}/{row['key']}"] = None
    causes = [(*cause, len(names), " ".join(list(names)[:3])) for cause, names in sentences.items()]
    return sorted(causes, key=lambda cause: -cause[2])


def _phrase(cause: str, name: str | None) -> str:
    return _CAUSES[cause].format(name or "").removesuffix(" ()")


def _why(row: dict[str, Any]) -> str:
    lines = (row["difference"] or "").splitlines()
    if len(lines) > 4:
        lines[3:] = [f"and {len(lines) - 3} more differences"]
    reason = row["explanation"] or ("the old tree has rivals" if row["cause"] == "new_rivals" else None)
    return "\n".join(filter(None, [reason, *lines]))


def _hint_at_renames(proposals: list[dict[str, Any]]) -> None:
    text = format_renames((p["old_name"], p["new_name"], p["n_replaced"], p["n_places"]) for p in proposals)
    if proposals:
        say(f"{count(len(proposals), 'name')} may be renamed; --propose-renames FILE writes a file for --rename:")
        for line in text.splitlines()[:_MOST_TOLD]:
            say("  " + line.replace("\t", "  "))
