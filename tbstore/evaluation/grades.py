"""SEPA (Reichart and Rappoport 2007): a parse is graded by how well other parsers agree with it."""

from collections import Counter
from collections.abc import Iterable
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc

from tbstore.errors import Error, UsageError
from tbstore.evaluation import scores
from tbstore.evaluation.scores import Notify, Scoring
from tbstore.store.database import Database
from tbstore.store.sentences import check_version

THRESHOLDS = (70, 80, 90, 95, 100)


def grades(database: Database, versions: list[str], pivot: str | None, scoring: Scoring, notify: Notify) -> pa.Table:
    pivot, others = _split(versions, pivot)
    scored = scores.sentences(database, pivot, others, scoring)
    with database.registered(scored=scored):
        graded = database.table("FROM _grades('scored') ORDER BY grade, sentence_id")
    own = scored.filter(scored["gold_sentence_id"].is_valid())
    lost = own.filter(pc.field("left_out") != "not-in-all")
    reasons = dict(zip(lost["gold_sentence_id"].to_pylist(), lost["left_out"].to_pylist(), strict=True))
    if reasons:
        words = {"gold": pivot, "test": "another version", "kind": scoring.kind}
        why = [f"{n:,} where {scores.REASONS[r].format(**words)}" for r, n in Counter(reasons.values()).most_common()]
        total = graded.num_rows + len(reasons)
        notify(f"graded {graded.num_rows:,} of {pivot}'s {total:,} sentences; left out {'; '.join(why)}")
    return graded


def select(graded: pa.Table, threshold: float | None, below: float | None, unjudged: bool) -> pa.Table:
    if threshold is not None:
        graded = graded.filter(pc.field("grade") >= _percentage("a threshold", threshold))
    if below is not None:
        graded = graded.filter(pc.field("grade") < _percentage("a threshold", below))
    return graded.filter(~pc.field("is_judged")) if unjudged else graded


def against_gold(
    database: Database,
    versions: list[str],
    gold: str,
    pivot: str | None,
    scored: str | None,
    thresholds: Iterable[float] | None,
    k: float,
    scoring: Scoring,
    plot: Path | None,
    notify: Notify,
) -> pa.Table:
    pivot, _ = _split(versions, pivot)
    scored = pivot if scored is None else scored
    wanted = [_percentage("a threshold", each) for each in (THRESHOLDS if thresholds is None else thresholds)]
    k = _percentage("k", k)
    for version in (gold, scored):
        check_version(database, version)
    if gold in (*versions, pivot):
        notify(f"{gold} is both the gold standard and among the versions that give the grades, which flatters them")
    graded = grades(database, versions, pivot, scoring, notify)
    with database.registered(graded=graded):
        query = "FROM _graded_parses('graded', ?, ?, ?, ?::VARCHAR, ?::VARCHAR)"
        parses = database.table(query, [pivot, scored, gold, *scoring])
    if not parses.num_rows:
        raise Error(f"no graded sentence has a parse in {scored!r} that can be scored against {gold!r}")
    if n_lost := graded.num_rows - parses.num_rows:
        notify(f"left out {n_lost:,} graded sentences whose parses in {scored} cannot be scored against {gold}")
    if parses["score"].null_count == parses.num_rows:
        notify(f"{scored} has no scores, so there is no baseline of parser confidence")

    with database.registered(parses=parses):
        query = "FROM _filter_measures('parses', ?::DOUBLE[], ?)"
        if plot:
            from tbstore.drawing.grades import plot_measures

            curves = database.table(query, [list(range(int(min([50, *wanted])), 101)), k])
            plot_measures(curves.to_pylist(), k, f"{scored} against {gold}: {parses.num_rows:,} sentences", plot)
        return database.table(query, [wanted, k])


def _split(versions: list[str], pivot: str | None) -> tuple[str, list[str]]:
    named = list(dict.fromkeys(versions if pivot is None else [pivot, *versions]))
    if len(named) < 2:
        raise UsageError("a grade is the agreement of several versions; name at least two")
    return named[0], named[1:]


def _percentage(name: str, value: float) -> float:
    if not 0 <= value <= 100:
        raise UsageError(f"{name} is from 0 to 100, not {value}")
    return float(value)
