"""blaze"""

from pathlib import Path
from typing import Annotated, Any

import typer

import tbstore
from tbstore.commands.options import DEFAULT_DB, Db, Encoding, MemoryLimit, RowFormat
from tbstore.commands.output import Format, count, print_table, say

commands = typer.Typer()

_BRIEF = ("corpus", "n_sentences", "n_blazed", "n_blazes", "n_skipped", "n_accepted", "n_accepted_removed")


@commands.command()
def blaze(
    target: Annotated[
        str, typer.Argument(metavar="VERSION|SENTENCE", help="A version, or one sentence as VERSION:KEY.")
    ],
    markers: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A tag, lexical types and a signed score on each line.")
    ] = None,
    threshold: Annotated[
        float, typer.Option(metavar="X", help="Use only markers whose absolute score is greater.")
    ] = 0,
    tags: Annotated[Path | None, typer.Option(metavar="FILE", help="Take the tags from a tagged file.")] = None,
    tags_from: Annotated[str | None, typer.Option(metavar="VERSION", help="Take the tags from a version.")] = None,
    brackets_from: Annotated[
        str | None, typer.Option(metavar="VERSION", help="Refuse phrases that cross its brackets.")
    ] = None,
    dependencies_from: Annotated[
        str | None, typer.Option(metavar="VERSION", help="Take its heads, and refuse phrases that it does not connect.")
    ] = None,
    label: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Trust only such brackets or relations. Repeatable.")
    ] = None,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Report, but write nothing to the store.")] = False,
    details: Annotated[bool, typer.Option("--details", help="A row for each blaze, skipped ones too.")] = False,
    learn: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Learn markers from accepted trees, and write this file."),
    ] = None,
    min_count: Annotated[
        int | None, typer.Option(metavar="N", help="Learn from N cases or more.  [default: 5]")
    ] = None,
    min_precision: Annotated[
        float | None, typer.Option(metavar="X", help="Learn what holds in this share of them.  [default: 0.98]")
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="With --learn: replace a file that is there.")] = False,
    lift: Annotated[bool, typer.Option("--lift", help="Take the blazes away.")] = False,
    annotator: Annotated[str | None, typer.Option(metavar="NAME", help="Lift them only for this person.")] = None,
    encoding: Encoding = None,
    memory_limit: MemoryLimit = None,
    db: Db = DEFAULT_DB,
    format: RowFormat = Format.TABLE,
) -> None:
    """Make decisions from tags, brackets or dependencies that exist already. Any annotator can override them."""
    blazing = any((markers, threshold, brackets_from, dependencies_from, label, dry_run, details))
    limits: dict[str, Any] = {"min_count": min_count, "min_precision": min_precision}
    limits = {name: value for name, value in limits.items() if value is not None}
    if blazing + bool(learn) + lift > 1 or (lift and (tags or tags_from)):
        raise typer.BadParameter("blazing, --learn and --lift are separate runs, each with its own options")
    if (limits or force) and not learn:
        raise typer.BadParameter("--min-count, --min-precision and --force go with --learn")
    if annotator is not None and not lift:
        raise typer.BadParameter("blazes are made for everyone; --annotator goes with --lift")
    store = tbstore.open(db, memory_limit=memory_limit)
    source: dict[str, Any] = {"tags": tags, "tags_from": tags_from, "encoding": encoding}
    if lift:
        print_table(store.lift_blazes(target, annotator=annotator), format)
    elif learn:
        learned = store.learn_markers(target, learn, force=force, **source, **limits)
        print_table(learned, format)
        say(f"Wrote {count(learned.num_rows, 'marker')} to {learn}.")
    else:
        report = store.blaze(
            target,
            markers,
            threshold=threshold,
            brackets_from=brackets_from,
            dependencies_from=dependencies_from,
            labels=label or (),
            dry_run=dry_run,
            details=details,
            **source,
        )
        print_table(report, format, () if details else _BRIEF)
        if not details:
            _sum_up({name: int(sum(report[name].to_pylist())) for name in report.column_names[1:]})
        if dry_run:
            say("Nothing was written.")


def _sum_up(total: dict[str, int]) -> None:
    def share(name: str) -> str:
        removed, n = total[f"n_{name}_removed"], total[f"n_{name}"]
        return f"{removed:,} of {n:,} ({removed / max(n, 1):.1%})"

    say(f"{count(total['n_blazes'], 'blaze')}, {total['n_new']:,} of them new.")
    say(f"Analyses removed: {share('analyses')}. Discriminants removed: {share('discriminants')}.")
    if total["n_accepted"]:
        say(f"Sentences in which they would have removed an accepted tree: {share('accepted')}.")
