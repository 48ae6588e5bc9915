"""Whatever claims to read only, reads only."""

import re
from contextlib import nullcontext

import pytest
from support.stores import rows
from support.tiers import slow

import tbstore
from tbstore.commands.output import Format
from tbstore.commands.prompt import Prompt
from tbstore.store import read_only

COPY = "WITH x AS (COPY (SELECT 1) TO 'notes.txt' (FORMAT csv))"
PIVOT = "PIVOT sentences ON packing USING count(*)"
LOGGING = "enable_logging(storage = 'file', storage_path = 'log.csv')"
READING = [
    "DESCRIBE sentences",
    "SUMMARIZE tokens",
    "SHOW TABLES",
    "EXPLAIN FROM sentences",
    "EXPLAIN ANALYZE (SELECT 1) UNION (SELECT 2)",
    "EXPLAIN (SELECT 1) UNION (SELECT 2)",
    "/* é /* nested */ */ explain (ANALYZE, FORMAT json) -- é\nSELECT 1",
    f"EXPLAIN {PIVOT}",
    PIVOT,
    f"WITH p AS ({PIVOT}) SELECT count(copy), 'COPY (', 1 AS checkpoint FROM p, range(1) AS r (copy)",
    "-- a comment\nFROM sentences;",
    "WITH RECURSIVE r (n) AS (SELECT 1 UNION SELECT n + 1 FROM r WHERE n < 3) FROM r",
    "FROM query('SELECT 1'), query_table('versions'), unnest([1])",
    "SELECT 'WITH x AS (COPY t TO ''f'')', 'nextval(1)'",
    "SELECT " + " + ".join("1" * 450),
    "FROM 'mine.csv', read_csv('mine.csv'), read_text('mine.csv')",
    "FROM my_macro(1)",
]
WRITING = [
    "DELETE FROM _log",
    "DROP VIEW sentences",
    "SELECT 1; DELETE FROM _log",
    "COPY sentences TO 'out.csv'",
    "EXPLAIN ANALYZE COPY sentences TO 'out.csv'",
    "ATTACH 'out.duckdb' (READ_WRITE)",
    f"{COPY} SELECT 1",
    f"{COPY} SELECT " + " + ".join("1" * 450),
    f"{COPY} {PIVOT}",
    f"{COPY} FROM ({PIVOT})",
    f"{COPY.replace('COPY', chr(0xA0) + 'COPY' + chr(0x200B))} {PIVOT}",
    f"EXPLAIN ANALYZE {COPY} {PIVOT}",
    f"WITH x AS MATERIALIZED (/* c */copy/* c */({PIVOT}) TO 'notes.txt') SELECT 1",
    f"EXPLAIN ANALYZE {COPY} SELECT 1",
    f"EXPLAIN (ANALYZE) {COPY} SELECT 1",
    f"EXPLAIN ANALYZE ({COPY} SELECT 1)",
    f"EXPLAIN /* /* */ SELECT 1 -- */ ANALYZE\n{COPY} SELECT 1",
    f"SUMMARIZE {COPY} SELECT 1",
    f"COPY ({PIVOT}) TO 'notes.txt'",
    f"CREATE TABLE t AS {PIVOT}",
    f"WITH p AS ({PIVOT}) INSERT INTO _meta SELECT 'a', 'b' FROM p",
    "WITH x AS (DELETE FROM _log RETURNING 1) SELECT 1",
    "WITH x AS (INSERT INTO _meta VALUES ('a', 'b') RETURNING 1) SELECT 1",
    "WITH x AS (UPDATE _log SET annotator = 'z' RETURNING 1) SELECT 1",
    f"WITH x AS (DELETE FROM _log RETURNING 1) {PIVOT}",
    "FROM checkpoint()",
    'FROM system.main."FORCE_checkpoint"()',
    f"FROM {LOGGING}",
    f"SELECT (SELECT count(*) FROM {LOGGING})",
    'PIVOT (FROM "Enable_Logging" /* c */ (), sentences) ON packing USING count(*)',
    "FROM enable_profiling(save_location = 'notes.txt')",
    "FROM query('FROM checkpoint()')",
    "FROM query('FROM check' || 'point()')",
    "PIVOT (FROM query('FROM checkpoint()'), sentences) ON packing USING count(*)",
    "FROM json_execute_serialized_sql(json_serialize_sql('FROM checkpoint()'))",
    "SELECT write_log('a')",
    "SELECT nextval('my_sequence')",
    "SELECT ('my_sequence').nextval()",
]
WITH_EFFECTS = """
    add_grammar_extension arrow_scan_dumb checkpoint create_external_resource deregister_external_resource
    destroy_external_resource disable_logging disable_profiling enable_logging enable_profiling force_checkpoint
    json_execute_serialized_sql python_map_function query register_external_resource register_external_resource_type
    remove_grammar_extension truncate_duckdb_logs
"""


@pytest.fixture
def store(demo_store, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "notes.txt").write_text("mine")
    (tmp_path / "mine.csv").write_text("a\n1\n")
    with demo_store._connect(write=True) as database:
        database.rows("CREATE SEQUENCE my_sequence; CREATE MACRO my_macro(n) AS TABLE FROM range(n)")
    return demo_store


def files(folder):
    return {file: file.read_bytes() for file in folder.rglob("*") if file.is_file()}


def test_queries_of_every_shape_run(store):
    with store.keep_open():
        for query in READING:
            assert store.sql(query).num_rows > 0, query


@pytest.mark.parametrize("kind", ["read-only", "open for writing", slow("bank")])
def test_sql_only_reads(store, tmp_path, kind):
    if kind == "bank":
        store.export("1.0", tmp_path / "bank", "parquet")
    opened = tbstore.open(tmp_path / "bank" if kind == "bank" else store.path, read_only=kind == "read-only")
    before = files(tmp_path)
    with nullcontext() if kind == "bank" else opened.keep_open():
        for query in WRITING:
            with pytest.raises(tbstore.Error, match=r"read-only to SQL|one query at a time"):
                opened.sql(query)
                pytest.fail(query)
    assert files(tmp_path) == before


def test_no_command_writes_through_a_query(store, tmp_path, cli, capsys):
    (tmp_path / "saved.sql").write_text(query := f"{COPY} SELECT 1")
    before = files(tmp_path)
    for command in (["sql", query], ["sql", query, "-o", "out.csv"], ["query", "saved.sql"]):
        result = cli(*command)
        assert result.status == 1 and "holds COPY" in result.err
    for where in (f"1 = ({query})", "setval('my_sequence', 5) > 0", "EXISTS (FROM checkpoint())"):
        result = cli("search", "NP", "--in", "1.0", "--where", where)
        assert result.status == 1 and re.search("condition|read-only to SQL", result.err)
    Prompt(store, Format.TABLE, {}).answer(query)
    assert "holds COPY" in capsys.readouterr().err
    assert files(tmp_path) == before


def test_only_table_functions_that_may_have_effects_are_refused(store):
    """A new release of DuckDB may bring more, and each is then to be judged."""
    names = rows(store, "SELECT DISTINCT function_name FROM duckdb_functions() WHERE function_type = 'table'")
    assert {name for (name,) in names if not read_only._is_known_reader(name)} == set(WITH_EFFECTS.split())
