"""An import's workers and temporary files do not outlive it."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

TREES = Path(__file__).parents[2] / "examples" / "data" / "trees.mrg"
# The command, with workers however small the input. It names them, and then waits to be stopped.
SCRIPT = """
import multiprocessing, os, time
from tbstore.commands import main
from tbstore.importing import loading, workers

def wait(*_):
    print(*(child.pid for child in multiprocessing.active_children()), flush=True)
    time.sleep(60)

os.cpu_count = lambda: 2
workers._WORTH_A_POOL = 0
workers._PendingBatch.take_back = lambda job: job.future.result()
loading.Loader.add_sentences = wait
main()
"""


def is_running(pid):
    """One that has ended may stay listed, as Z, until some process collects it."""
    try:
        os.kill(pid, 0)
        stat = Path(f"/proc/{pid}/stat")
        return not stat.exists() or stat.read_text().rpartition(")")[2].split()[0] != "Z"
    except (ProcessLookupError, FileNotFoundError):
        return False


@pytest.mark.slow
@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGKILL], ids=lambda stop: stop.name)
def test_workers_end_with_their_parent_and_leave_no_files(store, tmp_path, stop):
    (temporary := tmp_path / "tmp").mkdir()
    command = [sys.executable, "-c", SCRIPT, "import", TREES, "--as", "v"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, env=os.environ | {"TMPDIR": str(temporary)}) as parent:
        workers = list(map(int, parent.stdout.readline().split()))
        had_files = any(temporary.iterdir())
        parent.send_signal(stop)
    assert workers and had_files
    deadline = time.monotonic() + 20  # an idle worker would go by itself after 30
    while any(map(is_running, workers)) and time.monotonic() < deadline:
        time.sleep(0.05)
    assert not any(map(is_running, workers))
    assert list(temporary.iterdir()) == []
    assert store.status().num_rows == 0
