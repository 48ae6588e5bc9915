"""Settings for processes that only import. They are never forced on a program that uses the library."""

import os
import sys
from importlib.abc import MetaPathFinder

# The libraries read these when they are loaded.
SETTINGS = {
    "OPENBLAS_NUM_THREADS": "1",  # its idle threads would spin on the workers' cores
    "ARROW_DEFAULT_MEMORY_POOL": "system",  # Arrow's own pool keeps asking the system for fresh huge pages
}


class _NoPandas(MetaPathFinder):
    """Where pandas is installed, Arrow and DuckDB load it only to look for its types, which takes 0.25 s."""

    def find_spec(self, name: str, *_: object, **__: object) -> None:
        if name == "pandas":
            raise ModuleNotFoundError("this process does without pandas", name=name)


def tune_for_import() -> None:
    sys.meta_path.insert(0, _NoPandas())
    for name, value in SETTINGS.items():
        os.environ.setdefault(name, value)
