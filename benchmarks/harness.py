"""Run jobs as processes of their own, and report them beside their baselines."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

CORPORA = Path(os.environ.get("TBSTORE_CORPORA", Path(__file__).parents[2] / "shared" / "corpora"))
TBSTORE = [sys.executable, str(Path(__file__).parents[1] / "cli.py")]


class Run(NamedTuple):
    seconds: float
    peak_mb: float  # of the largest process
    output: str


def run(command: Sequence[object]) -> Run:
    start = time.perf_counter()
    with subprocess.Popen(list(map(str, command)), stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as job:
        assert job.stdout
        output = job.stdout.read()
        _, status, usage = os.wait4(job.pid, 0)
    if status:
        raise RuntimeError(f"{command} failed")
    return Run(time.perf_counter() - start, usage.ru_maxrss / 1024, output)


def run_function(function: Callable[..., object], *arguments: object) -> Run:
    """Call a function of a benchmark in a new process, with text arguments. Its result is the output."""
    call = f"import sys, {function.__module__} as m; print(m.{function.__name__}(*sys.argv[1:]))"
    return run([sys.executable, "-c", call, *arguments])


def report(job: str, ours: float, baseline: float, unit: str, target: str, peak_mb: float | None = None) -> None:
    ratio = f"{baseline / ours:.1f}x less" if ours < baseline else f"{ours / baseline:.2f}x as much"
    memory = f", peak {peak_mb:,.0f} MB" if peak_mb else ""
    print(f"{job}: {ours:,.3g} {unit} against {baseline:,.3g} {unit}, {ratio} (target: {target}){memory}", flush=True)
