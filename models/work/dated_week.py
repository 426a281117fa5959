"""A week with dates: the shifts that it allows, and the 168 hours that its roster answers for."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property, lru_cache

import numpy as np

from models.arrays import Bools, Ints
from models.week import DAY_MINUTES, DAYS, WEEK_MINUTES, Week
from models.work.contracts import Contract, PaidShift, allowed_shifts
from models.work.dated_shift import changes_in_small_hours
from models.work.dates import weekday
from models.work.tours import Shift

SPAN_DAYS = len(DAYS) + 1  # the last day's shifts may end on the next


@dataclass(frozen=True, eq=False)
class DatedWeek:
    """Seven dates, and the contracts that people have. Minutes count from 00:00 on the first date.

    The week does not wrap. Its shifts are paid in full, and count as staff only in the 168 hours
    from `takeover`. Earlier shifts that run into those hours count too, and were paid before.
    """

    week: Week
    first_day: date
    contracts: Mapping[str, Contract]
    avoids_small_hours: bool = False  # whether shifts should not start or end in them
    _shifts_by_contract: dict[str, list[PaidShift]] = field(default_factory=dict, repr=False)

    @classmethod
    def shared(
        cls,
        week: Week,
        first_day: date,
        contracts: Mapping[str, Contract],
        avoids_small_hours: bool,
    ) -> "DatedWeek":
        """The same object for equal arguments, since a run asks often and its shifts take time."""
        shelf = _shelf(week, first_day, repr(sorted(contracts.items())), avoids_small_hours)
        if not shelf:
            shelf.append(cls(week, first_day, contracts, avoids_small_hours))
        return shelf[0]

    def shifts_of(self, contract: Contract) -> list[PaidShift]:
        """The shifts that a contract allows, which need not be one that somebody has."""
        if (key := repr(contract)) not in self._shifts_by_contract:
            shifts = sorted(
                (rotated(shift, -self.offset), paid_minutes)
                for shift, paid_minutes in allowed_shifts(self.week, contract)
            )
            scraps = self._scraps_of_nights({shift[:2] for shift, _ in shifts}, contract)
            self._shifts_by_contract[key] = [paid for paid in shifts if paid[0][:2] not in scraps]
        return self._shifts_by_contract[key]

    def _scraps_of_nights(
        self, spans: set[tuple[int, int]], contract: Contract
    ) -> set[tuple[int, int]]:
        """The spans that fitting has cut short, though a longer one over midnight holds them.

        Shifts are fitted date by date. So by day they are moved to fit, but a night is cut up.
        """
        nights = [
            (start, end) for start, end in spans if start % DAY_MINUTES + end - start > DAY_MINUTES
        ]
        shortest = 60 * np.min(contract.shift_hours)
        return {
            (start, end)
            for start, end in spans
            if end - start < round(shortest)
            and self.is_open(np.arange(start, end, self.week.period_minutes)).all()
            and any(
                end - start < b - a
                and (start - a) % WEEK_MINUTES + end - start <= b - a
                and self.is_open(np.arange(a, b, self.week.period_minutes)).all()
                for a, b in nights
            )
        }

    @property
    def offset(self) -> int:
        """The first date's 00:00, in minutes from Sunday 00:00."""
        return weekday(self.first_day) * DAY_MINUTES

    @cached_property
    def earliest_takeover(self) -> int:
        """The first time from which this week's shifts can staff 168 hours: as a rule, 00:00.

        It is later where the small hours belong to the evening before: if the doors close in
        them, or if only a shift from that evening can staff them.
        """
        return self._takeover_by(self._shifts)

    @cached_property
    def takeover(self) -> int:
        """When this week's shifts take over from last week's. Avoiding small hours delays it."""
        if not self.avoids_small_hours:
            return self.earliest_takeover
        return self._takeover_by(shift for shift in self._shifts if not self.is_unsocial(shift))

    @cached_property
    def starts(self) -> Ints:
        """The minute at which each of the week's open periods starts, in the order of `Week`."""
        return (self.week.starts - self.offset - self.takeover) % WEEK_MINUTES + self.takeover

    def is_open(self, minutes: Ints) -> Bools:
        return self.period_at(minutes) >= 0

    def period_at(self, minutes: Ints) -> Ints:
        """The open period of the repeating week that holds each time, or -1 while closed."""
        return self.week.period_at(minutes + self.offset)

    def is_unsocial(self, shift: Shift) -> bool:
        """Whether a shift starts or ends in the small hours, though others could do its work."""
        if not changes_in_small_hours(shift):
            return False
        return not self._needs_small_hours[self._open_periods(shift)].any()

    def staffed(self, shift: Shift) -> Ints:
        """The starts of the periods in which a shift counts as staff."""
        times = shift.period_starts(self.week.period_minutes)
        inside = (times >= self.takeover) & (times < self.takeover + WEEK_MINUTES)
        return times[inside & self.is_open(times)]

    @cached_property
    def _shifts(self) -> list[Shift]:
        return [
            shift for contract in self.contracts.values() for shift, _ in self.shifts_of(contract)
        ]

    def _open_periods(self, shift: Shift) -> Ints:
        periods = self.period_at(shift.period_starts(self.week.period_minutes))
        return periods[periods >= 0]

    @cached_property
    def _needs_small_hours(self) -> Bools:
        """By open period, whether every shift that works it starts or ends in the small hours."""
        needs = np.ones(len(self.week), dtype=bool)
        for shift in self._shifts:
            if not changes_in_small_hours(shift):
                needs[self._open_periods(shift)] = False
        return needs

    def _takeover_by(self, shifts: Iterable[Shift]) -> int:
        step = self.week.period_minutes
        times = np.arange(0, SPAN_DAYS * DAY_MINUTES, step)
        unstaffed = self.is_open(times)
        for shift in shifts:
            unstaffed[shift.period_starts(step) // step] = False

        def drawbacks(at: int) -> tuple[int, bool]:
            is_midway = self.is_open(np.array([at - step, at])).all()
            return unstaffed[(times >= at) & (times < at + WEEK_MINUTES)].sum(), bool(is_midway)

        return min(range(0, DAY_MINUTES, step), key=drawbacks)


@lru_cache(16)
def _shelf(*key: object) -> list[DatedWeek]:
    """A place for one week. Contracts hold lists, so they cannot be a cache's key themselves."""
    return []


def rotated(shift: Shift, minutes: int) -> Shift:
    """A shift moved around the repeating week, so that it still starts within it."""
    return shift.moved((shift.start + minutes) % WEEK_MINUTES - shift.start)
