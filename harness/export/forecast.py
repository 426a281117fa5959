"""The planned dates by period: the customers, the people, and the service to expect."""

from collections.abc import Iterator
from datetime import datetime, timedelta

import numpy as np

from harness.export.briefing import Briefing
from harness.export.coverage import Coverage
from harness.export.tables import csv_file, date_and_time
from models.planning.service import at_staffing, expected_late_shares
from models.queueing.performance import performance
from models.week import DAYS
from models.work.dated_shift import moment


def forecast_csv(briefing: Briefing) -> bytes:
    """A table with a row for each open period and queue. A figure that has no value is blank.

    Where shifts have names, it has a row for each shift.
    """
    if briefing.has_named_shifts:
        covers = (
            (*date_and_time(shift.start), name, needed, len(people))
            for week in briefing.weeks
            for name, shift, needed, people in week.shifts
        )
        return csv_file(["date", "start", "shift", "people_needed", "people_rostered"], covers)
    rows, names = [], list[str]()
    for week in briefing.weeks:
        for queue, coverage in week.coverage.items():
            columns = _columns(coverage, briefing.answer_seconds)
            names, label = [*columns], [queue] if briefing.queues else []
            for start, period in _periods(coverage):
                figures = (column[period] for column in columns.values())
                cells = [f"{round(one, 4):.10g}" if np.isfinite(one) else "" for one in figures]
                rows.append((start, [*date_and_time(start), *label, *cells]))
    header = ["date", "start", *["queue"] * bool(briefing.queues), *names]
    return csv_file(header, (row for _, row in sorted(rows, key=lambda pair: pair[0])))


def _periods(coverage: Coverage) -> Iterator[tuple[datetime, int]]:
    for day in range(len(DAYS)):
        for period in coverage.periods_of(day):
            yield moment(coverage.first_day + timedelta(day), coverage.times[period]), period


def _columns(coverage: Coverage, answer_seconds: float | None) -> dict[str, np.ndarray]:
    people = {"people_needed": coverage.needed, "people_rostered": coverage.staff}
    problem, load = coverage.problem, coverage.workload
    if load is None or answer_seconds is None:
        return people
    late = at_staffing(expected_late_shares(problem, answer_seconds), coverage.staff)
    wait_minutes, occupancy = performance(load, coverage.staff, problem.facility)
    return {
        "customers": problem.arrivals,
        **people,
        "service_level": np.where(load > 0, (1 - late).clip(0, 1), np.nan),
        "wait_seconds": np.where(load > 0, 60 * wait_minutes, np.nan),
        "occupancy": occupancy,
    }
