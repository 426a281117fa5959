"""Columns of durations as minutes: in which unit, and whether means or totals."""

from dataclasses import dataclass, field
from itertools import permutations

import numpy as np
from scipy import stats

from harness.history.columns import Columns, is_elapsed, saying, without
from harness.history.rows import Rows
from harness.history.when import When, clocks
from harness.tables.dates import AmbiguousDates
from harness.tables.durations import UNIT_MINUTES, Durations, parse_durations
from harness.tables.numbers import unreadable
from harness.tables.times import DAY_SECONDS, parse_moments
from harness.tables.words import says, suggest
from models import InputError
from models.arrays import Floats

# The means that make sense, in minutes. They settle a unit only where a single one fits.
_USUAL, _LEAST, _MOST_OF_A_CALL, _MOST = 5, 1 / 3, 60, 12 * 60
_NAMES = {"days": "fractions of a day"}


@dataclass
class Lengths:
    """Reads the durations of one table, which tend to share a unit."""

    rows: Rows
    columns: Columns
    when: When
    is_log: bool
    remarks: list[str] = field(default_factory=list)  # on how the columns were taken
    unit: str | None = None  # of the last column whose name gave none
    are_totals: bool = False

    def __post_init__(self) -> None:
        self.clocks = clocks(self.columns)
        found = self.columns.of_kind("number", "time", "length", "date", but=self.when.names)
        found = [name for name in found if name not in self.clocks]
        self.names = without(found, "share", "extreme", "id", "outbound", "not arrivals")
        self.of_calls = bool(saying(self.columns.kinds, "telephone"))

    def elapsed(self) -> list[str]:
        """The columns that are named like durations."""
        return [
            n for n in self.names if is_elapsed(n) and (says(n, "span") or not says(n, "tally"))
        ]

    def term(self, names: tuple[str, ...], customers: Floats, role: str) -> Floats:
        """The first column less the others, for each customer. `role` is main, extra or wait."""
        if names[1:] and set(names[:2]) <= {*self.clocks, *self.when.time}:
            minutes, names = self.between(names[1], names[0]), names[2:]
        else:
            minutes, names = self._column(names[0], customers, role), names[1:]
        return minutes - sum(np.nan_to_num(self._column(n, customers, "wait")) for n in names)

    def between(self, start: str, end: str) -> Floats:
        (start_day, start_time), (end_day, end_time) = self._clock(start), self._clock(end)
        seconds = end_time - start_time
        are_dated = np.isfinite(start_day + end_day)
        seconds = np.where(are_dated, seconds + (end_day - start_day) * DAY_SECONDS, seconds)
        # Without dates, a clock that is a second behind must not make a day of it.
        seconds = np.where(are_dated, seconds, (seconds + 300) % DAY_SECONDS - 300)
        if np.sum(seconds < -300) > 0.05 * np.isfinite(seconds).sum():
            raise InputError(f"{end} often comes before {start}.")
        return np.where(seconds >= 0, seconds / 60, np.nan)

    def _clock(self, name: str) -> tuple[Floats, Floats]:
        text = self.rows.text(name)
        try:
            days, seconds, offsets = parse_moments(text, self.columns.settings.date_format)
        except AmbiguousDates as doubt:
            days, seconds, offsets = parse_moments(text, doubt.formats[0])
        seconds = np.where(np.isfinite(days), np.nan_to_num(seconds), seconds)
        is_zero = np.isnan(days) & (seconds == 0)  # many of these stand for `never`
        return days, np.where(
            is_zero & (is_zero.mean() > 0.01), np.nan, seconds - np.nan_to_num(offsets)
        )

    def _column(self, name: str, customers: Floats, role: str) -> Floats:
        if name in self.clocks and self.columns.kinds[name] != "time":
            raise InputError(f"{name} holds moments. Give an end less a start, as in end-start.")
        text, settings = self.rows.text(name), self.columns.settings
        cells = parse_durations(text, self.rows.table.delimiter, settings.decimal_mark)
        rough = cells.minutes("minutes")
        self.rows.require_few(unreadable(text, rough), [name], "Write numbers, or h:mm:ss.")
        scale = np.ones(len(rough))
        if not self.is_log and self._is_total(name, rough, customers, role):
            scale = 1 / np.where(customers > 0, customers, np.nan)
            self.remarks.append(f"{name} is each interval's total")
        means = {unit: _mean(cells.minutes(unit) * scale) for unit in UNIT_MINUTES}
        unit = self._unit(name, cells, means, role)
        if role == "main":
            self._require_sense(name, unit, cells, means)
        minutes = cells.minutes(unit) * scale
        return np.where(minutes >= 0, minutes, np.nan)

    def _is_total(self, name: str, values: Floats, customers: Floats, role: str) -> bool:
        """Totals grow in step with the customers. A mean wait may too, so its name must do."""
        if says(name, "mean"):
            return False
        if role != "main":
            return says(name, "total") or self.are_totals
        known = (values > 0) & (customers > 0)
        self.are_totals = says(name, "total")
        if known.sum() > 5 and np.ptp(customers[known]):
            fit = stats.linregress(np.log(customers[known]), np.log(values[known]))
            if abs(fit.slope - 0.5) > 3 * fit.stderr:
                self.are_totals = fit.slope > 0.5
        return self.are_totals

    def _unit(self, name: str, cells: Durations, means: dict[str, float], role: str) -> str:
        if not (has_numbers := np.nansum(cells.numbers) > 0) and not np.nansum(cells.pairs):
            return "minutes"
        setting = self.columns.settings.service_unit
        named = next((unit for unit in UNIT_MINUTES if says(name, unit)), None)
        if unit := (named or setting if role == "wait" else setting or named):
            self.unit = unit if role == "main" else self.unit
            return unit
        if has_numbers:
            unit = self._by_the_clocks(name) or (None if role == "main" else self.unit)
        elif self.of_calls or np.isfinite(cells.stated).any():
            unit = "minutes"
        elif role != "main" and self.unit:
            unit = "hours" if self.unit == "hours" else "minutes"
        fitting = [unit] if unit else self._sensible(cells, means, role)
        if len(fitting) != 1:
            raise InputError(f"{name} has no unit. {self._advice(cells, means, role)}")
        self.unit = fitting[0] if role == "main" else self.unit
        taken = _NAMES.get(fitting[0], fitting[0])
        self.remarks.append(
            f"{name} is in {taken if has_numbers else 'h:mm' if taken == 'hours' else 'm:ss'}"
        )
        return fitting[0]

    def _by_the_clocks(self, name: str) -> str | None:
        """The unit in which two columns of times lie this far apart."""
        sample = self.columns.sample
        values = parse_durations(sample[name].str.replace(",", "."), decimal=".").numbers
        times = [parse_moments(sample[clock], "%d/%m/%Y").seconds for clock in self.clocks]
        for unit, seconds in ("seconds", 1), ("minutes", 60), ("milliseconds", 0.001):
            for start, end in permutations(times, 2):
                agree = abs(end - start - values * seconds)[values > 1] <= max(seconds, 1)
                if len(agree) and agree.mean() > 0.9:
                    return unit
        return None

    def _sensible(self, cells: Durations, means: dict[str, float], role: str) -> list[str]:
        """The units that give a usual mean, the most usual first."""
        numbers = cells.numbers[cells.numbers > 0]
        units = [*UNIT_MINUTES] if len(numbers) else ["minutes", "hours"]
        if len(numbers) and numbers.max() < 1 and _are_whole(numbers * DAY_SECONDS):
            units = units if _are_whole(numbers * 3600) else ["days"]
        least = _LEAST / 10 if role == "wait" else _LEAST
        most = _MOST_OF_A_CALL if self.of_calls else _MOST
        fitting = [unit for unit in units if least <= means[unit] <= most]
        if role == "wait" and self.of_calls and "seconds" in fitting:
            return ["seconds"]
        return sorted(fitting, key=lambda unit: abs(np.log(means[unit] / _USUAL)))

    def _require_sense(
        self, name: str, unit: str, cells: Durations, means: dict[str, float]
    ) -> None:
        mean, is_told = means[unit], bool(self.columns.settings.service_unit)
        are_fractions = mean < _LEAST and self._sensible(cells, means, "main") == ["days"]
        most = 2 * _MOST_OF_A_CALL if self.of_calls and not is_told else 2 * _MOST
        if mean < 1 / 60 or are_fractions or mean > most:
            raise InputError(
                f"{name} would have a mean of {_spoken(mean)}, which makes no sense. "
                + self._advice(cells, means, "main")
            )

    def _advice(self, cells: Durations, means: dict[str, float], role: str) -> str:
        fitting = self._sensible(cells, means, role)
        if not fitting or len(set(means.values())) == 1:
            return "Check it, or name another column. arrivals.service_unit gives its unit."
        readings = [f"{_spoken(means[unit])} in {_NAMES.get(unit, unit)}" for unit in fitting]
        return f"Its mean is {', or '.join(readings)}. Give the unit, as in " + suggest(
            "arrivals.service_unit", fitting[0]
        )


def _mean(minutes: Floats) -> float:
    return float(minutes[minutes > 0].mean()) if (minutes > 0).any() else np.nan


def _are_whole(values: Floats) -> bool:
    return bool(np.mean(abs(values - values.round()) < 0.05) > 0.95)


def _spoken(minutes: float) -> str:
    return (
        f"{60 * minutes:.3g} s"
        if minutes < 5
        else f"{minutes:.0f} min"
        if minutes < 120
        else f"{minutes / 60:,.1f} h"
    )
