"""No query takes all the memory, or fills the disk."""

import os
import shutil

import pytest

import tbstore
from tbstore.store import memory

SPILLING = "SELECT count(*) FROM (SELECT DISTINCT hash(i), i FROM range(5_000_000) AS t (i))"


def test_a_store_has_limits_by_default(store):
    in_memory, on_disk = store.sql(
        "SELECT parse_formatted_bytes(current_setting('memory_limit')) AS a,"
        " parse_formatted_bytes(current_setting('max_temp_directory_size')) AS b"
    ).columns
    assert 0 < in_memory[0].as_py() < os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2
    assert 0 < on_disk[0].as_py() <= min(shutil.disk_usage(store.path).free / 3, 20e9)


def test_spilling_stops_at_its_limit_and_leaves_nothing(store, monkeypatch):
    monkeypatch.setenv("TBSTORE_SPILL_LIMIT", "2MiB")
    with pytest.raises(tbstore.Error, match=r"limit of 2.0 MiB on what may spill .* TBSTORE_SPILL_LIMIT"):
        tbstore.open(store.path, memory_limit="60MB").sql(SPILLING)
    assert not list(store.path.parent.glob("*.tmp/*"))
    monkeypatch.setenv("TBSTORE_SPILL_LIMIT", "much")
    with pytest.raises(tbstore.Error, match="TBSTORE_SPILL_LIMIT is a size such as"):
        store.status()


def test_the_default_memory_limit_names_the_option_that_raises_it(store, monkeypatch):
    monkeypatch.setattr(memory, "_SHARE_OF_MEMORY", 3e7 / os.sysconf("SC_PHYS_PAGES") / os.sysconf("SC_PAGE_SIZE"))
    gathering = "SELECT len(list(i)) AS n FROM range(5_000_000) AS t (i)"
    with pytest.raises(tbstore.Error, match=r"default memory limit .* raise it with --memory-limit"):
        store.sql(gathering)
    assert tbstore.open(store.path, memory_limit="1GB").sql(gathering).to_pylist() == [{"n": 5_000_000}]
