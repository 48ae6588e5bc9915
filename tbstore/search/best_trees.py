"""A version's rows of the view `best`, worked out once for all the queries of a search.

This needs no compiler, so the command line does it while that is being loaded.
"""

from tbstore.store.database import Database
from tbstore.store.sql_files import statement


class BestTrees:
    TABLE = "searched_best"

    def __init__(self, database: Database, version: str) -> None:
        self._database, self._version = database, version
        database.stage("searched_gold", statement("searched_gold"), {"version": version})
        database.stage(self.TABLE, statement("searched_best"), {"version": version})

    def n_unsettled(self) -> int:
        query = f"WITH gold AS (FROM searched_gold)\n{statement('count_unsettled')}"
        return int(self._database.value(query, {"version": self._version}))
