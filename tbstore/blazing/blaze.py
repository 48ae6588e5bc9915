"""Blaze a version or a sentence, learn markers from one, and lift blazes."""

import math
import os
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple, Self

import pyarrow as pa

from tbstore.annotation.conflicting_blazes import lift_conflicting_blazes, lifting
from tbstore.annotation.remaining import Decision
from tbstore.blazing import learning, sources, structure
from tbstore.blazing.letters import folded
from tbstore.blazing.marking import MarkerMatcher
from tbstore.blazing.planning import settle
from tbstore.blazing.questions import WORD, Blaze, Tags, TypeHierarchy, batches, load_questions, words
from tbstore.blazing.report import Report
from tbstore.errors import InputError, NotFoundError, UsageError
from tbstore.files import Target
from tbstore.formats.markers import Marker, format_markers, read_markers
from tbstore.formats.tagged import read_tagged
from tbstore.store.database import Database, now
from tbstore.store.log import append_steps
from tbstore.store.sentences import check_version, find_sentence

Notify = Callable[[str], None]
Proposer = Callable[[Sequence[int]], Iterator[Blaze]]


@dataclass(frozen=True)
class TagSource:
    """With neither a file nor a version, the tags are the tokens' own."""

    file: Path | None
    version: str | None
    encoding: str | None

    def __post_init__(self) -> None:
        if self.file and self.version is not None:
            raise UsageError("take the tags either from a file or from a version")

    @classmethod
    def of(cls, file: str | os.PathLike[str] | None, version: str | None, encoding: str | None) -> Self:
        return cls(Path(file) if file else None, version, encoding)


@dataclass(frozen=True)
class BlazeRequest:
    target: str
    markers: Path | None
    threshold: float
    tags: TagSource
    brackets: str | None
    dependencies: str | None
    labels: Sequence[str]
    dry_run: bool
    details: bool

    def __post_init__(self) -> None:
        has_structure = self.brackets is not None or self.dependencies is not None
        if not self.markers and not has_structure:
            raise UsageError(
                "blazing needs a marker file, or a version that has brackets or dependencies:"
                " give --markers, --brackets-from or --dependencies-from"
            )
        if not self.markers and (self.tags.file or self.tags.version is not None or self.threshold):
            raise UsageError("tags and a threshold need a marker file")
        if self.labels and not has_structure:
            raise UsageError("labels choose among brackets or dependencies, and none were given")
        if not 0 <= self.threshold < math.inf:
            raise UsageError(f"the threshold is for absolute scores, so it cannot be {self.threshold:g}")


@dataclass(frozen=True)
class LearningRequest:
    version: str
    tags: TagSource
    min_count: int
    min_precision: float
    out: Target | None

    def __post_init__(self) -> None:
        if self.min_count < 1 or not 0.5 < self.min_precision <= 1:
            raise UsageError("the least count must be 1 or more, and the least precision above 0.5 and at most 1")


class _Scope(NamedTuple):
    version: str
    texts: dict[int, str]  # of all the version's sentences
    names: dict[int, tuple[str, str]]  # corpus and key of the ambiguous ones that are meant


def blaze(database: Database, request: BlazeRequest, notify: Notify) -> pa.Table:
    scope = _scope(database, request.target)
    if not scope.names:
        raise NotFoundError(f"{request.target} has no sentence with several analyses, so there is nothing to blaze")
    proposers = [_by_markers(database, scope, request, request.markers, notify)] if request.markers else []
    for source, is_brackets in ((request.brackets, True), (request.dependencies, False)):
        if source is not None:
            proposers.append(_by_structure(database, scope, source, is_brackets, request.labels, notify))
    report = Report(database, scope.names)
    for ids in batches(list(scope.names)):
        held = _standing(database, ids)
        outcomes = []
        for proposal, is_kept in settle(database, [each for propose in proposers for each in propose(ids)], held):
            known = set(held[proposal.sentence_id])
            new = tuple(decision for decision in proposal.decisions if is_kept and decision not in known)
            held[proposal.sentence_id] += new
            outcomes.append(
                (proposal._replace(decisions=new), "new") if new else (proposal, "standing" if is_kept else "skipped")
            )
        if not request.dry_run:
            _write(database, [each for each, outcome in outcomes if outcome == "new"])
        report.add(ids, outcomes, held)
    if not request.dry_run:
        lift_conflicting_blazes(database, scope.version)
    if request.details:
        return report.details()
    report.tell_skipped(notify)
    return report.summary()


def learn(database: Database, request: LearningRequest, notify: Notify) -> pa.Table:
    version = request.version
    scope = _scope(database, version)
    if not any(learning.accepted_truths(database, ids) for ids in batches(list(scope.names))):
        raise NotFoundError(f"{version} has no accepted sentence with several analyses to learn from")
    given = _tags(database, scope, request.tags, notify)
    markers = learning.learn_markers(database, scope.names, given, request.min_count, request.min_precision)
    if not markers:
        notify("no tag or word settles a choice often enough; a lower --min-count asks for less")
    if request.out:
        request.out.write_text(format_markers(markers))
    columns = {
        "tag": pa.array([marker.tag for marker in markers], pa.string()),
        "type": pa.array([marker.types[0] for marker in markers], pa.string()),
        "score": pa.array([marker.score for marker in markers], pa.float64()),
        "evidence": pa.array([marker.note for marker in markers], pa.string()),
    }
    return pa.table(columns)


def lift(database: Database, target: str, annotator: str | None) -> pa.Table:
    ids = list(_scope(database, target).names)
    if annotator is None:
        ((n_lifted,),) = database.run("lift_blazes", ids=ids, place=database.take_ids("entry", 1))
    else:
        steps = defaultdict(list)
        for id, *fields in database.run("blazes_to_lift", ids=ids, annotator=annotator):
            steps[id].append({"sentence_id": id, "author": annotator, "origin": "manual", **lifting(Decision(*fields))})
        append_steps(database, steps.values())
        n_lifted = sum(map(len, steps.values()))
    return pa.table({"n_lifted": [n_lifted]})


def _scope(database: Database, target: str) -> _Scope:
    sentence = find_sentence(database, target) if ":" in target else None
    version = sentence.version if sentence else target
    check_version(database, version)
    query = "SELECT sentence_id, text, corpus, key, n_analyses > 1 FROM _sentences WHERE version = ? ORDER BY ALL"
    rows = database.rows(query, [version])
    names = {row[0]: row[2:4] for row in rows if row[4] and (sentence is None or row[0] == sentence.sentence_id)}
    return _Scope(version, {row[0]: row[1] for row in rows}, names)


def _tags(database: Database, scope: _Scope, source: TagSource, notify: Notify) -> Tags | None:
    if source.file:
        tags = sources.tags_of_file(read_tagged(source.file, source.encoding), scope.texts)
        if tags.keys().isdisjoint(scope.names):
            raise InputError(source.file, f"it has none of the ambiguous sentences of version {scope.version!r}")
    elif source.version is not None:
        tags = sources.tags_of_markup(sources.markup_of_version(database, scope.version, source.version))
        if tags.keys().isdisjoint(scope.names):
            raise NotFoundError(f"version {source.version!r} has no tags for these sentences")
    else:
        return None
    if n_lacking := len(scope.names.keys() - tags.keys()):
        notify(f"{source.file or source.version} has no tags for {n_lacking:,} of the ambiguous sentences")
    return tags


def _by_markers(database: Database, scope: _Scope, request: BlazeRequest, path: Path, notify: Notify) -> Proposer:
    markers = read_markers(path, request.tags.encoding)
    tags = _tags(database, scope, request.tags, notify)
    hierarchy = TypeHierarchy(database)
    _tell_idle(database, scope, markers, tags, hierarchy, notify)
    matcher = MarkerMatcher(markers, request.threshold, hierarchy)
    return lambda ids: (each for word in words(database, ids, tags) for each in matcher.blazes(word))


def _tell_idle(
    database: Database,
    scope: _Scope,
    markers: Sequence[Marker],
    tags: Tags | None,
    hierarchy: TypeHierarchy,
    notify: Notify,
) -> None:
    """A misspelt type, or the wrong tag set, must not look like markers that had nothing to decide."""
    version = scope.version
    if tags is None:
        given = {row[-1] for row in database.run("blaze_token_tags", ids=list(scope.texts))}
    else:
        given = {tag for own in tags.values() for each in own.values() for tag in each}
    used = {folded(tag) for tag in given}
    idle = sorted({m.tag for m in markers if folded(m.tag) not in used and not folded(m.tag).startswith(WORD)})
    if idle and not given:
        notify(f"the tokens of {version!r} have no tags; give --tags FILE or --tags-from VERSION")
    elif idle:
        notify(f"no word has the tag {_listed(idle)}")
    parents = hierarchy.parents(version)
    known = {*parents, *(parent for each in parents.values() for parent in each), *hierarchy.lexicon(version)}
    for kind, name in database.run("blaze_names", version=version):
        known |= hierarchy.names(version, kind, name)
    if unknown := sorted({name for marker in markers for name in marker.types if folded(name) not in known}):
        advice = "" if parents else " (it has no type hierarchy, which 'import --grammar' reads)"
        notify(f"version {version!r} has no type or category {_listed(unknown)}{advice}")


def _listed(names: Sequence[str]) -> str:
    return ", ".join(names[:8]) + (f" or {len(names) - 8:,} more" if len(names) > 8 else "")


def _by_structure(
    database: Database, scope: _Scope, source: str, is_brackets: bool, labels: Sequence[str], notify: Notify
) -> Proposer:
    markup = sources.markup_of_version(database, scope.version, source)
    units = {id: [unit[-1] for unit in (own.brackets if is_brackets else own.arcs)] for id, own in markup.items()}
    what = "brackets" if is_brackets else "dependencies between words"
    n_lacking = sum(not units.get(id) for id in scope.names)
    if n_lacking == len(scope.names):
        raise NotFoundError(f"version {source!r} has no {what} for these sentences")
    if n_lacking:
        notify(f"version {source!r} has no {what} for {n_lacking:,} of the ambiguous sentences")
    wanted = {folded(label) for label in labels}
    present = {folded(name) for own in units.values() for label in set(own) for name in (label, label.split(":")[0])}
    if wanted and wanted.isdisjoint(present):
        notify(f"none of the {what} in {source!r} has the label {_listed(labels)}")
    propose = structure.from_brackets if is_brackets else structure.from_dependencies

    def proposals(ids: Sequence[int]) -> Iterator[Blaze]:
        for id, sentence in load_questions(database, [id for id in ids if id in markup], structure.KINDS).items():
            yield from propose(id, sentence, markup[id], wanted, source)

    return proposals


def _standing(database: Database, ids: Sequence[int]) -> defaultdict[int, list[Decision]]:
    held = defaultdict(list)
    query = f"SELECT sentence_id, {', '.join(Decision._fields)} FROM _blazes WHERE lifted IS NULL"
    for id, *fields in database.rows(f"{query} AND sentence_id IN (SELECT unnest(?))", [list(ids)]):
        held[id].append(Decision(*fields))
    return held


def _write(database: Database, blazes: Sequence[Blaze]) -> None:
    rows = []
    made_at = now()
    for each in blazes:
        first = database.take_ids("entry", len(each.decisions))
        common = {"sentence_id": each.sentence_id, "step": first, "score": each.score, "reason": each.reason}
        rows += [
            {"entry_id": first + i, "made_at": made_at, **common, **d._asdict()} for i, d in enumerate(each.decisions)
        ]
    database.append("_blazes", pa.Table.from_pylist(rows))
