"""The free-form dates of profiles: `14-dec-2012 17:34`, `14-5-2015 (09:59:40)`, `oct 15, 2006`, `2006-05-28`."""

import re
from datetime import datetime
from functools import lru_cache

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_TIME = re.compile(r"(\d{1,2}):(\d\d)(?::(\d\d))?")


@lru_cache(maxsize=4096)
def parse_date(text: str) -> datetime | None:
    """Day first, unless the year is. None if the text is no date."""
    time = _TIME.search(text)
    parts = re.findall(r"\d+|[a-z]{3,}", (text[: time.start()] if time else text).lower())
    if len(parts) == 2:
        parts.insert(0, "1")
    if len(parts) != 3:
        return None
    if parts[0].isalpha():
        month, day, year = parts
    elif len(parts[0]) == 4:
        year, month, day = parts
    else:
        day, month, year = parts
    try:
        century = 0 if len(year) > 2 else 1900 if int(year) >= 93 else 2000  # the format dates from 1993
        month_number = int(month) if month.isdigit() else _MONTHS.index(month[:3]) + 1
        hour, minute, second = map(int, time.groups("0")) if time else (0, 0, 0)
        return datetime(century + int(year), month_number, int(day), hour, minute, second)
    except (ValueError, OverflowError):
        return None
