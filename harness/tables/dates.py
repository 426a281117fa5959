"""Calendar dates from text, as days since 1970."""

import calendar
import re

import numpy as np
import pandas as pd

from harness.tables.names import date_words, is_weekday, month, weekdays
from harness.tables.words import is_word, suggest
from models import InputError
from models.arrays import Floats
from models.week import DAYS

EXCEL_EPOCH = -25569  # day 0 of a spreadsheet's serial numbers
LATER_FROM_1904 = 1462  # days, in a workbook whose serials start then
SERIALS = 32874, 73051  # 1990 to 2099
FIRST_SUNDAY = 3  # of 1970. Rows that name only a weekday are put in its week.

_CLEAR = "%Y %m %d", "%d %b %Y", "%b %d %Y", "%Y %b %d", "%d %b %y", "%b %d %y"
_ORDERS = {
    "%d/%m/%Y": ("%d %m %Y", "%d %m %y"),
    "%m/%d/%Y": ("%m %d %Y", "%m %d %y"),
    "%y/%m/%d": ("%y %m %d",),
}


class AmbiguousDates(InputError):
    """The dates read equally well in several orders."""

    def __init__(self, message: str, formats: tuple[str, ...] = ()) -> None:
        super().__init__(message)
        self.formats = formats  # first the one that puts the dates closest together


def parse_dates(values: pd.Series, date_format: str | None = None) -> Floats:
    """NaN where a value is no date. Meant for a column's distinct values."""
    words = values.map(_words).astype(str)
    if date_format:
        return _with_format(values, words, date_format)
    clear = _first_that_fits(words, _CLEAR)
    if clear[values != ""].notna().all():
        return clear.to_numpy()
    serials = pd.to_numeric(values.where(values.str.fullmatch(r"\d{5}(\.0+)?")), errors="coerce")
    clear = clear.fillna(serials.where(serials.between(*SERIALS)).astype(float) + EXCEL_EPOCH)
    if clear.isna().all() and not values.str.contains(r"\d").any():
        return np.array(weekdays(values.tolist()), dtype=float) + FIRST_SUNDAY
    return _in_the_best_order(values, words, clear)


def weekday_of(days: Floats) -> Floats:
    """From 0 for Sunday."""
    return (days - FIRST_SUNDAY) % len(DAYS)


def date_text(day: float) -> str:
    return str(np.datetime64(int(day), "D"))


def date_span(first: float, last: float) -> str:
    """Like `2026-01-05 to 2026-03-28`, or nothing for rows that name only a weekday."""
    return f"{date_text(first)} to {date_text(last)}" if first >= FIRST_SUNDAY + len(DAYS) else ""


def _in_the_best_order(values: pd.Series, words: pd.Series, clear: pd.Series) -> Floats:
    readings = {
        name: clear.fillna(_first_that_fits(words, formats)) for name, formats in _ORDERS.items()
    }

    def fit(days: pd.Series) -> tuple[int, int]:
        """A wrong guess at where the year stands turns days into years."""
        return days.count(), -pd.to_datetime(days, unit="D").dt.year.nunique()

    fits = {name: fit(days) for name, days in readings.items()}
    rivals = [name for name in readings if fits[name] == max(fits.values())]
    best = readings[rivals[0]]
    unclear = values[best.notna() & clear.isna()]
    is_dotted = unclear.str.contains(r"\d\.\s?\d+\.\s?\d").all()  # such dates start with the day
    if is_dotted or all(readings[name].equals(best) for name in rivals):
        return best.to_numpy()
    rivals.sort(key=lambda name: readings[name].max() - readings[name].min())
    likely = readings[rivals[0]]
    raise AmbiguousDates(
        f"Is the day or the month first in dates like {unclear.iloc[-1]}? If they run from "
        f"{date_span(likely.min(), likely.max())}, set {suggest('arrivals.date_format', rivals[0])}"
        f" (and if not, try {' or '.join(rivals[1:])}).",
        tuple(rivals),
    )


def _words(text: str) -> str:
    """`lunes, 5 de enero de 2024` as `5 Jan 2024`, and `240105` as `24 01 05`."""
    parts = date_words(text.removesuffix(".0"))
    named = [part for part in parts if not part.isdigit()]
    # `mar` is March, unless it is Tuesday.
    months = sorted(filter(month, named), key=is_weekday) if len(parts) - len(named) == 2 else []
    if not all(one in months[:1] or is_weekday(one) or is_word(one, "filler") for one in named):
        return "?"
    if months:
        parts.reverse()  # a weekday comes first
        parts[parts.index(months[0])] = calendar.month_abbr[month(months[0]) or 0]
        parts.reverse()
    text = " ".join(part for part in parts if part not in named)
    for packed in r"((?:19|20)\d\d)([01]\d)(\d\d)", r"(\d\d)(\d\d)(\d\d|\d{4})":
        if match := re.fullmatch(packed, text):
            return " ".join(match.groups())
    return text


def _with_format(values: pd.Series, words: pd.Series, date_format: str) -> Floats:
    """By the format itself, or else by its order of day, month and year."""
    order = " ".join(re.findall("%[dmbBYy]", date_format)).replace("%B", "%b")
    if order.count("%") != 3:
        raise InputError(f"arrivals.date_format={date_format} needs %d, %m and %Y, as in %d/%m/%Y.")
    alike = order, order.replace("%Y", "%y"), order.replace("%y", "%Y")
    try:
        exact = _first_that_fits(values, (date_format,))
    except (ValueError, re.error) as error:
        raise InputError(f"arrivals.date_format={date_format} is not valid: {error}") from error
    return exact.fillna(_first_that_fits(words, alike + _CLEAR)).to_numpy()


def _first_that_fits(text: pd.Series, formats: tuple[str, ...]) -> pd.Series:
    days = pd.Series(np.nan, index=text.index)
    for spelling in formats:
        if days[text != ""].notna().all():
            break
        found = pd.to_datetime(text, format=spelling, errors="coerce")
        found = found.where(found.dt.year.between(1950, 2199))
        days = days.fillna((found - pd.Timestamp(0)).dt.days)
    return days
