"""Two releases in the shape of the whole Redwoods treebank, made of copies of nine real pairs of its profiles.

python -m benchmarks.treebank FOLDER [COPIES]
"""

import gzip
import shutil
import sys
from pathlib import Path

from benchmarks.harness import CORPORA, TBSTORE, Run, run

N_COPIES = 12  # of 7,252 trees, for about 87,000
RELEASES = {
    "2023": [CORPORA / "tsdb/erg/2023/ws201", *sorted((CORPORA / "releases/erg-2023").glob("ws20*"))],
    "2025": sorted((CORPORA / "tsdb/erg/2025").glob("ws20*")),
}
_INPUT = 6  # the place of i-input in a row of `item`
_WORK = ("tree", "decision", "preference")


def write_release(folder: Path, release: str, n_copies: int, *, with_work: bool = True) -> Path:
    """Each copy of a sentence ends in a word of its own, so that it matches only its counterpart."""
    for copy in range(n_copies):
        for profile in RELEASES[release]:
            (target := folder / f"{profile.name}-{copy}").mkdir(parents=True)
            for file in profile.iterdir():
                if with_work or file.stem not in _WORK:
                    shutil.copyfile(file, target / file.name)
            rows = [line.split(b"@") for line in gzip.decompress((target / "item.gz").read_bytes()).split(b"\n")[:-1]]
            for row in rows:
                row[_INPUT] += b" copy%d" % copy
            (target / "item.gz").write_bytes(gzip.compress(b"".join(b"@".join(row) + b"\n" for row in rows), 1))
    return folder


def build(folder: Path, n_copies: int) -> dict[str, Run]:
    """Write the releases to FOLDER/2023 and FOLDER/2025, and import each into FOLDER/treebank.duckdb."""
    store = folder / "treebank.duckdb"
    return {
        name: run([*TBSTORE, "import", write_release(folder / name, name, n_copies), "--as", name, "--db", store])
        for name in RELEASES
    }


if __name__ == "__main__":
    for name, imported in build(Path(sys.argv[1]), int(sys.argv[2]) if sys.argv[2:] else N_COPIES).items():
        print(f"{name}: {imported.seconds:.0f} s, {imported.peak_mb:,.0f} MB")
