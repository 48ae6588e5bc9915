"""SQL, saved queries, TSQL and tree patterns."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from tbstore.api.base import AnyPath, Base, notify

if TYPE_CHECKING:
    import pyarrow as pa


class Querying(Base):
    def sql(self, query: str, parameters: Sequence[object] | Mapping[str, object] | None = None) -> pa.Table:
        """Run one query, which may only read. Contexts come as strings of 0 and 1."""
        from tbstore.store.user_sql import as_arrow, run_query

        with self._connect() as database:
            return as_arrow(run_query(database, query, parameters))

    def query(
        self,
        name: AnyPath | None = None,
        parameters: Mapping[str, object] | None = None,
        *,
        folder: AnyPath | None = None,
        encoding: str | None = None,
    ) -> pa.Table:
        """Run a saved query, by name or path; with no name, list them. `folder` defaults to `TBSTORE_QUERIES`."""
        import pyarrow as pa

        from tbstore.search import saved
        from tbstore.store.user_sql import as_arrow

        own = Path(folder) if folder else None
        if name is None:
            return pa.Table.from_pylist([query.listed() for query in saved.all_queries(own, notify)])
        with self._connect() as database:
            return as_arrow(saved.run(database, saved.find(os.fspath(name), own, encoding), parameters or {}))

    def select(self, query: str, version: str) -> pa.Table:
        """Run a TSQL query over each profile of `version`."""
        from tbstore.search.tsql.select import select

        with self._connect() as database:
            return select(database, query, version, notify).to_arrow_table()

    def explain_select(self, query: str, version: str) -> str:
        """The SQL that `select` runs."""
        from tbstore.search.tsql.select import explain

        with self._connect() as database:
            return explain(database, query, version, notify)

    def search(
        self,
        pattern: str,
        version: str,
        *,
        scope: str = "best",
        annotator: str | None = None,
        where: str | None = None,
        count: bool = False,
        group_by: str | Iterable[str] = (),
        tree: bool = False,
        limit: int | None = None,
        offset: int = 0,
    ) -> pa.Table:
        """A row for each node that the pattern's first node matches; or their `count`, or a table of frequencies.

        `scope` is accepted, best or all. Without `annotator`, everyone's verdicts count. `where` is a condition in SQL
        on the view `sentences`. `group_by` takes `NAME.FIELD`. `tree` adds a drawing of each match's tree.
        """
        from tbstore.search.patterns.search import Search, SearchRequest

        request = SearchRequest(pattern, version, scope, annotator, where, count, group_by, limit, offset)
        with self._connect() as database:
            return Search(database, request).run(tree, notify)

    def explain_search(
        self,
        pattern: str,
        version: str,
        *,
        scope: str = "best",
        annotator: str | None = None,
        where: str | None = None,
        count: bool = False,
        group_by: str | Iterable[str] = (),
        limit: int | None = None,
        offset: int = 0,
        dialect: str = "duckdb",
    ) -> str:
        """The SQL that `search` would run, over the public views. `dialect` is one of sqlglot's."""
        from tbstore.search.patterns.search import Search, SearchRequest

        request = SearchRequest(pattern, version, scope, annotator, where, count, group_by, limit, offset)
        with self._connect() as database:
            return Search(database, request).sql(dialect)
