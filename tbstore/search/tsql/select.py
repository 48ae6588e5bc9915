"""Answer a TSQL query over the profiles of one version."""

import re
from collections import defaultdict
from collections.abc import Callable

from duckdb import DuckDBPyRelation

from tbstore.errors import Error
from tbstore.search.tsql.planning import CORPUS, Column, Plan, SchemaGroup, plan, with_star_expanded
from tbstore.search.tsql.regexes import PYTHON_MATCHES
from tbstore.search.tsql.syntax import parse
from tbstore.store.database import Database
from tbstore.store.sentences import check_version


def select(database: Database, text: str, version: str, notify: Callable[[str], None]) -> DuckDBPyRelation:
    sql, needs_python = _compile(database, text, version, notify)
    if needs_python:
        database.connection.create_function(PYTHON_MATCHES, _matches, ["VARCHAR", "VARCHAR"], "BOOLEAN")
    return database.connection.sql(sql)


def explain(database: Database, text: str, version: str, notify: Callable[[str], None]) -> str:
    sql, needs_python = _compile(database, text, version, notify)
    if needs_python:
        notify(f"DuckDB cannot match this regular expression; only 'select' has the function {PYTHON_MATCHES}")
    return sql


def _matches(text: str, pattern: str) -> bool:
    return re.search(pattern, text) is not None


def _compile(database: Database, text: str, version: str, notify: Callable[[str], None]) -> tuple[str, bool]:
    query = parse(text)
    schema_groups = _schema_groups(database, version)
    query = with_star_expanded(query, schema_groups)
    plans = [plan(query, schema_group, schema_groups) for schema_group in schema_groups]
    if not any(each.joins for each in plans):
        raise Error(f"no profile of version {version!r} has all the tables of this query")
    from tbstore.search.tsql.compiling import compile_query  # last: the command loads sqlglot meanwhile

    tree = compile_query(query, plans)
    for each in plans:
        _report_gaps(each, notify)
    needs_python = any(node.args.get("this") == PYTHON_MATCHES for node in tree.walk())
    # Nothing in the tree needs DuckDB's dialect, which takes a tenth of the command's time to load.
    return tree.sql(pretty=True, copy=False), needs_python


def _schema_groups(database: Database, version: str) -> list[SchemaGroup]:
    corpora = dict(database.rows("SELECT profile_id, corpus FROM profiles WHERE version = ? ORDER BY 1", [version]))
    if not corpora:
        check_version(database, version, may_be_empty=True)
        raise Error(f"version {version!r} has no [incr tsdb()] profiles; 'sql' and 'search' query the other formats")
    columns = defaultdict(list)
    for profile, *column in database.run("profile_schemas", profiles=list(corpora)):
        columns[profile].append(Column(*column))
    alike: defaultdict[tuple[Column, ...], dict[int, str]] = defaultdict(dict)
    for profile, corpus in corpora.items():
        alike[tuple(columns[profile])][profile] = corpus
    schema_groups = []
    for described, profiles in alike.items():
        schema: dict[str, dict[str, Column]] = {}
        for each in described:
            schema.setdefault(each.table, {})[each.name] = each
        schema_groups.append(SchemaGroup(schema, profiles))
    return schema_groups


def _report_gaps(plan: Plan, notify: Callable[[str], None]) -> None:
    corpora = list(dict.fromkeys(plan.profiles.values()))
    who = corpora[0] + (f" and {len(corpora) - 1} more" if corpora[1:] else "")
    absent = [column.name for column in plan.columns.values() if column.field is None and column is not CORPUS]
    if not plan.joins:
        notify(f"a table of this query is not in the relations of {who}, so no rows come from there")
    elif absent:
        notify(f"the relations of {who} lack {', '.join(dict.fromkeys(absent))}, read as empty there")
