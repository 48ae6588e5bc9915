import os
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def corpora():
    path = Path(os.environ.get("TBSTORE_CORPORA", Path(__file__).parents[2] / "shared" / "corpora"))
    if not path.is_dir():
        pytest.skip(f"no real corpora at {path}; set TBSTORE_CORPORA")
    return path
