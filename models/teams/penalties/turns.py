"""Turns for people with `max_weekends`, so that early weeks do not use up everyone's weekends."""

from collections.abc import Iterator

from models.rostering.rules import WORK, Count
from models.teams.limits.week import TeamWeek
from models.week import DAYS
from models.work.dates import weekend_days
from models.work.team import CYCLE_WEEKS

OUT_OF_TURN = 16  # LHE, the pay for a weekend: it is borrowed from a later one, which then lacks it


def turns_at_weekends(week: TeamWeek, place: int) -> Iterator[Count]:
    """A price on the weekend, unless it is one of those that the calendar gives the person.

    People with the same skills and limit have their turns one after another.
    """
    people, most = week.team.people, week.team.people[place].max_weekends
    if not most or week.is_repair:
        return
    limited = [at for at, person in enumerate(people) if person.max_weekends]
    order = sorted(limited, key=lambda at: (people[at].max_weekends, sorted(people[at].skills)))
    number = order.index(place) + week.first_day.toordinal() // len(DAYS)
    weekend = weekend_days(week.policy.weekend, week.first_day)
    days = [day - week.open_days.start for day in weekend if day in week.open_days]
    if days and number * most % CYCLE_WEEKS >= most:
        yield Count(WORK, most=0, groups=[days], price=OUT_OF_TURN)
