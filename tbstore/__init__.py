"""An embedded treebank store on DuckDB.

import tbstore

store = tbstore.open("treebank.duckdb")
store.replay("2023", "2025", dry_run=True)
"""

from typing import TYPE_CHECKING, Any

from tbstore.errors import BusyError, ConflictError, Error, InputError, NotFoundError

if TYPE_CHECKING:
    from tbstore.api import Store, open

__all__ = ["BusyError", "ConflictError", "Error", "InputError", "NotFoundError", "Store", "open"]

if not TYPE_CHECKING:  # or a type checker would take any name for ours

    def __getattr__(name: str) -> Any:
        """DuckDB is loaded on first use, so that the processes that only decode files start without it."""
        if name not in ("Store", "open"):
            raise AttributeError(f"module 'tbstore' has no attribute {name!r}")
        from tbstore import api

        return getattr(api, name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
