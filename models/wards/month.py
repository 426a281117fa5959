"""Up to four weeks of a ward as one `RosterInstance`, and a solution read back as shifts."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from functools import cached_property
from math import ceil, floor

import numpy as np

from models.arrays import Floats
from models.rostering.instance import (
    OFF,
    CoverRow,
    Employee,
    RosterInstance,
    RosterSolution,
    SequencePenalties,
)
from models.rostering.rules import NIGHT_KIND, WORK, Count, Pattern, Rule, Run
from models.teams.cover.company import companies_of
from models.teams.limits.cycle import later_shifts
from models.teams.limits.leave import hours_over
from models.teams.limits.rules import rules_for
from models.teams.limits.skills import rows_of
from models.teams.limits.week import TeamWeek
from models.teams.penalties.wishes import wish_penalties
from models.wards.catalog import WardCatalog, in_kinds, rest_rules
from models.wards.needs import Need
from models.week import DAYS
from models.work.contracts import Contract
from models.work.dated_shift import DatedShift
from models.work.dates import weekend_days
from models.work.roster import wage_in_lhe
from models.work.team import Person

COVER = "cover"  # the name of the row that counts everyone
SURPLUS_PRICE = 1  # in LHE, times the square of a shift's surplus, so that spare hours are spread
ROLE_PRICE = 2  # where a shortage has a price, a role that is not filled costs this many times it


@dataclass(frozen=True, eq=False)
class WardMonth:
    """Weeks in a row, of which the first has an open day and knows all the shifts before it.

    An instance limits only the sum of someone's hours. So weekly limits on hours are exact in the
    first week alone, and are loosened to counts of shifts in the others.
    """

    weeks: Sequence[TeamWeek]
    all_needs: Sequence[Need]

    @cached_property
    def catalog(self) -> WardCatalog:
        return WardCatalog(self.weeks, self.all_needs)

    @cached_property
    def needs(self) -> list[Need]:
        """Those whose shifts have not begun."""
        return [need for need in self.all_needs if need.shift.start >= self.week.team.open_from]

    @property
    def week(self) -> TeamWeek:
        return self.weeks[0]

    @property
    def people(self) -> Sequence[Person]:
        return self.week.team.people

    @cached_property
    def instance(self) -> RosterInstance:
        """With the wages, and the prices of shortages, wishes, and comfort or else changes."""
        rows = [self._priced_row(row) for row in self.unpriced.rows]
        people = [self._priced(*placed) for placed in enumerate(self.unpriced.people)]
        return replace(self.unpriced, rows=rows, people=people)

    @cached_property
    def unpriced(self) -> RosterInstance:
        """The hard rules alone."""
        catalog = self.catalog
        weekend = weekend_days(self.week.policy.weekend, catalog.first_day)
        return RosterInstance(
            self._rows,
            [
                catalog.option(entry, counts_minutes=not is_copy)
                for entry in catalog.entries
                for is_copy in range(self._copies)
            ],
            [self._employee(place) for place in range(len(self.people))],
            catalog.days,
            catalog.period_minutes,
            catalog.period_minutes,
            # To a solver the weekend ends on a Sunday.
            first_weekday=-weekend[-1] % len(DAYS) if weekend else None,
            shift_kinds=[str(entry.kind) for entry in catalog.entries for _ in range(self._copies)],
        )

    def shifts_of(self, solution: RosterSolution) -> dict[str, list[DatedShift]]:
        """By name, with those of the first week that are past."""
        return {
            person.name: self.week.past(person)
            + [self.catalog.entries[at // self._copies].shift for at in chosen if at != OFF]
            for person, chosen in zip(self.people, solution.shifts.tolist(), strict=True)
        }

    @cached_property
    def _copies(self) -> int:
        """Of each entry. A second counts for no hours, and serves weekly limits in later weeks."""
        return 1 + (len(self.weeks) > 1 and any(map(_has_weekly_hours, self.people)))

    def _by_period(self, values: Sequence[float]) -> Floats:
        """A value for each need, in that need's period."""
        by_period = np.zeros(self.catalog.days * self.catalog.day_periods)
        by_period[[self.catalog.period_of(need.shift) for need in self.needs]] = values
        return by_period

    @cached_property
    def _rows(self) -> list[CoverRow]:
        is_hard = self._by_period([need.is_hard for need in self.needs])
        is_worked = self._by_period([1] * len(self.needs)).astype(np.int64)
        people = self._by_period([need.people for need in self.needs])
        free = np.zeros((len(people), 2))
        rows = [CoverRow(COVER, free, (people * is_hard).astype(np.int64))]
        for role, count in self.week.policy.on_duty.items():
            minimum = (np.minimum(count, people) * is_hard).astype(np.int64)
            rows += [CoverRow(f"on_duty.{role}", free, minimum, is_role=True)] * bool(count)
        for company in companies_of(self.week.team):
            rows.append(replace(company.row(len(free)), minimum=is_worked))
        return rows

    def _employee(self, place: int) -> Employee:
        catalog, person = self.catalog, self.people[place]
        contract, previous = self._contract(place), {own.day: own for own in self._before(place)}
        before = [catalog.kind_of(shift) for shift in previous.values()]
        kinds = sorted({entry.kind for entry in catalog.entries}.union(before))
        required = [
            catalog.day_of(week.first_day) + day
            for week in self.weeks
            for day in week.choices[place].required
        ]
        rules = [*self._own_rules(place, required), *self._weekly_rules(place)]
        resumes = min((shift.start for shift in self._after(place)), default=datetime.max)
        last_end = resumes - timedelta(hours=contract.rest_hours)
        allowed = catalog.allowed[place] & [own.shift.end <= last_end for own in catalog.entries]
        allowed = np.repeat(allowed[:, None], self._copies, axis=1)
        if self._copies > 1:
            is_uncounted = (catalog.day >= len(self.week.open_days)) & _has_weekly_hours(person)
            allowed &= np.column_stack([~is_uncounted, is_uncounted])
        roles = [f"on_duty.{role}" for role in rows_of(person, (), self.week.policy.on_duty)]
        roles += [own.name for own in companies_of(self.week.team) if person.name in own.holders]
        return Employee(
            person.name,
            *self._minutes(place),
            rows=[COVER, *(row.name for row in self._rows if row.name in roles)],
            required_days=required,
            previous=[*map(catalog.encoded, previous.values())],
            previous_kinds=[*map(str, before)],
            shift_costs=np.where(allowed.ravel(), 0, np.inf),
            rules=[
                *(in_kinds(rule, kinds) for rule in rules),
                *rest_rules(kinds, 60 * contract.rest_hours),
            ],
        )

    def _minutes(self, place: int) -> tuple[int, int | None]:
        person = self.people[place]
        if person.hours_in_4_weeks is None:
            own = self.week.employees[place]
            return own.min_minutes, own.max_minutes
        week, contract = self.week, self._contract(place)
        first, count = week.cycle
        least, most = hours_over(week.team, person, contract, week.dated, first, count)
        settled, end = self._before(place) + self._after(place), first + timedelta(weeks=count)
        worked = 60 * sum(own.paid_hours for own in settled if first <= own.day < end)
        worked += week.choices[place].past_leave_minutes
        least, most = (max(round(60 * hours - worked, 3), 0) for hours in (least, most))
        return ceil(least), floor(most)

    def _contract(self, place: int) -> Contract:
        return self.week.contracts[self.week.contract_names[place]]

    def _before(self, place: int) -> list[DatedShift]:
        return sorted([*self.people[place].previous, *self.week.past(self.people[place])])

    def _after(self, place: int) -> list[DatedShift]:
        """The shifts that are published for later weeks."""
        last = self.weeks[-1]
        return later_shifts(last.team, self.people[place], last.first_day) * last.is_repair

    def _own_rules(self, place: int, required: Sequence[int]) -> Iterator[Rule]:
        catalog, most = self.catalog, self._contract(place).longest_run
        yield Run(WORK, most=most, name="max_days_in_a_row")
        later = {catalog.day_of(shift.day) - catalog.days for shift in self._after(place)}
        if 0 < (run := next(day for day in range(len(later) + 1) if day not in later)) <= most:
            yield Pattern([WORK] * (most + 1 - run), [catalog.days - 1], name="max_days_in_a_row")
        yield from rules_for(
            self.people[place],
            catalog.first_day,
            catalog.days,
            self.week.policy.weekend,
            self._before(place) + self._after(place),
            required=required,
        )

    def _weekly_rules(self, place: int) -> Iterator[Rule]:
        person = self.people[place]
        for number, week in enumerate(self.weeks):
            start, past = self.catalog.day_of(week.first_day), week.past(person)
            days, limits = [start + day for day in week.open_days], week.limits[place]
            most = max(limits.max_days - len(past), 0)
            yield Count(WORK, most=most, groups=days, name="the contract's days")
            if person.max_nights is not None:
                most = max(person.max_nights - sum(shift.is_night for shift in past), 0)
                yield Count(NIGHT_KIND, most=most, groups=days, name="max_nights")
            paid = [
                entry.minutes / 60
                for entry, is_allowed in zip(
                    self.catalog.entries, self.catalog.allowed[place], strict=True
                )
                if is_allowed and entry.week == number and entry.minutes
            ]
            if number and paid and _has_weekly_hours(person):
                least = min(ceil(round(limits.min_hours / max(paid), 6)), limits.max_days)
                yield Count(WORK, least=least, groups=days, name="min_hours")
                if limits.max_hours is not None:
                    most = floor(round(limits.max_hours / min(paid), 6))
                    yield Count(WORK, most=most, groups=days, name="max_hours")

    def _priced_row(self, row: CoverRow) -> CoverRow:
        """A repair does not fill what was short as published, unless that is a rule."""
        role = row.name.removeprefix("on_duty.")
        if row.absentees:
            return row
        most = self.week.policy.on_duty[role] if row.is_role else np.inf
        holders = [own for own in self.people if not row.is_role or rows_of(own, (), [role])]
        wanted, published = [], self.week.team.published or {}
        for need in self.needs:
            count = sum(any(map(need.is_met_by, published.get(own.name, ()))) for own in holders)
            is_capped = not need.is_hard and self._is_repaired(need.shift)
            wanted.append(min(need.people, most, count if is_capped else np.inf))
        prices = self._by_period([need.shortage_cost for need in self.needs])[:, None]
        excess = np.arange(len(holders) + 2) - self._by_period(wanted)[:, None]
        if row.is_role:
            return replace(row, costs=ROLE_PRICE * prices * (-excess).clip(0))
        is_new = self._by_period([not self._is_repaired(need.shift) for need in self.needs])
        surplus = SURPLUS_PRICE * is_new[:, None] * excess.clip(0) ** 2
        return replace(row, costs=prices * (-excess).clip(0) + surplus)

    def _is_repaired(self, shift: DatedShift) -> bool:
        return self.weeks[(shift.day - self.week.first_day).days // len(DAYS)].is_repair

    def _priced(self, place: int, employee: Employee) -> Employee:
        """In a repaired week only changes have a price, so none is made for its own sake."""
        catalog, person, policy = self.catalog, self.people[place], self.week.policy
        wages = wage_in_lhe(self.week.team, person, self._contract(place)) * np.array(
            [entry.shift.paid_hours for entry in catalog.entries]
        )
        wishes = [
            wish_penalties(week.team, person, week.catalog, week.first_day, policy.wish_price)
            for week in self.weeks
        ]
        by_shift = catalog.joined([by_shift for by_shift, _ in wishes])
        by_day_off = np.concatenate([own for _, own in wishes])[-catalog.days :]
        for week in (week for week in self.weeks if week.is_repair):
            published = {shift.day: shift for shift in week.published(person)}
            for day in (week.first_day + timedelta(day) for day in week.open_days):
                is_today, shift = catalog.day == catalog.day_of(day), published.get(day)
                is_change = [
                    not shift or (own.shift.start, own.shift.end) != (shift.start, shift.end)
                    for own in catalog.entries
                    if own.shift.day == day
                ]
                wages[is_today] = 0
                by_shift[is_today] = (policy.change_price + by_shift[is_today]) * is_change
                by_day_off[catalog.day_of(day)] = policy.change_price * bool(shift)
        priced = replace(
            employee,
            shift_costs=employee.shift_costs + wages.repeat(self._copies),
            shift_penalties=by_shift.repeat(self._copies),
            day_off_penalties=by_day_off,
        )
        return priced if self.week.is_repair else self._with_comfort(priced)

    def _with_comfort(self, employee: Employee) -> Employee:
        comfort, catalog = self.week.policy.comfort, self.catalog
        prices = SequencePenalties(
            comfort.single_day_off,
            comfort.single_night,
            comfort.day_after_night,
            split_weekend=comfort.split_weekend * (len(self.week.policy.weekend) > 1),
        )
        kinds = sorted({entry.kind for entry in catalog.entries})
        rules = self.unpriced.rules_of(Employee(employee.name, sequence_penalties=prices))
        return replace(
            employee,
            sequence_penalties=SequencePenalties(start_change=comfort.start_change),
            rules=[*employee.rules, *(in_kinds(rule, kinds) for rule in rules)],
        )


def _has_weekly_hours(person: Person) -> bool:
    is_limited = bool(person.min_hours) or person.max_hours is not None
    return is_limited and person.hours_in_4_weeks is None
