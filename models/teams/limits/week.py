"""One week of a named team: what each person may and must work in it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from functools import cached_property
from math import ceil, floor

import numpy as np

from models.arrays import Bools
from models.checks import InputError
from models.planning.queue_schedule import ONE_QUEUE
from models.rostering.instance import Employee
from models.rostering.rules import WORK, Count, Rule
from models.teams.cover.company import Company, companies_of
from models.teams.cover.rows import PERIOD_DAYS
from models.teams.limits.catalog import Candidate, ShiftCatalog
from models.teams.limits.choices import Choices, choices_of
from models.teams.limits.cycle import WEEK, WeekAhead, cycle_of, later_duties, later_shifts, pace_of
from models.teams.limits.leave import limits_after_leave, opens_on
from models.teams.limits.pacing import Pace
from models.teams.limits.policy import Comfort, Policy
from models.teams.limits.rules import rules_for
from models.teams.limits.skills import rows_of
from models.week import DAY_MINUTES, DAYS, Week
from models.work.contracts import Contract
from models.work.dated_shift import DatedShift
from models.work.dated_week import DatedWeek
from models.work.dates import week_dates, weekday
from models.work.events import WISHES
from models.work.roster import WeeklyLimits
from models.work.team import Person, Team


@dataclass(frozen=True, eq=False)
class TeamWeek:
    """A team, its contracts and its policy on seven dates.

    In a repair the instance has only the days that may change. The shifts of the days before them
    stand: they count toward the limits, and are at work like those of the week before.
    """

    week: Week
    first_day: date
    contracts: Mapping[str, Contract]
    team: Team
    policy: Policy = field(default_factory=Policy)
    queues: Sequence[str] = (ONE_QUEUE,)
    min_stay_minutes: int = 60  # on one queue
    # Whether the week also staffs the hours before its takeover, where last week's shifts do not.
    staffs_first_night: bool = True
    lowered_minimums: Mapping[str, float] = field(default_factory=dict)  # hours, by name
    notes: Sequence[str] = ()  # on minimums that were lowered, and events that were excused
    run: tuple[date, int] | None = None  # the first date and the number of the weeks in a row

    @cached_property
    def contract_names(self) -> list[str]:
        return self.team.contract_names(self.contracts)

    @cached_property
    def dated(self) -> DatedWeek:
        held = {name: self.contracts[name] for name in self.contract_names}
        return DatedWeek.shared(
            self.week, self.first_day, held, bool(self.policy.comfort.small_hours)
        )

    @cached_property
    def shut_days(self) -> tuple[str, ...]:
        """The days of the week on which the site is shut as a rule, and not for a holiday."""
        shut = [day for day in week_dates(self.first_day) if not opens_on(day, self.dated)]
        names = [DAYS[weekday(day)] for day in shut]
        return tuple(name for name in names if name not in (self.policy.holidays or ()))

    @property
    def open_days(self) -> range:
        """The days, counted from the first date, whose shifts are still to be chosen."""
        since = self.team.open_from.date() - self.first_day
        return range(min(max(since.days, 0), len(DAYS)), len(DAYS))

    @property
    def has_penalties(self) -> bool:
        """Whether a solver weighs anything besides the expected cost and unstaffed periods."""
        has_wishes = any(event.kind in WISHES for event in self.team.events)
        has_turns = any(person.max_weekends for person in self.team.people)
        has_prices = self.policy.comfort != Comfort() or has_wishes or has_turns
        return has_prices or self.team.published is not None

    @property
    def is_repair(self) -> bool:
        """Whether a roster was published for this week, and changes to it have a price."""
        shifts = [shift for own in (self.team.published or {}).values() for shift in own]
        is_published = any(shift.day >= self.first_day for shift in shifts)
        return is_published and self.policy.change_price > 0

    def as_worked(self, shifts: Mapping[str, Sequence[DatedShift]] | None) -> "TeamWeek":
        """The week as if it were over, and people had worked these shifts, by name."""
        return replace(self, team=replace(self.team, published=shifts, changes_from=date.max))

    def with_newcomers(self, contract: str, count: int) -> "TeamWeek":
        """The week with more people, who have no limits of their own and can serve every queue."""
        longest = max((person.name for person in self.team.people), key=len)  # so no name recurs
        newcomers = [Person(f"{longest}+{number}", contract) for number in range(count)]
        return replace(self, team=replace(self.team, people=[*self.team.people, *newcomers]))

    def published(self, person: Person) -> list[DatedShift]:
        """A person's shifts in this week of the roster that is being repaired, if there is one."""
        dates = week_dates(self.first_day)
        return [
            shift
            for shift in (self.team.published or {}).get(person.name, ())
            if shift.day in dates
        ]

    def past(self, person: Person) -> list[DatedShift]:
        """Those of their published shifts that can no longer change."""
        first = self.open_days.start
        return [
            shift for shift in self.published(person) if (shift.day - self.first_day).days < first
        ]

    @cached_property
    def cycle(self) -> tuple[date, int]:
        return cycle_of(self.team, self.first_day, self.run)

    @cached_property
    def paces(self) -> dict[int, Pace]:
        """By place, for those with `hours_in_4_weeks`. Named shifts are solved by the month."""
        (first, count), paces = self.cycle, {}
        starts = (first + number * WEEK for number in range(count))
        weeks = [self, *(replace(self, first_day=day) for day in starts if day > self.first_day)]
        for place, person in enumerate(self.team.people):
            contract = self.contracts[self.contract_names[place]]
            if person.hours_in_4_weeks is not None and not contract.named_shifts:
                ahead = [week._ahead(place) for week in weeks]
                paces[place] = pace_of(
                    self.team, person, contract, self.dated, self.cycle, self.policy.weekend, ahead
                )
        return paces

    def _ahead(self, place: int) -> WeekAhead:
        required, max_days = self.choices[place].required, self.own_limits[place].max_days
        return WeekAhead(self.catalog, self.allowed(place), required, max_days, self.is_repair)

    @cached_property
    def companies(self) -> list[Company]:
        return companies_of(self.team)

    def mentors(self, place: int) -> list[int]:
        """The places of those whom someone's `only_with` names."""
        names = self.team.people[place].only_with
        return [at for at, person in enumerate(self.team.people) if person.name in names]

    @cached_property
    def own_limits(self) -> list[WeeklyLimits]:
        """By person, the weekly limits after leave, without `hours_in_4_weeks`."""
        return [
            limits_after_leave(self.team, person, self.contracts[name], self.dated)
            for person, name in zip(self.team.people, self.contract_names, strict=True)
        ]

    @cached_property
    def limits(self) -> list[WeeklyLimits]:
        """By person, for the whole week."""
        by_person = []
        for place, person in enumerate(self.team.people):
            limits = self.own_limits[place]
            if pace := self.paces.get(place):
                limits = limits._replace(min_hours=pace.least, max_hours=pace.most)
            if person.name in self.lowered_minimums:
                limits = limits._replace(
                    min_hours=self.lowered_minimums[person.name], is_lowered=True
                )
            by_person.append(limits)
        return by_person

    @cached_property
    def choices(self) -> list[Choices]:
        """By person. Raises an `InputError` for an event that someone cannot be at."""
        return [
            choices_of(
                self.team,
                person,
                self.contracts[name],
                self._by_contract[name],
                self.dated,
                self.open_days,
            )
            for person, name in zip(self.team.people, self.contract_names, strict=True)
        ]

    @cached_property
    def catalog(self) -> ShiftCatalog:
        """Every shift of every contract on the open days, and those that events call for."""
        usual = [shift for shifts in self._by_contract.values() for shift in shifts.candidates]
        special = [shift for own in self.choices for day in own.special.values() for shift in day]
        return ShiftCatalog(shift for shift in (*usual, *special) if shift.day in self.open_days)

    def allowed(self, place: int, ignoring: Sequence[str] = ()) -> Bools:
        """The shifts that one of the team can be given, were it not for the rules in `ignoring`."""
        flags, catalog = self._allowed_alone(place, ignoring), self.catalog
        if self.mentors(place) and "only_with" not in ignoring:
            step = self.week.period_minutes
            changes = np.zeros(PERIOD_DAYS * DAY_MINUTES // step + 1, dtype=np.int64)
            for mentor in self.mentors(place):
                theirs = self._allowed_alone(mentor)
                np.add.at(changes, catalog.start[theirs] // step, 1)
                np.add.at(changes, -(-catalog.end[theirs] // step), -1)
            has_company = changes.cumsum()[:-1] > 0
            for at in place, *self.mentors(place):  # what has begun is no breach
                has_company |= self.begun_periods(self.team.people[at])
            alone = np.cumsum(np.append(0, ~has_company))
            flags &= alone[catalog.start // step] == alone[-(-catalog.end // step)]
        return flags

    def begun_periods(self, person: Person, before_days_only: bool = False) -> Bools:
        """By period, whether it is in one of someone's shifts that can no longer change."""
        step, shifts = self.week.period_minutes, [*person.previous, *self.past(person)]
        if not before_days_only:
            shifts += [own for own in self.published(person) if own.start < self.team.open_from]
        flags = np.zeros(PERIOD_DAYS * DAY_MINUTES // step, dtype=bool)
        for start, end, _ in (shift.counted_from(self.first_day) for shift in shifts):
            flags[max(start // step, 0) : max(-(-end // step), 0)] = True
        return flags

    def _allowed_alone(self, place: int, ignoring: Sequence[str] = ()) -> Bools:
        choices, catalog = self.choices[place], self.catalog
        flags = self._held_by_contract[self.contract_names[place]].copy()
        for rule, is_barred in choices.bars(catalog).items():
            flags &= ~is_barred | (rule in ignoring)
        for day, candidates in choices.special.items():
            if day in choices.required or not ignoring:
                flags[catalog.day == day] = False
            flags |= catalog.holding(candidates)
        if "consecutive_days_off" not in ignoring:
            flags &= ~np.isin(catalog.day, self._days_off_still_owed(place)[1])
        return flags

    @cached_property
    def employees(self) -> list[Employee]:
        """The team with their limits and their bars on shifts, but with no prices."""
        return [self._employee(place) for place in range(len(self.team))]

    def _employee(self, place: int) -> Employee:
        person, limits, first = self.team.people[place], self.limits[place], self.open_days.start
        contract, past = self.contracts[self.contract_names[place]], self.past(person)
        if any(shift.day >= self.first_day for shift in person.previous):
            raise InputError(
                f"The previous shifts of {person.name} must start before {self.first_day}. "
                "Use the shifts of an earlier week, or change the week's first day."
            )

        def left(limit: float | None, used: float) -> int | None:
            return None if limit is None else max(floor(round(limit - used, 3)), 0)

        worked_minutes = 60 * sum(shift.paid_hours for shift in past)
        worked_minutes += self.choices[place].past_leave_minutes
        max_minutes = None if limits.max_hours is None else 60 * limits.max_hours
        before = [shift.counted_from(self.first_day) for shift in (*person.previous, *past)]
        held = [company.name for company in self.companies if person.name in company.holders]
        return Employee(
            person.name,
            min_minutes=max(ceil(round(60 * limits.min_hours - worked_minutes, 3)), 0),
            max_minutes=left(max_minutes, worked_minutes),
            rest_minutes=ceil(60 * contract.rest_hours),
            max_days=left(limits.max_days, len(past)),
            max_nights=left(person.max_nights, sum(shift.is_night for shift in past)),
            max_days_in_a_row=contract.longest_run,
            days_off_together=self._days_off_still_owed(place)[0],
            required_days=[day - first for day in self.choices[place].required],
            rows=[*rows_of(person, self.queues, self.policy.on_duty), *held],
            rules=self._rules(place),
            previous=[shift.moved(-first * DAY_MINUTES) for shift in before],
            shift_costs=np.where(self.allowed(place), 0, np.inf),
        )

    def _rules(self, place: int) -> list[Rule]:
        person, first = self.team.people[place], self.open_days.start
        around = later_duties(self.team, person, self.first_day)
        around += later_shifts(self.team, person, self.first_day) * self.is_repair
        rules = rules_for(
            person,
            self.first_day + timedelta(first),
            len(self.open_days),
            self.policy.weekend,
            [*person.previous, *self.past(person), *around],
            required=[day - first for day in self.choices[place].required],
        )
        if mentors := self.mentors(place):
            days = max(sum(map(self._days_left, mentors)), len(self.choices[place].required))
            rules.append(Count(WORK, most=days, name="only_with"))
        return [*rules, *(self.paces[place].rules if place in self.paces else ())]

    def _days_left(self, place: int) -> int:
        """The most of the open days that someone's days and hours allow."""
        limits, past = self.limits[place], self.past(self.team.people[place])
        days, paid = (
            limits.max_days - len(past),
            self.catalog.paid_minutes[self._allowed_alone(place)],
        )
        if limits.max_hours is not None and len(paid):
            hours = limits.max_hours - sum(shift.paid_hours for shift in past)
            days = min(days, int(round(60 * hours, 3) // max(paid.min(), 1)))
        return max(days, 0)

    @cached_property
    def _by_contract(self) -> dict[str, ShiftCatalog]:
        return {
            name: ShiftCatalog(Candidate(*shift) for shift in self.dated.shifts_of(contract))
            for name, contract in self.contracts.items()
        }

    @cached_property
    def _held_by_contract(self) -> dict[str, Bools]:
        return {
            name: self.catalog.holding(
                shift for shift in shifts.candidates if shift.day in self.open_days
            )
            for name, shifts in self._by_contract.items()
        }

    def _days_off_still_owed(self, place: int) -> tuple[int, range]:
        """The run of days off that is yet to come, or else the open days of one that has begun."""
        contract, first = self.contracts[self.contract_names[place]], self.open_days.start
        needed = contract.consecutive_days_off * (len(DAYS) - contract.most_days)
        if not needed:
            return 0, range(0)
        shifts, fits = self.published(self.team.people[place]), needed <= len(self.open_days)
        worked = {(shift.day - self.first_day).days for shift in shifts}
        for start in range(min(first, len(DAYS) - needed + 1)):
            rest = range(first, start + needed)
            is_called_in = fits and not self.choices[place].required.keys().isdisjoint(rest)
            if worked.isdisjoint(range(start, start + needed)) and not is_called_in:
                return 0, rest
        return needed * fits, range(0)
