"""Write profiles: the lines that were imported, but for the rows of the items whose work has changed."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from itertools import count, groupby
from operator import itemgetter
from pathlib import Path
from typing import Any, NamedTuple

from tbstore.errors import Error
from tbstore.exporting import fftb
from tbstore.exporting.job import Export
from tbstore.formats.tsdb.fftb_decisions import D_TYPES, FftbDecision, chains_of
from tbstore.formats.tsdb.tables import Table
from tbstore.formats.tsdb.writing import Derivations, Relations

_WORK = ("tree", "decision", "preference")
_MAX_READINGS = (1 << 31) - 1


class _State(NamedTuple):
    annotator: str
    is_ruling: bool
    verdict: str | None
    analyses: list[int] | None
    started_at: datetime | None
    made_at: datetime | None
    confidence: int | None
    comment: str | None


@dataclass
class _Item:
    sentence_id: int
    key: str
    parse_id: int
    has_forest: bool
    n_analyses: int | None
    result_ids: dict[int, int]  # by analysis, of those that the profile has
    state: _State | None  # the work to write
    is_changed: bool
    decisions: Sequence[FftbDecision] = ()
    derivations: dict[int, str] = field(default_factory=dict)  # by result-id, of the results to add

    @property
    def accepted(self) -> list[int]:
        return (self.state.analyses or []) if self.state and self.state.verdict == "accepted" else []

    @property
    def kept_results(self) -> list[int]:
        return [self.result_ids[number] for number in self.accepted if number in self.result_ids]


def write_profiles(job: Export, thin: bool) -> None:
    query = "SELECT source_id, corpus, path, format FROM _sources WHERE version = ? ORDER BY source_id"
    sources = job.database.rows(query, [job.version])
    n_profiles = Counter(corpus for _, corpus, _, format in sources if format == "tsdb")
    for source_id, corpus, path, format in sources:
        if format == "tsdb":
            # Profiles that were imported as one corpus may differ in their columns, and share parse-ids.
            folder = job.draft.unique(corpus if n_profiles[corpus] == 1 else f"{corpus}/{Path(path).name}")
            _Profile(job, source_id, corpus, thin).write(folder)
        else:
            for (key,) in job.database.rows("SELECT key FROM _sentences WHERE source_id = ?", [source_id]):
                job.leave_out(corpus, key, f"only profiles can be written as profiles, and the source is {format}")


class _Profile:
    def __init__(self, job: Export, source_id: int, corpus: str, thin: bool) -> None:
        self._job, self._source_id, self._corpus, self._thin = job, source_id, corpus, thin
        lines = job.stream("export_lines", source=source_id, part="relations", field=1)
        self._relations = Relations("".join(content + "\n" for _, _, content in lines))
        rows = job.database.run("export_items", source=source_id)
        self._n_sentences = len(rows)
        self._items = {item.parse_id: item for item in self._read_items(rows)}
        self._changed = [item for item in self._items.values() if item.is_changed and item.state]

    def write(self, folder: str) -> None:
        if self._changed:
            self._relations = self._relations.with_annotation()
            self._restate()
        draft = self._job.draft
        with draft.open(f"{folder}/relations") as file:
            file.write(self._relations.text)
        draft.remove(f"{folder}/virtual")
        for name in self._relations.columns:
            if Path(name).name == name and name not in ("..", "relations", "virtual"):
                draft.remove(f"{folder}/{name}.gz")
                with draft.open(f"{folder}/{name}") as file:
                    file.writelines(line + "\n" for line in self._old_lines(name))
                    for item in self._changed:
                        file.writelines(self._relations.line(name, row) + "\n" for row in _new_rows(name, item))
        self._job.wrote(self._corpus, folder, self._n_sentences)

    def _lines(self, table: str, statement: str = "export_lines", **more: object) -> Iterator[tuple[Any, ...]]:
        """Each line's parse-id, number and text."""
        columns = self._relations.columns.get(table, [])
        place = columns.index("parse-id") + 1 if "parse-id" in columns else len(columns) + 1
        return self._job.stream(statement, source=self._source_id, part=table, field=place, **more)

    def _table(self, name: str) -> Table:
        return Table(f"the table {name} of {self._corpus}", self._relations.columns.get(name, []))

    def _read_items(self, rows: Sequence[tuple[Any, ...]]) -> Iterator[_Item]:
        parse_ids: dict[str, int] = {}
        runs: Counter[int] = Counter()
        parses = self._table("parse")
        for parse_id, line, content in self._lines("parse"):
            if parse_id is not None:
                item_id = parses.row(line, content).required("i-id")
                runs[item_id] += 1
                parse_ids[f"{item_id}.{runs[item_id]}" if runs[item_id] > 1 else str(item_id)] = parse_id
        # Each of these rows became one entry, so an item's log opens with as many entries from the profile itself.
        n_imported = Counter(line[0] for table in ("tree", "decision") for line in self._lines(table))
        for sentence_id, key, packing, n_analyses, authors, states, results in rows:
            if key in parse_ids:
                since = set(authors[n_imported[parse_ids[key]] :])
                state, is_changed = self._work(key, [_State(**state) for state in states], since)
                about = (packing == "forest", n_analyses, dict(results))
                yield _Item(sentence_id, key, parse_ids[key], *about, state, is_changed)
            elif any(self._job.annotator in (None, state["annotator"]) for state in states):
                self._job.remark(self._corpus, key, "written without the verdict, for want of a row in 'parse'")

    def _work(self, key: str, states: Sequence[_State], since: set[str]) -> tuple[_State | None, bool]:
        """Whose work on an item is written, and whether its rows say something else. `since` worked after import."""
        name = self._job.annotator
        if name is None and (rulings := [s for s in states if s.verdict and s.is_ruling]):
            name = rulings[0].annotator
        if name is None and len(states) > 1:
            people = " and ".join(state.annotator for state in states)
            raise Error(
                f"{people} have work on {self._job.name(self._corpus, key)}, but a profile holds one person's;"
                " choose with --annotator"
            )
        own = next((state for state in states if name in (None, state.annotator)), None)
        if own is None and states:
            self._job.remark(self._corpus, key, f"written without work, as {name} has none there and others do")
        return own, own.annotator in since if own else bool(states or since)

    def _restate(self) -> None:
        """Give the changed items their decisions, and results for those accepted trees that have none."""
        job = self._job
        whose = {item.sentence_id: item.state.annotator for item in self._changed if item.state}
        in_force = fftb.decisions_in_force(job.database, whose)
        trees = job.trees((item.sentence_id, number) for item in self._changed for number in item.accepted)
        accepted: defaultdict[int, list[Any]] = defaultdict(list)
        for (sentence_id, _), nodes in trees.items():
            accepted[sentence_id].append(chains_of(nodes))
        stated, counts = fftb.single_out(job.database, accepted, in_force)
        for item in self._changed:
            if item.accepted:
                item.decisions = stated[item.sentence_id]
                if counts[item.sentence_id] > len(item.accepted):
                    why = "FFTB cannot tell entries of one type, or of unknown types, apart, nor keep a choice of trees"
                    job.remark(self._corpus, item.key, f"with decisions that leave more than was accepted ({why})")
            elif item.state and item.state.verdict != "rejected":  # FFTB clears the decisions when it rejects
                item.decisions = [decision for decision in in_force[item.sentence_id] if decision.is_usable]
                if len(item.decisions) < len(in_force[item.sentence_id]):
                    job.remark(self._corpus, item.key, "unfinished, and written without the decisions that FFTB lacks")

        lacking = {item.parse_id: item for item in self._changed if len(item.kept_results) < len(item.accepted)}
        edges = self._table("edge")

        def add_results(item: _Item, derivations: Derivations) -> None:
            # Beside a forest, the results that are not kept give up their ids.
            taken = set(item.kept_results if item.has_forest else item.result_ids.values())
            free = (id for id in count() if id not in taken)
            for number in item.accepted:
                if number not in item.result_ids:
                    item.derivations[next(free)] = derivations.write(trees[item.sentence_id, number])
            job.remark(self._corpus, item.key, "given a new result, which has no MRS, since that takes the grammar")

        if lacking and "e-type" in edges.columns:
            for parse_id, lines in groupby(self._lines("edge", "export_line_groups", ids=list(lacking)), itemgetter(0)):
                add_results(lacking.pop(parse_id), Derivations([edges.row(*line[1:]) for line in lines]))
        for item in lacking.values():
            add_results(item, Derivations([]))

    def _old_lines(self, name: str) -> Iterator[str]:
        if name == "edge" and self._thin:
            return
        table = self._table(name)
        for parse_id, line, content in self._lines(name):
            item = self._items.get(parse_id)
            if item is None or not (item.is_changed or self._thin):
                yield content
            elif name in _WORK:
                if not item.is_changed:
                    yield content
            elif not (self._thin or item.has_forest):  # a list keeps all its results
                yield content
            elif name == "parse" and "readings" in table.columns:
                row = table.row(line, content)
                row.fields[table.columns["readings"]] = self._readings(item, row.number("readings")) or row.escaped(
                    "readings"
                )
                yield "@".join(row.fields[:-1])
            elif name not in ("result", "score") or table.row(line, content).number("result-id") in item.kept_results:
                yield content

    def _readings(self, item: _Item, readings: int | None) -> str | None:
        """FFTB counts the results beside a forest. Without the forest, only this number says that the item parsed."""
        if item.has_forest and item.is_changed and item.accepted:
            return str(len(item.accepted))
        if self._thin:
            is_silent = item.n_analyses and not item.accepted and (readings or 0) <= 0
            return str(min(item.n_analyses or 0, _MAX_READINGS)) if is_silent else None
        return "0" if item.result_ids else None


def _new_rows(table: str, item: _Item) -> Iterator[Mapping[str, object]]:
    """FFTB keeps one version of an item's work, which it calls 1, but -1 in the table `decision`."""
    state, own = item.state, {"parse-id": item.parse_id, "t-version": 1}
    if state and table == "tree":
        active = 0 if state.verdict == "rejected" else len(item.accepted) or -1
        times = {"t-start": state.started_at, "t-end": state.made_at}
        opinion = {"t-confidence": state.confidence, "t-comment": state.comment}
        yield {**own, **times, **opinion, "t-active": active, "t-author": state.annotator}
    elif state and table == "decision":
        for each in item.decisions:
            about = {"d-type": D_TYPES[each.kind], "d-key": each.pattern, "d-state": each.d_state}
            span = {"d-start": each.token_start, "d-end": each.token_end}
            yield {**own, **about, **span, "t-version": -1, "d-date": state.made_at}
    elif table == "preference":
        yield from ({**own, "result-id": id} for id in sorted([*item.kept_results, *item.derivations]))
    elif table == "result":
        yield from ({**own, "result-id": id, "derivation": text} for id, text in item.derivations.items())
