"""Make a large store from a small one by copying its sentences, which is much quicker than importing as many."""

from pathlib import Path

import duckdb

SENTENCE_IDS = ("sentence_id", "judged_in")
ENTRY_IDS = ("entry_id", "step", "undoes", "restores", "first_entry", "last_entry")


def multiply(path: Path, times: int) -> None:
    """Each copy of a sentence gets a key and a text of its own, and the same analyses and work."""
    with duckdb.connect(path) as connection:
        ((ids, entries),) = connection.sql(
            "SELECT max(next) FILTER (name = 'sentence'), max(next) FILTER (name = 'entry') FROM _counters"
        ).fetchall()
        tables = connection.sql(
            "SELECT table_name, list(column_name) FROM duckdb_columns() SEMI JOIN duckdb_tables() USING (table_name)"
            " GROUP BY ALL HAVING bool_or(column_name = 'sentence_id')"
        ).fetchall()
        strides = dict.fromkeys(SENTENCE_IDS, ids) | dict.fromkeys(ENTRY_IDS, entries)
        for table, columns in tables:
            connection.execute(f"CREATE OR REPLACE TEMPORARY TABLE original AS FROM {table}")
            changed = ", ".join(f"{name} + copy * {strides[name]} AS {name}" for name in columns if name in strides)
            if table == "_sentences":
                changed += ", key || '-' || copy AS key, text || ' ' || copy AS text"
            for first in range(1, times, 50):  # a few at a time, so that sorting them takes little memory
                connection.execute(
                    f"INSERT INTO {table} SELECT o.* REPLACE ({changed})"
                    " FROM original AS o, range(?, ?) AS r (copy) ORDER BY copy, o.rowid",
                    [first, min(first + 50, times)],
                )
        connection.execute("UPDATE _counters SET next = next * ? WHERE name IN ('sentence', 'entry')", [times])
