"""Print a page of what a search has found."""

import shutil
import sys
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from rich.cells import cell_len

from tbstore.commands.output import Format, print_rows, printable, say

_PAGE, _PAGE_OF_TREES = 50, 5


class Listing(NamedTuple):
    version: str
    format: Format
    is_counts: bool
    limit: int | None = None
    offset: int = 0
    tree: bool = False

    @property
    def size(self) -> int | None:
        if self.limit is None and self.format is Format.TABLE:
            return _PAGE_OF_TREES if self.tree else _PAGE
        return self.limit

    @property
    def n_wanted(self) -> int | None:
        """One row too many shows that there is another page."""
        return self.size + 1 if self.size and self.size > 0 else self.size

    def print(self, columns: Sequence[str], rows: Sequence[Sequence[Any]]) -> None:
        page = rows[: self.size or None]
        if self.is_counts or self.format is not Format.TABLE:
            print_rows(columns, page, self.format)
        elif page:
            print(*_concordance([dict(zip(columns, row, strict=True)) for row in page], self.version), sep="\n")
        else:
            say("No more matches." if self.offset else "No matches.")
        if len(rows) > len(page):
            sys.stdout.flush()
            last = self.offset + len(page)
            say(f"Rows {self.offset + 1:,} to {last:,}. --offset {last} gives the next, and --limit 0 all.")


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
