"""The first steps of SEPA (Reichart and Rappoport 2007): sample, train, parse, import.

The store is held only while reading the data and importing the results, so others can use it during training.
All versions are imported together. After a failure the store has none, and the finished models wait in their folders.
"""

import os
import random
import re
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import AbstractContextManager
from dataclasses import dataclass
from pathlib import Path

import pyarrow as pa

from tbstore import files
from tbstore.errors import Error, InputError, UsageError
from tbstore.evaluation.ensemble import parsers
from tbstore.evaluation.ensemble.data import ParserData, gather
from tbstore.evaluation.ensemble.members import EnsembleMember
from tbstore.importing.import_files import ImportRequest, import_files
from tbstore.store.database import Database

Notify = Callable[[str], None]
Connect = Callable[[], AbstractContextManager[Database]]

_SHARE = 0.8  # of the training set in a sample, as in the paper's best filter


@dataclass(frozen=True)
class EnsembleRequest:
    train: str
    test: str
    name: str
    samples: int
    size: int | None
    seed: int
    train_command: parsers.Command | None
    parse_command: parsers.Command | None
    udpipe_parser: str | None
    udpipe_tagger: str | None
    jobs: int | None
    work: Path | None

    def __post_init__(self) -> None:
        if not self.name.strip() or ":" in self.name:
            raise UsageError(f"{self.name!r} cannot name versions, because sentences are written VERSION:KEY")
        for name, value in (("samples", self.samples), ("size", self.size), ("jobs", self.jobs)):
            if value is not None and value < 1:
                raise UsageError(f"{name} must be at least 1, not {value}")
        if (self.train_command is None) != (self.parse_command is None):
            raise UsageError("a parser takes both a train command and a parse command")
        if self.train_command is not None and (self.udpipe_parser, self.udpipe_tagger) != (None, None):
            raise UsageError("give either commands for a parser or options for UDPipe")


def ensemble(connect: Connect, store: Path, request: EnsembleRequest, notify: Notify, progress: Notify) -> pa.Table:
    """A row for each version, that of the full training set first."""
    work = (request.work or store.with_name(f"{store.stem}.ensembles")).resolve()
    files.check_folder(work, store)
    with connect() as database:
        data = gather(database, request.train, request.test, store, notify)
        members = _members(request, data, _parser(request, data), work)
        for member in members:
            member.check_folder(store)
            _check_unclaimed(database, member)

    _run(members, request.jobs or os.cpu_count() or 1, progress)
    with connect() as database:
        return pa.Table.from_pylist([_import(database, member, data, notify) for member in members])


def _parser(request: EnsembleRequest, data: ParserData) -> parsers.ParserCommands:
    if request.train_command is not None and request.parse_command is not None:
        return parsers.from_commands(request.train_command, request.parse_command)
    if data.format != "conllu":
        raise Error(f"UDPipe learns dependencies, which {request.train!r} lacks; give --train and --parse commands")
    return parsers.udpipe(request.udpipe_parser, request.udpipe_tagger, data.has_tags)


def _members(
    request: EnsembleRequest, data: ParserData, parser: parsers.ParserCommands, work: Path
) -> list[EnsembleMember]:
    n = len(data.trees)
    size = request.size or max(int(n * _SHARE), 1)
    if size > n:
        raise Error(f"cannot draw {size:,} trees without replacement: version {request.train!r} has {n:,}")
    safe = re.sub(r"[^\w.-]", "_", request.name)
    samples = {"full": data.trees}
    for i in range(1, request.samples + 1):
        # Each sample has a seed of its own, so that an ensemble can grow.
        drawn = random.Random(f"{request.seed}/{i}").sample(range(n), size)
        samples[str(i)] = [data.trees[j] for j in sorted(drawn)]
    return [
        EnsembleMember(f"{request.name}-{part}", work / f"{safe}-{part}", trees, data, parser)
        for part, trees in samples.items()
    ]


def _check_unclaimed(database: Database, member: EnsembleMember) -> None:
    paths = database.value("SELECT list(DISTINCT path) FROM _sources WHERE version = ?", [member.version])
    if paths and not (member.was_done and paths == [str(member.output)]):
        raise Error(
            f"version {member.version!r} is in the store, but {member.folder} does not show that it was made from this"
            " data with these settings. A version never changes: choose another name, or drop it"
        )


def _run(members: Sequence[EnsembleMember], jobs: int, progress: Notify) -> None:
    """After a failure nothing new is started, but what is under way is finished and kept."""
    runner = parsers.CommandRunner()
    failures: list[Error] = []

    def work(member: EnsembleMember) -> EnsembleMember | None:
        try:
            if not failures:
                member.work(runner)
                return member
        except Error as error:
            failures.append(error)
        return None

    with ThreadPoolExecutor(jobs) as pool:
        try:
            finished = (future.result() for future in as_completed([pool.submit(work, member) for member in members]))
            for n, member in enumerate(filter(None, finished), 1):
                progress(f"{member.version} has parsed ({n} of {len(members)})")
        except BaseException:
            failures.append(Error("interrupted"))
            runner.stop()
            raise
    if failures:
        raise failures[0]


def _import(database: Database, member: EnsembleMember, data: ParserData, notify: Notify) -> dict[str, object]:
    request = ImportRequest([member.output], member.version, data.corpus, data.format)
    try:
        (row,) = import_files(database, request, notify, lambda _: None).to_pylist()
    except InputError:
        member.forget("parse")  # so that a repaired parser gets another go
        raise
    if row["n_sentences"] != data.n_sentences:
        notify(f"{member.version} was given {data.n_sentences:,} sentences, and returned {row['n_sentences']:,}")
    return {
        "version": member.version,
        "n_training": len(member.trees),
        "n_sentences": row["n_sentences"],
        "n_parsed": row["n_parsed"],
        "resumed": member.was_done,
        "folder": str(member.folder),
    }
