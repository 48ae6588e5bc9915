"""Look for damage to a store's file, and for rows that break its invariants."""

import duckdb
import pyarrow as pa

from tbstore.store.database import Database
from tbstore.store.tables import OWNERS, own_tables

_COLUMNS = ("invariant", "sentence", "fault")

Fault = tuple[str, str | None, str]


def check(database: Database) -> pa.Table:
    tables = own_tables(database)
    faults = _damage(database, tables) or [*_orphans(database, tables), *database.run("check_invariants")]
    return pa.table({name: pa.array([row[i] for row in faults], pa.string()) for i, name in enumerate(_COLUMNS)})


def _damage(database: Database, tables: dict[str, list[str]]) -> list[Fault]:
    """DuckDB verifies a block's checksum when it reads the block, so read them all."""
    faults: list[Fault] = []
    for table in tables:
        try:
            database.rows(f"SELECT bit_xor(hash(COLUMNS(*))) FROM {table}")
        except duckdb.Error as error:
            faults.append(("readable", None, f"{table} cannot be read: {str(error).splitlines()[0]}"))
    return faults


def _orphans(database: Database, tables: dict[str, list[str]]) -> list[Fault]:
    return [
        ("owned", None, f"{table} has {n:,} row(s) of {column} {key}, which is not in {owner}")
        for table, columns in tables.items()
        for column, owner in OWNERS.items()
        if column in columns and table != owner
        for key, n in database.rows(
            f"SELECT {column}, count(*) FROM {table} ANTI JOIN {owner} USING ({column}) GROUP BY ALL ORDER BY ALL"
        )
    ]
