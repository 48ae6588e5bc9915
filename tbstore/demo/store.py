"""Import the demo's profiles into a new store."""

from pathlib import Path

import tbstore
from tbstore.demo.data import write_data

_VERSIONS = {"1.0": "1.0/a", "1.0-b": "1.0/b", "1.0-c": "1.0/c", "2.0": "2.0"}


def build_store(path: Path, folder: Path) -> tbstore.Store:
    """Write the profiles to `folder`, and put a store of them in the place of `path`."""
    write_data(folder)
    for file in (path, path.with_name(f"{path.name}.wal")):
        file.unlink(missing_ok=True)
    store = tbstore.open(path, create=True)
    for version, profiles in _VERSIONS.items():
        store.import_files(folder / profiles, version, grammar=folder / f"grammar-{version[:3]}")
    with store._connect(write=True) as database:
        database.rows("INSERT INTO _meta VALUES ('demo', 'made up')")
    return store


def is_untouched(path: Path) -> bool:
    """Whether this is a demo store to which nobody has added sentences or work."""
    try:
        (found,) = (
            tbstore.open(path)
            .sql(
                "SELECT EXISTS (FROM _meta WHERE name = 'demo') AND NOT EXISTS (FROM history WHERE origin = 'manual')"
                " AND (SELECT max(source_id) FROM _sources) = ?",
                [len(_VERSIONS)],
            )
            .columns
        )
    except tbstore.Error:
        return False
    return bool(found[0].as_py())
