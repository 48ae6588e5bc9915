"""Translate DuckDB's SQL into Spark's. sqlglot does most of it; here are our macros, and what it leaves different."""

import re
from collections.abc import Container, Mapping

import sqlglot
from sqlglot import exp

from tbstore.errors import Error
from tbstore.store.database import Parameters
from tbstore.store.sql_files import definitions

# The other macros rest on bit strings, 128-bit integers or recursion.
_PORTABLE = ("_mined_sentences", "_mined_words")
_DEFINITION = re.compile(r"^CREATE (?:VIEW \w+ AS|MACRO \w+\((.*?)\) AS TABLE)\n(.*);", re.MULTILINE | re.DOTALL)
# Spark has functions of these names, or sqlglot finds it some, which give other answers.
_UNLIKE = frozenset(("hash", "get_bit", "getbit", "bit_count", "typeof"))
_POSIX = re.compile(r"\[:(alnum|alpha|blank|cntrl|digit|graph|lower|print|punct|space|upper|xdigit):\]")
_LISTS = (exp.Array, exp.Split, exp.RegexpExtractAll)
_MODIFIERS = (exp.Filter, exp.Window)
_Type = exp.DataType.Type


class Untranslatable(Error):
    def __init__(self, what: str) -> None:
        super().__init__(f"{what} cannot run on Spark; without --spark, DuckDB runs it on the same folder")


def translate(sql: str, parameters: Parameters = None, lists: Container[str] = ()) -> tuple[str, set[str]]:
    """Spark's text, and the names of the store's tables and views that it reads. `lists` are such columns.

    >>> translate("FROM tokens WHERE form = $form", {"form": "it's"})
    ("SELECT * FROM tokens WHERE form = 'it\\\\'s'", {'tokens'})
    """
    try:
        tree = next(each for each in sqlglot.parse(_numbered(sql), dialect="duckdb") if each)
        if not isinstance(tree, exp.Query):
            raise Untranslatable(tree.name.upper() if isinstance(tree, exp.Command) else tree.key.upper())
        tree = _expanded(_bound(tree, parameters))
        for node in reversed(list(tree.walk())):  # the innermost first
            node.pop_comments()
            if (adapted := _adapted(node, lists)) is not node:
                node.replace(adapted)
        text = tree.sql("spark", unsupported_level=sqlglot.ErrorLevel.RAISE)
    except sqlglot.errors.SqlglotError as error:
        raise Untranslatable(f"this query ({str(error).splitlines()[0]})") from None
    return text, {table.name.lower() for table in tree.find_all(exp.Table)}


def view_query(name: str) -> str | None:
    found = _DEFINITION.search(definitions().get(name, ""))
    return found[2] if found and found[1] is None else None


def _numbered(sql: str) -> str:
    """Each ? becomes $1, $2 and so on, since a tree is not walked in the order of its text."""
    marks = [token for token in sqlglot.tokenize(sql, "duckdb") if token.token_type is sqlglot.TokenType.PLACEHOLDER]
    for number, mark in reversed(list(enumerate(marks, 1))):
        sql = f"{sql[: mark.start]} ${number} {sql[mark.end + 1 :]}"
    return sql


def _bound(tree: exp.Expr, parameters: Parameters) -> exp.Expr:
    given = parameters.items() if isinstance(parameters, Mapping) else enumerate(parameters or (), 1)
    values = {str(name).lower(): value for name, value in given}

    def fill(node: exp.Expr) -> exp.Expr:
        if not isinstance(node, exp.Placeholder):
            return node
        value = values[node.name.lower()]
        if isinstance(value, str) and isinstance(node.parent, exp.Limit | exp.Offset):
            return exp.cast(exp.convert(str(value)), "int")
        try:
            return exp.cast(exp.convert(str(value)), "double") if isinstance(value, float) else exp.convert(value)
        except ValueError:
            raise Untranslatable(f"a parameter of type {type(value).__name__}") from None

    return tree.transform(fill)


def _expanded(tree: exp.Expr) -> exp.Expr:
    for call in list(tree.find_all(exp.Anonymous)):
        name = call.name.lower()
        if name in _PORTABLE and isinstance(call.parent, exp.Table):
            call.parent.replace(exp.Subquery(this=_body(name, call.expressions), alias=call.parent.args.get("alias")))
        elif name == "_composed":
            call.replace(call.expressions[0])
        elif name == "query_table" and isinstance(call.parent, exp.Table):
            call.replace(exp.to_identifier(call.expressions[0].name))
        elif name in definitions():
            raise Untranslatable(f"the macro {name}" + " (unlike the command mine)" * (name == "parsability"))
    return tree


def _body(macro: str, arguments: list[exp.Expr]) -> exp.Expr:
    found = _DEFINITION.search(definitions()[macro])
    assert found
    values = dict(zip(re.findall(r"\w+", found[1]), arguments, strict=True))

    def fill(node: exp.Expr) -> exp.Expr:
        is_parameter = isinstance(node, exp.Column) and not node.table and node.name in values
        return values[node.name].copy() if is_parameter else node

    return _expanded(sqlglot.parse_one(found[2], dialect="duckdb").transform(fill))


def _adapted(node: exp.Expr, lists: Container[str]) -> exp.Expr:
    if isinstance(node, exp.Func):
        name = (node.name if isinstance(node, exp.Anonymous) else node.sql_name()).lower()
        if name in _UNLIKE:
            raise Untranslatable(f"the function {name}")
        if isinstance(node.parent, exp.Table) and not isinstance(node, exp.GenerateSeries):
            raise Untranslatable(f"the table function {name}")
    match node:
        case exp.CTE():
            node.set("materialized", None)
        case exp.DataType(this=_Type.BIT):
            raise Untranslatable("the type BIT")
        case exp.DataType(this=_Type.INT128 | _Type.UBIGINT):
            return exp.DataType.build("decimal(38, 0)")
        case exp.RegexpLike() | exp.RegexpExtract() | exp.RegexpExtractAll() | exp.RegexpReplace():
            if node.args.get("flag") or node.args.get("parameters"):
                raise Untranslatable("a regular expression with options as an argument")
            if isinstance(node, exp.RegexpReplace):
                raise Untranslatable("the function regexp_replace")  # Spark's always replaces every match
            if node.expression.is_string:
                node.set("expression", exp.Literal.string(_java_regex(node.expression.name)))
        case exp.Median():
            return _call("median", node.this)  # sqlglot's is approximate
        case exp.ArgMin() | exp.ArgMax():  # DuckDB passes over the rows without a value
            has_value = node.this.copy().is_(exp.null()).not_()
            node.set("expression", exp.case().when(has_value, node.expression))
        case exp.ArrayAgg(this=exp.Order() as order):
            return _ordered_list(order)
        case exp.ArrayAgg() if not isinstance(node.this, exp.Distinct) and not isinstance(node.parent, _MODIFIERS):
            return _items(_call("collect_list", _call("struct", exp.alias_(node.this, "item"))))  # keeps the nulls
        case exp.Length(this=value) if isinstance(value, _LISTS) or (
            isinstance(value, exp.Column) and value.name in lists
        ):
            return _call("size", value)
        case exp.Bracket(expressions=[index]):
            if isinstance(index, exp.Slice):
                raise Untranslatable("a slice")
            # As sqlglot writes it for DuckDB, the index counts from 1. Spark's brackets count from 0.
            written = node.sql("duckdb").removeprefix(node.this.sql("duckdb"))
            return _call("try_element_at", node.this, exp.Var(this=written[1:-1]) if index.is_number else _index(index))
        case exp.Log(expression=None):
            return _call("log10", node.this)
        case exp.Like() | exp.ILike() if node.expression.is_string and not isinstance(node.parent, exp.Escape):
            node.set("expression", exp.Literal.string(node.expression.name.replace("\\", "\\\\")))
        case exp.Cast() if node.to.is_type(*exp.DataType.INTEGER_TYPES) and not isinstance(node.this, exp.Null):
            return node if node.this.is_string else _rounded(node)
        case exp.Anonymous() if node.name.lower() == "error":
            return _call("raise_error", *node.expressions)
    return node


def _ordered_list(order: exp.Order) -> exp.Expr:
    """sqlglot drops the order."""
    if isinstance(order.this, exp.Distinct) or any(key.args.get("desc") for key in order.expressions):
        raise Untranslatable("a list that is distinct or in descending order")
    keys = [part for key in order.expressions for part in (key.this.copy().is_(exp.null()), key.this)]
    return _items(_call("array_sort", _call("collect_list", _call("struct", *keys, exp.alias_(order.this, "item")))))


def _items(structs: exp.Expr) -> exp.Expr:
    return exp.Dot(this=structs, expression=exp.to_identifier("item"))


def _index(index: exp.Expr) -> exp.Expr:
    if not isinstance(index, exp.Column):
        raise Untranslatable("an index that is neither a number nor a column")
    return index


def _rounded(cast: exp.Cast) -> exp.Expr:
    """DuckDB rounds a fraction where Spark cuts it off. Only Spark knows the value's type, and it folds the test."""
    kind, number = _call("typeof", cast.this.copy()), exp.cast(cast.this, "double")
    choice = exp.case()
    for types, rounding in (("^(double|float)", "bround"), ("^decimal.*,[1-9]", "round")):
        rounded = type(cast)(this=_call(rounding, number.copy()), to=cast.to.copy())
        choice = choice.when(_call("rlike", kind, exp.Literal.string(types)), rounded)
    return choice.else_(cast)


def _call(name: str, *arguments: exp.Expr) -> exp.Expr:
    return exp.Anonymous(this=name, expressions=list(arguments))


def _java_regex(regex: str) -> str:
    r"""As RE2 reads it: case is ignored beyond ASCII, and only \n ends a line.

    >>> _java_regex("(?P<x>[[:upper:]])")
    '(?ud)(?<x>[\\p{Upper}])'
    """
    regex = _POSIX.sub(lambda found: rf"\p{{{found[1].title().replace('Xd', 'XD')}}}", regex)
    return "(?ud)" + regex.replace("(?P<", "(?<")
