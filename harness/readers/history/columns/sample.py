"""The kind of value that each column holds, judged from a random sample of the rows."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
import pandas as pd

from harness.readers.history.columns.formulas import Formula, columns_in, parse_formula
from harness.readers.history.columns.names import ELAPSED, saying, without
from harness.readers.history.settings import Settings
from harness.readers.tables.durations import parse_durations, with_units
from harness.readers.tables.files import Table
from harness.readers.tables.markup import UNSAVED
from harness.readers.tables.names import weekdays
from harness.readers.tables.numbers import NUMBER, is_running_total, parse_numbers
from harness.readers.tables.times import EPOCH, Moments, parse_likely_moments
from harness.readers.tables.words import says
from models.arrays import Floats

SAMPLE_ROWS = 300  # gives a share to within about 6 points, at the same cost for any file
TOP_ROWS = 500  # enough rows in a row to show how a column changes from one to the next
MAX_CATEGORIES = 20  # a column with more distinct values is no list of outcomes or directions
_SCANNED_ROWS = 50_000  # at each end of the file, for categories too rare to be in the sample
_LISTED_VALUES = 50  # well over MAX_CATEGORIES, yet few enough to look each up in words.yaml

# Shares of a column's filled cells
_KIND_SHARE = 0.6  # a clear majority decides the kind, which leaves room for totals and headings
_EPOCH_SHARE = 0.9  # stricter, since long ids and telephone numbers can look like Unix times
_TEXT_DIGIT_SHARE = 0.3  # a column of words may have digits in this many, as in `Queue 2`
_TIMED_SHARE = 0.1  # a column of dates may have a stray time or two
_MAX_WEEKDAY_VALUES = 15  # seven days in two spellings, and a row of totals

# `00:04:10` may be a time of day or a duration. Where the name is no help, the values decide.
_FEW_ROWS = 20  # too few for their values to tell
_SHORT_SECONDS = 3600  # services mostly last under an hour, and few customers come before 01:00
_SHORT_SHARE = 0.9  # of the values, to allow for some long services
_SOON_SECONDS = 3 * 3600  # a customer's later events come within this time of the arrival
_SOON_SHARE = 0.7  # of the rows, since those who abandon have no later event

# An export or a nightly load stamps all of its rows within a few minutes.
_STAMP_SECONDS, _MAX_STAMPS = 900, 3


def kind_of(sample: pd.Series, date_format: str | None = None) -> str:
    """What most cells hold: datetime, date, time, weekday, epoch, duration, number or text.

    An `epoch` is a Unix time. A `duration` is one that could not be a time of day, like `3m 5s`
    or `47:10`. One that could be is a `time`.
    """
    filled = sample[(sample != "") & (sample != UNSAVED)]
    with_digits = filled[filled.str.contains(r"\d")]
    is_mostly_words = len(with_digits) <= _TEXT_DIGIT_SHARE * len(filled)
    if is_mostly_words and not with_digits.str.fullmatch(f"{NUMBER}|[\\d:]+").any():
        return _kind_without_digits(sample, filled)
    if with_digits.str.fullmatch(EPOCH).mean() > _EPOCH_SHARE:
        return "epoch"
    is_numeric = with_digits.str.fullmatch(f"{NUMBER} ?%?").mean() > _KIND_SHARE
    if is_numeric and not with_digits.str.contains(r"^\d{5}|\..*\.").any():  # those may be dates
        return "number"
    days, seconds, _ = parse_likely_moments(with_digits, date_format)
    if np.isfinite(days).mean() > _KIND_SHARE:
        return "datetime" if np.mean(seconds[np.isfinite(days)] > 0) > _TIMED_SHARE else "date"
    if np.isfinite(seconds).mean() > _KIND_SHARE:
        return "time"
    is_duration = with_digits.str.fullmatch(r"(?:\d+ days?,? )?[\d.]*:[\d:.,]+")
    is_duration |= with_digits.map(with_units).notna()
    return "number" if is_numeric else "duration" if is_duration.mean() > _KIND_SHARE else "text"


def _kind_without_digits(sample: pd.Series, filled: pd.Series) -> str:
    if filled.empty:  # a workbook's formulas, saved without their results, stand for numbers
        return "number" if (sample == UNSAVED).any() else "text"
    distinct = filled.unique().tolist()
    if len(distinct) > _MAX_WEEKDAY_VALUES:
        return "text"
    named = sum(day is not None for day in weekdays(distinct))
    return "weekday" if named > _KIND_SHARE * len(distinct) else "text"


class SampledColumns:
    """A table's columns, with a sample of their cells and the kind of value that each holds."""

    def __init__(self, table: Table, settings: Settings) -> None:
        self.table, self.settings = table, settings
        self._moments: dict[str, Moments] = {}
        rows = len(table.cells)
        # Rows at even steps could all fall on the same hour of the day.
        picked = np.random.default_rng(0).choice(rows, min(rows, SAMPLE_ROWS), replace=False)
        if (table.cells.iloc[picked] == "").all(axis=1).mean() > _KIND_SHARE:  # mostly blank lines
            filled = np.flatnonzero((table.cells != "").any(axis=1))
            picked = np.random.default_rng(0).permutation(filled)[:SAMPLE_ROWS]
        self.sample = table.cells.iloc[np.sort(picked)].apply(lambda column: column.str.strip())
        self.kinds = {
            name: kind_of(self.sample[name], settings.date_format) for name in self.sample
        }
        self.stamps = self._stamps()  # these tell no time of day, and at most a date
        for name in self.stamps:
            self.kinds[name] = "text" if self.kinds[name] == "time" else "date"

    def of_kind(self, *kinds: str, but: Sequence[str] = ()) -> list[str]:
        """The columns of any of these kinds, apart from those in `but`."""
        return [name for name, kind in self.kinds.items() if kind in kinds and name not in but]

    @cached_property
    def event_times(self) -> list[str]:
        """The columns that tell when something happened, and not how long it took."""
        events = "time", "date", "arrival", "start", "answered", "end"
        epochs = without(saying(self.of_kind("epoch"), *events), "id")
        times = [name for name in self.of_kind("time") if not self._holds_durations(name)]
        found = {*self.of_kind("datetime"), *times, *epochs}
        return [name for name in self.kinds if name in found]

    @cached_property
    def queue_labels(self) -> list[str]:
        """The columns whose values name the queues, if the user gave any."""
        is_named = self.settings.queue is not None and not self.settings.queue_counts
        return list(columns_in(self.formula("queue"))) if is_named else []

    def is_running_total(self, name: str) -> bool:
        """Whether a column adds up the rows above it, or those below it."""
        top = self.table.cells[name].head(TOP_ROWS).str.strip()
        amounts = parse_durations(top, decimal=self.settings.decimal_mark or ".").minutes("minutes")
        return is_running_total(amounts) or is_running_total(amounts[::-1])

    def seconds(self, name: str) -> Floats:
        """A column's sampled times of day, in seconds since midnight."""
        return self.moments(name).seconds

    def moments(self, name: str) -> Moments:
        """A column's sampled dates and times of day."""
        if name not in self._moments:
            self._moments[name] = parse_likely_moments(self.sample[name], self.settings.date_format)
        return self._moments[name]

    def numbers(self, name: str) -> Floats:
        """A column's sampled numbers, read roughly: a comma is always a decimal mark."""
        return parse_numbers(self.sample[name].str.replace(",", "."), decimal=".")

    def categories(self, name: str) -> list[str]:
        """A column's first distinct values, including ones too rare to be in the sample."""
        cells = self.table.cells[name]
        cells = pd.concat([cells.head(_SCANNED_ROWS), cells.tail(_SCANNED_ROWS), self.sample[name]])
        values = dict.fromkeys(map(str.strip, cells.unique()[:_LISTED_VALUES]))
        return [value for value in values if value]

    def named(self, setting: str) -> str | None:
        """The column that the user named in a setting, or None if they left it unset."""
        name = getattr(self.settings, setting)
        return None if name is None else self.table.column(name, f"arrivals.{setting}")

    def formula(self, setting: str) -> Formula:
        """The columns that the user named in a setting that takes a formula like `end-start`."""
        text = str(getattr(self.settings, setting))
        return parse_formula(text, self.table, f"arrivals.{setting}")

    def _stamps(self) -> list[str]:
        """The columns of times that barely vary where another does, like the time of an export."""
        timed = self.of_kind("datetime", "time", "epoch")
        timed = [
            name for name in timed if self.kinds[name] != "time" or not self._holds_durations(name)
        ]
        slots = {name: pd.Series(self.seconds(name) // _STAMP_SECONDS).nunique() for name in timed}
        hours = without(saying(self.of_kind("number"), "hour", "time"), *ELAPSED, "mean", "total")
        if max([*slots.values(), *self.sample[hours].nunique()], default=0) <= 2 * _MAX_STAMPS:
            return [
                name for name in timed if self.sample[name].nunique() == 1 < max(slots.values())
            ]
        named = str(self.settings.time).casefold()
        return [name for name in timed if slots[name] <= _MAX_STAMPS and name.casefold() != named]

    def _holds_durations(self, name: str) -> bool:
        """Whether a column of values like `00:04:10` holds durations, and not times of day."""
        if says(name, "mean", "total", "extreme", "duration", "not arrivals", "not demand"):
            return True
        if says(name, *ELAPSED) and not says(name, "start", "end", "arrival", "answered"):
            return not self._follows_another_time(name)
        seconds = self.seconds(name)
        seconds = seconds[seconds > 0]
        are_short = np.sum(seconds < _SHORT_SECONDS) >= _SHORT_SHARE * len(seconds)
        return len(self.sample) > _FEW_ROWS and bool(are_short)

    def _follows_another_time(self, name: str) -> bool:
        """Whether a column like `service time` mostly comes soon after another time of day."""
        for other in without(self.of_kind("time", "datetime"), *ELAPSED, "mean", "total"):
            times = self.seconds(other)
            if not self._holds_durations(other) and len(times) > _FEW_ROWS:
                # Just after midnight, a duration would also seem to follow the other time.
                lags = (self.seconds(name) - times)[times > _SOON_SECONDS]
                if np.sum((lags >= 0) & (lags < _SOON_SECONDS)) > _SOON_SHARE * len(lags):
                    return True
        return False
