"""python -m benchmarks [NAME...]"""

import importlib
import sys
import tempfile
from pathlib import Path

for name in sys.argv[1:] or sorted(
    file.stem.removeprefix("bench_") for file in Path(__file__).parent.glob("bench_*.py")
):
    with tempfile.TemporaryDirectory() as scratch:
        importlib.import_module(f"benchmarks.bench_{name}").main(Path(scratch))
