"""Each row's date: from a column, from three, or from a heading above the row."""

import re

import numpy as np
import pandas as pd

from harness.history.columns import Columns
from harness.history.rows import Rows
from harness.tables.dates import LATER_FROM_1904, AmbiguousDates, weekday_of
from harness.tables.names import weekdays
from harness.tables.times import Moments, parse_moments
from harness.tables.words import says
from models import InputError
from models.arrays import Bools, Floats

_SERIAL = r"\d{5}(?:[.,]\d+)?"


def read_dates(
    rows: Rows, columns: Columns, names: tuple[str, ...], is_timed: Bools | None = None
) -> Moments:
    """`is_timed` flags the rows that have a time in another column."""
    if names:
        text = rows.text(names[0])
        for name in names[1:]:
            text = text + "/" + rows.text(name)
        text = text.replace("//", "") if names[1:] else text
    else:
        assert is_timed is not None
        text = _headings(rows, columns, is_timed)
    spelling = "%Y/%m/%d" if names[1:] else columns.settings.date_format
    moments = _by_weekday(rows, columns, text, spelling)
    # A date that is written once for a block of rows.
    if is_timed is not None and (blank := (text == "").to_numpy())[is_timed].mean() > 0.4:
        above = np.maximum.accumulate(np.where(blank, 0, np.arange(len(blank))))
        moments = moments._replace(days=moments.days[above])
    return moments


def _headings(rows: Rows, columns: Columns, is_timed: Bools) -> pd.Series:
    """Blank but for the rows without a time that hold a date. The first may be over the header."""
    untimed = rows.table.cells[~is_timed]
    lines = [*rows.table.above[-3:], list(rows.table.cells), *untimed.to_numpy().tolist()]
    found = [next(filter(None, map(_date_in, line)), "") for line in lines]
    split = len(lines) - len(untimed)
    text = pd.Series("", rows.table.cells.index, dtype=str)
    text[~is_timed] = found[split:]
    rows.values["is_heading"] = (text != "").to_numpy()
    if not any(found[split:]):
        raise InputError(
            "No column holds dates. Name one with arrivals.date, and if need be its spelling "
            f"with arrivals.date_format: {', '.join(columns.kinds)}."
        )
    if not (text.iloc[: is_timed.argmax()] != "").any():
        text.iloc[0] = next(filter(None, reversed(found[:split])), "?")
    return text


def _date_in(cell: str) -> str:
    """As in `Date: 3 March 2025`. What only looks like a date is kept, to be found unreadable."""
    cell = re.sub(r"^[^\d:]+:\s*|[ T]00:00(?::00)?$", "", cell.strip())
    cell = re.sub(r"\s*\((?:\D*|\d+ \D+)\)$|:$", "", cell)
    has_date = re.search(
        rf"\d[-/.]\d+[-/.]\d|\d\D+20\d\d|\d[- ][^\W\d]{{3,}}[- ]\d|^{_SERIAL}$", cell
    )
    return cell if has_date and not says(cell, "total") and ":" not in cell else ""


def _by_weekday(rows: Rows, columns: Columns, text: pd.Series, spelling: str | None) -> Moments:
    """A column of weekdays settles the order of day and month, and where serials start."""
    stated = _weekdays(rows, columns)

    def agreement(moments: Moments) -> float:
        known = np.isfinite(stated + moments.days) if stated is not None else np.zeros(0, bool)
        return (
            float(np.mean((weekday_of(moments.days) == stated)[known])) if known.any() else np.nan
        )

    try:
        readings = [parse_moments(text, spelling)]
    except AmbiguousDates as doubt:
        readings = [parse_moments(text, one) for one in doubt.formats]
        if len(readings := [one for one in readings if agreement(one) > 0.9]) != 1:
            raise
    if (sample := text.head(1000)).str.fullmatch(_SERIAL).sum() > (sample != "").sum() / 2:
        readings.append(readings[0]._replace(days=readings[0].days + LATER_FROM_1904))
        readings = readings[::-1] if rows.table.from_1904 else readings
    for moments in readings:
        if not agreement(moments) < 0.5:  # a night may be booked to the day before
            return moments
    if columns.settings.date or columns.settings.date_format:
        return readings[0]
    raise InputError(
        f"The dates in {text.name} do not fall on the weekdays beside them. Correct or remove the "
        "weekdays, or give the order of the dates with arrivals.date_format."
    )


def _weekdays(rows: Rows, columns: Columns) -> Floats | None:
    if len(found := columns.of_kind("weekday")) != 1:
        return None
    codes, values = pd.factorize(rows.text(found[0]))
    return np.array(weekdays(values.tolist()), dtype=float)[codes]
