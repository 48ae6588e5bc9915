"""The tables `tree`, `decision` and `preference`: what people did in [incr tsdb()] or FFTB."""

import re
from collections.abc import Sequence
from datetime import datetime

from tbstore.formats.tsdb.dates import parse_date
from tbstore.formats.tsdb.mrs import predicate_name
from tbstore.formats.tsdb.tables import Row
from tbstore.records import Entry, Sentence

KINDS = {1: "semantic", 2: "lexical-type", 3: "rule", 4: "pick", 5: "reject-all", 6: "semantic", 7: "chain"}
_VALUES = {1: True, 2: False, 3: True, 4: False}
_INFERRED = (3, 4)
_TRIPLE = re.compile(r"(\S+?)(?:<\S*>)? +(ARG\d?|[LR]-(?:INDEX|HNDL)|RSTR) +(\S+?)(?:<\S*>)?", re.IGNORECASE)


def read_log(
    sentence: Sentence, trees: Sequence[Row], decisions: Sequence[Row], preferences: Sequence[Row]
) -> list[Entry]:
    """The work on one sentence, oldest first. Only the highest tree version is current."""
    by_version: dict[int, list[Row]] = {}
    for tree in trees:
        by_version.setdefault(tree.number("t-version") or 0, []).append(tree)
    current = max(by_version, default=None)
    decided, preferred = _by_version(decisions, current), _by_version(preferences, current)
    versions = sorted(by_version.keys() | decided.keys())

    log: list[Entry] = []
    for version in versions:
        rows = by_version.get(version, [])
        last = rows[-1] if rows else None
        author = (last and last.text("t-author").strip()) or None
        finished = last and _date(last, "t-end", sentence)
        superseded = version != (versions[-1] if current is None else current)
        blank = Entry(len(log), author, "decide", made_at=finished, tree_version=version, superseded=superseded)
        log += [_decision(row, blank, sentence) for row in decided.get(version, ())]
        for row in rows:
            blank = blank._replace(step=len(log), superseded=superseded or row is not last)
            log.append(_verdict(row, blank, preferred.get(version, ()), sentence))
    return log


def _by_version(rows: Sequence[Row], current: int | None) -> dict[int, list[Row]]:
    """FFTB writes -1 for the version of the one tree that it keeps."""
    grouped: dict[int, list[Row]] = {}
    for row in rows:
        version = row.number("t-version")
        if version is None or version < 0:
            version = 1 if current is None else current
        grouped.setdefault(version, []).append(row)
    return grouped


def _decision(row: Row, blank: Entry, sentence: Sentence) -> Entry:
    state, code = row.number("d-state") or 0, row.number("d-type") or 0
    start, end = row.number("d-start"), row.number("d-end")
    kind, pattern = KINDS.get(code, "other"), row.text("d-key").strip().lower()
    value = None if code in (4, 5) else _VALUES.get(state)
    if start is None or end is None or not 0 <= start < end < 1_000_000:
        start = end = None
        if code in (2, 3, 7):
            kind = "other"
    if kind == "semantic":
        kind, pattern = _semantic(code, pattern, value, sentence)
        if value and not any(p.start is not None for a in sentence.analyses for p in a.predicates):
            start = end = None  # the MRS does not say which word has the predicate, so any will do
    # FFTB's d-date is a constant. Its decisions are known by their version, -1.
    made_at = blank.made_at if row.fields.get("t-version") == "-1" else parse_date(row.text("d-date")) or blank.made_at
    return Entry(
        *(blank.step, blank.annotator, "decide", "inferred" if state in _INFERRED else "imported"),
        *(made_at, blank.tree_version, blank.superseded),
        *(kind, pattern, start, end, None, value),
    )


def _semantic(code: int, key: str, value: bool | None, sentence: Sentence) -> tuple[str, str]:
    """Classic keys also name what is in no MRS, such as a word's `predsort`. Those are kept, but bind nothing."""
    if code == 1:
        names = [predicate_name(key)]
        pattern = names[0]
    elif triple := _TRIPLE.fullmatch(key):
        names = [predicate_name(triple[1]), predicate_name(triple[3])]
        pattern = f"{names[0]} {triple[2].upper()} {names[1]}"
    else:
        return "other", key
    known = {predicate.label for analysis in sentence.analyses for predicate in analysis.predicates}
    return ("other" if value and not known.issuperset(names) else "semantic"), pattern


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
