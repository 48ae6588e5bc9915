"""Two releases of a whole treebank in one store, at a tenth of the size and at the whole.

The baseline is a script that reads both releases' `result.gz` and compares each item's labels and spans.
"""

import gzip
import json
import re
import shutil
from pathlib import Path

from benchmarks import treebank, treebank_browsing
from benchmarks.harness import TBSTORE, Run, report, run, run_function

_NODE = re.compile(rb"\(\d+ (\S+) \S+ (\d+) (\d+) ")


def script(folder: str) -> int:
    def trees(profile: Path) -> dict[bytes, list[tuple[bytes, ...]]]:
        with gzip.open(profile / "result.gz") as lines:
            return {row[0]: _NODE.findall(row[10]) for row in (line.split(b"@", 11) for line in lines)}

    n_changed = 0
    for profile in Path(folder, "2023").iterdir():
        old, new = trees(profile), trees(Path(folder, "2025", profile.name))
        n_changed += sum(old[item] != new[item] for item in old.keys() & new.keys())
    return n_changed


def _tbstore(store: Path, *arguments: object, times: int = 3) -> Run:
    return sorted(run([*TBSTORE, *arguments, "--format", "json", "--db", store]) for _ in range(times))[times // 2]


def compare_releases(folder: Path) -> None:
    store, baseline = folder / "treebank.duckdb", run_function(script, folder)
    diff = _tbstore(store, "diff", "2023", "2025")
    changes = {row["change"]: row["n_sentences"] for row in json.loads(diff.output)}
    assert changes["changed"] == int(baseline.output)
    report(f"diff ({changes['changed']} changed)", diff.seconds, baseline.seconds, "s", "5x less, 2 GB", diff.peak_mb)
    labels = _tbstore(store, "diff", "2023", "2025", "--labels")
    report("diff --labels", labels.seconds, baseline.seconds, "s", "5x less, 2 GB", labels.peak_mb)
    macro = _tbstore(store, "sql", "FROM diff('2023', '2025')", times=1)
    assert macro.output == diff.output
    report("the macro diff", macro.seconds, baseline.seconds, "s", "none", macro.peak_mb)
    scores = _tbstore(store, "evaluate", "2023", "2025")
    report("evaluate", scores.seconds, diff.seconds, "s", "at most 2x diff, 2 GB", scores.peak_mb)

    dry = _tbstore(store, "replay", "2023", "2025", "--dry-run")
    outcomes = [row["outcome"] for row in json.loads(dry.output)]
    assert outcomes.count("changed") + outcomes.count("conflict") == int(baseline.output)
    report("replay --dry-run", dry.seconds, baseline.seconds, "s", "1x, towards 5x less, 2 GB", dry.peak_mb)
    macro = _tbstore(store, "sql", "FROM replay('2023', '2025')", times=1)
    assert macro.output == dry.output
    report("the macro replay", macro.seconds, baseline.seconds, "s", "none", macro.peak_mb)


def replay_for_real(folder: Path, n_copies: int) -> None:
    """Onto the new release without its own work, so that every decision is written."""
    store = shutil.copy(folder / "treebank.duckdb", folder / "replayed.duckdb")
    bare = treebank.write_release(folder / "bare", "2025", n_copies, with_work=False)
    run([*TBSTORE, "import", bare, "--as", "bare", "--db", store])
    dry = _tbstore(store, "replay", "2023", "bare", "--dry-run", times=1)
    written = _tbstore(store, "replay", "2023", "bare", times=1)
    assert written.output == dry.output
    report("replay, writing", written.seconds, dry.seconds, "s", "at most 2x the dry run, 2 GB", written.peak_mb)


def main(scratch: Path) -> None:
    for n_copies in (1, treebank.N_COPIES):
        print(f"With {n_copies} of {treebank.N_COPIES} copies:")
        treebank.build(folder := scratch / str(n_copies), n_copies)
        compare_releases(folder)
        treebank_browsing.measure(folder)
        replay_for_real(folder, n_copies)
