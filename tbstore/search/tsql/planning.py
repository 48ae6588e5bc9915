"""Find the tables that a query's columns are in, and the keys that join them.

Profiles with the same `relations` are a schema_group. Each schema_group has a plan of its own, since columns move, and
even keys differ.
"""

from collections.abc import Iterable, Mapping, Sequence
from difflib import get_close_matches
from typing import NamedTuple, TypeAlias

from tbstore.errors import Error
from tbstore.search.tsql.syntax import Query, Token, comparisons, error_at


class Column(NamedTuple):
    table: str
    name: str
    field: int | None  # from 1; None where this schema lacks the column
    type: str
    is_key: bool


Schema: TypeAlias = Mapping[str, Mapping[str, Column]]

CORPUS = Column("", "corpus", None, "string", False)  # not in any table: the name of the profile's corpus


class SchemaGroup(NamedTuple):
    """The profiles of a version that have the same `relations`."""

    schema: Schema
    profiles: Mapping[int, str]  # the corpus of each


class Join(NamedTuple):
    table: str
    keys: list[tuple[Column, Column]]  # a column of an earlier table, and one of this


class Plan(NamedTuple):
    profiles: Mapping[int, str]
    columns: Mapping[str, Column]  # by the names in the query
    joins: list[Join]  # none where the schema lacks a table, and so has no rows


def with_star_expanded(query: Query, schema_groups: Sequence[SchemaGroup]) -> Query:
    """Also checks the tables' names. `*` is each column that any schema has, and each key once."""
    known = {table for schema_group in schema_groups for table in schema_group.schema}
    for table in query.tables:
        if table.text not in known:
            raise _unknown(query, table, "table", known)
    if query.columns:
        return query
    names: dict[str, Token] = {}
    for table in query.tables:
        for schema_group in schema_groups:
            for column in schema_group.schema.get(table.text, {}).values():
                name = f"{column.table}.{column.name}"
                if not (column.is_key and any(other.endswith(f".{column.name}") for other in names)):
                    names[name] = Token("*", name, table.start)
    return query._replace(columns=list(names.values()))


def plan(query: Query, schema_group: SchemaGroup, schema_groups: Sequence[SchemaGroup]) -> Plan:
    tested = [comparison.column for comparison in comparisons(*query.conditions)]
    columns = {name.text: _resolve(query, name, schema_group, schema_groups) for name in (*query.columns, *tested)}
    # The order of the tables is the order of the rows.
    used = [columns[name.text] for name in query.columns]
    used += sorted((columns[name.text] for name in tested), key=lambda column: f"{column.table}.{column.name}")
    tables = [column.table for column in used if column is not CORPUS] + [table.text for table in query.tables]
    tables = list(dict.fromkeys(tables)) or ["item"]
    if not all(table in schema_group.schema for table in tables):
        return Plan(schema_group.profiles, columns, [])
    return Plan(schema_group.profiles, columns, _joins(_linked(tables, schema_group.schema), schema_group.schema, used))


def _resolve(query: Query, name: Token, own: SchemaGroup, schema_groups: Sequence[SchemaGroup]) -> Column:
    """A bare name is of the first table that has it, among those after `from` if one of them does."""
    table, _, bare = name.text.partition(".") if "." in name.text else ("", "", name.text)
    preferred = {token.text for token in query.tables}
    for schema_group in (own, *schema_groups):
        found = [each[bare] for key, each in schema_group.schema.items() if bare in each and table in ("", key)]
        if found:
            column = min(found, key=lambda column: column.table not in preferred)
            return column if schema_group is own else column._replace(field=None, is_key=False)
    if name.text == CORPUS.name:
        return CORPUS
    columns = [column for each in schema_groups for listed in each.schema.values() for column in listed.values()]
    known = {f"{column.table}.{column.name}" if table else column.name for column in columns}
    if any(column.table == name.text for column in columns):
        raise error_at(query.text, name.start, f"{name.text!r} is a table; its columns are: * from {name.text}")
    raise _unknown(query, name, "column", known | {CORPUS.name})


def _unknown(query: Query, name: Token, kind: str, known: Iterable[str]) -> Error:
    wanted, names = name.text.lower(), sorted(known)
    near = [known for known in names if known.endswith(f"-{wanted}")]
    near = near or get_close_matches(wanted, names, cutoff=0.8) or get_close_matches(wanted, names)
    hint = f"did you mean {' or '.join(near[:3])}?" if near else "the view profile_columns lists them"
    return error_at(query.text, name.start, f"there is no {kind} {name.text!r}; {hint}")


def _keys(schema: Schema, table: str) -> set[str]:
    return {column.name for column in schema[table].values() if column.is_key}


def _linked(tables: list[str], schema: Schema) -> list[str]:
    """With the tables that it takes to connect them, as `parse` connects `item` and `result`."""
    groups: list[set[str]] = []
    for table in tables:
        keys = _keys(schema, table)
        groups = [group for group in groups if not group & keys] + [keys.union(*(g for g in groups if g & keys))]
    if len(groups) == 1:
        return tables
    for table in schema:
        if sum(bool(group & _keys(schema, table)) for group in groups) > 1:
            return _linked([*tables, table], schema)
    raise Error(f"no table has the keys to join {' and '.join(tables)}; if several do, name them after 'from'")


def _joins(tables: list[str], schema: Schema, used: Sequence[Column]) -> list[Join]:
    """Each table joins on those of its keys that an earlier table has as a key, or gives to the query."""
    joins: list[Join] = []
    earlier: dict[str, Column] = {}
    waiting = list(tables)
    while waiting:
        table = next(each for each in waiting if not joins or _keys(schema, each) & earlier.keys())
        waiting.remove(table)
        own = schema[table].values()
        joins.append(Join(table, [(earlier[key.name], key) for key in own if key.is_key and key.name in earlier]))
        earlier = {column.name: column for column in own if column.is_key or column in used} | earlier
    return joins
