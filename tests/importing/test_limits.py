"""Past each limit of docs/limits.md comes a clear answer, within a cap on memory and time."""

import json
import os
import subprocess
import sys

import pytest

pytestmark = pytest.mark.slow

ANSWERS = {
    "record": "line 1: the record that starts here has more than 64,000,000 characters",
    "cell": "line 2: a cell has more than 131,072 characters",
    "brackets": "line 1: the tree is nested more than 10,000 deep",
    "deepest brackets": "parsed",
    "xml": "line 1: the XML is nested more than 256 deep",
    "words": "line 1: the word 'a' has no usable begin and end",
    "entities": "line 1: broken XML: Entity 'e12' not defined",
    "term": "line 1: terms are nested more than 200 deep",
    "choices": "too_large: it has more than 100,000 analyses",
    "archives": "archives are nested more than 3 deep",
    "growth": "it unpacks to over 1,000 times its size",
    "chain": "too_large",
    "pattern depth": "brackets may be at most 20 deep",
    "pattern nodes": "a pattern may have at most 100 nodes",
    "pattern length": "a pattern may have at most 100,000 characters",
    "pattern macros": "a pattern may have at most 100 nodes",
    "tsql": "conditions are nested more than 50 deep",
}


@pytest.fixture(scope="module")
def answers(tmp_path_factory):
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path), "OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable, "-m", "support.excesses", tmp_path_factory.mktemp("limits")]
    done = subprocess.run(command, env=environment, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


@pytest.mark.parametrize("name", ANSWERS)
def test_past_a_limit(answers, name):
    assert ANSWERS[name] in answers[name]
