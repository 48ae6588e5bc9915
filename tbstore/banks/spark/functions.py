"""Make each part of a query mean on Spark what it means in DuckDB, or refuse it.

Many functions have a namesake on Spark that gives other answers, so only those listed here pass. Where the answer
depends on a type or a value, the query gets a test that Spark makes; it folds those of types before it runs.
"""

import re
from collections.abc import Container
from functools import cache

import sqlglot
from sqlglot import exp

from tbstore.banks.spark.regexes import java_regex
from tbstore.errors import Error

REFUSAL = " cannot run on Spark; without --spark, DuckDB runs it on the same folder"

_Type = exp.DataType.Type
# These agree as sqlglot writes them, or once `for_spark` has seen to them.
_FUNCTIONS = frozenset((
    exp.And, exp.Or, exp.Case, exp.If, exp.Exists, exp.Cast, exp.TryCast, exp.Coalesce, exp.Nullif, exp.Greatest,
    exp.Least, exp.Abs, exp.Sign, exp.Ceil, exp.Floor, exp.Round, exp.Sqrt, exp.Pow, exp.Exp, exp.Ln, exp.Log,
    exp.Count, exp.CountIf, exp.Sum, exp.Avg, exp.Min, exp.Max, exp.ArgMin, exp.ArgMax, exp.Median, exp.Mode,
    exp.PercentileCont, exp.Stddev, exp.StddevSamp, exp.StddevPop, exp.Variance, exp.VariancePop, exp.Corr,
    exp.LogicalAnd, exp.LogicalOr, exp.AnyValue, exp.First, exp.Last, exp.ArrayAgg, exp.GroupConcat, exp.Grouping,
    exp.RowNumber, exp.Rank, exp.DenseRank, exp.PercentRank, exp.CumeDist, exp.Ntile, exp.Lag, exp.Lead,
    exp.FirstValue, exp.LastValue, exp.NthValue,
    exp.Length, exp.Lower, exp.Upper, exp.Concat, exp.ConcatWs, exp.Substring, exp.Left, exp.Right, exp.Trim, exp.Pad,
    exp.Replace, exp.Translate, exp.Repeat, exp.StrPosition, exp.Contains, exp.StartsWith, exp.EndsWith, exp.Split,
    exp.SplitPart, exp.MD5, exp.SHA2, exp.RegexpLike, exp.RegexpFullMatch, exp.RegexpExtract, exp.RegexpExtractAll,
    exp.RegexpSplit, exp.Chr,
    exp.Array, exp.Struct, exp.ArraySize, exp.ArrayContains, exp.ArraySort, exp.ArrayMin, exp.ArrayMax,
    exp.ArrayToString, exp.ArrayFilter, exp.Transform, exp.Explode, exp.Unnest, exp.GenerateSeries,
    exp.Year, exp.Month, exp.Day, exp.Extract, exp.TimestampTrunc, exp.DateTrunc, exp.TimeToStr, exp.TimeToUnix,
))  # fmt: skip
_RENAMED = {"error": "raise_error", "prefix": "startswith", "suffix": "endswith", "strlen": "octet_length"}
_CLAUSES: dict[type, str] = {exp.TableSample: "a sample", exp.Glob: "GLOB", exp.Collate: "COLLATE"}
_CLAUSES |= {exp.Slice: "a slice", exp.Comprehension: "a list comprehension", exp.Pivot: "PIVOT or UNPIVOT"}
_TYPES = exp.DataType.INTEGER_TYPES - {_Type.BIT} | {_Type.DECIMAL, _Type.DOUBLE, _Type.FLOAT, _Type.BOOLEAN}
_TYPES |= {_Type.TEXT, _Type.VARCHAR, _Type.DATE, _Type.TIMESTAMP, _Type.TIMESTAMPNTZ, _Type.ARRAY}
_REGEXES = (exp.RegexpLike, exp.RegexpFullMatch, exp.RegexpExtract, exp.RegexpExtractAll, exp.RegexpSplit)
_LISTS = (exp.Array, exp.Split, exp.RegexpExtractAll, exp.RegexpSplit, exp.ArrayFilter, exp.Transform, exp.ArrayAgg)
_DATE_PARTS = ("year", "quarter", "month", "day", "hour", "minute")
_SPACES = " \xa0\u1680\u202f\u205f\u3000" + "".join(map(chr, range(0x2000, 0x200B)))

_IS_WHOLE = "TYPEOF(:x) RLIKE '^(tinyint|smallint|int|bigint|void|decimal.*,0[)])$'"
# Spark writes 1.0E7 and Infinity, and has its own way with what is nested.
_IS_SPELT_OTHERWISE = """
    TYPEOF(:x) RLIKE '^(array|struct|map|interval)'
    OR (TYPEOF(:x) IN ('double', 'float') AND CAST(:x AS STRING) RLIKE '[EIN]')"""
# DuckDB also reads 1.5, 1e3, 1_000 and 0x10 as integers.
_IS_READ_OTHERWISE = """
    TYPEOF(:x) = 'string' AND NOT CAST(:x AS STRING) RLIKE '^ *[-+]?[0-9]+ *$'
    AND CAST(:x AS STRING) RLIKE '(?i)^ *[-+]?(0[xb][0-9a-f_]+|[0-9_]*[.]?[0-9_]*[0-9][.]?(e[-+]?[0-9]+)?) *$'"""
_SUBSTRING = """
    CASE
        WHEN :start = 0 THEN SUBSTRING(:x, 1, :n - 1)
        WHEN :n < 0 AND :start > 0 THEN SUBSTRING(:x, GREATEST(:start + :n, 1), :start - GREATEST(:start + :n, 1))
        ELSE SUBSTRING(:x, :start, :checked)
    END"""
# Spark has no function for this, but comes with ICU. Nothing below U+0300 changes.
_COMPOSED = r"""
    CASE WHEN :x RLIKE '[^\\x00-\\x{2FF}]' THEN REFLECT('com.ibm.icu.text.Normalizer', 'compose', :x, FALSE)
    ELSE :x END"""


class Untranslatable(Error):
    def __init__(self, what: str) -> None:
        super().__init__(what + REFUSAL)


def check(node: exp.Expr) -> None:
    """Refuse a part of a query, as it was written."""
    if type(node) in _CLAUSES:
        raise Untranslatable(_CLAUSES[type(node)])
    if isinstance(node, exp.Func):
        _check_function(node)
    match node:
        case exp.DataType(this=kind) if kind not in _TYPES:
            raise Untranslatable(f"the type {node.sql('duckdb')}")
        case exp.DataType() if node.args.get("values"):  # text[1] is read as a type
            raise Untranslatable(node.sql("duckdb").lower())
        case exp.Join() if node.method in ("ASOF", "POSITIONAL"):
            raise Untranslatable(f"{node.method} JOIN")
        case exp.SetOperation() if node.args.get("by_name"):
            raise Untranslatable(f"{node.key.upper()} BY NAME")
        case exp.Table() if node.db:
            raise Untranslatable(f"the qualified name {node.db}.{node.name}")
        case exp.Lambda() if len(node.expressions) > 1:
            raise Untranslatable("a lambda with an index")
        case exp.Select() if sum(each.parent_select is node for each in node.find_all(exp.Explode)) > 1:
            raise Untranslatable("more than one unnest in a SELECT")


def _check_function(node: exp.Func) -> None:
    is_ordered = isinstance(node.args.get("this"), exp.Order)
    if isinstance(node.parent, exp.Table):
        raise Untranslatable(f"the table function {_name(node)}")
    if type(node) not in _FUNCTIONS and not (isinstance(node, exp.Anonymous) and node.name.lower() in _RENAMED):
        if not _composes(node):
            raise Untranslatable(f"the function {_name(node)}")
    elif is_ordered and not isinstance(node, exp.ArrayAgg | exp.GroupConcat):
        raise Untranslatable(f"{_name(node)} with ORDER BY")
    elif isinstance(node, exp.ArrayAgg) and isinstance(_with_filter(node).parent, exp.Window):
        raise Untranslatable("list over a window")
    elif isinstance(node, exp.PercentileCont) and isinstance(node.parent, exp.WithinGroup):
        raise Untranslatable("percentile_cont (unlike quantile_cont)")
    elif isinstance(node, exp.TryCast) and not node.to.is_type(*exp.DataType.INTEGER_TYPES):
        raise Untranslatable(f"try_cast to {node.to.sql('duckdb')}")
    elif isinstance(node, exp.Extract) and node.name.lower() not in _DATE_PARTS:
        raise Untranslatable(f"extracting {node.name.lower()}")
    elif isinstance(node, exp.TimeToStr) and not re.fullmatch(r"(%[YmdHMS]|[-/:. ])+", node.text("format")):
        raise Untranslatable("strftime with more than %Y, %m, %d, %H, %M and %S")


def _name(function: exp.Func) -> str:
    written = re.match(r"(\w+)\(", function.sql("duckdb", unsupported_level=sqlglot.ErrorLevel.IGNORE))
    return (written[1] if written else function.sql_name()).lower()


def measure_lists(tree: exp.Expr, lists: Container[str]) -> None:
    """Spark has one function for the length of a text and one for that of a list. `lists` are such columns."""
    named = {each.alias for each in tree.find_all(exp.Alias) if isinstance(each.this, _LISTS)}
    for length in list(tree.find_all(exp.Length)):
        value = length.this
        if isinstance(value, _LISTS) or (
            isinstance(value, exp.Column) and (value.name in lists or value.name in named)
        ):
            length.replace(exp.ArraySize(this=value))


def for_spark(node: exp.Expr) -> exp.Expr:
    """Its parts have been adapted already."""
    match node:
        case exp.CTE():
            node.set("materialized", None)
        case exp.DataType(this=_Type.INT128 | _Type.UBIGINT):
            return exp.DataType.build("decimal(38, 0)")
        case exp.Bracket(expressions=[index]):
            # As sqlglot writes it for DuckDB, the index counts from 1. Spark's brackets count from 0.
            written = node.sql("duckdb").removeprefix(node.this.sql("duckdb"))
            return _call("try_element_at", node.this, exp.Var(this=written[1:-1]) if index.is_number else _index(index))
        case exp.Anonymous() if _composes(node):
            return _sql(_COMPOSED, x=node.expressions[0])
        case exp.Anonymous():
            return _call(_RENAMED[node.name.lower()], *node.expressions)
        case exp.ArrayContains():  # a null in the list makes no difference
            return _sql("ARRAY_CONTAINS(ARRAY_COMPACT(:list), :x)", list=node.this, x=node.expression)
        case exp.ArrayToString():
            node.set("this", _unless("TYPEOF(:x) RLIKE 'double|float|<.*<'", node.this, "joining doubles or lists"))
        case exp.TimeToUnix():
            return _sql("(UNIX_MICROS(CAST(:x AS TIMESTAMP_LTZ)) / 1e6)", x=node.this)
        case exp.Cast():
            return _cast(node)
        case exp.AggFunc() | exp.Filter():
            return _aggregate(node)
        case _ if isinstance(node, _REGEXES):
            return _with_java_regex(node)
    return _text(_arithmetic(node))


def _arithmetic(node: exp.Expr) -> exp.Expr:
    match node:
        case exp.Div():  # Spark would keep a decimal's quotient to six places
            node.set("this", exp.cast(node.this, "double"))
        case exp.IntDiv():
            for side in ("this", "expression"):
                node.set(side, _unless(f"NOT {_IS_WHOLE}", node.args[side], "// on fractions"))
        case exp.BitwiseLeftShift() | exp.BitwiseRightShift():
            node.set("this", exp.cast(node.this, "bigint"))
        case exp.Log(expression=None):
            return _call("log10", node.this)
        case exp.Round() if places := node.args.get("decimals"):
            if not places.is_int or places.to_py() > 9:
                raise Untranslatable("rounding to a computed number of places, or to more than 9")
            return _rounded(node.this, places) if places.to_py() > 0 else node
        case exp.GenerateSeries() if not node.args.get("step") and not node.args.get("is_end_exclusive"):
            node.set("step", exp.convert(1))  # or Spark would count down
    return node


def _rounded(value: exp.Expr, places: exp.Expr) -> exp.Expr:
    """The double 0.015 lies a little below the half. DuckDB rounds it down, and Spark, which goes by its digits, up.

    Dekker's split into a high and a low part makes the comparison with the half exact.
    """
    n = places.to_py()
    size, scale = _sql("ABS(CAST(:x AS DOUBLE))", x=value), exp.convert(10**n)
    high = _sql(":a * 134217729 - (:a * 134217729 - :a)", a=size)
    half = _sql("ROUND(ROUND(:a, :n) * :by) - 0.5", a=size, n=places, by=scale)
    below = ":a * :by < 1e15 AND (:high * :by - :half) + (:a - :high) * :by < 0"
    is_below = _sql(f"TYPEOF(:x) = 'double' AND {below}", x=value, a=size, by=scale, high=high, half=half)
    shorter = f"{_IS_WHOLE} OR TYPEOF(:x) RLIKE ',[0-{n - 1}][)]$'"
    checked = _unless(shorter, value, "rounding to more places than the type has")
    corrected = "ROUND(ROUND(:checked, :n) - IF(:is_below, IF(:x < 0, -1, 1), 0) * :unit, :n)"
    unit = exp.Literal.number(f"{10**-n:.{n}f}")
    return _sql(corrected, checked=checked, n=places, is_below=is_below, x=value, unit=unit)


def _text(node: exp.Expr) -> exp.Expr:
    match node:
        case exp.Lower():
            return _lower(node.this)
        case exp.Upper():  # DuckDB maps letter to letter
            value = _sql("REPLACE(:x, 'ß', 'ẞ')", x=node.this)
            node.set("this", _unless("LENGTH(UPPER(:x)) > LENGTH(:x)", value, "upper of a ligature"))
        case exp.Like() | exp.ILike():
            if not isinstance(node.parent, exp.Escape):
                node.set("expression", _sql(r"REPLACE(:x, '\\', '\\\\')", x=node.expression))
            if isinstance(node, exp.ILike):
                return exp.Like(**node.args | {side: _lower(node.args[side]) for side in ("this", "expression")})
        case exp.Substring() if length := node.args.get("length"):
            start = node.args["start"]
            if not all(each.is_int and each.to_py() > 0 for each in (start, length)):
                checked = _unless(":x < 0", length, "substring with a negative start and length")
                return _sql(_SUBSTRING, x=node.this, start=start, n=length, checked=checked)
        case exp.Trim() if not node.expression:
            node.set("expression", exp.Literal.string(_SPACES))
        case exp.Chr(expressions=[code]):  # Spark's goes only up to 255
            if not code.is_int:
                raise Untranslatable("chr of a computed number")
            return exp.Literal.string(chr(code.to_py()))
        case exp.Left() | exp.Right():
            node.set("expression", _sql("IF(:n < 0, LENGTH(:x) + :n, :n)", x=node.this, n=node.expression))
        case exp.Split() | exp.SplitPart():
            side = "expression" if isinstance(node, exp.Split) else "delimiter"
            if not (node.args[side].is_string and node.args[side].name):
                node.set(side, _unless(":x = ''", node.args[side], "splitting at an empty string"))
        case exp.Concat() | exp.ConcatWs():
            node.set("expressions", [_before_cast_to_text(each) for each in node.expressions])
        case exp.DPipe() if not isinstance(node.this, _LISTS) and not isinstance(node.expression, _LISTS):
            for side in ("this", "expression"):
                node.set(side, _before_cast_to_text(node.args[side]))
    return node


def _lower(text: exp.Expr) -> exp.Expr:
    """Spark would write a final sigma, and a dot above."""
    return _sql("LOWER(REPLACE(REPLACE(:x, '\u03a3', '\u03c3'), '\u0130', 'i'))", x=text)


def _before_cast_to_text(value: exp.Expr) -> exp.Expr:
    """A value that is about to become text."""
    if value.is_string or isinstance(value, exp.DPipe):
        return value
    return _unless(_IS_SPELT_OTHERWISE, value, "making text of a list, a struct or a very large or small double")


def _with_java_regex(node: exp.Expr) -> exp.Expr:
    if node.args.get("flag") or node.args.get("parameters") or node.args.get("options"):
        raise Untranslatable("a regular expression with options as an argument")
    if not node.expression.is_string:
        raise Untranslatable("a regular expression that is computed")
    regex = node.expression.name
    if isinstance(node, exp.RegexpSplit) and re.search(r"^$|[*?|{^$]|\\[bBAz]", regex):
        raise Untranslatable("splitting at a regular expression that may match nothing")
    if isinstance(node, exp.RegexpExtractAll) and node.text("group") != "0" and re.search(r"\||\)[?*{]", regex):
        raise Untranslatable("regexp_extract_all of a group that may take no part")  # it would be '', and not null
    if isinstance(node, exp.RegexpFullMatch):
        node, regex = exp.RegexpLike(this=node.this), f"^(?:{regex})$"
    try:
        node.set("expression", exp.Literal.string(java_regex(regex)))
    except ValueError as error:
        raise Untranslatable(f"{error} in a regular expression") from None
    return node


def _aggregate(node: exp.Expr) -> exp.Expr:
    match node:
        case exp.Count(this=None):
            node.set("this", exp.Star())
        case exp.CountIf():  # which is null over no rows
            return exp.Sum(this=exp.cast(exp.cast(node.this, "boolean"), "int"))
        case exp.Avg():
            value = _aggregated(node)
            value.replace(exp.cast(value, "double"))
        case exp.GroupConcat():
            value = _aggregated(node)
            is_sorted_set = isinstance(node.this, exp.Order) and isinstance(node.this.this, exp.Distinct)
            keys = [key.this for key in node.this.expressions if key.this == value] if is_sorted_set else []
            for each in (value, *keys):  # Spark wants these to be the same
                each.replace(_before_cast_to_text(each.copy()))
        case exp.Median() | exp.PercentileCont():  # sqlglot's are approximate
            value = _aggregated(node)
            value.replace(
                _unless("TYPEOF(:x) RLIKE '^(string|decimal.*,[1-9])'", value, "a median of text or decimals")
            )
            return _call("percentile", node.this, node.expression or exp.convert(0.5))
        case exp.ArgMin() | exp.ArgMax():  # DuckDB passes over the rows without a value
            node.set("expression", _sql("IF(:x IS NULL, NULL, :by)", x=node.this, by=node.expression))
        case exp.ArrayAgg() if _with_filter(node) is node:
            return _list(node.this, None)
        case exp.Filter(this=exp.ArrayAgg() as collected):
            return _list(collected.this, node.expression)
    return node


def _aggregated(aggregate: exp.Expr) -> exp.Expr:
    value: exp.Expr = aggregate.this.this if isinstance(aggregate.this, exp.Order) else aggregate.this
    return value.expressions[0] if isinstance(value, exp.Distinct) else value


def _with_filter(aggregate: exp.Expr) -> exp.Expr:
    return aggregate.parent if isinstance(aggregate.parent, exp.Filter) else aggregate


def _list(argument: exp.Expr, where: exp.Expr | None) -> exp.Expr:
    """sqlglot drops the order. Spark drops nulls unless they are in structs, and makes an empty list of no rows."""
    item, keys = (argument.this, argument.expressions) if isinstance(argument, exp.Order) else (argument, [])
    if any(key.args.get("desc") or key.args.get("nulls_first") for key in keys):
        raise Untranslatable("a list in descending order or with nulls first")
    function, item = ("collect_set", item.expressions[0]) if isinstance(item, exp.Distinct) else ("collect_list", item)
    parts = [part for key in keys for part in (_sql(":x IS NULL", x=key.this), key.this)]
    structs = _call(function, _call("struct", *parts, exp.alias_(item, "item")))
    structs = exp.Filter(this=structs, expression=where) if where else structs
    items = exp.Dot(this=_call("array_sort", structs) if keys else exp.paren(structs), expression=exp.Var(this="item"))
    return _sql("IF(SIZE(:x) > 0, :x, NULL)", x=items)


def _composes(node: exp.Expr) -> bool:
    return isinstance(node, exp.Anonymous) and node.name.lower() == "nfc_normalize"


def compose_after_collecting(tree: exp.Expr) -> None:
    """Spark takes no call of Java inside an aggregate, so a list's items are composed once they are in it."""
    for collected in list(tree.find_all(exp.ArrayAgg)):
        if isinstance(order := collected.this, exp.Order) and _composes(call := order.this):
            order.set("this", call.expressions[0])
            each = exp.Lambda(this=_call("nfc_normalize", exp.column("item")), expressions=[exp.to_identifier("item")])
            whole = _with_filter(collected)
            whole.replace(exp.Transform(this=whole.copy(), expression=each))


def _index(index: exp.Expr) -> exp.Expr:
    if not isinstance(index, exp.Column):
        raise Untranslatable("an index that is neither a number nor a column")
    return index


def _cast(cast: exp.Cast) -> exp.Expr:
    """DuckDB rounds a fraction where Spark cuts it off."""
    if isinstance(cast.this, exp.Null):
        return cast
    if cast.to.is_type(*exp.DataType.TEXT_TYPES):
        cast.set("this", _before_cast_to_text(cast.this))
    if not cast.to.is_type(*exp.DataType.INTEGER_TYPES):
        return cast
    value = cast.this.copy()
    if isinstance(cast, exp.TryCast):
        cast.set("this", _unless(_IS_READ_OTHERWISE, value, "try_cast of such text as 1.5 or 1_000 to an integer"))
    if value.is_string:
        return cast
    choice = exp.case()
    for types, rounding in (("^(double|float)", "bround"), ("^decimal.*,[1-9]", "round")):
        rounded = type(cast)(this=_call(rounding, exp.cast(value, "double")), to=cast.to.copy())
        choice = choice.when(_sql("TYPEOF(:x) RLIKE :types", x=value, types=exp.Literal.string(types)), rounded)
    return choice.else_(cast)


def _unless(condition: str, value: exp.Expr, what: str) -> exp.Expr:
    """The value, or a refusal where the condition holds of it."""
    return _sql(f"IF({condition}, RAISE_ERROR(:message), :x)", x=value, message=exp.Literal.string(what + REFUSAL))


def _sql(template: str, **values: exp.Expr) -> exp.Expr:
    """An expression in Spark's own SQL, with values in the places of `:names`."""

    def fill(node: exp.Expr) -> exp.Expr:
        if not isinstance(node, exp.Placeholder):
            return node
        value = values[node.name].copy()
        return exp.Paren(this=value) if isinstance(value, exp.Binary | exp.Unary | exp.Predicate) else value

    return _parsed(template).transform(fill)


@cache
def _parsed(template: str) -> exp.Expr:
    return sqlglot.parse_one(template, dialect="spark")


def _call(name: str, *arguments: exp.Expr) -> exp.Expr:
    return exp.Anonymous(this=name, expressions=list(arguments))
