"""An embedded treebank store on DuckDB.

import tbstore

store = tbstore.open("treebank.duckdb")
store.replay("2023", "2025", dry_run=True)
"""

from tbstore.api import Store, open
from tbstore.errors import BusyError, ConflictError, Error, InputError, NotFoundError

__all__ = ["BusyError", "ConflictError", "Error", "InputError", "NotFoundError", "Store", "open"]
