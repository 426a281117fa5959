"""Reads the date and the time of day of each row."""

import re
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import pandas as pd

from harness.readers.history.columns.arrival_time import ArrivalTimeColumns
from harness.readers.history.columns.names import without
from harness.readers.history.columns.sample import SAMPLE_ROWS, SampledColumns
from harness.readers.history.rows.parsed import UNREADABLE_SHARE, ParsedRows
from harness.readers.tables.dates import (
    LATER_FROM_1904,
    ORDERS,
    AmbiguousDates,
    date_text,
    weekday_of,
)
from harness.readers.tables.names import weekdays
from harness.readers.tables.numbers import parse_numbers
from harness.readers.tables.times import (
    DAY_SECONDS,
    Moments,
    parse_likely_moments,
    parse_moments,
    parse_time_numbers,
)
from harness.readers.tables.words import says
from models import InputError
from models.arrays import Bools, Floats, Ints
from models.week import DAYS

_HINT = "Check arrivals.date, arrivals.time and arrivals.date_format."
_SERIAL = r"\d{5}(?:[.,]\d+)?"  # a spreadsheet's date, as a number of days
_DATE = re.compile(r"\d[-/.]\d+[-/.]\d|\d\D+20\d\d|\d[- ][^\W\d]{3,}[- ]\d|^4\d{4}$")

_NOON_GAP_HOURS = 3  # the longest gap between the last row before 13:00 and the first after it
_MAX_UNDATED_SHARE = 0.4  # of rows: a date written once per block leaves half or more blank
_TITLE_ROWS = 3  # above the header: a date higher up is more likely that of the report
_SERIAL_ROWS = 1000  # the top of a column is enough to show that it holds serial dates

# Shares of rows whose date falls on the weekday written beside it
_SETTLING_SHARE = 0.9  # a wrong order of day and month is right on only about one day in seven
_CONTRADICTING_SHARE = 0.5  # lenient, since a night's rows may bear the weekday before

_WEEKDAYS_PER_DATE = 1.1  # on average: a true column of weekdays gives 1, but for a few errors

# A run of dates that lies apart from the rest is mistyped if its days have few rows, or if it is
# far away and short.
_THIN_SHARE = 0.25  # of a usual day's rows
_FAR_DAYS, _SHORT_DAYS = 28, 2
_MAX_MISTYPED_SHARE = 0.2  # of rows: with more, the file is a sample of scattered days

_MIDNIGHT_TIMES_COMMONER = 5  # than any other time, and than this many rows: not by chance


def read_times(rows: ParsedRows, columns: SampledColumns, arrival_time: ArrivalTimeColumns) -> None:
    """Give each row its `seconds` in the site's local time, and set aside rows with no time."""
    settings, time = columns.settings, arrival_time.time[0]
    if columns.kinds[time] == "epoch" and not settings.timezone:
        raise InputError(
            f"{time} counts from 1970 in UTC, which does not tell the time of day at your site. "
            "Give its zone with arrivals.timezone, such as Europe/London, America/Chicago or UTC."
        )
    if arrival_time.date == arrival_time.time:
        days, seconds, offsets = _read_datetimes(
            rows, columns, rows.text(time), settings.date_format
        )
        seconds = np.nan_to_num(seconds)  # a bare date among full ones is midnight
    else:
        if columns.kinds[time] in ("time", "datetime", "epoch"):
            _, seconds, offsets = parse_likely_moments(rows.text(time), settings.date_format)
        else:
            seconds = parse_time_numbers(rows.text(time))
            offsets = np.full(len(seconds), np.nan)
        for minute in arrival_time.time[1:]:
            seconds = seconds + 60 * parse_numbers(rows.text(minute))
        days = _read_dates(rows, columns, arrival_time.date, np.isfinite(seconds))
    rows.values["seconds"], rows.values["offset"] = days * DAY_SECONDS + seconds, offsets
    rows.values["of_day"] = seconds
    _set_aside_timeless(rows, arrival_time.names)
    _restore_afternoons(rows)
    rows.values["seconds"] = _in_local_time(rows, settings.timezone)
    _set_aside_mistyped(rows)
    for role, names in ("date", arrival_time.date), ("time", arrival_time.time):
        rows.use(names, role)
    rows.inferred |= {"date": "+".join(arrival_time.date) or None, "time": time}
    if arrival_time.date and columns.kinds[arrival_time.date[0]] == "weekday":
        rows.notes.append("  Dates: there are only weekdays, so all rows are taken as one week")


def set_aside_midnights(rows: ParsedRows) -> None:
    """Set aside the rows of a log that have 00:00:00 in place of an unknown time."""
    at_midnight = rows.values.of_day == 0
    if UNREADABLE_SHARE < at_midnight.mean() < 1:
        commonest = rows.values.of_day[~at_midnight].value_counts().max()
        if at_midnight.sum() > _MIDNIGHT_TIMES_COMMONER * commonest:
            rows.set_aside(at_midnight, "00:00 in place of a time", are_arrivals=True)


def _set_aside_mistyped(rows: ParsedRows) -> None:
    """Set aside rows whose dates lie apart from the rest, as when a year or month is mistyped."""
    days = rows.values.seconds.to_numpy() // DAY_SECONDS
    tally = np.bincount(days - days.min())
    dates, sizes = np.flatnonzero(tally) + days.min(), tally[tally > 0]
    gaps = np.diff(dates, prepend=-np.inf, append=np.inf)
    edges = np.flatnonzero(gaps > len(DAYS))
    usual = np.quantile(sizes, 0.5, weights=sizes, method="inverted_cdf")
    is_stray = np.zeros(len(days), bool)
    for start, stop in pairwise(edges) if len(edges) > 2 else ():
        is_lone = stop - start <= _SHORT_DAYS and min(gaps[start], gaps[stop]) > _FAR_DAYS
        if is_lone or sizes[start:stop].max() < _THIN_SHARE * usual:
            is_stray |= (days >= dates[start]) & (days <= dates[stop - 1])
    if 0 < is_stray.mean() <= _MAX_MISTYPED_SHARE:
        line = rows.line(rows.values.index[is_stray][0])
        example = f"{date_text(days[is_stray][0])} on line {line}"
        rows.set_aside(is_stray, f"dates far from the rest, like {example}", are_arrivals=True)


def _set_aside_timeless(rows: ParsedRows, columns: list[str]) -> None:
    """Set aside the rows that have no time, and raise if many have one that is unreadable."""
    timeless = rows.values.index[rows.values.seconds.isna()]
    cells = rows.table.cells.iloc[timeless]
    if cells.empty:
        return
    joined = sum((cells[name] + " " for name in cells), start=pd.Series("", cells.index, str))
    words = joined.str.replace(r"[\d\W]+", " ", regex=True)
    is_total = {text: says(text, "total", "mean") for text in words.unique()}
    has_digits = cells[columns].apply(lambda text: text.str.contains(r"\d")).all(axis=1)
    reasons = {
        "empty": joined.str.strip() == "",
        "totals": words.map(is_total),
        "headings": rows.values.get("is_heading", pd.Series(False, timeless))[timeless],
        "no date or no time": ~has_digits,
    }
    for reason, chosen in reasons.items():
        is_chosen = rows.values.index.isin(timeless[chosen.to_numpy(bool)])
        rows.set_aside(is_chosen, reason, are_arrivals=reason.startswith("no "))
    example = rows.require_few_unreadable(rows.values.seconds.isna(), columns, _HINT)
    reason = f"unreadable date or time, as on {example}"
    rows.set_aside(rows.values.seconds.isna(), reason, are_arrivals=True)
    if rows.values.empty:
        raise InputError(f"No row has a date and a time. {_HINT}")


def _restore_afternoons(rows: ParsedRows) -> None:
    """Add twelve hours to afternoons written without pm, where most days go from 12:30 to 1:00."""
    hours = rows.values.of_day / 3600
    if hours.max() >= 13 or hours.min() < 1:
        return
    steps = rows.values.seconds.diff() / 3600
    turns = (hours < _NOON_GAP_HOURS) & steps.between(-12, _NOON_GAP_HOURS - 12)
    days = rows.values.seconds // DAY_SECONDS
    if days.nunique() / 2 < turns.sum() <= days.nunique() and steps.median() >= 0:
        is_after = turns.groupby(days).cummax()
        rows.values.loc[is_after, ["seconds", "of_day"]] += DAY_SECONDS / 2
        rows.notes.append("  Times: on a 12-hour clock, so 1:00 is taken as 13:00")


def _in_local_time(rows: ParsedRows, zone: str | None) -> Ints:
    """The rows' seconds, with those that state a UTC offset converted to `zone`, if given."""
    values = rows.values
    seconds, zoned = values.seconds.to_numpy(np.int64, copy=True), values.offset.notna().to_numpy()
    if zone:
        utc = pd.to_datetime((values.seconds - values.offset)[zoned], unit="s", utc=True)
        local = utc.dt.tz_convert(zone).dt.tz_localize(None)
        seconds[zoned] = local.to_numpy("datetime64[s]").astype(np.int64)
        verb = "converted to" if zoned.any() else "as written, on the clocks of"
        rows.notes.append(f"  Times: {verb} {zone}")
    elif zoned.any():
        rows.notes.append("  Times: as written. To convert them, set arrivals.timezone.")
    return seconds


def _read_dates(
    rows: ParsedRows, columns: SampledColumns, names: tuple[str, ...], is_timed: Bools
) -> Floats:
    """Each row's date in days since 1970, from one column, from three, or from headings.

    `names` are the columns of the date. `is_timed` flags the rows with a time in another column.
    """
    if len(names) > 1:
        first, *rest = (rows.text(name).str.removesuffix(".0") for name in names)
        text = first.str.cat(rest, sep="/").replace("//", "")
    else:
        text = rows.text(names[0]) if names else _headings(rows, columns, is_timed)
    date_format = "%Y/%m/%d" if names[1:] else columns.settings.date_format
    if (text == "").to_numpy()[is_timed].sum() <= _MAX_UNDATED_SHARE * is_timed.sum():
        return _read_datetimes(rows, columns, text, date_format).days
    # A date is written once for a block of rows. The first may stand over the header.
    text = text.where(
        is_timed | text.str.contains(r"\d") | (columns.of_kind("weekday") == [*names]), ""
    )
    if not (text.iloc[: is_timed.argmax() + 1] != "").any():
        above = [*rows.table.above[-_TITLE_ROWS:], list(rows.table.cells)]
        text.iloc[0] = next(filter(None, map(_date_in, reversed(above))), "")
    latest = np.maximum.accumulate(np.where(text == "", 0, np.arange(len(text))))
    return _read_datetimes(rows, columns, text, date_format).days[latest]


def _headings(rows: ParsedRows, columns: SampledColumns, is_timed: Bools) -> pd.Series:
    """The date in each row that has a date but no time, and a blank for every other row."""
    text = pd.Series("", rows.table.cells.index, dtype=str)
    text[~is_timed] = [*map(_date_in, rows.table.cells[~is_timed].to_numpy())]
    rows.values["is_heading"] = (text != "").to_numpy()
    if not rows.values.is_heading.any():
        raise InputError(
            "No column holds dates with a year. Name one with arrivals.date, and if need be its "
            f"spelling with arrivals.date_format: {', '.join(columns.kinds)}."
        )
    return text


def _date_in(row: Sequence[str]) -> str:
    """The text of the date in a heading like `Date: 3 March 2025`, or a blank if there is none.

    Text that only resembles a date is returned too, so that it is later reported as unreadable.
    """
    for cell in row:
        cell = re.sub(r"^[^\d:]+:\s*|[ T]00:00(?::00)?$|\s*\((?:\d+ )?\D*\)$|:$", "", cell.strip())
        if _DATE.search(cell) and not says(row[0], "total") and ":" not in cell:
            return cell
    return ""


def _read_datetimes(
    rows: ParsedRows, columns: SampledColumns, text: pd.Series, date_format: str | None
) -> Moments:
    """Parse dates, with any times, and check them against a column of weekdays if there is one.

    The weekdays settle whether the day or the month comes first, and whether a spreadsheet's
    serial dates count from 1900 or from 1904.
    """
    stated = _weekdays(rows, columns)

    def agreement(moments: Moments) -> float:
        if stated is None or not (known := np.isfinite(stated + moments.days)).any():
            return np.nan
        return float(np.mean((weekday_of(moments.days) == stated)[known]))

    try:
        readings = [parse_moments(text, date_format)]
    except AmbiguousDates as ambiguity:
        readings = [parse_moments(text, form) for form in ambiguity.formats]
        if (
            len(
                readings := [
                    reading for reading in readings if agreement(reading) > _SETTLING_SHARE
                ]
            )
            != 1
        ):
            raise
    if (sample := text.head(_SERIAL_ROWS)).str.fullmatch(_SERIAL).sum() > (sample != "").sum() / 2:
        readings.append(readings[0]._replace(days=readings[0].days + LATER_FROM_1904))
        readings = readings[::-1] if rows.table.from_1904 else readings
    if not date_format:
        rows.inferred["date_format"] = _only_order(text, readings[0].days)
    for moments in readings:
        if not agreement(moments) < _CONTRADICTING_SHARE:  # NaN, for no weekdays, passes too
            return moments
    # The names Sam and Don are also weekdays, in French and German, but vary within a date.
    is_by_date = pd.Series(stated).groupby(readings[0].days).nunique().mean() < _WEEKDAYS_PER_DATE
    if columns.settings.date or columns.settings.date_format or not is_by_date:
        return readings[0]
    raise InputError(
        f"The dates in {text.name} do not fall on the weekdays beside them. Correct or remove the "
        "weekdays, or give the order of the dates with arrivals.date_format."
    )


def _only_order(text: pd.Series, days: Floats) -> str | None:
    """The order of day, month and year by which `text` gives these days, if no other does."""
    step = max(len(text) // SAMPLE_ROWS, 1)
    if (sample := text.iloc[::step]).str.match(r"\d{4}-|$").all():
        return None
    fitting = [
        order
        for order in ORDERS
        if np.array_equal(parse_moments(sample, order).days, days[::step], equal_nan=True)
    ]
    return fitting[0] if len(fitting) == 1 else None


def _weekdays(rows: ParsedRows, columns: SampledColumns) -> Floats | None:
    """The weekday that each row states, or None unless just one column holds weekdays."""
    if len(found := without(columns.of_kind("weekday"), "person")) != 1:
        return None
    codes, values = pd.factorize(rows.text(found[0]))
    return np.array(weekdays(values.tolist()), dtype=float)[codes]
