"""The library: a `Store`, whose methods are the commands. Rows come back as Arrow tables.

Each module here has the methods for one topic. Others are imported by the methods that need them,
so that a small command starts quickly.
"""

from functools import partial
from pathlib import Path

from tbstore.api.annotating import Annotating
from tbstore.api.assisting import Assisting
from tbstore.api.auditing import Auditing
from tbstore.api.base import AnyPath, notify
from tbstore.api.files import Files
from tbstore.api.querying import Querying
from tbstore.api.releases import Releases
from tbstore.api.scoring import Scoring
from tbstore.banks.opening import Backend
from tbstore.errors import Error
from tbstore.store import opening


class Store(Files, Querying, Annotating, Assisting, Releases, Auditing, Scoring):
    """A treebank store; `tbstore.open` gives one.

    The file is held only during a call, so a notebook and the command line can work side by side. Each call that
    writes is one transaction. Warnings go to the logger `tbstore`. A sentence is named `VERSION:KEY` or
    `VERSION:CORPUS/KEY`; `annotator` defaults to `TBSTORE_ANNOTATOR`, or else the login name. `seconds` is the time
    that a person spent on a step, for the view `effort`.
    """


def open(
    path: AnyPath = "treebank.duckdb",
    *,
    create: bool = False,
    read_only: bool = False,
    memory_limit: str | None = None,
    spark: str | None = None,
) -> Store:
    """Open the store at `path`, or the bank: a folder of Parquet. With `create`, make a store if nothing is there.

    Past `memory_limit`, such as 4GB, work spills to disk. `spark` is a master or a Spark Connect address, for a bank.
    """
    engine = Backend(memory_limit, spark)
    engine.check(Path(path))
    if Path(path).is_dir():
        from tbstore.banks.layout import read_bank

        read_bank(Path(path))
        bank = Store(Path(path), True, engine)
        for name in dir(Store):
            if not name.startswith("_") and (refusal := engine.refusal(name, Path(path))):
                setattr(bank, name, partial(_refuse, refusal))
        return bank
    if create and not read_only and not Path(path).exists():
        opening.create(Path(path), notify)
    opening.check_header(Path(path))
    return Store(Path(path), read_only, engine)


def _refuse(refusal: Error, /, *_: object, **__: object) -> None:
    raise refusal
