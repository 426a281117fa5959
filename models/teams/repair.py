"""The repair of a published roster: what has upset it, and the prices at which it may change.

A repair restores, and does not improve. Under its prices no change pays for itself, unless it
wins back staff whom an event took away. So the published roster is the best wherever it can stand.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import timedelta
from functools import cached_property

import numpy as np

from models.approaches.column_generation.feasible_hours import FeasibleHours
from models.arrays import Bools, Floats, Ints
from models.planning.problem import Problem
from models.rostering.instance import CoverRow, Employee, RosterInstance, SequencePenalties
from models.teams.cover.rows import cover_rows
from models.teams.cover.settled import company_rows, settled_staff, with_settled_queues
from models.teams.limits.catalog import Candidate
from models.teams.limits.skills import rows_of
from models.teams.limits.week import TeamWeek
from models.week import DAY_MINUTES, DAYS
from models.work.dated_shift import DatedShift

MOST_CHANGES = 5  # a change costs at least one part in so many of the harm of a lost shift


@dataclass(frozen=True, eq=False)
class Repair:
    """A week with a published roster. Days count from its first date."""

    week: TeamWeek
    problems: Mapping[str, Problem]
    periods: Ints  # as for `cover_rows`
    unpriced: RosterInstance

    @cached_property
    def upset_days(self) -> set[int]:
        """The days on which the roster cannot stand. A broken weekly limit upsets them all."""
        week, days = self.week, set().union(*self._lost_days)
        feasible = FeasibleHours(self.unpriced)
        lines = [self._as_published(at) for at, lost in enumerate(self._lost_days) if not lost]
        if lines and None in feasible.most_minutes(lines):
            return set(week.open_days)
        days.update(self._days_in_bad_company())
        if any(problem.hard_minimum.any() for problem in self.problems.values()):
            short = np.flatnonzero(sum(row.minimum for row in self._rows(self._published)))
            days.update((short * week.week.period_minutes // DAY_MINUTES).clip(max=len(DAYS) - 1))
        return days.intersection(week.open_days)

    def row(self, place: int, row: CoverRow) -> CoverRow:
        """With what people beyond the published head count add, cut down to a tie-break.

        Over a whole shift it comes to less than half the price of a change.
        """
        week, hours = self.week, self.week.week.period_hours
        longest = (week.catalog.end - week.catalog.start).max(initial=1) / week.week.period_minutes
        most = week.policy.change_price / 2 / longest / (1 + len(week.policy.on_duty))
        labor = hours * (self.periods[:, None] >= 0) * (not row.is_role)
        gains = (labor - np.diff(row.costs)).clip(0)
        is_beyond = np.arange(gains.shape[1]) >= self._added[place][:, None]
        gains = np.where(is_beyond, most * gains / (gains + hours), gains)
        costs = np.hstack([row.costs[:, :1], labor - gains]).cumsum(axis=1)
        return replace(row, costs=costs)

    def employee(self, place: int, employee: Employee, wages: Floats) -> Employee:
        """With a price on each change, of which savings in wages or comfort offset at most half."""
        week, catalog, first = self.week, self.week.catalog, self.week.open_days.start
        by_shift, by_day_off = (
            employee.shift_penalties + wages,
            np.array(employee.day_off_penalties),
        )
        half, kept = week.policy.change_price / 2, self._kept[place]
        published = {shift.day: shift for shift in self._open_shifts(place)}
        knock_ons = self._upsets_next_week(place) * 2 * self._prices.max()
        for day in week.open_days:
            is_today, shift = catalog.day == day, published.get(week.first_day + timedelta(day))
            if day in self._lost_days[place]:  # it changes anyway, if possible within its hours
                start, end, _ = shift.counted_from(week.first_day) if shift else (0, 0, ())
                by_shift[is_today & ((catalog.start < start) | (catalog.end > end))] += half
                continue
            usual = by_shift[is_today & kept].min() if shift else by_day_off[day - first]
            is_change = is_today & ~kept
            by_shift[is_change] = by_shift[is_change].clip(usual - half) + self._prices[day]
            if shift:
                by_day_off[day - first] = max(by_day_off[day - first], usual - half)
                by_day_off[day - first] += self._prices[day]
        return replace(
            employee,
            shift_penalties=by_shift - wages + knock_ons * ~kept,
            day_off_penalties=by_day_off,
            sequence_penalties=SequencePenalties(),
            rules=[rule for rule in employee.rules if rule.price is None],
        )

    @cached_property
    def _prices(self) -> Floats:
        """Of a change, by day. It rises with the harm done, and by a seventh for each day away."""
        week = self.week
        left = {
            person.name: [
                shift
                for shift in self._published.published(person)
                if (shift.day - week.first_day).days not in lost
            ]
            for person, lost in zip(self._published.team.people, self._lost_days, strict=True)
        }
        before, after = (
            sum(row.costs[:, 0].sum() for row in self._rows(state))
            for state in (self._published, self._published.as_worked(left))
        )
        harm = (after - before) / max(sum(map(len, self._lost_days)), 1)
        days, upset = np.arange(len(DAYS)), sorted(self.upset_days) or week.open_days
        distances = np.abs(days[:, None] - np.array(upset)).min(axis=1)
        return max(week.policy.change_price, harm / MOST_CHANGES) * (1 + distances / len(DAYS))

    @cached_property
    def _published(self) -> TeamWeek:
        return with_settled_queues(self.week.as_worked(self.week.team.published), self.problems)

    @cached_property
    def _added(self) -> Ints:
        """The head count that the published shifts of the open days give, by row and period."""
        return settled_staff(self._published) - settled_staff(self.week)

    def _rows(self, worked: TeamWeek) -> Sequence[CoverRow]:
        """The queues, for those who would be added to shifts that are all settled."""
        staff = settled_staff(worked)[: len(self.problems)]
        return cover_rows(self.problems, {}, self.periods, staff, 0, charges_vacancies=False)

    def _open_shifts(self, place: int) -> list[DatedShift]:
        person = self.week.team.people[place]
        return [
            shift for shift in self.week.published(person) if shift not in self.week.past(person)
        ]

    @cached_property
    def _kept(self) -> list[Bools]:
        """By person, the shifts of the catalog that are as published, and that they can work."""
        week, flags = self.week, []
        for place, choices in enumerate(week.choices):
            published = [Candidate.of(shift, week.first_day) for shift in self._open_shifts(place)]
            same = [
                candidate
                for own in published
                for candidate in choices.special[own.day]
                if (candidate.shift, candidate.meetings) == (own.shift, own.meetings)
            ]
            flags.append(week.catalog.holding(same) & week.allowed(place))
        return flags

    @cached_property
    def _lost_days(self) -> list[set[int]]:
        """By person, the days on which they cannot do as was published."""
        week, by_person = self.week, []
        for place, person in enumerate(week.team.people):
            queues, shifts = rows_of(person, week.queues, ()), self._open_shifts(place)
            days = [(shift.day - week.first_day).days for shift in shifts]
            lost = {*week.choices[place].required, *days}
            lost -= set(week.catalog.day[self._kept[place]].tolist())
            for day, shift in zip(days, shifts, strict=True):
                named = {queue for *_, queue in shift.activities}.intersection(week.queues)
                if days.count(day) > 1 or not named.issubset(queues):
                    lost.add(day)
            by_person.append(lost)
        return by_person

    def _days_in_bad_company(self) -> Iterator[int]:
        """The days on which the published shifts break `not_with` or `only_with`."""
        week, catalog, step = self.week, self.week.catalog, self.week.week.period_minutes
        places = {person.name: place for place, person in enumerate(week.team.people)}
        for company, row in zip(week.companies, company_rows(week), strict=True):
            count, shifts = np.full(len(row.costs), len(company.absentees)), []
            for name in (*company.absentees, *company.holders):
                kept = np.flatnonzero(self._kept[places[name]])  # a cut shift may be there twice
                for at in {catalog.day[at]: at for at in kept}.values():
                    periods = slice(catalog.start[at] // step, -(-catalog.end[at] // step))
                    count[periods] += 1 if name in company.holders else -1
                    shifts.append((int(catalog.day[at]), periods))
            yield from (day for day, periods in shifts if (count < row.minimum)[periods].any())

    def _as_published(self, place: int) -> Employee:
        """Someone who must work their published shifts, and no others."""
        week, kept = self.week, self._kept[place]
        days = (week.catalog.day[kept] - week.open_days.start).tolist()
        costs = np.where(kept, 0, np.inf)
        return replace(week.employees[place], shift_costs=costs, required_days=days)

    def _upsets_next_week(self, place: int) -> Bools:
        """The shifts that would leave too little rest, or too long a run, for next week's."""
        week, catalog, employee = self.week, self.week.catalog, self.week.employees[place]
        shifts = (week.team.published or {}).get(employee.name, ())
        starts = [shift.counted_from(week.first_day).start for shift in shifts]
        worked = {start // DAY_MINUTES for start in starts}
        following = min((at for at in starts if at // DAY_MINUTES >= len(DAYS)), default=np.inf)
        upsets = catalog.end + employee.rest_minutes > following
        for day in set(week.open_days) - worked:
            before, after = day - 1, day + 1
            while before in worked:
                before -= 1
            while after in worked:
                after += 1
            if after > len(DAYS) and after - before - 1 > (employee.max_days_in_a_row or np.inf):
                upsets |= catalog.day == day
        return upsets
