"""Run jobs as processes of their own, and report them beside their baselines."""

import os
import resource
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

CORPORA = Path(os.environ.get("TBSTORE_CORPORA", Path(__file__).parents[2] / "shared" / "corpora"))
TBSTORE = [sys.executable, str(Path(__file__).parents[1] / "cli.py")]


class Run(NamedTuple):
    seconds: float
    peak_mb: float  # of all its processes together
    output: str


def run(command: Sequence[object]) -> Run:
    start = time.perf_counter()
    ended, sizes = threading.Event(), [0]
    with subprocess.Popen(list(map(str, command)), stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as job:
        assert job.stdout
        watcher = threading.Thread(target=_watch_memory, args=(job.pid, ended, sizes), daemon=True)
        watcher.start()
        output = job.stdout.read()
        _, status, usage = os.wait4(job.pid, 0)
    seconds = time.perf_counter() - start
    ended.set()
    watcher.join()
    if status:
        raise RuntimeError(f"{command} failed")
    # Samples can miss a brief peak. The system knows that of the largest process, but starts it from this one's.
    largest = usage.ru_maxrss if usage.ru_maxrss > resource.getrusage(resource.RUSAGE_SELF).ru_maxrss else 0
    return Run(seconds, max(largest / 1024, max(sizes) / 2**20), output)


def _watch_memory(pid: int, ended: threading.Event, sizes: list[int]) -> None:
    """Add up the resident bytes of a process and all its descendants, five times a second."""
    while not ended.wait(0.2):
        with suppress(psutil.Error):  # one of them has just ended
            top = psutil.Process(pid)
            sizes.append(sum(each.memory_info().rss for each in (top, *top.children(recursive=True))))


def run_function(function: Callable[..., object], *arguments: object) -> Run:
    """Call a function of a benchmark in a new process, with text arguments. Its result is the output."""
    call = f"import sys, {function.__module__} as m; print(m.{function.__name__}(*sys.argv[1:]))"
    return run([sys.executable, "-c", call, *arguments])


def report(job: str, ours: float, baseline: float, unit: str, target: str, peak_mb: float | None = None) -> None:
    ratio = f"{baseline / ours:.1f}x less" if ours < baseline else f"{ours / baseline:.2f}x as much"
    memory = f", peak {peak_mb:,.0f} MB" if peak_mb else ""
    print(f"{job}: {ours:,.3g} {unit} against {baseline:,.3g} {unit}, {ratio} (target: {target}){memory}", flush=True)
