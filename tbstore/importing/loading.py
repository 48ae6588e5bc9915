"""Write decoded sentences to the tables, in bulk."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager

import pyarrow as pa
import pyarrow.compute as pc

from tbstore.records import Lines
from tbstore.store.annotators import RULING
from tbstore.store.database import Database
from tbstore.store.log import append_unsummarised
from tbstore.store.sql_files import statement

_LINE_BYTES = 48 << 20
_FLUSH_BYTES = 12 << 20  # little, since nothing else runs while the last are written
UNKNOWN_ANNOTATOR = "unknown"


class Loader:
    """Gives out ids, and gathers tables until there is enough to be worth a statement."""

    def __init__(self, database: Database, version: str, annotator: str | None) -> None:
        self._database, self._version, self._annotator = database, version, annotator
        self._pending: defaultdict[str, list[pa.Table]] = defaultdict(list)
        self._lines: list[pa.Table] = []
        self._n_bytes = self._n_line_bytes = 0
        # Compress each row group once it is full, while the workers are busy, rather than hold it until the commit.
        database.rows("SET write_buffer_row_group_count = 1")

    def add_lines(self, source_id: int, lines: Lines) -> None:
        if lines.lines.num_rows:
            self._lines.append(_with(lines.lines, source_id=source_id, part=lines.part))
            self._n_line_bytes += lines.lines.nbytes
        if self._n_line_bytes >= _LINE_BYTES:
            self.flush_lines()

    def flush_lines(self) -> None:
        blocks, self._lines, self._n_line_bytes = self._lines, [], 0
        if blocks:
            self._database.append("_source_lines", _long_apart(blocks))

    def add_sentences(self, source_id: int, corpus: str, tables: dict[str, pa.Table]) -> None:
        first = self._database.take_ids("sentence", tables["_sentences"].num_rows)
        tables["_sentences"] = _with(tables["_sentences"], source_id=source_id, version=self._version, corpus=corpus)
        log = tables["_log"]
        first_entry = self._database.take_ids("entry", log.num_rows)
        authors = log["annotator"].fill_null(UNKNOWN_ANNOTATOR)
        if self._annotator:
            authors = pc.if_else(log["superseded"], authors, self._annotator)
        log = log.drop_columns("annotator")
        # A profile has no column for a ruling, so an export marks it in the author's name.
        if pc.any(is_ruling := pc.ends_with(authors, RULING)).as_py():
            authors = pc.if_else(is_ruling, pc.utf8_slice_codeunits(authors, 0, -len(RULING)), authors)
        log = log.append_column("author", authors).append_column("is_ruling", is_ruling)
        tables["_log"] = _shifted(_shifted(log, "entry_id", first_entry), "step", first_entry)
        for name, table in tables.items():
            if table.num_rows:
                self._pending[name].append(_shifted(table, "sentence_id", first))
                self._n_bytes += table.nbytes
        if self._n_bytes >= _FLUSH_BYTES:
            self.flush()

    def flush(self) -> None:
        tables = {name: pa.concat_tables(parts) for name, parts in self._pending.items()}
        self._pending.clear()
        self._n_bytes = 0
        candidates = tables.pop("choice_candidates", None)
        log = tables.pop("_log", None)
        with _one_thread(self._database):
            for name, table in tables.items():
                self._database.append(name, _without_nulls(table))
            if log is not None:
                append_unsummarised(self._database, _without_nulls(log))
        if "_sentences" not in tables:
            return
        first = tables["_sentences"]["sentence_id"][0].as_py()
        if "_analyses" in tables and pc.max(tables["_analyses"]["analysis"]).as_py() > 1:
            self._database.run("load_list_candidates", first=first, only=None)
        if candidates is not None:
            self._database.run_on(candidates, statement("load_choice_candidates"))


@contextmanager
def _one_thread(database: Database) -> Iterator[None]:
    """Less than a row group gives other threads nothing to do, and keeping its order for them costs a quarter more."""
    n_threads = database.value("SELECT current_setting('threads')")
    with database.connection.cursor() as outside:  # of the transaction, which takes no statement once it has failed
        outside.execute("SET threads = 1")
        try:
            yield
        finally:
            outside.execute("SET threads = ?", [n_threads])


def _long_apart(blocks: list[pa.Table]) -> pa.Table:
    """Lines are compressed a vector at a time, so reading some is quick only if no long ones are near.

    The part with the longest lines therefore goes in the middle of the others, among the most numerous.
    """
    blocks = sorted(blocks, key=lambda block: block.nbytes / block.num_rows)
    longest = [block for block in blocks if block["part"][0] == blocks[-1]["part"][0]]
    others = pa.concat_tables(
        [blocks[0][:0], *(block for block in blocks if block["part"][0] != longest[0]["part"][0])]
    )
    return pa.concat_tables([others[: len(others) // 2], *longest, others[len(others) // 2 :]])


def _without_nulls(table: pa.Table) -> pa.Table:
    """Each formalism leaves most columns empty, and DuckDB fills them faster than it reads them."""
    return table.select([name for name in table.column_names if table[name].null_count < table.num_rows])


def _with(table: pa.Table, **constants: object) -> pa.Table:
    for name, value in constants.items():
        table = table.append_column(name, pa.repeat(value, table.num_rows))
    return table


def _shifted(table: pa.Table, column: str, offset: int) -> pa.Table:
    return table.drop_columns(column).append_column(column, pc.add(table[column], offset))
