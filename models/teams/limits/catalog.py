"""The shift catalog of a team's week. Times are minutes from 00:00 on its first date."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from models.arrays import Bools, Ints
from models.rostering.instance import ShiftOption
from models.week import DAY_MINUTES
from models.work.dated_shift import DatedShift, is_night, minutes_from, moment
from models.work.tours import Shift

Span = tuple[int, int]


class Candidate(NamedTuple):
    """A shift that someone may be given."""

    shift: Shift
    paid_minutes: int
    meetings: tuple[Span, ...] = ()
    leave_minutes: int = 0  # that were cut from it, and count toward the person's hours

    @classmethod
    def of(cls, shift: DatedShift, first_day: date) -> "Candidate":
        meetings = [
            (minutes_from(first_day, a), minutes_from(first_day, b)) for a, b in shift.meetings
        ]
        return cls(shift.counted_from(first_day), round(60 * shift.paid_hours), tuple(meetings))

    @property
    def day(self) -> int:
        return self.shift.start // DAY_MINUTES

    def dated(self, first_day: date) -> DatedShift:
        meetings = tuple((moment(first_day, a), moment(first_day, b)) for a, b in self.meetings)
        return replace(
            DatedShift.of(self.shift, first_day, self.paid_minutes / 60), meetings=meetings
        )

    @lru_cache(20_000)  # noqa: B019 - a week is stated several times, and these are small
    def option(self, period_minutes: int) -> ShiftOption:
        """As a solver sees it: on whole periods, with a break in each that it does not serve."""
        start, end, breaks = self.shift
        shift = self.shift
        if self.meetings or any(time % period_minutes for time in shift.edges):
            serving = Shift(start, end, (*breaks, *self.meetings)).period_starts(period_minutes)
            before, after = (
                start - start % period_minutes - period_minutes,
                end + -end % period_minutes,
            )
            gaps = Shift.covering([before, *serving.tolist(), after], period_minutes).breaks
            shift = Shift(before + period_minutes, after, gaps)
        return ShiftOption(shift, self.paid_minutes + self.leave_minutes)


class ShiftCatalog:
    """Distinct candidates in order of their starts, with arrays of what is asked of them all."""

    def __init__(self, candidates: Iterable[Candidate]) -> None:
        self.candidates = sorted(set(candidates))
        self._places = {candidate: place for place, candidate in enumerate(self.candidates)}
        times = np.array([candidate.shift[:2] for candidate in self.candidates], dtype=np.int64)
        self.start, self.end = times.reshape(-1, 2).T
        self.day = self.start // DAY_MINUTES

    def __len__(self) -> int:
        return len(self.candidates)

    def holding(self, candidates: Iterable[Candidate]) -> Bools:
        """A flag for each shift of the catalog: whether it is one of these."""
        flags = np.zeros(len(self), dtype=bool)
        flags[[self._places[candidate] for candidate in candidates]] = True
        return flags

    def overlapping(self, span: Span) -> Bools:
        return (self.start < span[1]) & (self.end > span[0])

    def containing(self, span: Span) -> Bools:
        return (self.start <= span[0]) & (self.end >= span[1])

    @cached_property
    def paid_minutes(self) -> Ints:
        return np.array([candidate.paid_minutes for candidate in self.candidates], dtype=np.int64)

    @cached_property
    def is_night(self) -> Bools:
        return np.array([is_night(candidate.shift) for candidate in self.candidates], dtype=bool)
