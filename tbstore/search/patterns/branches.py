"""A way to match a pattern, as a chain of steps that each join two tables within a tree.

A step keeps only the columns that later ones ask for, and each combination of those once. So a node that only has to
exist is gone before the next is joined, and the database cannot choose an order that multiplies them all.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from sqlglot import exp

from tbstore.search.patterns.expressions import all_of, query
from tbstore.search.patterns.sources import NodeTable

_TREE = ("sentence_id", "analysis")


@dataclass(frozen=True)
class Branch:
    """One SELECT in the making. In a subquery, `named` also has the nodes of the queries around it."""

    first: NodeTable
    tables: tuple[NodeTable | Step, ...]
    conditions: tuple[exp.Expr, ...] = ()
    named: Mapping[str, NodeTable] = field(default_factory=dict)
    variables: Mapping[str, exp.Expr] = field(default_factory=dict)
    is_subquery: bool = False

    def where(self, *conditions: exp.Expr) -> Branch:
        added = (self.reach(each) for each in conditions if each != exp.true())
        return replace(self, conditions=(*self.conditions, *added))

    def reach(self, value: exp.Expr, only_shown: bool = False) -> exp.Expr:
        """Restate an expression about nodes, some of which are by now inside steps."""
        steps = {name: table for table in self.tables if isinstance(table, Step) for name in table.holds}

        def restate(part: exp.Expr) -> exp.Expr:
            is_held = isinstance(part, exp.Column) and part.table in steps
            return steps[part.text("table")].carry(part, only_shown) if is_held else part

        return value.transform(restate) if steps else value

    def inner(self) -> Branch:
        return replace(self, tables=(), conditions=(), is_subquery=True)

    def select(self, *columns: exp.Expr) -> exp.Select:
        first, *others = self.tables
        select = exp.select(*columns).from_(first.name)
        for table in others:
            select = select.join(table.name, on=_same_tree(first, table), copy=False)
        return select.where(all_of(*self.conditions), copy=False) if self.conditions else select

    def exists(self, here: NodeTable) -> exp.Expr:
        if not self.tables:
            return all_of(*self.conditions)
        tied = replace(self, conditions=(_same_tree(here, self.tables[0]), *self.conditions))
        return exp.Exists(this=tied.select(exp.Literal.number(1)))


class Step:
    """A branch so far, as a table for the next join."""

    def __init__(self, name: str, branch: Branch) -> None:
        self.name, self._branch = name, branch
        self.holds: frozenset[str] = frozenset(
            name for table in branch.tables for name in (table.holds if isinstance(table, Step) else [table.name])
        )
        self.needed: dict[str, exp.Expr] = {}  # the nodes' own columns, by their names here
        self._shown: dict[str, exp.Expr] = {}
        self._values: dict[str, exp.Expr] = {}

    def carry(self, column: exp.Expr, only_shown: bool = False) -> exp.Expr:
        """A node's column. Of rows that differ just in what is `only_shown`, the least is kept, in the order asked."""
        if column.name in _TREE:
            return exp.column(column.name, self.name)
        name = f"{column.text('table')}_{column.name}"
        asked = self._shown if only_shown else self.needed
        if name not in asked:
            asked[name] = column.copy()
            self._values[name] = self._branch.reach(column.copy(), only_shown)
        return exp.column(name, self.name)

    def rows(self) -> exp.Query:
        """Call this last, when all columns have been asked for."""
        tree = [exp.column(name, self._branch.tables[0].name) for name in _TREE]
        select = self._branch.select(*tree, *(exp.alias_(value, name) for name, value in self._values.items()))
        if not (order := [name for name in self._shown if name not in self.needed]):
            return select.distinct(copy=False)
        way = f"ROW_NUMBER() OVER (PARTITION BY {', '.join([*_TREE, *self.needed])} ORDER BY {', '.join(order)})"
        ways = query(f"SELECT *, {way} AS way FROM ($select) AS joined", select=select)
        return query(f"SELECT {', '.join([*_TREE, *self._values])} FROM ($ways) AS ways WHERE way = 1", ways=ways)


def _same_tree(a: NodeTable | Step, b: NodeTable | Step) -> exp.Expr:
    return exp.and_(*(exp.column(name, b.name).eq(exp.column(name, a.name)) for name in _TREE))
