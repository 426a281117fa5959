"""Which queue each employee is on, period by period, where a site has several."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date
from itertools import groupby
from typing import NamedTuple

import numpy as np

from models.arrays import Ints
from models.week import Week
from models.work.dated_shift import DatedShift, minutes_from, moment
from models.work.tours import Shift


class Assignment(NamedTuple):
    """One employee's shift in the repeating week, with their queue in each period that it works."""

    shift: Shift
    queues: tuple[int, ...]  # places in the site's list of queues


def staff_by_queue(assignments: Iterable[Assignment], week: Week, queues: int) -> Ints:
    """The head count on each queue (first axis) in each open period."""
    staff = np.zeros((queues, len(week)), dtype=np.int64)
    for assignment in assignments:
        staff[list(assignment.queues), assignment.shift.working_periods(week)] += 1
    return staff


def with_activities(shift: DatedShift, queues: Sequence[str], period_minutes: int) -> DatedShift:
    """A shift with its stays on queues, given its queue in each period that it serves."""
    starts = shift.serving_from(shift.day).period_starts(period_minutes).tolist()
    # Along a stretch of work, a period's start less its place in the shift stays the same.
    periods = [(start - place * period_minutes, start) for place, start in enumerate(starts)]
    stays = []
    for (queue, _), stay in groupby(
        zip(queues, periods, strict=True), lambda pair: (pair[0], pair[1][0])
    ):
        times = [start for _, (_, start) in stay]
        stays.append(
            (moment(shift.day, times[0]), moment(shift.day, times[-1] + period_minutes), queue)
        )
    return replace(shift, activities=tuple(stays))


def queues_at(shift: DatedShift, day: date, minutes: Ints, names: Sequence[str]) -> Ints:
    """A shift's queue at some minutes from 00:00 on a day: a place in `names`, or -1 for none."""
    queues = np.full(len(minutes), 0 if len(names) == 1 else -1)
    for start, end, name in shift.activities:
        if name in names:
            is_inside = (minutes >= minutes_from(day, start)) & (minutes < minutes_from(day, end))
            queues[is_inside] = names.index(name)
    return queues
