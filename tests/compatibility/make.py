"""Write what tests/test_compatibility.py holds later releases to.

    python tests/compatibility/make.py [--replace] [--into FOLDER]

This writes a store of made-up data in the current format, a record of its contents, and a list of all that is public.
Without --replace, a store that exists is kept and the list only grows, so that a break cannot be recorded by accident.
"""

import argparse
import gzip
import json
import sys
import tempfile
from pathlib import Path

import duckdb

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
sys.path[:0] = [str(ROOT), str(HERE.parent)]

from support.surface import public_surface, view_digest  # noqa: E402

import tbstore  # noqa: E402
from tbstore.demo.store import build_store  # noqa: E402
from tbstore.store.sql_files import migrations  # noqa: E402

DATA = ROOT / "examples" / "data"
# Those that show what is stored. Measures are left out, since a later release may mend how one is computed.
VIEWS = (
    *("sentences", "tokens", "analyses", "nodes", "predicates", "dependencies", "choices", "candidates"),
    *("decisions", "verdicts", "accepted", "history", "gold"),
)


def fill(store: tbstore.Store, folder: Path) -> None:
    """Add every other formalism to the demo's, and every sort of work."""
    from support.profiles import write_list_profile
    from support.samples import readings

    store.import_files(write_list_profile(folder / "listed", [readings(), "zorp barks"]), "listed")
    store.import_files(DATA / "trees.mrg", "ptb", annotator="a")
    store.import_files(DATA / "berkeley.nbest", "nbest", nbest=True)
    store.import_files(DATA / "trees.conllu", "ud")
    store.import_files(DATA / "alpino.xml", "alpino")
    store.import_files(DATA / "outcomes.tsv", "outcomes")
    store.import_files([DATA / "jeg-fisker.pl", DATA / "vi-spiser.pl"], "lfg")
    store.replay("1.0", "2.0")
    store.rank("1.0")
    store.blaze("2.0", DATA / "demo-markers.tsv", tags=DATA / "demo-tagged.txt")

    def first(version: str, condition: str = "n_analyses > 1") -> str:
        query = f"SELECT concat(version, ':', corpus, '/', key) FROM sentences WHERE version = ? AND {condition}"
        return store.sql(f"{query} ORDER BY sentence_id", [version])[0][0].as_py()

    for sentence in map(first, ("1.0", "listed", "nbest", "lfg")):
        id = store.discriminants(sentence, annotator="b")["id"][0].as_py()
        store.decide(sentence, no=[id], annotator="b", seconds=2.5)
        store.undo(sentence, annotator="b")
        store.decide(sentence, yes=[id], annotator="b")
        store.accept(sentence, analyses=[1], confidence=2, comment="made up: æ, 語", annotator="b")
    store.reject(first("alpino", "true"), comment="made up", annotator="c")
    text = store.editable(sentence := first("ptb", "true"), annotator="c").text
    store.edit(sentence, text.replace("(NP", "(NX", 1), annotator="c")
    store.lift_blazes("2.0", annotator="b")
    ruled, returned, *_ = store.disputes(["1.0", "1.0-b", "1.0-c"])["key"].to_pylist()
    store.rule(f"1.0:{ruled}", party="a", comment="made up", annotator="c")
    store.return_verdict(f"1.0:{returned}", party="a", comment="made up", annotator="c")
    store.confirm(first("listed"), party="b", annotator="c")


def write_fixture(target: Path, folder: Path) -> None:
    (files := folder / "files").mkdir()
    store = build_store(folder / "built.duckdb", files)
    fill(store, files)
    with duckdb.connect(store.path) as connection:
        for table, column in (("_sources", "path"), ("_versions", "grammar")):
            for root in (folder, ROOT):
                connection.execute(f"UPDATE {table} SET {column} = replace({column}, ?, '')", [f"{root}/"])
    store.backup(clean := folder / "clean.duckdb")  # which is written afresh, with no trace of the old values
    if faults := tbstore.open(clean).check().to_pylist():
        raise SystemExit(f"the store has faults: {faults}")
    with duckdb.connect(clean, read_only=True) as connection:
        for (table,) in connection.execute("SELECT table_name FROM duckdb_tables()").fetchall():
            query = f"FROM {table} AS t WHERE contains(t::VARCHAR, ?) OR contains(t::VARCHAR, ?)"
            if connection.execute(query, [f"{folder}/", f"{ROOT}/"]).fetchall():
                raise SystemExit(f"{table} holds a path of this machine")
        columns = {view: connection.view(view).columns for view in VIEWS}
        record = {view: {"columns": names, **view_digest(connection, view, names)} for view, names in columns.items()}
    target.write_bytes(gzip.compress(clean.read_bytes(), mtime=0))
    target.with_suffix("").with_suffix(".json").write_text(json.dumps(record, indent=1) + "\n", "utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--replace", action="store_true", help="start again; only for what was never released")
    parser.add_argument("--into", type=Path, default=HERE, metavar="FOLDER")
    options = parser.parse_args()
    fixture, listed = options.into / f"format-{len(migrations())}.duckdb.gz", options.into / "public.txt"
    with tempfile.TemporaryDirectory() as folder:
        known = listed.read_text("utf-8").splitlines() if listed.exists() and not options.replace else []
        lines = {*known, *public_surface(tbstore.open(Path(folder, "empty.duckdb"), create=True))}
        listed.write_text("".join(f"{line}\n" for line in sorted(lines)), "utf-8")
        print(f"{listed.name} has {len(lines):,} lines")
        if fixture.exists() and not options.replace:
            raise SystemExit(f"{fixture.name} exists, and is kept; --replace writes it again")
        write_fixture(fixture, Path(folder).resolve())
    print(f"{fixture.name} has {fixture.stat().st_size:,} bytes")


if __name__ == "__main__":
    main()
