"""Translate DuckDB's SQL into Spark's. sqlglot does most of it; here are parameters, our macros, and stars."""

import re
from collections.abc import Callable, Container, Mapping

import sqlglot
from sqlglot import exp

from tbstore.banks.spark.functions import Untranslatable, check, compose_after_collecting, for_spark, measure_lists
from tbstore.store.database import Parameters
from tbstore.store.sql_files import definitions

Columns = Callable[[str], list[str]]

# The other macros rest on bit strings, 128-bit integers or recursion.
_PORTABLE = ("_mined_sentences", "_mined_words")
_DEFINITION = re.compile(r"^CREATE (?:VIEW \w+ AS|MACRO \w+\((.*?)\) AS TABLE)\n(.*);", re.MULTILINE | re.DOTALL)


def translate(
    sql: str, parameters: Parameters = None, lists: Container[str] = (), columns: Columns | None = None
) -> tuple[str, set[str]]:
    """Spark's text, and the names of the store's tables and views that it reads.

    `lists` are the names of such columns, and `columns` gives those of a table or view.

    >>> translate("FROM tokens WHERE form = $form", {"form": "it's"})
    ("SELECT * FROM tokens WHERE form = 'it\\\\'s'", {'tokens'})
    """
    try:
        tree = next(each for each in sqlglot.parse(_numbered(sql), dialect="duckdb") if each)
        if not isinstance(tree, exp.Query):
            raise Untranslatable(tree.name.upper() if isinstance(tree, exp.Command) else tree.key.upper())
        tree = _expanded(_bound(tree, parameters))
        for node in tree.walk():
            check(node)
        names = {table.name.lower() for table in tree.find_all(exp.Table) if table.name and not _is_step(table)}
        known = {name: columns(name) for name in names} if columns else {}
        if any(map(_has_other_star, tree.find_all(exp.Select))):
            tree = _without_stars(tree, known)
        for select in tree.find_all(exp.Select):
            _settle_order(select, {name for own in known.values() for name in own})
        measure_lists(tree, lists)
        compose_after_collecting(tree)
        for node in reversed(list(tree.walk())):  # the innermost first
            node.pop_comments()
            parent, key, index = node.parent, node.arg_key, node.index  # adapting may move it
            if (new := for_spark(node)) is not node and parent and key:
                parent.set(key, new, index)
        text = tree.sql("spark", unsupported_level=sqlglot.ErrorLevel.RAISE)
    except sqlglot.errors.SqlglotError as error:
        raise Untranslatable(f"this query ({str(error).splitlines()[0]})") from None
    return text, names


def view_query(name: str) -> str | None:
    found = _DEFINITION.search(definitions().get(name, ""))
    return found[2] if found and found[1] is None else None


def _is_step(table: exp.Table) -> bool:
    """Whether the name is that of a WITH clause's step, which hides the store's view from the steps after it."""
    node: exp.Expr = table
    while parent := node.parent:
        if isinstance(parent, exp.With):
            steps = parent.expressions if parent.recursive else parent.expressions[: node.index]
        else:
            steps = parent.ctes if isinstance(parent, exp.Query) and not isinstance(node, exp.With) else []
        if any(step.alias.lower() == table.name.lower() for step in steps):
            return True
        node = parent
    return False


def _settle_order(select: exp.Select, columns: Container[str]) -> None:
    """In an expression of ORDER BY or QUALIFY, DuckDB prefers a column to an alias, and Spark the alias."""
    values = [each.unalias() for each in select.expressions]
    unsettled = [qualify] if (qualify := select.args.get("qualify")) else []
    # sqlglot makes subqueries of these, in which a column's number means nothing.
    is_windowed = qualify or ((distinct := select.args.get("distinct")) and distinct.args.get("on"))
    for key in order.expressions if (order := select.args.get("order")) else ():
        if isinstance(key.this, exp.Column | exp.Literal):
            continue
        if key.this in values and not select.is_star and not is_windowed:
            key.set("this", exp.convert(values.index(key.this) + 1))
        else:
            unsettled.append(key)
    used = {each.name.lower() for part in unsettled for each in part.find_all(exp.Column) if not each.table}
    for alias, value in zip(select.expressions, values, strict=True):
        name, inside = alias.alias.lower(), {each.name.lower() for each in value.find_all(exp.Column)}
        if (
            name in used
            and (name in columns or name in inside)
            and not (isinstance(value, exp.Column) and name in inside)
        ):
            raise Untranslatable(f"the alias {name}, which is also a column's name, inside ORDER BY or QUALIFY")


def _has_other_star(select: exp.Select) -> bool:
    """Spark's star puts the columns of USING first, and has no REPLACE or RENAME."""
    stars = [each.this if isinstance(each, exp.Column) else each for each in select.expressions if each.is_star]
    joins = select.args.get("joins") or ()
    merges = any(join.args.get("using") or join.method == "NATURAL" for join in joins if not join.is_semi_or_anti_join)
    return any(merges or star.args.get("replace") or star.args.get("rename") for star in stars)


def _without_stars(tree: exp.Expr, columns: Mapping[str, list[str]]) -> exp.Expr:
    from sqlglot.optimizer.qualify import qualify

    schema: dict[str, object] = {name: dict.fromkeys(own, "unknown") for name, own in columns.items()}
    tree = qualify(tree, dialect="duckdb", schema=schema, quote_identifiers=False, validate_qualify_columns=False)
    if any(map(_has_other_star, tree.find_all(exp.Select))):
        raise Untranslatable("this use of *")
    return tree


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
            call.set("this", "nfc_normalize")
        elif name == "query_table" and isinstance(call.parent, exp.Table):
            call.replace(exp.to_identifier(call.expressions[0].name))
        elif name in definitions():
            raise Untranslatable(f"the macro {name}" + " (unlike the command mine)" * (name == "parsability"))
    for series in list(tree.find_all(exp.GenerateSeries)):
        if isinstance(table := series.parent, exp.Table):  # sqlglot loses its column's name
            name = "range" if series.args.get("is_end_exclusive") else "generate_series"
            rows = exp.select(exp.alias_(exp.Explode(this=series), name))
            table.replace(exp.Subquery(this=rows, alias=table.args.get("alias"), joins=table.args.get("joins")))
    return tree


def _body(macro: str, arguments: list[exp.Expr]) -> exp.Expr:
    found = _DEFINITION.search(definitions()[macro])
    assert found
    values = dict(zip(re.findall(r"\w+", found[1]), arguments, strict=True))

    def fill(node: exp.Expr) -> exp.Expr:
        is_parameter = isinstance(node, exp.Column) and not node.table and node.name in values
        return values[node.name].copy() if is_parameter else node

    return _expanded(sqlglot.parse_one(found[2], dialect="duckdb").transform(fill))
