"""Search ten copies of CRAFT, against NLTK's tgrep.

NLTK matches one tree at a time, so it is timed on one copy, and its time is multiplied by ten. That time is of the
matching alone, with the trees in memory. Ours is of a library call, which opens the store, and of a whole process.
"""

import shutil
import statistics
import time
import warnings
from pathlib import Path

from nltk import ParentedTree, tgrep

import tbstore
from benchmarks.harness import CORPORA, TBSTORE, report, run

CRAFT = CORPORA / "brackets" / "craft"
COPIES = 10
PATTERNS = (
    "NP < PP",
    "VP << (NN < gene)",
    "/^NP/ !<< DT",
    "NP $.. (PP <, (IN < of))",
    "JJ . NN",
    "DT .. VBZ",
    "S < (/^NP-SBJ/ $. (VP [< VBD | < VBZ] !< VP))",
    "NP <<, DT <<' NNS",
)


def main(scratch: Path) -> None:
    warnings.filterwarnings("ignore", module="nltk|pyparsing")
    for i in range(COPIES):
        shutil.copytree(CRAFT, scratch / "copies" / str(i))
    path = scratch / "craft.duckdb"
    run([*TBSTORE, "import", scratch / "copies", "--as", "craft", "--db", path])
    store = tbstore.open(path)
    store.search("NP", "craft", count=True)  # loads the modules
    lines = [line for file in sorted(CRAFT.glob("*/*.tree")) for line in file.read_text("utf-8").split("\n") if line]
    trees = [ParentedTree.fromstring(line, leaf_pattern=r"[^ ()]+") for line in lines]

    times = []
    for pattern in PATTERNS:
        start = time.perf_counter()
        found = [len(positions) for positions in tgrep.tgrep_positions(pattern, trees)]
        baseline = (time.perf_counter() - start) * COPIES
        expected = [COPIES * sum(found), COPIES * sum(map(bool, found))]
        calls = []
        for _ in range(3):
            start = time.perf_counter()
            (counts,) = store.search(pattern, "craft", count=True).to_pylist()
            calls.append(time.perf_counter() - start)
        command = [*TBSTORE, "search", pattern, "--in", "craft", "--count", "--format", "tsv", "--db", path]
        whole = sorted(run(command) for _ in range(3))[1]
        assert list(counts.values()) == list(map(int, whole.output.split()[2:])) == expected, pattern
        times.append((statistics.median(calls), whole.seconds, baseline))
        report(f"search {pattern}", times[-1][0], baseline, "s", "30x less")
        report("  as a whole process", whole.seconds, baseline, "s", "30x less")
    call, process, nltk = zip(*times, strict=True)
    report("search, all patterns, as library calls", sum(call), sum(nltk), "s", "30x less")
    report("search, all patterns, as whole processes", sum(process), sum(nltk), "s", "30x less")
