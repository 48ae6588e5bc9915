"""Whose profile it is, FFTB's or [incr tsdb()]'s ("classic"), and how it spells keys and dates."""

import re
from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import NamedTuple

from tbstore.formats.tsdb.fftb_decisions import D_TYPES
from tbstore.formats.tsdb.tables import Row
from tbstore.formats.tsdb.writing import escape

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_DATE = re.compile(r"\d\d?-(?P<month>\d\d?|[a-z]{3})-\d{4} (?P<bracket>\(?)\d\d?:\d\d(?P<seconds>:\d\d)?\)?", re.I)


class Conventions(NamedTuple):
    is_classic: bool
    date_format: str
    keys: Mapping[tuple[int, str], str] = {}  # as the profile has them, by d-type and lower case
    has_capital_rules: bool = False

    def date(self, time: datetime | None) -> str:
        return self.date_format.format(time, month_name=_MONTHS[time.month - 1]) if time else ""

    def key(self, kind: str, pattern: str) -> str:
        """Escaped. [incr tsdb()] compares keys exactly, and names a rule by its Lisp symbol."""
        usual = pattern.upper() if kind == "rule" and self.has_capital_rules else pattern
        return self.keys.get((D_TYPES[kind], escape(pattern))) or escape(usual)


FFTB = Conventions(False, "{0:%d-%m-%Y %H:%M:%S}")


def conventions_of(
    keys: Sequence[tuple[int, str, bool]], trees: Sequence[Row], is_ambiguous: bool, has_chains: bool
) -> Conventions:
    """Of a profile without forests. `keys` has its d-types and d-keys, each with whether it stands without a version.

    Where the work so far does not tell, only [incr tsdb()] can choose among results, and FFTB can update from its rows.
    But a thinned profile leaves no choice, so it is FFTB's if it has verdicts, or the work to write `has_chains`.
    """
    if any(is_unversioned for *_, is_unversioned in keys):
        return FFTB
    is_surely_classic = keys or any(tree.number("t-version") != 1 for tree in trees)
    if not is_surely_classic and not is_ambiguous and (trees or has_chains):
        return FFTB
    rules = [key for d_type, key, _ in keys if d_type == D_TYPES["rule"]]
    return Conventions(
        True,
        _date_format([tree.text("t-end") for tree in trees]),
        {(d_type, key.lower()): key for d_type, key, _ in keys},
        not rules or any(key != key.lower() for key in rules),
    )


def _date_format(dates: Sequence[str]) -> str:
    """That of the last date.

    >>> Conventions(True, _date_format(["1-2-2010 (10:01:00)"])).date(datetime(2024, 3, 4, 9, 5))
    '4-3-2024 (09:05:00)'
    """
    like = next(filter(None, map(_DATE.fullmatch, reversed(dates))), None)
    month = "{0.month}" if like and like["month"].isdigit() else "{month_name}"
    time = "{0:%H:%M}" if like and not like["seconds"] else "{0:%H:%M:%S}"
    return f"{{0.day}}-{month}-{{0.year}} " + (f"({time})" if like and like["bracket"] else time)
