"""Which columns measure a customer's wait, talk, hold and wrap-up, or mark their ends."""

from dataclasses import dataclass

import numpy as np

from harness.readers.history.columns.arrival_time import ArrivalTimeColumns
from harness.readers.history.columns.fit import follows
from harness.readers.history.columns.names import WORK, names_a_duration, saying, without
from harness.readers.history.columns.sample import SampledColumns
from harness.readers.tables.words import is_word, says, words

# A name that says several of these, like `hold duration`, means the first.
_PARTS = "lost", "handle", "talk", "wrap", "wait", "hold", "ring", "hold or wait", "service"
_UNITS = "seconds", "milliseconds", "minutes", "hours", "clock"


@dataclass(frozen=True)
class DurationColumns:
    """The columns from which a customer's wait and service time can be worked out."""

    parts: dict[str, list[str]]  # durations, by what they measure: `talk`, `wait` and so on
    unknown: list[str]  # durations whose names do not say what they measure
    starts: list[str]  # times at which service starts
    ends: list[str]  # times at which service ends
    midway: list[str]  # times of any other event between the arrival and the end

    @property
    def extras(self) -> list[str]:
        """The durations that occupy an employee besides the talk: holds and wrap-up."""
        return self.parts["hold"] + self.parts["wrap"]

    @classmethod
    def find(
        cls, columns: SampledColumns, arrival_time: ArrivalTimeColumns, is_log: bool
    ) -> "DurationColumns":
        """Sort the columns by their names and order. Only a log has times of later events."""
        names = columns.of_kind(
            "number", "time", "duration", "date", but=arrival_time.names + columns.event_times
        )
        arrival = arrival_time.time[0]
        parts: dict[str, list[str]] = {part: [] for part in (*_PARTS, "duration", "unknown")}
        for name in without(names, "share", "extreme", "id", "outbound", "not demand"):
            part = _part(name, columns.kinds[name] in ("time", "duration"))
            if part and (columns.is_running_total(name) or _is_the_hour(columns, name, arrival)):
                continue
            if part == "hold or wait":
                part = "hold" if parts["talk"] else "wait"
            # Reports list talk, hold and wrap-up in that order, so an unknown third is the wrap-up.
            has_work = parts["talk"] or parts["duration"] or parts["unknown"]
            is_last = has_work and parts["hold"] and not saying(names, "wrap")
            if part == "unknown" and is_last and not parts["wrap"] and not says(name, "total"):
                part = "wrap"
            parts.get(part, []).append(name)
        unknown = parts.pop("unknown")
        later = [name for name in columns.event_times if is_log and name not in arrival_time.names]
        ends = without(saying(later, "end"), "wait")
        starts = without(saying(later, "start", *WORK), "end", "wait", "wrap", "hold", "arrival")
        starts = [name for name in starts if follows(columns, name, arrival)]
        return cls(
            {part: _distinct(names) for part, names in parts.items()},
            unknown,
            without(saying(later, "answered"), "end") or saying(starts, *WORK) or starts,
            saying(ends, "wrap") or saying(ends, *WORK) or ends,
            [name for name in later if ends and _is_between(columns, arrival, name, ends[0])],
        )


def _is_the_hour(columns: SampledColumns, name: str, arrival: str) -> bool:
    """Whether a column with a name like `Time` only repeats the hour of arrival."""
    hours = columns.seconds(arrival) // 3600
    return says(name, "time") and bool(np.mean(columns.numbers(name) == hours) > 0.5)


def _is_between(columns: SampledColumns, *names: str) -> bool:
    """Whether the second of three columns of times lies between the others in most rows."""
    first, middle, last = map(columns.seconds, names)
    return bool(np.mean((first < middle) & (middle < last)) > 0.5)


def _part(name: str, looks_timed: bool) -> str:
    """What a column measures: one of `_PARTS`, a plain `duration`, or something `unknown`.

    Returns an empty string for a column that holds no durations. `looks_timed` says that its
    cells look like `0:03:05` or `3m 5s`.
    """
    if names_a_duration(name) and (says(name, "span") or not says(name, "tally")):
        if part := next((part for part in _PARTS if says(name, part)), None):
            return part
        if says(name, "answered"):
            return "wait" if says(name, "span") else "unknown"
        return "" if says(name, "subset") else "duration"
    is_a_duration = looks_timed or says(name, "span", "seconds", "milliseconds", "minutes")
    if not is_a_duration or is_word(name, "minute") or says(name, "subset"):
        return ""
    plain = "span", "telephone", "mean", "total", "filler", *_UNITS
    return "duration" if all(is_word(word, *plain) for word in words(name)) else "unknown"


def _distinct(names: list[str]) -> list[str]:
    """Keep one column of each figure that comes both as a mean and a total, or in two units."""
    names = without(names, "subset") or names
    names = saying(names, "mean") or saying(names, "total") or names
    by_stem: dict[tuple[str, ...], str] = {}
    for name in saying(names, *_UNITS) + names:
        by_stem.setdefault(tuple(word for word in words(name) if not is_word(word, *_UNITS)), name)
    return [*by_stem.values()]
