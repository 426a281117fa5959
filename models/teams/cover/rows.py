"""The rows of cover of a team's week: one for each queue, and one for each role on duty."""

from collections.abc import Mapping

import numpy as np

from models.arrays import Ints
from models.planning.problem import Problem
from models.planning.queue_schedule import costs_by_staff
from models.rostering.instance import CoverRow
from models.week import DAY_MINUTES, WEEK_MINUTES
from models.work.dated_week import SPAN_DAYS, DatedWeek

# A queue with nobody on it, or a role that is not filled, costs this many times the most that one
# person can add to any period, for every period in a week. No other gain makes up for that.
VACANCY = 2
PERIOD_DAYS = SPAN_DAYS + 1  # that the rows span: a shift can end as the ninth date begins


def periods_by_time(dated: DatedWeek, from_minute: int) -> Ints:
    """For each period of the dated week, the open period whose costs it has, or -1 for none.

    Those are the periods from a minute of the first date to the end of the roster's 168 hours.
    """
    times = np.arange(0, PERIOD_DAYS * DAY_MINUTES, dated.week.period_minutes)
    is_inside = (times >= from_minute) & (times < dated.takeover + WEEK_MINUTES)
    return np.where(is_inside, dated.period_at(times), -1)


def cover_rows(
    problems: Mapping[str, Problem],
    on_duty: Mapping[str, int],
    periods: Ints,
    carried: Ints,
    most_staff: int,
    charges_vacancies: bool = True,
) -> list[CoverRow]:
    """The rows, by the head count that the roster adds to those `carried` in from earlier shifts.

    `periods` is from `periods_by_time`, and `carried` is by row and by the same periods.
    """
    counted, added = periods >= 0, np.arange(most_staff + 2)
    levels = np.arange(carried.max() + len(added))[:, None]
    tables = [costs_by_staff(problem, levels).T[periods] for problem in problems.values()]
    steepest = max(np.abs(np.diff(table)).max() for table in tables)
    vacancy = VACANCY * steepest * counted.sum() * charges_vacancies

    rows = []
    for (name, problem), table, present in zip(problems.items(), tables, carried, strict=False):
        staff, minimum = present[:, None] + added, problem.curves.minimum[periods] * counted
        costs = (
            np.take_along_axis(table, staff, axis=1) - present[:, None] * problem.week.period_hours
        )
        if not problem.has_queue:
            rows.append(CoverRow(name, costs * counted[:, None], (minimum - present).clip(0)))
        else:
            rows.append(CoverRow(name, (costs + vacancy * (staff == 0)) * counted[:, None]))
    for (role, needed), present in zip(on_duty.items(), carried[len(problems) :], strict=True):
        missing = (needed - present[:, None] - np.arange(needed + 2)).clip(0) * counted[:, None]
        rows.append(CoverRow(role, vacancy * missing, is_role=True))
    return rows
