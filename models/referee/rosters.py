"""The referee for named people: a solution against the rules and prices of its instance.

It reads only the instance's fields, and works out for itself what they mean, so that a fault in
a solver cannot also be a fault here.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby, pairwise

import numpy as np

from models.arrays import Ints
from models.referee.verdict import Verdict
from models.rostering.instance import Employee, RosterInstance, RosterSolution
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
        breaches += [f"{person.name} {breach}." for rule in _RULES for breach in rule(line)]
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

    @property
    def shifts(self) -> dict[int, Shift]:
        """By day."""
        return {day: self.instance.catalog[option].shift for day, option in self.options.items()}

    @property
    def with_previous(self) -> dict[int, Shift]:
        """By day, in order, from the earliest previous shift."""
        return {shift.start // DAY_MINUTES: shift for shift in self.person.previous} | self.shifts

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
        for row in self.rows:
            is_role = self.instance.rows[row].is_role
            np.add.at(staff[row], periods if is_role else periods[self.tasks[periods] == row], 1)

    def runs(self, first_day: int, nights: bool = False) -> Iterator[tuple[bool, int, int]]:
        """Runs of days with and without a shift (or a night): which, the last day, the length."""
        held = {day for day, shift in self.with_previous.items() if _is_night(shift) or not nights}
        for has_one, group in groupby(range(first_day, self.instance.days), held.__contains__):
            days = list(group)
            yield has_one, days[-1], len(days)


def _shift_choice(line: _Line) -> Iterator[str]:
    for day, shift in line.shifts.items():
        if shift.start // DAY_MINUTES != day:
            yield f"has the shift from {_moment(shift.start)} listed under day {day + 1}"
        if line.price("shift_costs", line.options[day]) == np.inf:
            yield f"works the shift from {_moment(shift.start)}, which is barred to them"
    for day in sorted(set(line.person.required_days) - set(line.options)):
        yield f"is off on day {day + 1}, which is one of their required_days"


def _totals(line: _Line) -> Iterator[str]:
    person = line.person
    paid = sum(line.instance.catalog[option].paid_minutes for option in line.options.values())
    if paid < person.min_minutes:
        yield f"has {paid:,} paid minutes, below min_minutes {person.min_minutes:,}"
    for limit, count, noun in (
        ("max_minutes", paid, "paid minute"),
        ("max_days", len(line.options), "shift"),
        ("max_nights", sum(map(_is_night, line.shifts.values())), "night"),
    ):
        if (most := getattr(person, limit)) is not None and count > most:
            yield f"has {counted(count, noun)}, above {limit} {most:,}"


def _rest(line: _Line) -> Iterator[str]:
    needed = line.person.rest_minutes
    for before, after in pairwise(line.with_previous.values()):
        if after.start >= 0 and (rest := after.start - before.end) < needed:
            yield f"rests {rest} minutes before {_moment(after.start)}, below rest_minutes {needed}"


def _runs_of_days(line: _Line) -> Iterator[str]:
    most, together = line.person.max_days_in_a_row, line.person.days_off_together
    for works, last, length in line.runs(min(line.with_previous, default=0)):
        if works and last >= 0 and most is not None and length > most:
            yield f"works {length} days in a row to day {last + 1}, above max_days_in_a_row {most}"
    if together > max((length for works, _, length in line.runs(0) if not works), default=0):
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


_RULES = _shift_choice, _totals, _rest, _runs_of_days, _tasks


def _penalties(line: _Line) -> float:
    """On the person's shifts, on their days off, and as `SequencePenalties` describes."""
    instance, prices, shifts = line.instance, line.person.sequence_penalties, line.with_previous
    days_off = set(range(instance.days)) - set(line.options)
    total = sum(line.price("shift_penalties", option) for option in line.options.values())
    total += sum(line.price("day_off_penalties", day) for day in days_off)

    first_day = min([0, *shifts])
    for works, last, length in line.runs(first_day):
        total += prices.single_day_off * (not works and length == 1 and last >= -1)
    for is_night, last, length in line.runs(first_day, nights=True):
        total += prices.single_night * (is_night and length == 1 and last >= -1)
    for (day_before, before), (day, after) in pairwise(shifts.items()):
        if day >= 0:
            turns_to_days = _is_night(before) and not _is_night(after)
            total += prices.day_after_night * (turns_to_days and day - day_before <= 2)
            moves = day - day_before == 1 and after.start - before.start != DAY_MINUTES
            total += prices.start_change * moves
    for day in range(max(first_day + 1, 0), instance.days):
        if instance.first_weekday is not None and (instance.first_weekday + day) % 7 == 0:
            total += prices.split_weekend * ((day in shifts) != (day - 1 in shifts))
    return total


def _is_night(shift: Shift) -> bool:
    start = shift.start % DAY_MINUTES
    return start < 5 * 60 or start + shift.end - shift.start > DAY_MINUTES


def _moment(minutes: int) -> str:
    return f"{clock(int(minutes))} on day {minutes // DAY_MINUTES + 1}"
