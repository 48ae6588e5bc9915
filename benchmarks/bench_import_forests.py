"""Import copies of six real profiles of forests, against PyDelphin reading their `edge` rows with the values cast."""

import shutil
from pathlib import Path

from benchmarks.harness import CORPORA, TBSTORE, report, run, run_function

NAMES = (
    *("erg/singlish/noUWH_lex_en", "erg/singlish/noUWH_lex_sg", "indra/new/mrs", "indra/old/mrs"),
    *("zhong/forest/mrs", "zhong/forest/spec01"),
)
N_COPIES = 20  # of 50,648 rows
_COUNT = "SELECT count(*) FROM _source_lines WHERE part = 'edge'"


def pydelphin(folder: str) -> int:
    from delphin import tsdb

    return sum(len(list(tsdb.Database(path, autocast=True)["edge"])) for path in Path(folder).iterdir())


def _measure(job: str, folder: Path, names: tuple[str, ...], n_copies: int, target: str) -> None:
    for i in range(n_copies):
        for name in names:
            (copy := folder / "profiles" / f"{name.replace('/', '-')}-{i}").mkdir(parents=True)
            for file in (CORPORA / "tsdb" / name).iterdir():
                shutil.copyfile(file, copy / file.name)
    stores, profiles = [folder / f"{i}.duckdb" for i in range(3)], folder / "profiles"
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
    _measure("import of forests", scratch / "all", NAMES, N_COPIES, "2x less")
    _measure("import of one profile of forests", scratch / "one", NAMES[1:2], 1, "none")
