"""Small SQL expressions, from constant templates. Users' text only ever goes into them as literals."""

from collections.abc import Callable
from functools import cache

import sqlglot
from sqlglot import exp


def template(
    sql: str, resolve: Callable[[exp.Column], exp.Expr] | None = None, **values: exp.Expr | str | int
) -> exp.Expr:
    """Put `values` in the places of `$names`, and what `resolve` gives in the places of the template's own columns.

    >>> template("label = $text", text="it's").sql()
    "label = 'it''s'"
    """

    def fill(node: exp.Expr) -> exp.Expr:
        if isinstance(node, exp.Placeholder):
            return exp.convert(values[node.name], copy=True)
        return resolve(node) if resolve and isinstance(node, exp.Column) else node

    return _parsed(sql).transform(fill)


def query(sql: str, **values: exp.Expr | str | int) -> exp.Select:
    filled = template(sql, None, **values)
    assert isinstance(filled, exp.Select)
    return filled


def all_of(*conditions: exp.Expr) -> exp.Expr:
    parts = [part for each in conditions for part in (each.flatten(False) if isinstance(each, exp.And) else [each])]
    parts = [part for part in parts if part != exp.true()]
    return exp.and_(*parts) if parts else exp.true()


def any_of(*conditions: exp.Expr) -> exp.Expr:
    return exp.or_(*conditions) if conditions else exp.false()


def false_or_null(condition: exp.Expr) -> exp.Expr:
    """Unlike NOT, this is true of a comparison with null."""
    if isinstance(condition, exp.Exists):
        return exp.Not(this=condition)
    return template("NOT COALESCE($condition, FALSE)", condition=condition)


@cache
def _parsed(sql: str) -> exp.Expr:
    return sqlglot.parse_one(sql, dialect="duckdb")
