"""Turns at weekends: sharing out `max_weekends`, and telling who is never given one off."""

from collections import defaultdict
from collections.abc import Iterator

from models.rostering.rules import WORK, Count
from models.teams.limits.week import TeamWeek
from models.week import DAYS
from models.wording import listed
from models.work.dates import weekend_days
from models.work.roster import Roster
from models.work.team import CYCLE_WEEKS

OUT_OF_TURN = 16  # LHE, the pay for a weekend: it is borrowed from a later one, which then lacks it


def turns_at_weekends(week: TeamWeek, place: int) -> Iterator[Count]:
    """A price on the weekend, unless it is one of those that the calendar gives the person.

    People with the same skills and limit have their turns one after another.
    """
    people, most = week.team.people, week.team.people[place].max_weekends
    if not most:
        return
    limited = [at for at, person in enumerate(people) if person.max_weekends]
    order = sorted(limited, key=lambda at: (people[at].max_weekends, sorted(people[at].skills)))
    number = order.index(place) + week.first_day.toordinal() // len(DAYS)
    weekend = weekend_days(week.policy.weekend, week.first_day)
    days = [day - week.open_days.start for day in weekend if day in week.open_days]
    if days and number * most % CYCLE_WEEKS >= most:
        yield Count(WORK, most=0, groups=[days], price=OUT_OF_TURN)


def notes_on_weekends(week: TeamWeek, roster: Roster) -> Iterator[str]:
    """Name those who have worked four weekends in a row, and whose contract holds them to it.

    They are owed every weekday, so a weekend off ends a run that began with the weekend before.
    """
    weekend, tied = weekend_days(week.policy.weekend, week.first_day), defaultdict(list)
    weekdays = len(DAYS) - len(weekend)
    for place, (person, name) in enumerate(zip(week.team.people, week.contract_names, strict=True)):
        contract = week.contracts[name]
        days = {
            (own.day - week.first_day).days for own in (*person.previous, *roster.shifts[place])
        }
        earlier = range(0, CYCLE_WEEKS * len(DAYS), len(DAYS))
        if contract.longest_run < len(DAYS) and all(
            any(day - back in days for day in weekend) for back in earlier
        ):
            longest = max((paid for _, paid in week.dated.shifts_of(contract)), default=0) / 60
            hours = (person.hours_in_4_weeks or 0) / CYCLE_WEEKS or person.min_hours
            if hours > (weekdays - 1) * longest and weekdays <= contract.most_days:
                tied[name].append(person.name)
    for name, people in tied.items():
        yield (
            f"{listed(people)} had no whole weekend off in four. Their hours take {weekdays} days "
            f"a week, and {name} allows only {week.contracts[name].longest_run} in a row, so a "
            f"whole weekend of work cannot be followed by one off. To let them take turns, set "
            f"+tours.{name}.max_days_in_a_row={len(DAYS)}."
        )
