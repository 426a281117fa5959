"""The most hours that someone could have worked, for a minimum that their week puts out of reach.

It is a dynamic program over the seven dates, on shifts that the referee lists for itself. Where an
event, a colleague or another week shapes a date's shift, that is taken as rostered, so in doubt the
result is too low.
"""

from collections.abc import Iterator
from datetime import date, datetime
from itertools import count
from typing import NamedTuple

from models.referee.across_weeks import is_tied
from models.referee.own_week import DAY, HOUR, ROUNDING, OwnWeek, is_night, midnight
from models.week import DAYS
from models.work.dated_shift import DatedShift


class _WeekSoFar(NamedTuple):
    """All that the earlier dates mean for the later ones."""

    hours: float
    days: int
    nights: int
    run: int  # of days worked
    days_off: int  # in a row, which stays once it is as long as the contract asks
    nights_in_a_row: int = 0  # these two stay 0 for someone with no limit on them
    days_off_owed: int = 0  # after nights


def most_hours(own: OwnWeek, max_hours: float, max_days: int) -> float:
    """The most paid hours of any week that keeps the person's other limits, or 0 if none does."""
    contract, most_days, max_nights = own.rules.contract, own.rules.most_days, own.person.max_nights
    together = contract.consecutive_days_off * (len(DAYS) - most_days)
    before, run = {shift.day for shift in own.person.previous}, 0
    while own.dates[0] - (run + 1) * DAY in before:
        run += 1
    last_end = max((shift.end for shift in own.person.previous), default=datetime.min)
    most_nights, days_off = own.person.max_nights_in_a_row, own.person.days_off_after_nights
    nights = {shift.day for shift in own.person.previous if is_night(shift)}
    in_a_row = next(n for n in count() if own.dates[0] - (n + 1) * DAY not in nights)
    since = (own.dates[0] - max(nights, default=date.min)).days - 1
    first = _WeekSoFar(0, 0, 0, run, 0, in_a_row, max(days_off - since, 0))
    ends = {first: last_end}  # for each state, the earliest end of its last shift
    for options in _options(own):
        reached: dict[_WeekSoFar, datetime] = {}
        for state, end in ends.items():
            for shift, hours in options:
                if shift is None:
                    new = state._replace(run=0, days_off=min(state.days_off + 1, together))
                    owed = max(state.days_off_owed - 1, 0)
                    new = new._replace(nights_in_a_row=0, days_off_owed=owed)
                    reached[new] = min(reached.get(new, end), end)
                    continue
                new = _WeekSoFar(
                    round(state.hours + hours, 6),
                    state.days + 1,
                    state.nights + is_night(shift),
                    state.run + 1,
                    together * (state.days_off == together),
                    (state.nights_in_a_row + 1) * is_night(shift) * bool(most_nights or days_off),
                    days_off * is_night(shift),
                )
                if shift in own.past or (
                    (shift.start - end) / HOUR >= contract.rest_hours
                    and new.hours <= max_hours + ROUNDING
                    and new.days <= max_days
                    and new.run <= own.rules.longest_run
                    and (
                        not is_night(shift)
                        or most_nights is None
                        or state.nights_in_a_row < most_nights
                    )
                    and (not state.days_off_owed or new.nights_in_a_row > 1)
                    and (max_nights is None or new.nights <= max_nights)
                ):
                    reached[new] = min(reached.get(new, shift.end), shift.end)
        ends = reached
    return max((state.hours for state in ends if state.days_off == together), default=0)


def _options(own: OwnWeek) -> Iterator[list[tuple[DatedShift | None, float]]]:
    """For each date, the shifts that the person could work, with their pay. None is a day off."""
    rules, lengths = own.rules, own.rules.shift_hours
    bound = {span[0].date() for _, span in own.events("meeting", "shift")}
    bound |= {shift.day for shift in own.shifts if own.hours_cut(shift)}
    bound |= {shift.day for shift in own.past}
    bound |= {day for day in own.dates if is_tied(own, day)}
    is_resting = rules.contract.consecutive_days_off and own.is_past(own.dates[0])
    for day in own.dates:
        shifts: list[DatedShift | None] = [shift for shift in own.shifts if shift.day == day]
        if day in bound or own.is_past(day) or not own.is_employed(day) or is_resting:
            shifts = shifts or [None]
        else:
            has_night = any(map(rules.is_open_at, (midnight(day), midnight(day + DAY))))
            shifts += [None] + [
                shift
                for shift in rules.shifts_on(day)
                if ((shift.end - shift.start) / HOUR in lengths or not has_night)
                and shift.start >= own.roster.team.open_from
                and own.free_until(shift.start) >= shift.end
                and not any(own.obstacles((shift.start, shift.end)))
            ]
        yield [(shift, rules.paid_hours(shift) if shift else 0) for shift in shifts]
