"""One person's part of the integer model of a roster: their shifts, limits, prices and tasks."""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from models.approaches.peers.day_choice import DayChoice
from models.approaches.peers.program import ONE, ZERO, Builder, Linear, Owner, total, totals_by_key
from models.arrays import Ints
from models.rostering.instance import RosterInstance, RosterSolution
from models.week import DAY_MINUTES
from models.work.dated_shift import is_night


class PersonModel:
    """States every rule and price of the person at one place among an instance's people.

    `cover` tells whether they count toward a row in a period, by the place of each.
    """

    def __init__(
        self, builder: Builder, instance: RosterInstance, place: int, start: RosterSolution
    ) -> None:
        self._builder, self._instance, self._person = builder, instance, instance.people[place]
        self._place, self._start = place, start
        self._tasks, self._roles = instance.rows_of(self._person)
        self._options = open_shifts(instance, place)
        self._days = self._choose_shifts()

        # These three are by day, from the earliest previous shift.
        previous = {shift.start // DAY_MINUTES: shift for shift in self._person.previous}
        self._works, self._night, self._starts_at = {}, {}, {}
        for day in range(min(previous, default=0), 0):
            shift = previous.get(day)
            self._works[day] = ONE if shift else ZERO
            self._night[day] = ONE if shift and is_night(shift) else ZERO
            self._starts_at[day] = {shift.start: ONE} if shift else {}
        for day, choice in enumerate(self._days):
            self._works[day], self._night[day] = choice.works, choice.night
            self._starts_at[day] = choice.starts_at

        self._limit_totals()
        self._keep_rest()
        self._limit_runs_of_days()
        self._charge_days()
        self.cover = totals_by_key(self._assign_tasks())

    def shifts(self, values: Ints) -> list[int]:
        """Their row of `RosterSolution.shifts` in a solution."""
        return [choice.chosen(values) for choice in self._days]

    def tasks(self, values: Ints) -> Ints:
        """Their row of `RosterSolution.tasks` in a solution."""
        tasks, others = np.full(self._instance.periods, self._tasks[0]), set(self._tasks[1:])
        for (row, period), is_on in self.cover.items():
            if row in others and is_on.value(values):
                tasks[period] = row
        return tasks

    def _choose_shifts(self) -> list[DayChoice]:
        instance, person, place = self._instance, self._person, self._place
        prices = instance.shift_costs[place] + instance.shift_penalties[place]
        patterns = person.sequence_penalties
        tells_nights = person.max_nights is not None or bool(
            patterns.single_night or patterns.day_after_night
        )
        by_day: list[list[int]] = [[] for _ in range(instance.days)]
        for option in self._options:
            by_day[instance.catalog[option].shift.start // DAY_MINUTES].append(option)
        return [
            DayChoice(
                self._builder, instance, place, own, prices, tells_nights=tells_nights, start=start
            )
            for own, start in zip(by_day, self._start.shifts[place], strict=True)
        ]

    def _limit_totals(self) -> None:
        builder, person = self._builder, self._person
        for day in person.required_days:
            builder.require(self._works[day], least=1)
        if person.max_nights is not None:
            builder.require(total(choice.night for choice in self._days), most=person.max_nights)

        pay = [self._instance.catalog[option].paid_minutes for option in self._options]
        fewest_days, most_days = 0, len(self._days) if person.max_days is None else person.max_days
        if person.min_minutes or person.max_minutes is not None:
            most = math.inf if person.max_minutes is None else person.max_minutes
            builder.require(total(day.paid_minutes for day in self._days), person.min_minutes, most)
            # The limits on minutes imply limits on days, which the LP would not round by itself.
            if any(pay):
                fewest_days = math.ceil(person.min_minutes / max(pay))
            if pay and most < most_days * min(pay):
                most_days = int(most // min(pay))
        days = total(choice.works for choice in self._days)
        builder.require(days, least=fewest_days)
        builder.require(days, most=most_days)

    def _keep_rest(self) -> None:
        """Shifts with their rest are intervals, so one clique at each start keeps them apart."""
        for day, choice in enumerate(self._days):
            for minute in choice.starts_at:
                busy = [
                    earlier.is_busy(minute, self._person.rest_minutes)
                    for earlier in self._days[:day]
                ]
                if any(busy):
                    own = choice.is_busy(minute, self._person.rest_minutes)
                    self._builder.require(total([own, *busy]), most=1)

    def _limit_runs_of_days(self) -> None:
        builder, works, days = self._builder, self._works, len(self._days)
        if (most := self._person.max_days_in_a_row) is not None:
            for last in range(max(min(works) + most, 0), days):
                builder.require(total(works[last - back] for back in range(most + 1)), most=most)
        if together := self._person.days_off_together:
            runs = (range(first, first + together) for first in range(days - together + 1))
            is_off = (builder.all_of(*(1 - works[day] for day in run)) for run in runs)
            builder.require(total(is_off), least=1)

    def _charge_days(self) -> None:
        """Charge the penalties on days off, and those of `SequencePenalties`."""
        builder, prices, night = self._builder, self._person.sequence_penalties, self._night
        works, off = self._works, {day: 1 - flag for day, flag in self._works.items()}

        def charge(price: float, *conditions: Linear) -> None:
            if price:
                builder.charge(price, builder.all_of(*conditions))

        for day in range(max(min(works), -1), len(self._days)):
            for price, holds in (prices.single_day_off, off), (prices.single_night, night):
                charge(price, holds[day], *(1 - holds.get(day + by, ZERO) for by in (-1, 1)))
        for day, price in enumerate(self._instance.day_off_penalties[self._place]):
            charge(price, off[day])
            if day - 1 not in works:
                continue
            by_day = works[day] - night[day]
            charge(prices.day_after_night, by_day, night[day - 1])
            charge(prices.day_after_night, by_day, off[day - 1], night.get(day - 2, ZERO))
            if day in self._instance.sundays:
                charge(prices.split_weekend, works[day - 1], off[day])
                charge(prices.split_weekend, off[day - 1], works[day])
            if prices.start_change:
                charge(prices.start_change, self._changes_start(day))

    def _changes_start(self, day: int) -> Linear:
        builder, before = self._builder, self._starts_at[day - 1]
        same = total(
            builder.all_of(starts, before.get(minute - DAY_MINUTES, ZERO))
            for minute, starts in self._starts_at[day].items()
        )
        return builder.define(builder.all_of(self._works[day - 1], self._works[day]) - same)

    def _assign_tasks(self) -> Iterator[tuple[tuple[int, int], Linear]]:
        """Yield the terms of `cover`."""
        step = self._instance.period_minutes
        stay = math.ceil(self._instance.min_stay_minutes / step)
        days = [choice.stretches(step, stay) for choice in self._days]
        at_work = totals_by_key(term for day in days for term in day.at_work)
        for period, flag in at_work.items():
            yield from (((role, period), flag) for role in self._roles)
        begins = totals_by_key(term for day in days for term in day.begins)
        yield from self._stays(at_work, begins, stay)
        for periods, flag in totals_by_key(term for day in days for term in day.brief).items():
            if periods:
                rows = self._one_task(flag, periods[0]) | dict.fromkeys(self._roles, flag)
                yield from (((row, at), is_on) for row, is_on in rows.items() for at in periods)

    def _owner(self, period: int) -> Owner:
        day = min(period * self._instance.period_minutes // DAY_MINUTES, len(self._days) - 1)
        return Owner(self._place, day - 1, day, period)

    def _one_task(self, at_work: Linear, period: int) -> dict[int, Linear]:
        """Whether they are on each of their tasks: on exactly one if at work, and else on none."""
        if len(self._tasks) == 1:
            return {self._tasks[0]: at_work}
        builder, tasks = self._builder, self._start.tasks
        first = self._tasks[0] if tasks is None else tasks[self._place, period]
        starts_on = first if builder.start_of(at_work) else None
        owner = self._owner(period)
        is_on = {
            task: builder.variable(start=task == starts_on, owner=owner) for task in self._tasks
        }
        builder.require(total(is_on.values()) - at_work, 0, 0)
        return is_on

    def _stays(
        self, at_work: dict[int, Linear], begins: dict[int, Linear], stay: int
    ) -> Iterator[tuple[tuple[int, int], Linear]]:
        """Put them on tasks for `stay` periods or more, as a generator is kept on once started.

        These are the turn-on inequalities of unit commitment: of the last `stay` periods, at most
        one took up a task, and then they are still on it.
        """
        builder = self._builder
        is_on = {period: self._one_task(at_work[period], period) for period in sorted(at_work)}
        for period, flags in is_on.items():
            yield from (((task, period), flag) for task, flag in flags.items())
        if len(self._tasks) == 1:
            return
        for before, period in pairwise(is_on):
            for task in self._tasks:
                builder.note_change(is_on[period][task], is_on[before][task])
        if stay == 1:
            return
        takes_up: dict[int, dict[int, Linear]] = {}
        for period, flags in is_on.items():
            has_room = all(period + ahead in is_on for ahead in range(stay))
            is_first = begins.get(period, ZERO)
            takes_up[period], owner = {}, self._owner(period)
            for task, flag in flags.items():
                joins = flag - is_on[period - 1][task] if period - 1 in is_on else flag
                start = builder.start_of(flag if builder.start_of(is_first) else joins) > 0
                takes_up[period][task] = (
                    builder.variable(start=start, owner=owner) if has_room else ZERO
                )
                builder.at_most(joins, takes_up[period][task])
                recent = (at for at in range(period - stay + 1, period + 1) if at in is_on)
                builder.at_most(total(takes_up[at][task] for at in recent), flag)
            if is_first:  # a stay also ends where one stretch runs straight into the next
                builder.at_most(is_first, total(takes_up[period].values()))


def open_shifts(instance: RosterInstance, place: int) -> list[int]:
    """The places of the shifts that neither a bar nor a previous shift keeps someone from."""
    person = instance.people[place]
    rested = person.previous[-1].end + person.rest_minutes if person.previous else 0
    allowed = np.flatnonzero(np.isfinite(instance.shift_costs[place])).tolist()
    return [option for option in allowed if instance.catalog[option].shift.start >= rested]
