"""Run a step of a replay on a batch of work at a time, so that memory does not grow with the treebank."""

from collections.abc import Iterator, Mapping

from tbstore.store.database import Database

# The sizes of batches, in edges of forests as the macro _in_batches counts. Each takes up to about a gigabyte.
TO_SEARCH = 3_000_000
TO_COUNT = 8_000_000
TO_SETTLE = 15_000_000


def batches(database: Database, work: str, size: int, doing: str) -> Iterator[None]:
    """Put each batch of the rows of the query `work` in the table `batch_of_work`, and yield."""
    for share_done, _ in _staged(database, work, size, "batch_of_work"):
        database.progress(doing, share_done)
        yield


def search(
    database: Database, work: str, old: str, new: str, strict: bool, manual_only: bool, renames: Mapping[str, str]
) -> None:
    """Add the rows of the macro _replay_searched for the query `work` to the table planned_replay, by its steps.

    The search for suggestions is dear to plan and to hold in memory, so it is run only for the work that needs it.
    """
    pairs, as_map = [[*renames], [*renames.values()]], "map(?::VARCHAR[], ?::VARCHAR[])"
    restated = f"FROM _restated_decisions('batch_of_work', ?, ?, {as_map})"
    steps = "'restated_in_batch', 'remaining_in_batch'"
    confirmed = f"FROM _replay_confirmed('batch_of_work', {steps}, ?)"
    suggested = f"FROM _replay_suggested('rest_of_batch', {steps}, 'old_names', 'new_names', ?, {as_map})"
    rest = "FROM batch_of_work ANTI JOIN planned_replay USING (constraint_set)"
    has_names = False
    for share_done, share in _staged(database, work, TO_COUNT, "batch_of_work"):
        database.progress("Searching", share_done)
        database.stage("restated_in_batch", restated, [strict, manual_only, *pairs])
        database.stage("remaining_in_batch", "FROM _remaining_after('batch_of_work', 'restated_in_batch')")
        database.rows(f"INSERT INTO planned_replay BY NAME {confirmed}", [strict])
        for of_rest, _ in _staged(database, rest, TO_SEARCH, "rest_of_batch"):
            database.progress("Searching", share_done + share * of_rest)
            if not has_names:
                database.stage("old_names", "FROM _version_names(?)", [old])
                database.stage("new_names", "FROM _version_names(?)", [new])
                has_names = True
            database.rows(f"INSERT INTO planned_replay BY NAME {suggested}", [strict, *pairs])


def _staged(database: Database, work: str, size: int, table: str) -> Iterator[tuple[float, float]]:
    """Put each batch in `table`, and yield the share of the batches that are done, and that of one."""
    database.stage(f"every_{table}", f"WITH given AS MATERIALIZED ({work}) FROM _in_batches('given', ?)", [size])
    numbers = database.rows(f"SELECT DISTINCT batch FROM every_{table} ORDER BY batch")
    for n_done, number in enumerate(numbers):
        database.stage(table, f"SELECT * EXCLUDE (batch) FROM every_{table} WHERE batch = ?", number)
        yield n_done / len(numbers), 1 / len(numbers)
