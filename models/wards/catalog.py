"""The shifts of a ward's weeks, as a solver sees them.

Each kind of shift has one period of the day to itself. So cover is counted by shift, and a
handover is no overlap. The clock times bear only on rest, which becomes barred patterns of kinds.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta
from itertools import product
from typing import NamedTuple

import numpy as np

from models.arrays import Bools, Floats
from models.rostering.instance import ShiftOption
from models.rostering.rules import DAY_KIND, NIGHT_KIND, OFF_KIND, WORK, Kinds, Pattern, Rule
from models.teams.limits.catalog import Candidate
from models.teams.limits.week import TeamWeek
from models.wards.needs import Need
from models.week import DAY_MINUTES, clock
from models.work.dated_shift import DatedShift, is_night
from models.work.tours import Shift


class Kind(NamedTuple):
    """The times of a shift, in minutes from 00:00, and whether it meets a need."""

    start: int
    end: int
    is_cover: bool = False

    def __str__(self) -> str:
        return f"{clock(self.start)}-{clock(self.end)}" + ", off cover" * (not self.is_cover)


class CatalogEntry(NamedTuple):
    """One shift of the catalog, and where it is in that of its week."""

    day: int
    kind: Kind
    shift: DatedShift
    minutes: int  # that it counts toward someone's hours
    week: int
    place: int


class WardCatalog:
    """The ward's own shifts on the open days, and any others that are fixed or were published."""

    def __init__(self, weeks: Sequence[TeamWeek], needs: Sequence[Need]) -> None:
        self.weeks, self._needs = weeks, {(own.shift.start, own.shift.end): own for own in needs}
        self.first_day = weeks[0].first_day + timedelta(weeks[0].open_days.start)
        self.days = sum(len(week.open_days) for week in weeks)
        people = range(len(weeks[0].team))
        allowed = [np.array([self._allowed(week, place) for place in people]) for week in weeks]
        self.entries = sorted(
            self._entry(number, place)
            for number, flags in enumerate(allowed)
            for place in np.flatnonzero(flags.any(axis=0)).tolist()
        )
        self.allowed: Bools = np.array(
            [self.joined([flags[place] for flags in allowed]) for place in people], dtype=bool
        )
        self.day = np.array([entry.day for entry in self.entries])
        self.kinds = sorted(
            {entry.kind for entry in self.entries} | {self.kind_of(own.shift) for own in needs}
        )
        # One more period is for previous shifts of other kinds.
        self.day_periods = next(
            count for count in range(len(self.kinds) + 1, DAY_MINUTES) if not DAY_MINUTES % count
        )
        self.period_minutes = DAY_MINUTES // self.day_periods

    def day_of(self, day: date) -> int:
        return (day - self.first_day).days

    def kind_of(self, shift: DatedShift) -> Kind:
        need = self._needs.get((shift.start, shift.end))
        return Kind(*shift.counted_from(shift.day)[:2], bool(need and need.is_met_by(shift)))

    def period_of(self, shift: DatedShift) -> int:
        """That of a previous shift is negative."""
        kind = self.kind_of(shift)
        alike = [at for at, own in enumerate(self.kinds) if own[:2] == kind[:2]]
        place = (
            self.kinds.index(kind) if kind in self.kinds else max(alike, default=len(self.kinds))
        )
        return self.day_of(shift.day) * self.day_periods + place

    def encoded(self, shift: DatedShift) -> Shift:
        start = self.period_of(shift) * self.period_minutes
        return Shift(start, start + self.period_minutes)

    def option(self, entry: CatalogEntry, counts_minutes: bool = True) -> ShiftOption:
        return ShiftOption(self.encoded(entry.shift), entry.minutes * counts_minutes)

    def joined(self, by_week: Sequence[Floats | Bools]) -> Floats:
        """A value for each entry, from the values for the shifts of each week's own catalog."""
        return np.array([by_week[entry.week][entry.place] for entry in self.entries], dtype=float)

    def _entry(self, week: int, place: int) -> CatalogEntry:
        candidate = self.weeks[week].catalog.candidates[place]
        shift = candidate.dated(self.weeks[week].first_day)
        need = self._needs.get((shift.start, shift.end))
        shift = replace(shift, name=need.shift.name) if need else shift
        minutes = candidate.paid_minutes + candidate.leave_minutes
        return CatalogEntry(
            self.day_of(shift.day), self.kind_of(shift), shift, minutes, week, place
        )

    def _allowed(self, week: TeamWeek, place: int) -> Bools:
        """Another shift than the ward's own needs an event that leaves no choice, or to be kept."""
        shifts = [candidate.dated(week.first_day) for candidate in week.catalog.candidates]
        published = [
            Candidate.of(own, week.first_day) for own in week.published(week.team.people[place])
        ]
        allowed = week.allowed(place)
        kept = allowed & [(own.start, own.end) in self._needs for own in shifts]
        for day in week.choices[place].required:
            if not kept[week.catalog.day == day].any():
                kept |= allowed & (week.catalog.day == day)
        return kept | allowed & [own in published for own in week.catalog.candidates]


def rest_rules(kinds: Sequence[Kind], rest_minutes: float) -> Iterator[Pattern]:
    """The successions of shifts, on the next day or later, that leave too little rest."""
    for kind, apart in product(kinds, range(1, int(rest_minutes // DAY_MINUTES) + 3)):
        rested = kind.end + rest_minutes - apart * DAY_MINUTES
        if barred := [str(later) for later in kinds if later.start < rested]:
            yield Pattern([str(kind), *[(WORK, OFF_KIND)] * (apart - 1), barred], name="rest_hours")


def in_kinds(rule: Rule, kinds: Sequence[Kind]) -> Rule:
    """A rule on day shifts and nights, with each of those spelled out as a ward's kinds."""

    def spelled_out(named: Kinds) -> set[str]:
        return {*named} | {
            str(kind)
            for kind in kinds
            if (NIGHT_KIND if is_night(Shift(kind.start, kind.end)) else DAY_KIND) in named
        }

    if isinstance(rule, Pattern):
        return replace(rule, kinds=[*map(spelled_out, rule.kinds)])
    return replace(rule, kinds=spelled_out(rule.kinds))
