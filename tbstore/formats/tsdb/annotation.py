"""The tables `tree`, `decision` and `preference`: what people did in [incr tsdb()] or FFTB."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime

from tbstore.formats.tsdb.dates import parse_date
from tbstore.formats.tsdb.decisions import Decided
from tbstore.formats.tsdb.tables import Row
from tbstore.records import Entries, Entry, Predicate, Sentence


def read_log(
    sentence: Sentence, trees: Iterable[Row], decisions: Iterable[Decided], preferences: Iterable[Row]
) -> list[Entry | Entries]:
    """The work on one sentence, oldest first. Only the highest tree version is current."""
    by_version: dict[int, list[Row]] = {}
    for tree in trees:
        by_version.setdefault(tree.number("t-version") or 0, []).append(tree)
    current = max(by_version, default=None)
    decided: dict[int, list[Decided]] = {}
    for run in decisions:
        decided.setdefault(_version(run.version, current), []).append(run)
    preferred: dict[int, list[Row]] = {}
    for row in preferences:
        preferred.setdefault(_version(row.number("t-version"), current), []).append(row)
    versions = sorted(by_version.keys() | decided.keys())

    log: list[Entry | Entries] = []
    n_entries = 0
    for version in versions:
        rows = by_version.get(version, [])
        last = rows[-1] if rows else None
        author = (last and last.text("t-author").strip()) or None
        finished = _date(last, "t-end", sentence) if last else None
        superseded = version != (versions[-1] if current is None else current)
        blank = Entry(n_entries, author, "decide", made_at=finished, tree_version=version, superseded=superseded)
        for run in decided.get(version, ()):
            entries = Entries(blank, run.columns, run.rows)
            log += _all_fitted(entries, sentence) if run.affirms_semantics else [entries]
            n_entries += len(run.rows)
        for row in rows:
            blank = blank._replace(step=n_entries, superseded=superseded or row is not last)
            log.append(_verdict(row, blank, preferred.get(version, ()), sentence))
            n_entries += 1
    return log


def _version(written: int | None, current: int | None) -> int:
    """FFTB writes -1 for the version of the one tree that it keeps."""
    if written is None or written < 0:
        return 1 if current is None else current
    return written


def _all_fitted(entries: Entries, sentence: Sentence) -> Iterator[Entry]:
    predicates = [predicate for analysis in sentence.analyses for predicate in analysis.predicates]
    for own in entries.own.slice(entries.rows.start, len(entries.rows)).to_pylist():
        entry = entries.shared._replace(**{field: value for field, value in own.items() if value is not None})
        yield _fitted(entry, predicates) if entry.kind == "semantic" else entry


def _fitted(entry: Entry, predicates: Sequence[Predicate]) -> Entry:
    """Make a semantic yes ask no more than the sentence's own MRSs can tell."""
    if not entry.value or not entry.pattern:
        return entry
    if not {predicate.label for predicate in predicates}.issuperset(entry.pattern.split(" ")[::2]):
        return entry._replace(kind="other")  # classic keys also name what is in no MRS, such as `predsort`
    if all(predicate.start is None for predicate in predicates):
        return entry._replace(start=None, end=None)
    return entry


def _verdict(row: Row, blank: Entry, preferences: Sequence[Row], sentence: Sentence) -> Entry:
    active, confidence = row.number("t-active"), row.number("t-confidence")
    entry = blank._replace(
        annotator=row.text("t-author").strip() or None,
        action="note" if active is None or active < 0 else "accept" if active else "reject",
        made_at=_date(row, "t-end", sentence),
        started_at=_date(row, "t-start", sentence),
        confidence=confidence if confidence in range(4) else None,
        comment=row.text("t-comment") or None,
    )
    if entry.action != "accept":
        return entry
    numbers = {analysis.source_key: i for i, analysis in enumerate(sentence.analyses, 1) if analysis.source_key}
    wanted = {str(preference.required("result-id")) for preference in preferences}
    if not wanted and active == len(numbers):
        wanted = set(numbers)
    kept = sorted(numbers[key] for key in wanted if key in numbers)
    if not entry.superseded and len(kept) < max(len(wanted), 1):
        cause = f"item {sentence.key} is accepted, but 'result' and 'preference' give {len(kept)} of its {active} trees"
        sentence.warnings.append(str(row.error(cause)))
    return entry._replace(analyses=kept)


def _date(row: Row, column: str, sentence: Sentence) -> datetime | None:
    text = row.text(column).strip()
    date = parse_date(text)
    if date is None and text not in ("", "-1"):
        warning = str(row.error(f"{column} {text!r} is not a date, so the time is unknown"))
        if warning not in sentence.warnings:
            sentence.warnings.append(warning)
    return date
