"""Fixtures for the tests and for the examples in docstrings: stores that are built once, and then copied."""

import fcntl
import hashlib
import shutil
import sys
import time
from importlib.metadata import version
from pathlib import Path

import pytest

import tbstore

ROOT = Path(__file__).parent
STALE_AFTER_SECONDS = 3600


def _source_digest():
    """A digest of all that decides what a new store holds."""
    digest = hashlib.sha256(repr([sys.version, *map(version, ("duckdb", "pyarrow", "numpy", "sqlglot"))]).encode())
    files = [file for folder in ("tbstore", "schema", "queries") for file in (ROOT / folder).rglob("*")]
    for file in sorted([ROOT / "conftest.py", *files]):
        if file.suffix in (".py", ".sql", ".lark"):
            digest.update(bytes(file.relative_to(ROOT)) + file.read_bytes())
    return digest.hexdigest()[:16]


@pytest.fixture(scope="session", autouse=True)
def _cache_home(pytestconfig, tmp_path_factory):
    """A folder that outlasts the run, and stands in for the developer's own cache."""
    home = pytestconfig.cache.mkdir("home") if hasattr(pytestconfig, "cache") else tmp_path_factory.mktemp("cache")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_CACHE_HOME", str(home))
        yield home


@pytest.fixture(scope="session")
def _cached(_cache_home):
    """`_cached(name, build)` is a path that `build(path)` filled, for all workers and runs until the source changes."""
    cache = _cache_home / "test-stores"
    (folder := cache / _source_digest()).mkdir(parents=True, exist_ok=True)
    folder.touch()
    for other in cache.iterdir():
        if time.time() - other.stat().st_mtime > STALE_AFTER_SECONDS:
            shutil.rmtree(other, ignore_errors=True)

    def cached(name, build):
        with open(folder / f"{name}.lock", "w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            if not (folder / name).exists():
                shutil.rmtree(draft := folder / f"{name}.draft", ignore_errors=True)
                draft.mkdir()
                build(draft / name)
                (draft / name).rename(folder / name)
        return folder / name

    return cached


@pytest.fixture(scope="session")
def empty_file(_cached):
    """The path of an empty store. Copy it, and never open it."""
    return _cached("empty.duckdb", lambda path: tbstore.open(path, create=True))


@pytest.fixture(scope="session")
def demo_file(_cached):
    """The path of the store that `tbstore demo` makes. Copy it, and never open it."""
    from tbstore.demo.store import install

    return _cached("demo.duckdb", lambda path: install(path, force=False))


@pytest.fixture
def demo_store(demo_file, tmp_path):
    """A fresh copy of the demo's store, which is also the command line's default."""
    return tbstore.open(shutil.copy(demo_file, tmp_path / "store.duckdb"))


@pytest.fixture(autouse=True)
def _own_environment(monkeypatch, tmp_path):
    """No test may touch the developer's store, or depend on their name."""
    monkeypatch.setenv("TBSTORE_DB", str(tmp_path / "store.duckdb"))
    monkeypatch.setenv("TBSTORE_ANNOTATOR", "me")


@pytest.fixture(autouse=True)
def _library_examples(request, doctest_namespace, monkeypatch, tmp_path):
    """An example in tbstore/api runs in a folder with `examples/` and the demo's treebank.duckdb, open as `store`."""
    if request.path.is_relative_to(ROOT / "tbstore" / "api"):
        shutil.copy(request.getfixturevalue("demo_file"), tmp_path / "treebank.duckdb")
        shutil.copytree(ROOT / "examples", tmp_path / "examples")
        monkeypatch.chdir(tmp_path)
        monkeypatch.setitem(doctest_namespace, "tbstore", tbstore)
        monkeypatch.setitem(doctest_namespace, "store", tbstore.open("treebank.duckdb"))
