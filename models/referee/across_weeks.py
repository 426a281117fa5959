"""The limits that reach beyond one week: runs of days and nights, weekends, and four weeks' hours.

Each breach is found in the week in which it is completed.
"""

from collections.abc import Collection, Iterator
from dataclasses import replace
from datetime import date

from models.referee.own_week import DAY, ROUNDING, OwnWeek, day_name, is_night, when
from models.week import DAYS
from models.wording import counted
from models.work.dates import day_text

WEEK = len(DAYS) * DAY


def _runs(own: OwnWeek, days: Collection[date]) -> Iterator[tuple[date, int]]:
    """The first date and the length of each run of these days that has a planned shift."""
    for first in sorted(day for day in days if day - DAY not in days):
        end = first
        while end in days:
            end += DAY
        if any(first <= shift.day < end for shift in own.planned):
            yield first, (end - first).days


def _days_in_a_row(own: OwnWeek) -> Iterator[str]:
    most, is_stated = own.rules.longest_run, own.rules.contract.max_days_in_a_row is not None
    limit = f"max_days_in_a_row {most}" if is_stated else f"the {most} days"
    for first, length in _runs(own, {shift.day for shift in own.so_far}):
        if length > most and (is_stated or first < own.dates[0]):  # else it is too many days
            run = f"{length} days in a row from {day_text(first)}"
            yield f"works {run}, above {limit} of {own.rules.name}"


def _nights_in_a_row(own: OwnWeek) -> Iterator[str]:
    if (most := own.person.max_nights_in_a_row) is not None:
        for first, length in _runs(own, {shift.day for shift in own.so_far if is_night(shift)}):
            if length > most:
                run = f"{counted(length, 'night')} in a row from {day_text(first)}"
                yield f"works {run}, above max_nights_in_a_row {most}"


def _days_off_after_nights(own: OwnWeek) -> Iterator[str]:
    needed = own.person.days_off_after_nights
    for shift in own.planned if needed else ():
        earlier = [other for other in own.so_far if other.day < shift.day]
        if earlier and is_night(earlier[-1]):
            days_off = (shift.day - earlier[-1].day).days - 1
            if days_off < needed and (days_off or not is_night(shift)):
                yield (
                    f"has {counted(days_off, 'day')} off between a night and {when(shift)}, "
                    f"below days_off_after_nights {needed}"
                )


def _weekend_of(own: OwnWeek, day: date) -> date | None:
    """The first date of the weekend that holds a date, if one does."""
    if day_name(day) not in own.roster.weekend:
        return None
    back = (day - number * DAY for number in range(len(DAYS)))
    return next((first for first in back if day_name(first - DAY) not in own.roster.weekend), day)


def _weekends_up_to(own: OwnWeek, last: date) -> int:
    """How many they work of the three weekends before this one, and this one."""
    worked = {_weekend_of(own, shift.day) for shift in own.so_far}
    return 1 + sum(last - number * WEEK in worked for number in (1, 2, 3))


def _weekends(own: OwnWeek) -> Iterator[str]:
    if (most := own.person.max_weekends) is None:
        return
    begun = {_weekend_of(own, shift.day) for shift in (*own.person.previous, *own.past)}
    for first in sorted(filter(None, {_weekend_of(own, s.day) for s in own.planned} - begun)):
        if (worked := _weekends_up_to(own, first)) > most:
            yield (
                f"works {worked} of the four weekends up to {day_text(first)}, "
                f"above max_weekends {most}"
            )


def _hours_in_4_weeks(own: OwnWeek) -> Iterator[str]:
    person, (first, count) = own.person, own.roster.cycle or (own.dates[0], 1)
    is_last = own.dates[0] == first + (count - 1) * WEEK
    if person.hours_in_4_weeks is None or not is_last or own.is_past(own.dates[-1]):
        return
    paid = owed = in_full = kept = cut = 0.0
    for start in (first + number * WEEK for number in range(count)):
        shifts = [shift for shift in own.so_far if start <= shift.day < start + WEEK]
        alone = [shifts * (other is person) for other in own.roster.team.people]
        week = replace(own, roster=replace(own.roster, first_day=start, shifts=alone))
        hours = person.hours_in_4_weeks / 4 * week.share
        lost_days = len({shift.day for shift in week.lost})
        owed += week.after_leave(hours, spared=lost_days) - week.hours(week.lost)
        paid, in_full, kept = paid + own.hours(shifts), in_full + hours, kept + own.hours(week.kept)
        cut += sum(map(week.hours_cut, shifts))
    offered = (shift for day in own.dates for shift in own.rules.shifts_on(day))
    margin = max(map(own.rules.paid_hours, offered), default=0) / 2
    most = in_full + margin
    if own.roster.team.leave_counts_as_worked:
        most = max(owed + margin, min(kept, most))
    if paid + cut < owed - margin - ROUNDING or paid > most + ROUNDING:
        yield (
            f"has {paid:g} paid hours in the {counted(count, 'week')} from {first}, and "
            f"hours_in_4_weeks asks for {round(max(owed, 0), 2):g} to within {margin:g}"
        )


RULES = _days_in_a_row, _nights_in_a_row, _days_off_after_nights, _weekends, _hours_in_4_weeks


def has_limits_across_weeks(own: OwnWeek) -> bool:
    person = own.person
    limits = person.max_weekends, person.max_nights_in_a_row, person.days_off_after_nights or None
    return any(limit is not None for limit in limits)


def is_tied(own: OwnWeek, day: date) -> bool:
    """Whether another week, or a colleague, may have kept someone from a shift on a date."""
    person, weekend = own.person, _weekend_of(own, day)
    has_later = any(shift.day > own.dates[-1] for shift in own.published)
    if person.only_with or (has_later and has_limits_across_weeks(own)):
        return True
    if weekend is None or person.max_weekends is None:
        return False
    asked = [event.day for event in own.roster.team.events if event.kind in ("meeting", "shift")]
    has_duty = any(isinstance(on, date) and on > own.dates[-1] for on in asked)
    return has_duty or _weekends_up_to(own, weekend) >= person.max_weekends
