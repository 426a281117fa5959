"""Queues for people whose shifts are already settled: a `RosterInstance` with no other choice."""

from collections.abc import Hashable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from models.approaches.column_generation.search import solve
from models.arrays import Ints
from models.monitor import Monitor
from models.planning.problem import CoverProblem, Problem
from models.planning.queue_schedule import costs_by_staff
from models.queueing.cost_curves import CostCurves
from models.rostering.instance import CoverRow, Employee, RosterInstance, ShiftOption
from models.week import DAY_MINUTES, WEEK_MINUTES
from models.work.assignments import Assignment
from models.work.tours import Schedule, Shift

EFFORT = 0.02  # with the shifts settled, the least work of the solver is enough


class SettledShift(NamedTuple):
    """The periods that one shift serves, and who works it."""

    owner: Hashable
    periods: Ints  # in order, from the first of the rows
    rows: Sequence[str] | None = None  # the queues that its owner can serve; by default, all


def assign_queues(
    shifts: Sequence[SettledShift], rows: Sequence[CoverRow], period_minutes: int, min_stay: int
) -> list[Ints]:
    """For each shift, its cheapest row in each of its periods, with stays of `min_stay` minutes."""
    times = {
        place: Shift.covering((shift.periods * period_minutes).tolist(), period_minutes)
        for place, shift in enumerate(shifts)
        if len(shift.periods)
    }
    # A solver gives each person one shift a day, so an owner's further shifts go to stand-ins.
    lines: dict[tuple[Hashable, int], list[int]] = {}
    for place in sorted(times, key=times.__getitem__):
        extra = 0
        while (line := lines.setdefault((shifts[place].owner, extra), [])) and (
            times[line[-1]].start // DAY_MINUTES == times[place].start // DAY_MINUTES
            or times[line[-1]].end > times[place].start
        ):
            extra += 1
        line.append(place)

    queues = [np.empty(0, dtype=np.int64)] * len(shifts)
    if not lines:
        return queues
    catalog = {shift: place for place, shift in enumerate(sorted(set(times.values())))}
    people = []
    for number, line in enumerate(lines.values()):
        costs, days = np.full(len(catalog), np.inf), [times[at].start // DAY_MINUTES for at in line]
        costs[[catalog[times[at]] for at in line]] = 0
        own_rows = shifts[line[0]].rows
        people.append(Employee(str(number), required_days=days, rows=own_rows, shift_costs=costs))
    options = [ShiftOption(shift, 0) for shift in catalog]
    days_spanned = options[-1].shift.start // DAY_MINUTES + 1
    monitor = Monitor(effort=EFFORT)
    tasks = solve(
        RosterInstance(
            rows, options, people, days_spanned, period_minutes, min_stay, monitor=monitor
        )
    ).tasks
    for own_tasks, line in zip(np.asarray(tasks, dtype=np.int64), lines.values(), strict=True):
        for place in line:
            queues[place] = own_tasks[shifts[place].periods]
    return queues


def pooled(problems: Mapping[str, Problem]) -> CoverProblem:
    """One problem for interchangeable employees: each head count at its best split among queues.

    That is the infimal convolution of the queues' cost curves. It ignores the least stay, so its
    bound holds for every way of putting people on the queues.
    """
    first = next(iter(problems.values()))
    hours, widths = (
        first.week.period_hours,
        [problem.curves.table.shape[1] for problem in problems.values()],
    )
    levels = np.arange(sum(widths))[:, None]
    table = costs_by_staff(first, levels).T
    for problem, width in [*zip(problems.values(), widths, strict=True)][1:]:
        own, combined = costs_by_staff(problem, levels[:width]).T, np.full_like(table, np.inf)
        for staff in range(width):  # past its table, a queue gains nothing from one more
            rest = table[:, : len(levels) - staff]
            combined[:, staff:] = np.minimum(combined[:, staff:], own[:, [staff]] + rest)
        table = combined
    minimum = np.sum([problem.curves.minimum for problem in problems.values()], axis=0)
    return CoverProblem(first.tours, first.streams, given_curves=CostCurves(table, minimum, hours))


def assign_tours(
    schedule: Schedule, problems: Mapping[str, Problem], min_stay: int
) -> list[Assignment]:
    """Put the employees of a repeating schedule on the queues, in order of employee and shift."""
    week, step = schedule.tours.week, schedule.tours.week.period_minutes
    levels, size = np.arange(schedule.staff.max() + 2)[:, None], WEEK_MINUTES // step
    rows = []
    for name, problem in problems.items():
        costs = np.zeros((size, len(levels)))
        costs[week.is_open] = costs_by_staff(problem, levels).T
        rows.append(CoverRow(name, costs))
    employees = [tour for _, tour, count in schedule.staffed() for _ in range(count)]
    shifts = [(number, shift) for number, tour in enumerate(employees) for shift in tour.shifts]
    periods = [shift.period_starts(step) // step for _, shift in shifts]
    # A shift that runs past the week's end is cut there, and its end comes at the week's start.
    parts = [
        SettledShift(number, part % size)
        for (number, _), own in zip(shifts, periods, strict=True)
        for part in (own[own < size], own[own >= size])
    ]
    queues = assign_queues(parts, rows, step, min_stay)
    assignments = []
    for (_, shift), own, before, after in zip(
        shifts, periods, queues[::2], queues[1::2], strict=True
    ):
        joined = _rejoined(own, before, after, -(-min_stay // step))
        assignments.append(Assignment(shift, tuple(joined.tolist())))
    return assignments


def _rejoined(periods: Ints, before: Ints, after: Ints, min_stay: int) -> Ints:
    """The queues of a shift that was cut. A stay that the cut left too short joins its neighbor."""
    queues, cut = np.concatenate([before, after]), len(before)
    if len(before) and len(after):
        stretch = np.flatnonzero(periods - np.arange(len(periods)) == periods[cut] - cut)
        left, right = stretch[stretch < cut], stretch[stretch >= cut]
        if 0 < len(left) < min_stay:
            queues[left] = queues[cut]
        elif len(left) and len(right) < min_stay:
            queues[right] = queues[cut - 1]
    return queues
