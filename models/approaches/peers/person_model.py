"""One person's part of the integer model of a roster: their shifts, limits, prices and tasks."""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from models.approaches.peers.day_choice import DayChoice
from models.approaches.peers.day_rules import DayRules
from models.approaches.peers.program import ONE, ZERO, Builder, Linear, Owner, total, totals_by_key
from models.arrays import Ints
from models.rostering.instance import RosterInstance, RosterSolution
from models.rostering.rules import WORK, Kinds, Pattern, Rule, is_among
from models.week import DAY_MINUTES


class PersonModel:
    """States every rule and price of the person at one place among an instance's people.

    `cover` tells whether they count toward a row in a period, by the place of each.
    """

    def __init__(
        self, builder: Builder, instance: RosterInstance, place: int, start: RosterSolution
    ) -> None:
        self._builder, self._instance, self._person = builder, instance, instance.people[place]
        self._place, self._start = place, start
        self._tasks, roles = instance.rows_of(self._person)
        self._roles = [role for role in roles if not instance.rows[role].absentees]
        self._options = open_shifts(instance, place)
        self._previous, rules = (
            instance.previous_kinds(self._person),
            instance.rules_of(self._person),
        )
        self._days = self._choose_shifts(_alike_kinds(instance, rules))

        day_rules = DayRules(builder, place, range(-len(self._previous), instance.days), self._has)
        for rule in rules:
            day_rules.state(rule)
        self._limit_minutes()
        self._keep_rest()
        self._keep_days_off_together()
        self._charge_days()
        self.cover = totals_by_key([*self._assign_tasks(), *self._count_with_absentees()])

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

    def _choose_shifts(self, stands_for: dict[str, str]) -> list[DayChoice]:
        instance, place = self._instance, self._place
        prices = instance.shift_costs[place] + instance.shift_penalties[place]
        by_day: list[list[int]] = [[] for _ in range(instance.days)]
        for option in self._options:
            by_day[instance.catalog[option].shift.start // DAY_MINUTES].append(option)
        return [
            DayChoice(
                self._builder, instance, place, own, prices, stands_for=stands_for, start=start
            )
            for own, start in zip(by_day, self._start.shifts[place], strict=True)
        ]

    def _has(self, day: int, kinds: Kinds) -> Linear:
        if day < 0:
            return ONE if is_among(self._previous[day], kinds) else ZERO
        return self._days[day].has(kinds)

    def _limit_minutes(self) -> None:
        builder, person = self._builder, self._person
        if not person.min_minutes and person.max_minutes is None:
            return
        most = math.inf if person.max_minutes is None else person.max_minutes
        builder.require(total(day.paid_minutes for day in self._days), person.min_minutes, most)
        # The limits on minutes imply limits on days, which the LP would not round by itself.
        pay = [self._instance.catalog[option].paid_minutes for option in self._options]
        days = total(choice.works for choice in self._days)
        if any(pay):
            builder.require(days, least=math.ceil(person.min_minutes / max(pay)))
        if pay and most < len(self._days) * min(pay):
            builder.require(days, most=most // min(pay))

    def _keep_rest(self) -> None:
        """Shifts with their rest are intervals, so one clique at each start keeps them apart."""
        shifts = (self._instance.catalog[option].shift for option in self._options)
        longest = max((shift.end - shift.start for shift in shifts), default=0)
        reach = math.ceil((longest + self._person.rest_minutes) / DAY_MINUTES)
        for day, choice in enumerate(self._days):
            for minute in choice.starts_at:
                busy = [
                    earlier.is_busy(minute, self._person.rest_minutes)
                    for earlier in self._days[max(day - reach, 0) : day]
                ]
                if any(busy):
                    own = choice.is_busy(minute, self._person.rest_minutes)
                    self._builder.require(total([own, *busy]), most=1)

    def _keep_days_off_together(self) -> None:
        builder, off = self._builder, [1 - choice.works for choice in self._days]
        if together := self._person.days_off_together:
            runs = (off[first : first + together] for first in range(len(off) - together + 1))
            builder.require(total(builder.all_of(*run) for run in runs), least=1)

    def _charge_days(self) -> None:
        """Charge the penalties on days off, and on changes of start."""
        builder, change_price = self._builder, self._person.sequence_penalties.start_change
        before = {
            shift.start: ONE for shift in self._person.previous if shift.start >= -DAY_MINUTES
        }
        for day, choice in enumerate(self._days):
            builder.charge(self._instance.day_off_penalties[self._place, day], 1 - choice.works)
            if change_price and before:
                same = total(
                    builder.all_of(starts, before.get(minute - DAY_MINUTES, ZERO))
                    for minute, starts in choice.starts_at.items()
                )
                both = builder.all_of(self._has(day - 1, WORK), choice.works)
                builder.charge(change_price, builder.define(both - same))
            before = choice.starts_at

    def _count_with_absentees(self) -> Iterator[tuple[tuple[int, int], Linear]]:
        """Yield the terms of `cover` for the roles that have absentees."""
        instance, held = self._instance, self._instance.rows_of(self._person)[1]
        for place, row in enumerate(instance.rows):
            if is_absentee := self._person.name in row.absentees:
                yield from (((place, period), ONE) for period in range(instance.periods))
            if is_absentee or (row.absentees and place in held):
                for choice in self._days:
                    for period, flag in choice.in_shift(instance.period_minutes):
                        yield (place, period), -1 * flag if is_absentee else flag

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


def _alike_kinds(instance: RosterInstance, rules: list[Rule]) -> dict[str, str]:
    """For each kind of shift, the first that none of the rules tells apart from it."""
    named = [
        kinds
        for rule in rules
        for kinds in (rule.kinds if isinstance(rule, Pattern) else [rule.kinds])
    ]
    firsts: dict[tuple[bool, ...], str] = {}
    return {
        kind: firsts.setdefault(tuple(is_among(kind, kinds) for kinds in named), kind)
        for kind in dict.fromkeys(instance.kinds)
    }


def open_shifts(instance: RosterInstance, place: int) -> list[int]:
    """The places of the shifts that neither a bar nor a previous shift keeps someone from."""
    person = instance.people[place]
    rested = person.previous[-1].end + person.rest_minutes if person.previous else 0
    allowed = np.flatnonzero(np.isfinite(instance.shift_costs[place])).tolist()
    return [option for option in allowed if instance.catalog[option].shift.start >= rested]
