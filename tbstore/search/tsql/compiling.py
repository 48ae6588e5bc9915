"""Write a TSQL query as SQL over `profile_lines`: a subquery for each table, and a branch for each schema."""

import re
import unicodedata
from collections.abc import Sequence
from datetime import datetime

from sqlglot import exp

from tbstore.search.tsql.planning import CORPUS, Column, Plan
from tbstore.search.tsql.regexes import PYTHON_MATCHES, ignores_backslashes, needed_text, to_re2
from tbstore.search.tsql.syntax import Comparison, Condition, Junction, Not, Query, comparisons, error_at

_OPERATORS = {"=": exp.EQ, "!=": exp.NEQ, "<": exp.LT, "<=": exp.LTE, ">": exp.GT, ">=": exp.GTE}
_HOLDS = {"string": "text", "integer": "numbers", "float": "numbers", "date": "dates"}
_SQL_TYPES = {
    "string": exp.DataType.Type.TEXT,
    "integer": exp.DataType.Type.BIGINT,
    "float": exp.DataType.Type.DOUBLE,
    "date": exp.DataType.Type.TIMESTAMP,
}


def compile_query(query: Query, plans: Sequence[Plan]) -> exp.Select:
    """Rows come profile by profile, in the order of the files' lines."""
    types = {name: {plan.columns[name].type for plan in plans} for name in plans[0].columns}
    for comparison in comparisons(*query.conditions):
        _check(query, comparison, types[comparison.column.text])
    # Dates are free-form, and so are shown as written. So is a column whose type differs between schemas.
    shown = [(name.text, types[name.text]) for name in query.columns]
    readings = [(name, min(kinds) if kinds in ({"integer"}, {"float"}) else "string") for name, kinds in shown]
    headings = _headings(query)
    branches = [_Branch(plan).select(query, readings, headings) for plan in plans if plan.joins]
    if len(branches) == 1:
        select, order = branches[0]
        return select.order_by(*order, copy=False)
    selects = [select.select(_call("list_value", *order).as_("_place"), copy=False) for select, order in branches]
    rows = exp.union(*selects, distinct=False, copy=False).subquery("generations", copy=False)
    return exp.select(*(exp.column(name, quoted=True) for name in headings)).from_(rows).order_by(exp.column("_place"))


def _headings(query: Query) -> list[str]:
    """As typed. A column of `*` has its table's name only where it needs it."""
    headings: list[str] = []
    for name in query.columns:
        bare = name.text.partition(".")[2]
        heading = bare if name.kind == "*" and bare not in headings else name.text
        while heading in headings:
            heading += "_"
        headings.append(heading)
    return headings


def _check(query: Query, comparison: Comparison, types: set[str]) -> None:
    value, start = comparison.value, comparison.written.start
    if "~" in comparison.operator:
        try:
            re.compile(str(value))
        except (re.error, OverflowError, RecursionError) as error:
            place = start + 1 + (getattr(error, "pos", 0) or 0)
            raise error_at(query.text, place, f"bad regular expression: {getattr(error, 'msg', error)}") from None
        return
    holds = sorted({_HOLDS[kind] for kind in types})
    if ("text" if isinstance(value, str) else "dates" if isinstance(value, datetime) else "numbers") not in holds:
        example = {"text": "text in quotes", "numbers": "a number without quotes", "dates": "a date such as 2018-10-07"}
        cause = f"{comparison.column.text} holds {holds[0]}; compare it with {example[holds[0]]}"
        raise error_at(query.text, start, cause)


def _call(name: str, *arguments: exp.Expr) -> exp.Expr:
    return exp.Anonymous(this=name, expressions=list(arguments))


def _of(table: str, name: str) -> exp.Column:
    return exp.column(name, table, quoted=True)


def _all(kind: str, parts: Sequence[exp.Expr]) -> exp.Expr:
    """Balanced, because a script may list thousands of ids, and DuckDB limits the depth of an expression."""
    if len(parts) > 16:
        parts = [_all(kind, parts[: len(parts) // 2]), _all(kind, parts[len(parts) // 2 :])]
    return (exp.and_ if kind == "and" else exp.or_)(*parts, copy=False)


class _Branch:
    """The query for one schema."""

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._fields: dict[str, dict[str, exp.Expr]] = {join.table: {} for join in plan.joins}

    def select(
        self, query: Query, readings: Sequence[tuple[str, str]], headings: Sequence[str]
    ) -> tuple[exp.Select, list[exp.Expr]]:
        """The rows, and what to order them by."""
        plan, first = self._plan, self._plan.joins[0].table
        values = [self._read(plan.columns[name], reading) for name, reading in readings]
        select = exp.select(*(value.as_(name, quoted=True) for value, name in zip(values, headings, strict=True)))
        if query.conditions:
            select.where(_all("and", [self._condition(each) for each in query.conditions]), copy=False)
        links = [
            [_of(join.table, "_profile").eq(_of(first, "_profile"))]
            + [self._read(own, own.type).eq(self._read(earlier, own.type)) for earlier, own in join.keys]
            for join in plan.joins[1:]
        ]
        select.from_(self._table(first), copy=False)
        for join, link in zip(plan.joins[1:], links, strict=True):
            select.join(self._table(join.table), on=_all("and", link), copy=False)
        if CORPUS in plan.columns.values():
            same = exp.column("profile_id", "profiles").eq(_of(first, "_profile"))
            select.join(exp.table_("profiles"), on=same, copy=False)
        return select, [_of(first, "_profile"), *(_of(join.table, "_line") for join in plan.joins)]

    def _table(self, table: str) -> exp.Subquery:
        tests: list[exp.Expr] = [
            exp.column("relation").eq(exp.Literal.string(table)),
            exp.column("profile_id").isin(*self._plan.profiles),
            _call("regexp_matches", exp.column("content"), exp.Literal.string(r"\S")),  # a blank line is no row
        ]
        fields = [value.as_(name, quoted=True) for name, value in self._fields[table].items()]
        select = exp.select(exp.column("profile_id").as_("_profile"), exp.column("line").as_("_line"), *fields)
        select.from_(exp.table_("profile_lines"), copy=False).where(_all("and", tests), copy=False)
        return select.subquery(exp.to_identifier(table, quoted=True), copy=False)

    def _read(self, column: Column, reading: str) -> exp.Expr:
        """The column as a value of the type `reading`, which its table's subquery then has to give."""
        if column is CORPUS:
            return exp.column("corpus", "profiles")
        sql_type = exp.DataType(this=_SQL_TYPES[reading])
        if column.field is None:
            return exp.Cast(this=exp.Null(), to=sql_type)
        macro = {"integer": "profile_integer", "date": "profile_date"}.get(reading, "profile_text")
        value = _call(macro, exp.column("content"), exp.Literal.number(column.field))
        name = column.name if reading == column.type else f"{column.name} as {reading}"
        self._fields[column.table][name] = exp.TryCast(this=value, to=sql_type) if reading == "float" else value
        return _of(column.table, name)

    def _condition(self, condition: Condition) -> exp.Expr:
        if isinstance(condition, Junction):
            return _all(condition.operator, [self._condition(part) for part in condition.parts])
        if isinstance(condition, Not):  # a comparison with an empty field is false in TSQL, not unknown
            return exp.Not(this=exp.Coalesce(this=self._condition(condition.part), expressions=[exp.false()]))
        if condition.operator == "!~":
            return self._condition(Not(condition._replace(operator="~")))
        column, value = self._plan.columns[condition.column.text], condition.value
        if condition.operator == "~":
            return self._matches(column, str(value))
        literal: exp.Expr
        if isinstance(value, datetime):
            reading = "date"
            literal = exp.Cast(this=exp.Literal.string(str(value)), to=exp.DataType(this=_SQL_TYPES["date"]))
        elif isinstance(value, str) and column.table == "item" and not value.isascii():
            both = (_call("nfc_normalize", side) for side in (self._read(column, "string"), exp.Literal.string(value)))
            return _OPERATORS[condition.operator](this=next(both), expression=next(both))
        elif isinstance(value, str):
            reading, literal = "string", exp.Literal.string(value)
        else:
            reading, literal = "integer" if column.type == "integer" else "float", exp.Literal.number(value)
        return _OPERATORS[condition.operator](this=self._read(column, reading), expression=literal)

    def _matches(self, column: Column, pattern: str) -> exp.Expr:
        # What people typed may have its accents decomposed. The other tables are too large to compose.
        is_typed = column.table == "item"
        pattern = unicodedata.normalize("NFC", pattern) if is_typed else pattern

        def composed(text: exp.Expr) -> exp.Expr:
            return _call("nfc_normalize", text) if is_typed else text

        translated = to_re2(pattern)
        function = PYTHON_MATCHES if translated is None else "regexp_matches"
        literal = exp.Literal.string(pattern if translated is None else translated)
        needed = [
            texts for texts in needed_text(pattern) if not is_typed or unicodedata.is_normalized("NFD", "".join(texts))
        ]
        if column.field is None:
            return _call(function, composed(self._read(column, "string")), literal)
        content, field = exp.column("content"), exp.Literal.number(column.field)
        matches = _call(function, composed(_call("profile_text", content, field)), literal)
        if not is_typed and ignores_backslashes(pattern):  # most lines then need no unescaping, which costs the most
            is_escaped = _call("regexp_matches", content.copy(), exp.Literal.string(r"\\[ns]"))
            written = _call(
                "nullif",
                _call("split_part", content.copy(), exp.Literal.string("@"), field.copy()),
                exp.Literal.string(""),
            )
            matches = exp.case().when(is_escaped, matches).else_(_call(function, written, literal.copy()))
        # Looking for plain text in a line is quicker still. DuckDB reorders the parts of an AND, but not of a CASE.
        if found := [[_call("contains", content.copy(), exp.Literal.string(t)) for t in texts] for texts in needed]:
            matches = exp.case().when(_all("and", [_all("or", some) for some in found]), matches)
        name = f"{column.name} matches {len(self._fields[column.table]) + 1}"
        self._fields[column.table][name] = matches
        return _of(column.table, name)
