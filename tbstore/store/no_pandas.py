"""Where pandas is installed, Arrow and DuckDB load it only to look for its types, which takes a quarter of a second."""

import sys
from importlib.abc import MetaPathFinder


class _Refuser(MetaPathFinder):
    def find_spec(self, name: str, *_: object, **__: object) -> None:
        if name == "pandas":
            raise ModuleNotFoundError("this process does without pandas", name=name)


def hide_pandas() -> None:
    """Only for processes that are wholly ours, never for a program that uses the library."""
    sys.meta_path.insert(0, _Refuser())
