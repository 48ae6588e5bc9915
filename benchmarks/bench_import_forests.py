"""Import copies of six real profiles of forests, against PyDelphin reading their `edge` rows with the values cast."""

import gzip
import shutil
from pathlib import Path

from benchmarks.harness import CORPORA, TBSTORE, report, run, run_function
from tbstore.formats.tsdb.tables import read_relations, table_file

NAMES = (
    *("erg/singlish/noUWH_lex_en", "erg/singlish/noUWH_lex_sg", "indra/new/mrs", "indra/old/mrs"),
    *("zhong/forest/mrs", "zhong/forest/spec01"),
)
N_COPIES = 20  # of 50,648 rows
_IDS = ("i-id", "parse-id")
_ID_STEP = 10_000_000  # above every id in these profiles
_COUNT = "SELECT count(*) FROM _source_lines WHERE part = 'edge'"


def pydelphin(folder: str) -> int:
    from delphin import tsdb

    return sum(1 for path in Path(folder).iterdir() for _ in tsdb.Database(path, autocast=True)["edge"])


def write_small(folder: Path, names: tuple[str, ...], n_copies: int) -> Path:
    """Each copy is a profile of its own, of 60 to 172 items."""
    for i in range(n_copies):
        for name in names:
            (copy := folder / f"{name.replace('/', '-')}-{i}").mkdir(parents=True)
            for file in (CORPORA / "tsdb" / name).iterdir():
                shutil.copyfile(file, copy / file.name)
    return folder


def write_large(folder: Path, names: tuple[str, ...], n_copies: int) -> Path:
    """The copies of a profile's items stand in one profile, under new ids, so that it is as large as a release's."""
    for name in names:
        profile = CORPORA / "tsdb" / name
        (copy := folder / name.replace("/", "-")).mkdir(parents=True)
        shutil.copyfile(profile / "relations", copy / "relations")
        for table, columns in read_relations((profile / "relations").read_text("utf-8"), profile).items():
            if file := table_file(profile, table):
                opened = gzip.open if file.suffix == ".gz" else open
                ids = [i for i, column in enumerate(columns) if column in _IDS]
                with opened(file, "rb") as source, opened(copy / file.name, "wb") as target:
                    rows = [line.removesuffix(b"\n").split(b"@") for line in source]
                    for i in range(n_copies if ids else 1):
                        target.write(b"".join(_renumbered(row, ids, i * _ID_STEP) for row in rows))
    return folder


def _renumbered(row: list[bytes], ids: list[int], offset: int) -> bytes:
    return b"@".join(b"%d" % (int(field) + offset) if i in ids else field for i, field in enumerate(row)) + b"\n"


def _measure(job: str, profiles: Path, target: str) -> None:
    stores = [profiles.with_name(f"{profiles.name}-{i}.duckdb") for i in range(3)]
    # The two take turns, so that a machine whose speed drifts slows both.
    turns = [
        (run_function(pydelphin, profiles), run([*TBSTORE, "import", profiles, "--as", "a", "--db", s])) for s in stores
    ]
    baseline, ours = (sorted(runs)[1] for runs in zip(*turns, strict=True))
    assert (
        run([*TBSTORE, "sql", _COUNT, "--format", "tsv", "--db", stores[0]]).output.split()[1]
        == baseline.output.strip()
    )
    report(job, ours.seconds, baseline.seconds, "s", target, ours.peak_mb)


def main(scratch: Path) -> None:
    _measure("import of forests", write_large(scratch / "large", NAMES, N_COPIES), "2x less")
    _measure("import of forests in small profiles", write_small(scratch / "small", NAMES, N_COPIES), "none")
    _measure("import of one profile of forests", write_small(scratch / "one", NAMES[1:2], 1), "none")
