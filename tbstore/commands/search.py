"""search"""

import shutil
import sys
from collections.abc import Iterator, Sequence
from enum import StrEnum
from typing import Annotated, Any

import typer
from rich.cells import cell_len

import tbstore
from tbstore.commands.options import DEFAULT_DB, Db, MemoryLimit, RowFormat, Spark
from tbstore.commands.output import Format, print_table, printable, say

commands = typer.Typer()

_PAGE, _PAGE_OF_TREES = 50, 5


class Scope(StrEnum):
    """The choices that the help lists."""

    ACCEPTED = "accepted"
    BEST = "best"
    ALL = "all"


@commands.command(
    context_settings={"ignore_unknown_options": True},  # a pattern may start with -NONE-
    epilog="The manual's page on queries has the whole language.",
)
def search(
    pattern: Annotated[
        str,
        typer.Argument(metavar="PATTERN", help="Such as '@NP < PP', or 'VERB -obj-> {lemma=owl}'."),
    ],
    version: Annotated[str, typer.Option("--in", metavar="VERSION", help="The version to search.")],
    scope: Annotated[
        Scope,
        typer.Option(help="Which analyses: best is the final one, else the likeliest; none if rejected or disputed."),
    ] = Scope.BEST,
    annotator: Annotated[str | None, typer.Option(metavar="NAME", help="Only this person's verdicts count.")] = None,
    where: Annotated[
        str | None, typer.Option(metavar="CONDITION", help="A condition in SQL on the view sentences.")
    ] = None,
    count: Annotated[bool, typer.Option("--count", help="Count the nodes that the first node matches.")] = False,
    group_by: Annotated[
        list[str] | None, typer.Option(metavar="NAME.FIELD", help="Count by this field of a named node. Repeatable.")
    ] = None,
    tree: Annotated[bool, typer.Option("--tree", help="Draw the tree of each match.")] = False,
    limit: Annotated[
        int | None,
        typer.Option(metavar="N", help="At most N rows; 0 is all.  [default: 50, or 5 trees, in a table; else all]"),
    ] = None,
    offset: Annotated[int, typer.Option(metavar="N", help="Skip the first N rows.")] = 0,
    explain: Annotated[bool, typer.Option("--explain", help="Print the SQL, and do not run it.")] = False,
    memory_limit: MemoryLimit = None,
    spark: Spark = None,
    db: Db = DEFAULT_DB,
    format: RowFormat = Format.TABLE,
) -> None:
    """Find a Tregex or TGrep2 pattern in the trees, dependencies or semantics of a version."""
    store = tbstore.open(db, read_only=True, memory_limit=memory_limit, spark=spark)
    options: dict[str, Any] = {"scope": scope.value, "annotator": annotator, "where": where, "offset": offset}
    options |= {"count": count, "group_by": group_by or ()}
    if explain:
        sql = store.explain_search(pattern, version, limit=limit, **options)
        print(printable(sql) if sys.stdout.isatty() else sql)
        return
    if limit is None and format is Format.TABLE:
        limit = _PAGE_OF_TREES if tree else _PAGE
    # One row too many shows that there is another page.
    wanted = limit + 1 if limit and limit > 0 else limit
    found = store.search(pattern, version, tree=tree, limit=wanted, **options)
    page = found.slice(0, limit or None)
    if count or group_by or format is not Format.TABLE:
        print_table(page, format)
    elif page.num_rows:
        print(*_concordance(page.to_pylist(), version), sep="\n")
    else:
        say("No more matches." if offset else "No matches.")
    if found.num_rows > page.num_rows:
        sys.stdout.flush()
        last = offset + page.num_rows
        say(f"Rows {offset + 1:,} to {last:,}. --offset {last} gives the next, and --limit 0 all.")


def _concordance(rows: Sequence[dict[str, Any]], version: str) -> Iterator[str]:
    """The matches stand under each other, and the text around them is cut to fit."""
    numbered = any(row["analysis"] > 1 for row in rows)
    names = [_line(f"{version}:{row['corpus']}/{row['key']}" + f" #{row['analysis']}" * numbered) for row in rows]
    labels = [_line(row["label"]) for row in rows]
    name_width, label_width = (max(map(cell_len, column)) for column in (names, labels))
    room = max(shutil.get_terminal_size((140, 0)).columns - name_width - label_width - 4, 48)
    left = min(room // 3, max(cell_len(_line(row["before"])) for row in rows))
    for row, name, label in zip(rows, names, labels, strict=True):
        before, text, after = (_line(row[part]) for part in ("before", "text", "after"))
        if "tree" in row:
            yield from (f"{name}  {before}{_highlighted(text)}{after}", printable(row["tree"]), "")
            continue
        if cell_len(text) > (most := room - left - 10):
            text = _cut(text, most // 2) + _cut(text[::-1], most // 2)[-2::-1]
        before, after = _cut(before[::-1], left)[::-1], _cut(after, room - left - cell_len(text) - 2)
        start = f"{name}{' ' * (name_width - cell_len(name))}  {label}{' ' * (label_width - cell_len(label))}"
        yield f"{start}  {' ' * (left - cell_len(before))}{before}{_highlighted(text)}{after}"


def _line(text: str) -> str:
    return printable(text.replace("\n", " "))


def _cut(text: str, width: int) -> str:
    if cell_len(text) <= width:
        return text
    text = text[:width]
    while text and cell_len(text) >= width:
        text = text[:-1]
    return f"{text}…"


def _highlighted(text: str) -> str:
    return f"\x1b[1m«{text}»\x1b[0m" if sys.stdout.isatty() else f"«{text}»"
