"""Write decoded sentences to the tables, in bulk."""

from collections import defaultdict

import pyarrow as pa
import pyarrow.compute as pc

from tbstore.records import Lines
from tbstore.store import views
from tbstore.store.database import Database
from tbstore.store.sql_files import statement

_FLUSH_BYTES = 48 << 20
UNKNOWN_ANNOTATOR = "unknown"


class Loader:
    """Gives out ids, and gathers tables until there is enough to be worth a statement."""

    def __init__(self, database: Database, version: str, annotator: str | None) -> None:
        self._database, self._version, self._annotator = database, version, annotator
        self._pending: defaultdict[str, list[pa.Table]] = defaultdict(list)
        self._n_bytes = 0
        # Compress each row group once it is full, while the workers are busy, rather than hold it until the commit.
        database.rows("SET write_buffer_row_group_count = 1")

    def add_lines(self, source_id: int, lines: Lines) -> None:
        self._hold("_source_lines", _with(lines.lines, source_id=source_id, part=lines.part))
        self._flush_if_full()

    def add_sentences(self, source_id: int, corpus: str, tables: dict[str, pa.Table]) -> None:
        first = self._database.take_ids("sentence", tables["_sentences"].num_rows)
        tables["_sentences"] = _with(tables["_sentences"], source_id=source_id, version=self._version, corpus=corpus)
        log = tables["_log"]
        first_entry = self._database.take_ids("entry", log.num_rows)
        authors = log["annotator"].fill_null(UNKNOWN_ANNOTATOR)
        if self._annotator:
            authors = pc.if_else(log["superseded"], authors, self._annotator)
        log = log.drop_columns("annotator").append_column("annotator", authors)
        tables["_log"] = _shifted(_shifted(log, "entry_id", first_entry), "step", first_entry)
        for name, table in tables.items():
            self._hold(name, _shifted(table, "sentence_id", first))
        self._flush_if_full()

    def flush(self) -> None:
        if not views.is_current(self._database.connection):  # put off until now, when the workers have plenty to do
            views.install(self._database.connection)
        # Lines are compressed some thousands at a time, so reading short ones is quick only if no long ones are near.
        if "_source_lines" in self._pending:
            self._pending["_source_lines"].sort(key=lambda block: block.nbytes / block.num_rows)
        tables = {name: pa.concat_tables(parts) for name, parts in self._pending.items()}
        self._pending.clear()
        self._n_bytes = 0
        chains, candidates = tables.pop("_chains", None), tables.pop("_candidates", None)
        log = tables.pop("_log", None)
        for name, table in tables.items():
            self._database.append(name, table)
        if log is not None:
            self._database.append_log(log)
        if "_sentences" not in tables:
            return
        first = tables["_sentences"]["sentence_id"][0].as_py()
        if "_analyses" in tables and pc.max(tables["_analyses"]["analysis"]).as_py() > 1:
            self._database.run("load_list_candidates", first=first)
        if candidates is not None:
            self._database.run_on(candidates, statement("load_choice_candidates"))
        if chains is not None:
            self._database.run_on(chains, statement("stage_forest_candidates"), {"first": first})
            self._database.run_on(chains, statement("load_forest_candidates"))

    def _hold(self, name: str, table: pa.Table) -> None:
        if table.num_rows:
            self._pending[name].append(table)
            self._n_bytes += table.nbytes

    def _flush_if_full(self) -> None:
        if self._n_bytes >= _FLUSH_BYTES:
            self.flush()


def _with(table: pa.Table, **constants: object) -> pa.Table:
    for name, value in constants.items():
        table = table.append_column(name, pa.repeat(value, table.num_rows))
    return table


def _shifted(table: pa.Table, column: str, offset: int) -> pa.Table:
    return table.drop_columns(column).append_column(column, pc.add(table[column], offset))
