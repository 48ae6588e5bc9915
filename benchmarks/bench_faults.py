"""Kill commands at random moments, fill the disk under them and interrupt them. TBSTORE_KILLS sets the number."""

import logging
import os
import time
from collections import Counter
from pathlib import Path

from benchmarks.faults import FAULTS, JOBS, Trials


def main(scratch: Path) -> None:
    logging.getLogger("tbstore").setLevel(logging.ERROR)  # each migration would be announced
    n_kills = int(os.environ.get("TBSTORE_KILLS", "200"))
    trials, n_broken = Trials(scratch), 0
    for fault in FAULTS:
        began, outcomes = time.perf_counter(), Counter[str]()
        jobs = (*JOBS, "pooled import") if fault == "Ctrl-C" else JOBS
        for i in range(n_kills if fault == "kill" else max(n_kills // 8, len(jobs))):
            seed, job = divmod(i, len(jobs))
            try:
                outcomes[trials.run(jobs[job], fault, seed)] += 1
            except AssertionError as error:
                print(error, flush=True)
                outcomes["broken"] += 1
        n_broken += outcomes["broken"]
        print(
            f"{fault}: {outcomes['broken']} of {outcomes.total()} trials broke a promise (target: 0). The store had"
            f" none of the work in {outcomes['none']}, some of the decisions in {outcomes['some']}, and all in"
            f" {outcomes['all']}. {time.perf_counter() - began:.0f} s",
            flush=True,
        )
    if n_broken:
        raise SystemExit(1)
