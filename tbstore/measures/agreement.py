"""How well annotators agree."""

from collections.abc import Callable

import pyarrow as pa

from tbstore.errors import Error
from tbstore.store.database import Database
from tbstore.store.sentences import check_version


def agreement(database: Database, versions: list[str], notify: Callable[[str], None]) -> pa.Table:
    if not versions:
        raise Error("name at least one version")
    for version in versions:
        check_version(database, version)
    pairs = database.table("FROM agreement(?::VARCHAR[])", [versions])
    if not pairs.num_rows:
        names = database.value("SELECT string_agg(DISTINCT annotator, ', ') FROM _opinions(?::VARCHAR[])", [versions])
        notify(
            f"no sentence has verdicts from two annotators (found: {names or 'none'}). Replayed work does not count,"
            " and copies of a profile with the same author need 'import --annotator'"
        )
    return pairs
