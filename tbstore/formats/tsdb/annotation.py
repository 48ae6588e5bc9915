"""The tables `tree`, `decision` and `preference`: what people did in [incr tsdb()] or FFTB."""

import re
from collections.abc import Sequence
from datetime import datetime
from functools import lru_cache

from tbstore.formats.tsdb.dates import parse_date
from tbstore.formats.tsdb.mrs import predicate_name
from tbstore.formats.tsdb.tables import Row, unescape
from tbstore.records import Entry, Sentence, make

KINDS = {1: "semantic", 2: "lexical-type", 3: "rule", 4: "pick", 5: "reject-all", 6: "semantic", 7: "chain"}
_VALUES = {1: True, 2: False, 3: True, 4: False}
_INFERRED = (3, 4)
_NO_VERDICT = (None,) * 4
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
        finished = _date(last, "t-end", sentence) if last else None
        superseded = version != (versions[-1] if current is None else current)
        blank = Entry(len(log), author, "decide", made_at=finished, tree_version=version, superseded=superseded)
        log += _decisions(decided.get(version, ()), blank, sentence)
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


def _decisions(rows: Sequence[Row], blank: Entry, sentence: Sentence) -> list[Entry]:
    if not rows:
        return []
    pick = rows[0].table.picker("d-state", "d-type", "d-key", "d-start", "d-end", "t-version", "d-date")
    entries = []
    step, author, action, _, finished, version, superseded, *_ = blank
    for row in rows:
        fields = pick(row.fields)
        try:
            origin, decided = _decision(fields[:5])
        except ValueError:
            for column in ("d-state", "d-type", "d-start", "d-end"):
                row.number(column)  # raises, with the cause
            raise
        # FFTB's d-date is a constant. Its decisions are known by their version, -1.
        made_at = finished if fields[5] == "-1" else parse_date(fields[6]) or finished
        entry = make(Entry, (step, author, action, origin, made_at, version, superseded, *decided, *_NO_VERDICT))
        entries.append(_fitted(entry, sentence) if entry.kind == "semantic" else entry)
    return entries


@lru_cache(maxsize=1 << 16)  # most rows are inferred noes, which repeat from sentence to sentence
def _decision(fields: tuple[str, ...]) -> tuple[str, tuple[object, ...]]:
    """The origin, and the fields of an entry from `kind` to `value`."""
    state, code, start, end = (int(field or -1) for field in (*fields[:2], *fields[3:]))
    kind, pattern = KINDS.get(code, "other"), unescape(fields[2]).strip().lower()
    span = (start, end) if 0 <= start < end < 1_000_000 else (None, None)
    if code == 1:
        pattern = predicate_name(pattern)
    elif code == 6 and (triple := _TRIPLE.fullmatch(pattern)):
        pattern = f"{predicate_name(triple[1])} {triple[2].upper()} {predicate_name(triple[3])}"
    elif code == 6 or (code in (2, 3, 7) and span[0] is None):
        kind = "other"
    value = None if code in (4, 5) else _VALUES.get(state)
    return "inferred" if state in _INFERRED else "imported", (kind, pattern, *span, None, value)


def _fitted(entry: Entry, sentence: Sentence) -> Entry:
    """Make a semantic yes ask no more than the sentence's own MRSs can tell."""
    if not entry.value or not entry.pattern:
        return entry
    predicates = [predicate for analysis in sentence.analyses for predicate in analysis.predicates]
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
