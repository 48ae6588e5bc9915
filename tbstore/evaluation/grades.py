"""SEPA (Reichart and Rappoport 2007): a parse is graded by how well other parsers agree with it."""

from collections import Counter
from collections.abc import Iterable

import pyarrow as pa
import pyarrow.compute as pc

from tbstore.errors import Error, UsageError
from tbstore.evaluation import scores
from tbstore.evaluation.scores import Comparison, Notify
from tbstore.files import Target
from tbstore.store.database import Database
from tbstore.store.sentences import check_version

THRESHOLDS = (70, 80, 90, 95, 100)


def pivot_and_others(versions: list[str], pivot: str | None) -> tuple[str, list[str]]:
    """The version whose parses are graded, and those that it is compared with."""
    named = list(dict.fromkeys(versions if pivot is None else [pivot, *versions]))
    if len(named) < 2:
        raise UsageError("a grade is the agreement of several versions; name at least two")
    return named[0], named[1:]


def check_percentages(name: str, values: Iterable[float | None]) -> None:
    for value in values:
        if value is not None and (isinstance(value, str) or not 0 <= value <= 100):
            raise UsageError(f"{name} is a number from 0 to 100, not {value!r}")


def grades(database: Database, versions: list[str], pivot: str | None, scoring: Comparison, notify: Notify) -> pa.Table:
    pivot, others = pivot_and_others(versions, pivot)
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
        graded = graded.filter(pc.field("grade") >= float(threshold))
    if below is not None:
        graded = graded.filter(pc.field("grade") < float(below))
    return graded.filter(~pc.field("is_judged")) if unjudged else graded


def against_gold(
    database: Database,
    pivot: str,
    others: list[str],
    gold: str,
    scored: str | None,
    thresholds: list[float],
    k: float,
    scoring: Comparison,
    plot: Target | None,
    notify: Notify,
) -> pa.Table:
    scored = pivot if scored is None else scored
    for version in (gold, scored):
        check_version(database, version)
    if gold in (pivot, *others):
        notify(f"{gold} is both the gold standard and among the versions that give the grades, which flatters them")
    graded = grades(database, others, pivot, scoring, notify)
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
        measures = database.table(query, [thresholds, k])
        if plot:
            from tbstore.drawing.grades import plot_measures

            curves = database.table(query, [list(range(int(min([50, *thresholds])), 101)), k])
            plot_measures(curves.to_pylist(), k, f"{scored} against {gold}: {parses.num_rows:,} sentences", plot)
    return measures
