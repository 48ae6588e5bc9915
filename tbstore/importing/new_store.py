"""Make a store for a first import, and take it away again if that fails."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

from tbstore.errors import Error
from tbstore.store import drafts, locking, opening
from tbstore.store.database import Database

T = TypeVar("T")


def create_store_for_import(path: Path, fill: Callable[[], T], notify: locking.Notify) -> T:
    """Call `fill` with a store at `path`. One that another process has, or has written to, is never removed."""
    while True:
        is_ours = not path.exists() and opening.create(path, notify)
        try:
            return fill()
        except locking.NoStoreError:
            continue  # another process made it, failed, and removed it before we had our turn
        except BaseException:
            if is_ours:
                with suppress(Error, OSError), opening.released(path):  # the first error is the one to report
                    drafts.remove_if(path, _is_empty)
            raise


def _is_empty(database: Database) -> bool:
    return not database.value("SELECT count(*) FROM _versions")
