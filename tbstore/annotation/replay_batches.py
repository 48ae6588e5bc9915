"""Run a step of a replay on a batch of work at a time, so that memory does not grow with the treebank."""

from collections.abc import Iterator

from tbstore.store.database import Database

# The sizes of batches, in edges of forests as the macro _in_batches counts. Each takes some hundreds of megabytes.
TO_SEARCH = 3_000_000
TO_SETTLE = 15_000_000


def batches(database: Database, work: str, size: int, doing: str) -> Iterator[None]:
    """Put each batch of the rows of the query `work` in the table `batch_of_work`, and yield."""
    database.stage("batched_work", f"WITH given AS MATERIALIZED ({work}) FROM _in_batches('given', ?)", [size])
    numbers = database.rows("SELECT DISTINCT batch FROM batched_work ORDER BY batch")
    for n_done, number in enumerate(numbers):
        database.progress(doing, n_done / len(numbers))
        database.stage("batch_of_work", "SELECT * EXCLUDE (batch) FROM batched_work WHERE batch = ?", number)
        yield
