"""Tables of values whose labels each hold a day and a time, like `Mon 09:00` or `Mon 8-12`."""

import re

from harness.readers.layouts.days import DATE, DateStyle, read_ranges
from harness.readers.layouts.listing import Listing
from harness.readers.layouts.records import HEADER_ROWS, Cells, is_majority
from harness.readers.layouts.spans import has_span
from harness.readers.tables.clock import is_time
from harness.readers.tables.names import is_weekday
from harness.readers.tables.words import words

_LABEL = re.compile(rf"(?P<day>{DATE.pattern}|\D+?)[\s,_T@:-]*(?P<time>\d.*)")


def find_moments(cells: Cells, style: DateStyle) -> Listing | None:
    """List a sheet that has such labels down its first column or along a row, or return None.

    It needs no header. One that has other times, or dates under a header, is an ordinary list.
    """
    top = cells[:HEADER_ROWS]
    across = (n for n, row in enumerate(top) if row[1:] and is_majority(map(_split, row)))
    first = next(across, None)
    rows = cells if first is None else [*zip(*cells[first:], strict=True)]
    body = next((n for n, row in enumerate(rows[:HEADER_ROWS]) if _split(row[0])), None)
    if body is None or (body and first is None and DATE.search(rows[body][0])):
        return None
    labels = {*filter(None, (_split(row[0]) for row in rows))}
    days, times = ({*part} for part in zip(*labels, strict=True))
    # `Mon 4` and `Mon 4-1` are dates, unless the same hours come on several days.
    are_dates = len(times) == len(labels) and (len(days) == len(labels) or "".join(times).isdigit())
    if are_dates or any(":" in cell or has_span(cell) for row in rows[body:] for cell in row[1:]):
        return None
    listed = [[*(_split(row[0]) or (row[0], "")), *row[1:]] for row in rows]
    names = rows[body - 1][1:] if body else [""] * (len(rows[0]) - 1)
    header = ["day", "time", *(name or f"value {n}" for n, name in enumerate(names, start=1))]
    if not body:  # the row before the first is the last, and so the lines keep their numbers
        return Listing([*listed, header], 0, style)
    return Listing([*listed[: body - 1], header, *listed[body:]], body, style)


def _split(label: str) -> tuple[str, str] | None:
    """Return a label's days and its time or span, if it has both."""
    if not (match := _LABEL.fullmatch(label)):
        return None
    day, time = match["day"], match["time"]
    is_timed = has_span(time) or is_time(time)
    is_day = is_timed and (DATE.fullmatch(day) or _is_weekdays(day))
    return (day, time) if is_day else None


def _is_weekdays(text: str) -> bool:
    """Whether a text is a range of days, or one weekday in any language."""
    return is_weekday(" ".join(words(text))) or any(read_ranges([text], is_strict=True))
