"""When `closed` events shut a site at times at which it would be open."""

from datetime import timedelta

import numpy as np

from models.arrays import Bools, Ints
from models.teams.limits.catalog import Span
from models.week import DAY_MINUTES
from models.work.dated_week import SPAN_DAYS, DatedWeek
from models.work.events import CLOSED, Event
from models.work.team import Team


def closures_of(team: Team, dated: DatedWeek) -> list[tuple[Span, Event]]:
    """Those in the week and beside it, in minutes from 00:00 on its first date."""
    return [
        (_span(event, day, dated), event)
        for event in team.events
        if event.kind == CLOSED
        for day in range(-1, SPAN_DAYS)
        if event.falls_on(dated.first_day + timedelta(day))
    ]


def closed_periods(team: Team, dated: DatedWeek, starts: Ints) -> Bools:
    """For the periods that start at these minutes, whether a closure takes any part of them."""
    is_closed = np.zeros(len(starts), dtype=bool)
    for (start, end), _ in closures_of(team, dated):
        is_closed |= (starts < end) & (starts + dated.week.period_minutes > start)
    return is_closed


def _span(event: Event, day: int, dated: DatedWeek) -> Span:
    midnight = day * DAY_MINUTES
    if event.span:
        return midnight + event.span[0], midnight + event.span[1]
    return _end_of_evening(midnight, dated), _end_of_evening(midnight + DAY_MINUTES, dated)


def _end_of_evening(midnight: int, dated: DatedWeek) -> int:
    """Hours that run past midnight, and end by noon, belong to the date before."""
    step = dated.week.period_minutes
    is_open = dated.is_open(midnight + np.arange(-step, DAY_MINUTES // 2 + 1, step))
    return midnight + step * max(int(is_open.argmin()) - 1, 0)
