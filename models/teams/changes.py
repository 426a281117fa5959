"""How a repaired or an edited roster differs from the one that was published."""

from datetime import date
from typing import NamedTuple

from models.teams.limits.skills import rows_of
from models.teams.limits.week import TeamWeek
from models.work.assignments import queues_at
from models.work.dated_shift import DatedShift
from models.work.roster import Roster
from models.work.team import Person


class Change(NamedTuple):
    """What one person must be told about one date. None stands for a day off."""

    day: date
    name: str
    before: DatedShift | None
    after: DatedShift | None
    is_forced: bool  # by one of their events, and not to cover for someone else

    @property
    def is_of_queues_alone(self) -> bool:
        """Whether the shift keeps its times."""
        return _times(self.before) == _times(self.after)


def changes_of(week: TeamWeek, roster: Roster) -> list[Change]:
    """In order of date and then of the team. A week with no published roster has none."""
    if week.team.published is None:
        return []
    changes = []
    for day in roster.dates:
        for place, person in enumerate(roster.team.people):
            before, after = (
                next((shift for shift in shifts if shift.day == day), None)
                for shifts in (week.published(person), roster.shifts[place])
            )
            # Queues that were never published, or are not the site's, have nothing to keep.
            has_new_queues = (
                before
                and after
                and _has_own_queues(week, person, before)
                and before.activities != after.activities
            )
            if _times(before) != _times(after) or has_new_queues:
                changes.append(
                    Change(
                        day, person.name, before, after, _is_forced(week, place, day, before, after)
                    )
                )
    return changes


def _has_own_queues(week: TeamWeek, person: Person, shift: DatedShift) -> bool:
    """Whether a shift's activities fill it, on queues that the person can serve."""
    queues = rows_of(person, week.queues, ())
    times = shift.serving_from(shift.day).period_starts(week.week.period_minutes)
    is_filled = (queues_at(shift, shift.day, times, week.queues) >= 0).all()
    return bool(shift.activities and is_filled) and all(
        stay[2] in queues for stay in shift.activities
    )


def _times(shift: DatedShift | None) -> object:
    return shift and (shift.start, shift.end, shift.breaks, shift.meetings)


def _is_forced(
    week: TeamWeek, place: int, day: date, before: DatedShift | None, after: DatedShift | None
) -> bool:
    if (number := (day - week.first_day).days) not in week.open_days or place >= len(week.team):
        return False  # only an edit changes the past, or brings in a stranger
    choices = week.choices[place]
    if before is None:
        return number in choices.required
    times = before.counted_from(week.first_day)
    gains_a_meeting = (
        after is not None
        and after.counted_from(week.first_day) == times
        and after.meetings != before.meetings
    )
    return gains_a_meeting or all(option.shift != times for option in choices.special[number])
