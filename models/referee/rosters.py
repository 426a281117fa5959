"""The referee for named people: a solution against the rules and prices of its instance.

It reads only the instance's fields, and works out for itself what they mean, so that a fault in
a solver cannot also be a fault here.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, pairwise

import numpy as np

from models.arrays import Ints
from models.referee.day_rules import PersonDays
from models.referee.verdict import Verdict
from models.rostering.instance import Employee, RosterInstance, RosterSolution
from models.rostering.rules import OFF_KIND
from models.week import DAY_MINUTES, clock
from models.wording import counted
from models.work.tours import Shift


def judge_roster(instance: RosterInstance, solution: RosterSolution) -> Verdict:
    """Check a solution against every rule of its instance, and work out its cost.

    Parameters
    ----------
    instance
        The rules and the prices.
    solution
        What a solver returned.

    Returns
    -------
    Verdict
        Its cost in the instance's units, and the rules that it breaks. Their messages count days
        from 1.
    """
    staff = np.zeros((len(instance.rows), instance.periods), dtype=np.int64)
    if fault := _malformed(instance, solution):
        return Verdict(np.inf, [fault], staff)
    breaches, costs, penalties = [], 0.0, 0.0
    for place, person in enumerate(instance.people):
        tasks = None if solution.tasks is None else np.asarray(solution.tasks)[place]
        line = _Line.of(instance, person, np.asarray(solution.shifts)[place].tolist(), tasks)
        breaches += [f"{person.name} {breach}." for check in _CHECKS for breach in check(line)]
        for rule in instance.rules_of(person):
            for times, breach in line.days.faults(rule):
                if rule.price is None:
                    breaches.append(f"{person.name} {breach}.")
                else:
                    penalties += times * rule.price
        line.count_in(staff)
        costs += sum(line.price("shift_costs", option) for option in line.options.values())
        penalties += _penalties(line)
    for row, counts in zip(instance.rows, staff, strict=True):
        listed = counts.clip(max=row.costs.shape[1] - 1)
        costs += row.costs[np.arange(len(counts)), listed].sum()
        costs += (counts - listed) @ (row.costs[:, -1] - row.costs[:, -2])
        if len(short := np.flatnonzero(counts < row.minimum)):
            breaches.append(
                f"Row {row.name} is below its minimum in {counted(len(short), 'period')}, first at "
                f"{_moment(short[0] * instance.period_minutes)}."
            )
    return Verdict(float(costs + penalties), breaches, staff, float(penalties))


def _malformed(instance: RosterInstance, solution: RosterSolution) -> str | None:
    """Why the solution's arrays cannot be read at all, if they cannot."""
    expected = {
        "shifts": (solution.shifts, instance.days, "day"),
        "tasks": (solution.tasks, instance.periods, "period"),
    }
    for name, (given, size, unit) in expected.items():
        values = np.asarray(given)
        fits = values.shape == (len(instance.people), size) and values.dtype.kind in "iu"
        if not fits and (given is not None or name == "shifts"):
            return f"A solution's {name} need a whole number for each person and each {unit}."
    if not np.isin(solution.shifts, range(-1, len(instance.catalog))).all():
        return "A solution's shifts must be places in the catalog, or -1 for a day off."
    return None


@dataclass(frozen=True)
class _Line:
    """One person's line of a roster."""

    instance: RosterInstance
    person: Employee
    options: dict[int, int]  # places in the catalog, by day
    rows: list[int]  # the tasks and roles that they can count toward
    tasks: Ints  # by period

    @classmethod
    def of(
        cls, instance: RosterInstance, person: Employee, options: list[int], tasks: Ints | None
    ) -> "_Line":
        every_task = [row.name for row in instance.rows if not row.is_role]
        names = every_task if person.rows is None else person.rows
        rows = [place for place, row in enumerate(instance.rows) if row.name in names]
        if tasks is None:
            first = next(place for place in rows if not instance.rows[place].is_role)
            tasks = np.full(instance.periods, first)
        worked = {day: option for day, option in enumerate(options) if option >= 0}
        return cls(instance, person, worked, rows, tasks)

    @cached_property
    def shifts(self) -> dict[int, Shift]:
        """By day."""
        return {day: self.instance.catalog[option].shift for day, option in self.options.items()}

    @property
    def with_previous(self) -> dict[int, Shift]:
        """By day, in order, from the earliest previous shift."""
        return {shift.start // DAY_MINUTES: shift for shift in self.person.previous} | self.shifts

    @cached_property
    def days(self) -> PersonDays:
        previous = self.instance.previous_kinds(self.person)
        kinds = dict(enumerate([*previous, *[OFF_KIND] * self.instance.days], -len(previous)))
        return PersonDays(
            kinds | {day: self.instance.kinds[at] for day, at in self.options.items()}
        )

    def price(self, name: str, place: int) -> float:
        """An item of one of the person's prices, which may be a single number."""
        prices = getattr(self.person, name)
        return float(prices[place] if np.ndim(prices) else prices)

    def stretches(self) -> Iterator[range]:
        """The periods of each stretch of work between breaks."""
        for shift in self.shifts.values():
            times = [shift.start, *(time for span in shift.breaks for time in span), shift.end]
            periods = [time // self.instance.period_minutes for time in times]
            yield from map(range, periods[::2], periods[1::2])

    def count_in(self, staff: Ints) -> None:
        """Add the person to the head counts of their tasks and their roles."""
        periods = np.array([period for stretch in self.stretches() for period in stretch], int)
        step, in_shift = self.instance.period_minutes, np.zeros(self.instance.periods, dtype=bool)
        for shift in self.shifts.values():
            in_shift[shift.start // step : shift.end // step] = True
        for place, row in enumerate(self.instance.rows):
            if self.person.name in row.absentees:
                staff[place] += ~in_shift
            elif place in self.rows and row.absentees:
                staff[place] += in_shift
            elif place in self.rows:
                own = periods if row.is_role else periods[self.tasks[periods] == place]
                np.add.at(staff[place], own, 1)


def _shift_choice(line: _Line) -> Iterator[str]:
    for day, shift in line.shifts.items():
        if shift.start // DAY_MINUTES != day:
            yield f"has the shift from {_moment(shift.start)} listed under day {day + 1}"
        if line.price("shift_costs", line.options[day]) == np.inf:
            named = f"the shift from {_moment(shift.start)}"
            if kinds := line.instance.shift_kinds:  # its times may only stand in for its kind
                named = f"{kinds[line.options[day]]} on day {day + 1}"
            yield f"works {named}, which is barred to them"


def _minutes(line: _Line) -> Iterator[str]:
    person = line.person
    paid = sum(line.instance.catalog[option].paid_minutes for option in line.options.values())
    if paid < person.min_minutes:
        yield f"has {paid:,} paid minutes, below min_minutes {person.min_minutes:,}"
    if (most := person.max_minutes) is not None and paid > most:
        yield f"has {counted(paid, 'paid minute')}, above max_minutes {most:,}"


def _rest(line: _Line) -> Iterator[str]:
    needed = line.person.rest_minutes
    for before, after in pairwise(line.with_previous.values()):
        if after.start >= 0 and (rest := after.start - before.end) < needed:
            yield f"rests {rest} minutes before {_moment(after.start)}, below rest_minutes {needed}"


def _days_off_together(line: _Line) -> Iterator[str]:
    lengths = (sum(day >= 0 for day in days) for days in line.days.runs([OFF_KIND]))
    if (together := line.person.days_off_together) and together > max(lengths, default=0):
        yield f"never has the {together} days off in a row that days_off_together asks for"


def _tasks(line: _Line) -> Iterator[str]:
    step, least = line.instance.period_minutes, line.instance.min_stay_minutes
    for stretch in line.stretches():
        for task, group in groupby(stretch, line.tasks.__getitem__):
            stay = list(group)
            start, minutes = _moment(stay[0] * step), len(stay) * step
            if task not in line.rows or line.instance.rows[task].is_role:
                yield f"is put on row {task} at {start}, which is not one of their tasks"
            elif minutes < least and len(stay) < len(stretch):
                yield f"stays on a task for {minutes} minutes from {start}, not {least} or more"


_CHECKS = _shift_choice, _minutes, _rest, _days_off_together, _tasks


def _penalties(line: _Line) -> float:
    """On the person's shifts, on their days off, and on changes of start."""
    days_off = set(range(line.instance.days)) - set(line.options)
    total = sum(line.price("shift_penalties", option) for option in line.options.values())
    total += sum(line.price("day_off_penalties", day) for day in days_off)
    changes = sum(
        day >= 0 and day - day_before == 1 and after.start - before.start != DAY_MINUTES
        for (day_before, before), (day, after) in pairwise(line.with_previous.items())
    )
    return total + changes * line.person.sequence_penalties.start_change


def _moment(minutes: int) -> str:
    return f"{clock(int(minutes))} on day {minutes // DAY_MINUTES + 1}"
