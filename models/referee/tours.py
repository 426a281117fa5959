"""The referee for interchangeable employees: a schedule against the rules of its problem."""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from models.arrays import Ints
from models.planning.problem import Problem
from models.planning.queue_schedule import QueueSchedule
from models.referee.verdict import Verdict
from models.week import WEEK_MINUTES, Week, clock, day_name
from models.wording import counted
from models.work.tours import Schedule, Shift, Tour, Tours


def judge_schedule(problem: Problem, schedule: Schedule) -> Verdict:
    """Check a schedule against a problem's tours, caps and floors, and work out its cost.

    Of the schedule, only the tours that it names and their head counts are believed.
    """
    week, counts = problem.tours.week, np.asarray(schedule.counts)
    if (
        counts.shape != (len(schedule.tours),)
        or counts.dtype.kind not in "iu"
        or (counts < 0).any()
    ):
        fault = "A schedule needs a whole number of employees, from 0, for each of its tours."
        return Verdict(np.inf, [fault], np.zeros((1, len(week)), dtype=np.int64))
    staffed, allowed = _staffed(schedule), places_of(problem.tours)
    breaches = [
        f"No contract allows the tour that {counted(count, 'employee')} work{'s' * (count == 1)}: "
        f"{_described(tour)}."
        for tour, count in staffed.items()
        if tour not in allowed
    ]
    for contract, most in problem.tours.caps.items():
        if (count := sum(n for tour, n in staffed.items() if tour.contract == contract)) > most:
            breaches.append(f"{count:,} employees are on {contract}, above max_employees {most}.")
    staff = _staff(staffed, week)
    if (is_short := staff < problem.hard_minimum).any():
        breaches.append(f"Staffing is below what is required in {week.describe(is_short)}.")
    return Verdict(_cost([problem], staffed, staff[None]), breaches, staff[None])


def cost_afresh(by_queue: QueueSchedule) -> float:
    """The expected cost of any staffing, of one queue or several, from its shifts alone."""
    staffed, week = _staffed(by_queue.schedule), by_queue.week
    staff = np.zeros((len(by_queue.problems), len(week)), dtype=np.int64)
    if len(staff) == 1:
        staff[0] = _staff(staffed, week)
    for shift, queues in by_queue.assignments:
        staff[list(queues), _periods(shift, week)] += 1
    return _cost(list(by_queue.problems.values()), staffed, staff)


def on_own_tours(problem: Problem, schedule: Schedule) -> Schedule:
    """A legal schedule made again on the problem's own tours, so that nothing else is kept."""
    counts, places = np.zeros(len(problem.tours), dtype=np.int64), places_of(problem.tours)
    for tour, count in _staffed(schedule).items():
        counts[places[tour]] = count
    return Schedule(problem.tours, counts)


@lru_cache(4)
def places_of(tours: Tours) -> dict[Tour, int]:
    return {tour: place for place, tour in enumerate(tours.members)}


def _staffed(schedule: Schedule) -> Counter[Tour]:
    staffed: Counter[Tour] = Counter()
    for place in np.flatnonzero(schedule.counts).tolist():
        contract, shifts, paid_hours, premium = schedule.tours.members[place]
        staffed[Tour(contract, tuple(shifts), paid_hours, premium)] += int(schedule.counts[place])
    return staffed


def _staff(staffed: Counter[Tour], week: Week) -> Ints:
    staff = np.zeros(len(week), dtype=np.int64)
    for tour, count in staffed.items():
        for shift in tour.shifts:
            staff[_periods(shift, week)] += count
    return staff


@lru_cache(4096)
def _periods(shift: Shift, week: Week) -> Ints:
    """The open periods that a shift works in full."""
    since = (week.starts - shift.start) % WEEK_MINUTES + shift.start
    works = since + week.period_minutes <= shift.end
    for start, end in shift.breaks:
        works &= (since + week.period_minutes <= start) | (since >= end)
    periods = np.flatnonzero(works)
    return periods[np.argsort(since[periods])]


def _cost(problems: Sequence[Problem], staffed: Counter[Tour], staff: Ints) -> float:
    """The wages, the curves' costs besides labor, and the charges for going below a minimum."""
    total = sum(count * tour.paid_hours * (1 + tour.premium) for tour, count in staffed.items())
    for problem, counts in zip(problems, staff, strict=True):
        table, minimum = problem.curves.table, problem.curves.minimum
        listed = counts.clip(max=table.shape[1] - 1)
        total += (table[np.arange(len(table)), listed] - listed * problem.week.period_hours).sum()
        total += (minimum - counts).clip(0).sum() * problem.below_minimum_cost
    return float(total)


def _described(tour: Tour) -> str:
    shifts = ", ".join(f"{day_name(s.start)} {clock(s.start)}-{clock(s.end)}" for s in tour.shifts)
    contract = f" on {tour.contract}" * bool(tour.contract)
    return f"{shifts or 'no shifts'}, paid for {tour.paid_hours:g} hours{contract}"
