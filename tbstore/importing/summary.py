"""What an import reports: a row for each corpus."""

import pyarrow as pa

from tbstore.store.database import Database


def import_summary(database: Database, sources: list[int], new_sources: list[int]) -> pa.Table:
    query = "SELECT min(sentence_id), max(sentence_id) FROM _sentences WHERE source_id IN ?::BIGINT[]"
    ((first, last),) = database.rows(query, [sources])
    return database.query("import_summary", sources=sources, new_sources=new_sources, first=first, last=last)
