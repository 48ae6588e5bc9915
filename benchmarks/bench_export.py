"""Export a release as profiles, against importing it: once as it came, and once with all its work from a replay."""

import gzip
import shutil
from pathlib import Path

from benchmarks.harness import TBSTORE, report, run
from benchmarks.treebank import N_COPIES, write_release

_WORK = ("tree", "decision", "preference")


def _check(profiles: Path, exported: Path, *, with_work: bool) -> None:
    files = [file for file in profiles.glob("*/*.gz") if with_work or file.stem not in _WORK]
    assert files
    for file in files:
        assert gzip.decompress(file.read_bytes()) == (exported / file.parent.name / file.stem).read_bytes(), file


def _measure(folder: Path, n_copies: int, size: str) -> None:
    store = ["--db", folder / "treebank.duckdb"]
    old, bare = write_release(folder / "old", "2023", n_copies), folder / "bare"
    write_release(bare, "2025", n_copies, with_work=False)
    imported = run([*TBSTORE, "import", old, "--as", "2023", *store])
    run([*TBSTORE, "import", bare, "--as", "2025", *store])
    run([*TBSTORE, "replay", "2023", "2025", *store])

    # Both are set against the import of a release with its work, since both write one.
    for version, profiles, what in (("2023", old, "as imported"), ("2025", bare, "after a replay")):
        out = folder / f"exported-{version}"
        exported = run([*TBSTORE, "export", version, out, "--to", "tsdb", *store])
        _check(profiles, out, with_work=profiles == old)
        assert all(file.stat().st_size for file in out.glob("*/decision"))
        report(f"export of {size}, {what}", exported.seconds, imported.seconds, "s", "at most 1x", exported.peak_mb)
        shutil.rmtree(out)


def main(scratch: Path) -> None:
    _measure(scratch / "tenth", 1, "a tenth")
    _measure(scratch / "whole", N_COPIES, "the whole")
