"""The loader leaves DuckDB's threads as it found them."""

import duckdb
import pyarrow as pa
import pytest

from tbstore.importing.loading import _one_thread
from tbstore.store.database import Database

THREADS = "SELECT current_setting('threads')"


def test_the_threads_come_back_after_an_insert_has_failed():
    database = Database(duckdb.connect(config={"threads": 3}))
    database.rows("CREATE TABLE numbers (n INTEGER NOT NULL)")
    with pytest.raises(duckdb.ConstraintException), database.transaction(), _one_thread(database):
        assert database.value(THREADS) == 1
        database.append("numbers", pa.table({"n": [1, None]}))
    assert database.value(THREADS) == 3
