"""The candidates of the XLE file with 696 analyses: computed packed, against an analysis at a time."""

import sys
import time
from pathlib import Path

from benchmarks.harness import CORPORA, report

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))


def main(scratch: Path) -> None:
    from support.lfg import packed_candidates, plain_candidates, read

    source = (CORPORA / "xle" / "english" / "testdirS12.pl").read_text("utf-8")
    start = time.perf_counter()
    sentence = read(source)
    middle = time.perf_counter()
    plain = plain_candidates(source)
    end = time.perf_counter()
    assert sentence.n_analyses == 696
    assert packed_candidates(sentence) == plain
    report("XLE candidates", middle - start, end - middle, "s", "20x less")
