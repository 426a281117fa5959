"""Which columns say when customers arrive."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from harness.history.columns import ELAPSED, WORK, Columns, only, saying, without
from harness.tables.times import DAY_SECONDS, parse_moments
from harness.tables.words import is_word, says, words
from models import InputError


@dataclass(frozen=True)
class When:
    date: tuple[str, ...]  # one column, or year, month and day, or none where dates head blocks
    time: tuple[str, ...]  # one column, or hour and minute

    @classmethod
    def find(cls, columns: Columns) -> "When":
        time = _time(columns)
        minute = _part(columns, "minute") if _part(columns, "hour") == [time] else []
        return cls(_date(columns, time), (time, *minute))

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys([*self.date, *self.time]))


def clocks(columns: Columns) -> list[str]:
    """The columns that tell when something happened, and not how long it took."""
    times = [name for name in columns.of_kind("time") if not _is_a_length(columns, name)]
    epochs = saying(columns.of_kind("epoch"), "time", "date", "arrival", "start", "answered", "end")
    found = {*columns.of_kind("moment"), *times, *without(epochs, "id")}
    return [name for name in columns.kinds if name in found]


def _is_a_length(columns: Columns, name: str) -> bool:
    if says(name, "mean", "total", "extreme", "duration"):
        return True
    seconds = parse_moments(columns.sample[name], "%d/%m/%Y").seconds
    if says(name, *ELAPSED):  # yet `service_start` is a time of day
        return not says(name, "start", "end", "arrival", "answered") or not (seconds >= 3600).any()
    return bool(np.nanquantile(seconds, 0.9) < 3600) and len(columns.sample) > 20


def _time(columns: Columns) -> str:
    if named := columns.named("time"):
        return named
    if (date := _named_date(columns)) and columns.kinds[date] in ("moment", "epoch"):
        return date
    found = clocks(columns)
    if not without(found, "end"):  # an hour's number may stand beside the time of an export
        found = _numbered(columns) or found or without(columns.of_kind("epoch"), "id")
    if not found:
        raise InputError(
            f"No column holds times. Name one with arrivals.time: {', '.join(columns.kinds)}."
        )
    found = without(found, "end") or found
    early = without(found, "answered", *WORK)
    found = saying(early, "arrival") or _first_of_a_visit(found, early) or found
    return only(_in_order(columns, found), "time", "the time of arrival")


def _first_of_a_visit(found: list[str], early: list[str]) -> list[str]:
    """Without the later events of a visit, if what is left is named like a start or a time."""
    return early if len(early) < len(found) and saying(early, "start", "time", "date") else []


def _in_order(columns: Columns, names: list[str]) -> list[str]:
    """The earliest first. Columns that agree in every row are one."""
    if len(names) < 2:
        return names
    times = pd.DataFrame(
        {name: parse_moments(columns.sample[name], "%d/%m/%Y").seconds for name in names}
    )
    # A finer time is better than the interval that it falls in.
    is_exact = (times % 300 > 0).any()
    times = times.loc[:, is_exact] if is_exact.any() else times
    lags = (times.sub(times.iloc[:, 0], axis=0) + DAY_SECONDS / 2) % DAY_SECONDS
    lags = lags.T.drop_duplicates().T.fillna(DAY_SECONDS)
    return lags.mean().sort_values(kind="stable").index.tolist()


def _numbered(columns: Columns) -> list[str]:
    """Columns of numbers that are named like a time of day."""
    numbers = columns.of_kind("number") + columns.of_kind("date")  # 093000 could be either
    named = without(saying(numbers, "time", "start"), *ELAPSED, "count", "date", "mean", "total")
    named = without(named, "offered", "not arrivals", "milliseconds", "seconds", "minutes")
    return (
        [name for name in _part(columns, "hour") if name in numbers]
        or without(named, "id")
        or named
    )


def _named_date(columns: Columns) -> str | None:
    terms = [] if columns.settings.date is None else columns.terms("date")
    return terms[0][0] if len(terms) == 1 else None


def _date(columns: Columns, time: str) -> tuple[str, ...]:
    if columns.settings.date is not None:
        return tuple(name for term in columns.terms("date") for name in term)
    if columns.kinds[time] in ("moment", "epoch"):
        return (time,)
    full = columns.of_kind("date", but=[time]) or columns.of_kind("moment")
    # Bare numbers that could be serials are more often ids.
    spelled = [name for name in full if not columns.sample[name].str.fullmatch(r"\d*").all()]
    parts = [name for part in ("year", "month", "day") for name in _part(columns, part)]
    if len(parts) == 3 and not spelled:
        return tuple(parts)
    found = saying(full, "date") or spelled or without(full, "label", "id", "count")
    found = found or columns.of_kind("weekday")
    found = without(found, "end") or found
    found = saying(found, "arrival", "start") or found
    return (only(found, "date", "the date of arrival"),) if found else ()


def _part(columns: Columns, part: str) -> list[str]:
    """The column named like `year`, `arrival_hour` or `hour of day`, and nothing more."""
    plain = part, "filler", "arrival", "start", "end", "id"
    for name in columns.of_kind("number", "text"):
        is_plain = says(name, part) and all(is_word(word, *plain) for word in words(name))
        if is_plain or is_word(name, part):
            return [name]
    return []
