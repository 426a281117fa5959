"""Read days, which may be written as weekdays or dates, and singly, in lists or as ranges."""

import datetime as dt
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np
import pandas as pd

from harness.readers.tables.clock import normalize
from harness.readers.tables.dates import LATER_FROM_1904, AmbiguousDates, parse_dates, weekday_of
from harness.readers.tables.names import is_weekday, weekdays
from harness.readers.tables.words import any_of, is_word, listed, suggest, word_list, words
from models import InputError
from models.arrays import Floats
from models.week import DAYS
from models.work.dates import weekday

_DAY, _MONTH = r"\d\d?(?:st|nd|rd|th|\.)?", r"[^\W\d_]{3,}\.?"
_DATE_FORMS = (
    r"\d{4}[-/.]\d\d?[-/.]\d\d?",
    r"\d\d?[-/.]\d\d?[-/.]\d\d(?:\d\d)?",
    rf"{_DAY}[ -]?{_MONTH},?[ -]?\d{{4}}",
    rf"\d\d?-{_MONTH}-\d\d",
    rf"{_MONTH} {_DAY},? \d{{4}}",
    r"\d{8}|\d{5}",  # like 20270105, or a spreadsheet's serial number
)
DATE = re.compile(rf"(?<!\d)({'|'.join(_DATE_FORMS)})(?!\d)")
# A date that may lack its year, and so is one only where its weekday or its neighbors agree
DAY_AND_MONTH = re.compile(rf"\d\d?[/.]\d\d?\.?|{_DAY} {_MONTH}|{_MONTH} {_DAY}|{DATE.pattern}")
_TIME_OF_DAY = re.compile(r"[T ]\d\d?:\d\d.*")
_RANGE_MARK = re.compile(r"\.\.+|[-\u2010-\u2015\u2212]+>?|\u2192")
_LIST_MARK = re.compile(r"[,;&+|.]?")
_RANGE_OPENING = re.compile(
    rf"\b{any_of('start of leave')}\b(?=.*\b{any_of('end of leave')}\b)", re.I
)
_LONGEST_RANGE_DAYS = 3 * 366  # allows parental leave; a longer range has a mistyped year
_GROUPS = {"working days": range(1, 6), "weekend days": (6, 0), "all days": range(7)}
HOW_TO_WRITE = "Write whole dates like 2027-01-08, and ranges like 2027-01-05..2027-01-06."


class Day(NamedTuple):
    """A weekday, with its date if the file gives one."""

    weekday: int  # from 0 for Sunday
    date: dt.date | None = None

    @classmethod
    def on(cls, date: dt.date) -> "Day":
        return cls(weekday(date), date)

    @property
    def date_or_name(self) -> dt.date | str:
        return self.date or DAYS[self.weekday]

    def __str__(self) -> str:
        return f"{DAYS[self.weekday]} {self.date or ''}".strip()


class DateStyle(NamedTuple):
    """What is known beforehand of how a sheet writes its dates."""

    format: str | None = None
    # The config key that gives `format`. If there is one, unclear days are refused. If not, the
    # days are taken to lie close together, and words beside them are passed over.
    setting: str = ""
    from_1904: bool = False
    year: int | None = None  # near that of dates like `Mon 17 March`, which their weekdays settle


def read_days(texts: Sequence[str], style: DateStyle, title: str = "") -> list[Day | None]:
    """Return the one day that each text names, or None if it names none.

    Dates with no year, like `17 March`, take it from `title`, or from the style and their weekdays.
    """
    distinct = list(dict.fromkeys(texts))
    named = np.array(weekdays(distinct), dtype=float)
    dated = pd.Series([_date_part(text) for text in distinct], dtype=str)
    dates = _dates(dated, named, style)
    dates += LATER_FROM_1904 * style.from_1904 * dated.str.fullmatch(r"\d{5}").to_numpy()
    in_title = re.search(r"\b20\d\d\b", title)
    if np.isnan(dates).all() and (year := int(in_title[0]) if in_title else style.year):
        for near in year, year + 1, year - 1:
            in_year = _dates(dated.where(dated == "", dated + f" {near}"), named, style)
            fits = (weekday_of(in_year) == named) | (np.isnan(named) & bool(in_title))
            dates = np.where(np.isnan(dates) & fits, in_year, dates)
    days: dict[str, Day | None] = {}
    for text, date, day in zip(distinct, dates, named, strict=True):
        if np.isfinite(date):
            days[text] = Day.on(dt.date(1970, 1, 1) + dt.timedelta(date))
        else:
            days[text] = Day(int(day)) if np.isfinite(day) else None
    return [days[text] for text in texts]


def read_ranges(texts: Sequence[str], is_strict: bool = False) -> list[list[Day]]:
    """Return all the weekdays that each text covers, as in `Mon-Wed, Sat` or `weekends`.

    If `is_strict`, a text with any other word, like `every other Monday`, covers none.
    """
    until = rf" (?:{'|'.join(listed('until'))}) |\.\.+"
    split = [re.findall(r"[a-z]+|\d+|-", re.sub(until, "-", normalize(text))) for text in texts]
    distinct = sorted({word for said in split for word in said if word.isalpha()})
    known = dict(zip(distinct, weekdays(distinct), strict=True))
    ranges = []
    for said in split:
        days: list[int] = []
        for before, word in zip(["", *said], said, strict=False):
            if (day := known.get(word)) is not None:
                while days and before == "-" and (days[-1] + 1) % len(DAYS) != day:
                    days.append((days[-1] + 1) % len(DAYS))
                days.append(day)
        others = {word for word in said if known.get(word) is None}
        if is_strict and others - {"-", *word_list("between days")}:
            days = []
        groups = (group for name, group in _GROUPS.items() if " ".join(said) in word_list(name))
        ranges.append([*map(Day, next(groups, days))])
    return ranges


class DayLists:
    """Reads cells that hold any number of days, with one order of day and month for them all."""

    def __init__(self, cells: Iterable[str], style: DateStyle, title: str = "") -> None:
        self._is_strict = bool(style.setting)
        whole = list(dict.fromkeys(cells))
        self._ranges = dict(zip(whole, read_ranges(whole, self._is_strict), strict=True))
        parts = [date for cell in whole for date in DATE.findall(cell)]
        texts = [cell for cell in whole if len(DATE.findall(cell)) < 2] + parts
        self._days = dict(zip(texts, read_days(texts, style, title), strict=True))

    def __call__(self, cell: str) -> list[Day]:
        """Return the days in one of the cells. A range includes both of its ends."""
        day, ranges = self._days.get(cell), self._ranges[cell]
        if day and day.date and not (self._is_strict and re.search(r"(?i)^from|[-.]{2}$|-$", cell)):
            return [day]
        if day and not day.date and not self._is_strict and len(ranges) < 2:
            return [day]
        if DATE.search(cell):
            return [*map(Day.on, self._dates(cell))]
        if not ranges:
            raise InputError(f"{cell!r} is not a day. {HOW_TO_WRITE}")
        return ranges

    def _dates(self, cell: str) -> list[dt.date]:
        *parts, tail = DATE.split(_RANGE_OPENING.sub("", cell))
        if not _LIST_MARK.fullmatch(tail.strip()):
            raise InputError(HOW_TO_WRITE)
        dates: list[dt.date] = []
        for before, text in zip(parts[::2], parts[1::2], strict=True):
            if not (day := self._days.get(text)) or not day.date:
                raise InputError(f"{text} is not a valid date.")
            if _ends_a_range(before):
                if not dates:
                    raise InputError(HOW_TO_WRITE)
                if not 0 <= (length := (day.date - dates[-1]).days) <= _LONGEST_RANGE_DAYS:
                    raise InputError(
                        f"The range from {dates[-1]} to {day.date} runs backward or is too long. "
                        "Check both dates."
                    )
                dates += [dates[-1] + dt.timedelta(n) for n in range(1, length)]
            dates.append(day.date)
        return list(dict.fromkeys(dates))


def _ends_a_range(before: str) -> bool:
    """Whether the text before a date makes it the end of a range, and not the next of a list.

    The text may end with the date's weekday. Text that shows neither is an error.
    """
    said, marks = words(before), re.sub(r"[\w\s]", "", before)
    if said and is_weekday(said[-1]) and not is_word(said[-1], "until"):
        said, marks = said[:-1], re.sub(r"[\w\s]", "", before.rstrip(" ,."))
    if (not said or " ".join(said) in word_list("between dates")) and _LIST_MARK.fullmatch(marks):
        return False
    if (not said and _RANGE_MARK.fullmatch(marks)) or is_word(" ".join(said), "until"):
        return True
    raise InputError(HOW_TO_WRITE)


def _date_part(text: str) -> str:
    """Remove any time of day, and words like `start`. A text with no digits gives ""."""
    if not re.search(r"\d", text):
        return ""
    text = _TIME_OF_DAY.sub("", text)
    parts = "start", "end", "break", "shift", "hours"
    return " ".join(word for word in text.split() if not is_word(word, *parts))


def _dates(texts: pd.Series, named: Floats, style: DateStyle) -> Floats:
    """Parse dates, settling an unclear order of day and month by the weekdays in `named`.

    If that does not settle it, the user is asked for the style's setting. Where there is none, the
    order that puts the dates closest together is taken.
    """
    if style.format and not style.setting:  # the format is for several files, and may not fit this
        with suppress(InputError):
            dates = parse_dates(texts, style.format)
            if np.isfinite(dates).any():
                return dates.copy()
        style = style._replace(format=None)
    try:
        return parse_dates(texts, style.format).copy()
    except AmbiguousDates as error:
        readings = [parse_dates(texts, spelling) for spelling in error.formats]
        fits = [np.sum(weekday_of(dates) == named) for dates in readings]
        if style.setting and fits.count(max(fits)) > 1:
            choices = " or ".join(suggest(style.setting, form) for form in error.formats)
            example = texts[np.nanargmax(abs(readings[0] - readings[1]) > 0)]
            raise InputError(
                f"Is the day or the month first in {example}? "
                f"Write dates like 2027-01-05, or set {choices}."
            ) from error
        return readings[fits.index(max(fits))].copy()
    except InputError as error:
        message = str(error).replace("arrivals.date_format", style.setting or "date_format")
        raise InputError(message) from error
