"""The `edge` table: parsers' packed charts. Those of a whole batch are read at once, as columns."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tbstore.candidates.arrays import Flags, Lists, Numbers, distinct, row_codes
from tbstore.candidates.chart_order import Charts
from tbstore.formats.slices import taken
from tbstore.formats.tsdb.bulk_text import Texts
from tbstore.formats.tsdb.derivation import entry_and_type
from tbstore.formats.tsdb.tables import Fields, Row, Table, unescape
from tbstore.formats.tsdb.tokens import Leaf, form_of

TOKEN, ENTRY, ROOT = 0, 1, 4  # e-type
IN_A_TREE = 1  # a bit of e-status
_RULE = 3
_MAX_VERTEX = 1_000_000


class ParsedCharts(NamedTuple):
    charts: Charts
    parse_ids: list[int]  # of each chart
    leaves: list[list[Leaf]]


def read_charts(table: Table, lines: pa.Table, lexicon: Mapping[str, str]) -> ParsedCharts:
    """`lines` are as `keyed` gives them, by parse-id."""
    rows = _Rows(table, lines)
    kind = rows.numbers("e-type", np.arange(lines.num_rows), default=_RULE)
    others = np.flatnonzero(kind != TOKEN)
    is_used = rows.numbers("e-status", others, default=0) & IN_A_TREE > 0
    idle, used = others[~is_used], others[is_used]
    marks, edges = used[kind[used] == ROOT], used[kind[used] != ROOT]
    forms, leaves = _tokens(rows, np.flatnonzero(kind == TOKEN))

    number, firsts = distinct(rows.chart[edges], rows.key[edges])
    earlier = edges[firsts[number]]
    rows.refuse(
        edges, earlier != edges, lambda i: f"edge {rows.key[edges[i]]} is already on line {rows.row(earlier[i]).line}"
    )
    is_entry = kind[edges] == ENTRY
    entries, rules = np.flatnonzero(is_entry), np.flatnonzero(~is_entry)
    start, end = rows.spans(edges)
    label = rows.texts("e-label", edges)

    def resolved(owners: Numbers, keys: Numbers) -> Lists:
        found = rows.find(edges[owners], keys, edges)
        rows.refuse(
            edges[owners],
            found < 0,
            lambda i: f"it refers to edge {keys[i]}, but no tree of this parse has such an edge",
        )
        return Lists.of_sizes(np.bincount(owners, minlength=len(edges)), found)

    written = rows.lists("e-daughters", edges[rules])
    rows.refuse(edges[rules], written.sizes == 0, lambda i: f"the rule {label[rules[i]].as_py()} has no daughters")
    daughters = resolved(rules[written.rows], written.values)
    written = rows.lists("e-alternates", edges)
    is_kept = rows.find(edges[written.rows], written.values, idle) < 0
    alternates = resolved(written.rows[is_kept], written.values[is_kept])
    _check_spans(rows, edges, start, end, daughters, alternates)

    named = [entry_and_type(text, lexicon) for text in label.take(entries).to_pylist()]
    label = pc.replace_with_mask(label, pa.array(is_entry), pa.array([entry for entry, _ in named], pa.string()))
    lexical = (_words(rows, edges[entries], forms), [lexical_type for _, lexical_type in named])
    word, type = (taken(pa.array(each, pa.string()), np.where(is_entry, is_entry.cumsum() - 1, -1)) for each in lexical)
    roots = _roots(rows, marks, edges, idle, alternates)
    own = (rows.chart[edges], rows.key[edges], label, start, end, daughters, alternates, word, type)
    return ParsedCharts(Charts(len(rows.parse_ids), *own, roots), rows.parse_ids, leaves)


def edge_keys(row: Row, column: str) -> list[int]:
    field = row.escaped(column)
    try:
        return list(map(int, field.strip("()").split()))
    except ValueError:
        raise row.error(f"{column} should be a list of edge ids, not {field!r}") from None


class _Rows:
    """Reads a field of many rows, which are given in order by their places. All but plain digits is read row by row."""

    def __init__(self, table: Table, lines: pa.Table) -> None:
        self._table, self._lines, self._fields = table, lines, Fields(table, lines)
        self.chart, firsts = distinct(lines["key"].to_numpy())
        self.parse_ids: list[int] = lines["key"].take(firsts).to_pylist()
        self.key = self.numbers("e-id", np.arange(lines.num_rows))

    def row(self, place: int) -> Row:
        return self._table.row(self._lines["line"][place].as_py(), self._lines["content"][place].as_py())

    def refuse(self, places: Numbers, is_wrong: Flags, cause: Callable[[int], str]) -> None:
        if is_wrong.any():
            first = int(is_wrong.argmax())
            raise self.row(places[first]).error(cause(first))

    def _written(self, column: str, places: Numbers) -> pa.Array:
        return self._fields.texts.cut(*self._fields.stretches(column, places))

    def texts(self, column: str, places: Numbers) -> pa.Array:
        written = self._written(column, places).dictionary_encode()
        return pa.array(map(unescape, written.dictionary.to_pylist()), pa.string()).take(written.indices)

    def numbers(self, column: str, places: Numbers, default: int | None = None) -> Numbers:
        if (plain := self._fields.texts.numbers(*self._fields.stretches(column, places))) is not None:
            return plain
        numbers = []
        for row in self._table.rows(self._lines.take(places)):
            number = row.required(column) if default is None or row.escaped(column) else default
            numbers.append(_in_range(number, row, column))
        return np.array(numbers, np.int64)

    def lists(self, column: str, places: Numbers) -> Lists:
        written = Texts(pc.ascii_trim(self._written(column, places), "()"))
        starts, ends = written.words()
        if (plain := written.numbers(starts, ends)) is not None:
            return Lists.of_sizes(written.counts(starts), plain)
        rows = self._table.rows(self._lines.take(places))
        lists = [[_in_range(key, row, column) for key in edge_keys(row, column)] for row in rows]
        return Lists.of_sizes(
            np.array(list(map(len, lists))), np.array([key for own in lists for key in own], np.int64)
        )

    def spans(self, places: Numbers) -> tuple[Numbers, Numbers]:
        start, end = self.numbers("e-start", places), self.numbers("e-end", places)
        self.refuse(
            places, (start < 0) | (end <= start) | (end >= _MAX_VERTEX), lambda i: f"{start[i]} to {end[i]} is no span"
        )
        return start, end

    def find(self, places: Numbers, keys: Numbers, among: Numbers) -> Numbers:
        """Which of the rows `among` has each key, in the chart of the row that names it; or -1."""
        if not len(among):
            return np.full(len(keys), -1)
        codes = row_codes(self.chart[np.append(among, places)], np.append(self.key[among], keys))
        order, wanted = codes[: len(among)].argsort(kind="stable"), codes[len(among) :]
        nearest = order.take(np.searchsorted(codes[order], wanted), mode="clip")
        return np.where(codes[nearest] == wanted, nearest, -1)


def _in_range(number: int, row: Row, column: str) -> int:
    if abs(number) >= 1 << 63:
        raise row.error(f"{column} {number} is out of range")
    return number


def _tokens(rows: _Rows, tokens: Numbers) -> tuple[dict[tuple[int, int], str], list[list[Leaf]]]:
    """The form of each token, by its chart and key; and for each chart, the first token of each span."""
    columns = (column.tolist() for column in (rows.chart[tokens], rows.key[tokens], *rows.spans(tokens)))
    by_key = {
        (chart, key): Leaf(start, end, form_of(structure), [structure])
        for structure, chart, key, start, end in zip(rows.texts("e-label", tokens).to_pylist(), *columns, strict=True)
    }
    by_span = {(chart, leaf.start, leaf.end): leaf for (chart, _), leaf in reversed(by_key.items())}
    leaves: list[list[Leaf]] = [[] for _ in rows.parse_ids]
    for place in sorted(by_span):
        leaves[place[0]].append(by_span[place])
    return {key: leaf.form for key, leaf in by_key.items()}, leaves


def _words(rows: _Rows, entries: Numbers, forms: Mapping[tuple[int, int], str]) -> list[str]:
    tokens = rows.lists("e-daughters", entries).python()
    return [
        " ".join([forms[chart, key] for key in keys if (chart, key) in forms])
        for chart, keys in zip(rows.chart[entries].tolist(), tokens, strict=True)
    ]


def _check_spans(
    rows: _Rows, edges: Numbers, start: Numbers, end: Numbers, daughters: Lists, alternates: Lists
) -> None:
    """Counting takes spans on trust, so a chart that contradicts itself must not get in."""
    hosts, packed = alternates.rows, alternates.values
    is_elsewhere = (start[packed] != start[hosts]) | (end[packed] != end[hosts])
    rows.refuse(edges[hosts], is_elsewhere, lambda _: "an alternate of this edge has another span")
    mothers, below = daughters.rows, daughters.values
    is_first, is_last = np.diff(mothers, prepend=-1) != 0, np.diff(mothers, append=-1) != 0
    has_gap = start[below] != np.where(is_first, start[mothers], np.roll(end[below], 1))
    has_gap |= is_last & (end[below] != end[mothers])
    rows.refuse(
        edges[mothers],
        has_gap,
        lambda i: f"its daughters do not cover its span, {start[mothers[i]]} to {end[mothers[i]]}",
    )


def _roots(rows: _Rows, marks: Numbers, edges: Numbers, idle: Numbers, alternates: Lists) -> Numbers:
    """Each marked edge counts once, and not if it is packed into another."""
    written = rows.lists("e-daughters", marks)
    marks, keys = marks[written.rows], written.values
    marked = rows.find(marks, keys, edges)
    is_lost = (marked < 0) & (rows.find(marks, keys, idle) < 0)
    rows.refuse(marks, is_lost, lambda i: f"it marks edge {keys[i]} as a root, but the parse has no such edge")
    roots = marked[(marked >= 0) & ~np.isin(marked, alternates.values)]
    return roots[distinct(roots)[1]]
