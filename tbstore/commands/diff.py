"""diff"""

from typing import TYPE_CHECKING, Annotated, Any

import typer

import tbstore
from tbstore.commands.options import DEFAULT_DB, Db, Match, Matching, MemoryLimit, RowFormat
from tbstore.commands.output import Format, note, print_first, print_rows, print_table, printable, say
from tbstore.commands.replay_report import sentence_name
from tbstore.evaluation.changes import MEANINGS, change_names, reasons_to_fail

if TYPE_CHECKING:
    import pyarrow as pa

commands = typer.Typer()

_LISTED = ("change", "sentence", "old_status", "new_status", "n_old", "n_new", "text")
_LISTED_BY_LABEL = ("kind", "label", "sentence", "n_old", "n_new", "text")


@commands.command(epilog=f"CHANGES are names with commas between them, or 'all': {', '.join(MEANINGS)}.")
def diff(
    old: Annotated[str, typer.Argument(metavar="OLD", help="The earlier version.")],
    new: Annotated[str, typer.Argument(metavar="NEW", help="The later version.")],
    listed: Annotated[
        list[str] | None, typer.Option("--list", metavar="CHANGES", help="List the sentences with these changes.")
    ] = None,
    labels: Annotated[bool, typer.Option("--labels", help="List the rules and types whose use shifted most.")] = False,
    label: Annotated[
        str | None, typer.Option(metavar="NAME", help="List the sentences in which this label's use shifted.")
    ] = None,
    limit: Annotated[
        int | None,
        typer.Option(min=0, metavar="N", help="List at most N rows; 0 is all.  [default: 20 --labels in a table]"),
    ] = None,
    fail_on: Annotated[
        list[str] | None,
        typer.Option(metavar="CHANGES", help="Exit with status 1 if any is found, or cannot be checked."),
    ] = None,
    match: Matching = Match.TEXT,
    explain: Annotated[bool, typer.Option("--explain", help="Print a query that gives these rows, and stop.")] = False,
    memory_limit: MemoryLimit = None,
    db: Db = DEFAULT_DB,
    format: RowFormat = Format.TABLE,
) -> None:
    """Compare two versions: coverage, overgeneration, ambiguity, accepted trees, and the use of rules and types."""
    wanted, fatal = _changes(listed), _changes(fail_on)
    if bool(wanted) + labels + (label is not None) > 1:
        raise typer.BadParameter("give only one of --list, --labels and --label")
    if limit is not None and not (wanted or labels or label is not None):
        raise typer.BadParameter("--limit goes with --list, --labels or --label")
    store = tbstore.open(db, memory_limit=memory_limit)
    how = {"match": match.value}
    if labels and limit is None and format is Format.TABLE:
        limit = 20
    if explain:
        print(
            printable(
                store.explain_diff(old, new, changes=wanted or None, labels=labels, label=label, limit=limit, **how)
            )
        )
        return
    summary = None
    if wanted:
        print_first(_named(store.diff_sentences(old, new, wanted, **how), old, new, format), limit, format, _LISTED)
    elif label is not None:
        print_first(
            _named(store.diff_label_sentences(old, new, label, **how), old, new, format),
            limit,
            format,
            _LISTED_BY_LABEL,
        )
    elif labels:
        print_first(store.diff_labels(old, new, **how), limit, format)
    else:
        summary = store.diff(old, new, **how)
        if format is Format.TABLE:
            empty = [name for name in ("n_ignored", "n_unchecked") if not any(summary[name].to_pylist())]
            shown = summary.drop_columns(empty)
            rows = [(*row.values(), MEANINGS[row["change"]]) for row in shown.to_pylist()]
            print_rows([*shown.column_names, "meaning"], rows, format)
            say("--list CHANGES gives the sentences, and --labels the rules and types whose use shifted most.")
        else:
            print_table(summary, format)
    if fatal:
        counts = (store.diff(old, new, **how) if summary is None else summary).to_pylist()
        _fail_on(counts, fatal)


def _named(rows: "pa.Table", old: str, new: str, format: Format) -> "pa.Table":
    """A table for people names each sentence as it is in NEW, if it is there."""
    import pyarrow as pa

    if format is not Format.TABLE:
        return rows
    return rows.append_column(
        "sentence", pa.array([sentence_name(row, old, new) for row in rows.to_pylist()], pa.string())
    )


def _changes(given: list[str] | None) -> list[str]:
    return change_names(name.strip() for text in given or () for name in text.split(","))


def _fail_on(counts: list[dict[str, Any]], fatal: list[str]) -> None:
    if reasons := reasons_to_fail(counts, fatal):
        say(f"failed on {'; '.join(reasons)}")
        raise typer.Exit(1)
    for row in counts:
        if row["change"] in fatal and not row["n_checked"]:
            note(f"no sentence could be checked for {row['change']!r}")
