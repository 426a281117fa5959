"""What the other weeks of a run ask of one: its share of hours, and the shifts around it."""

from dataclasses import replace
from datetime import date, timedelta
from typing import TYPE_CHECKING

from models.rostering.rules import DAY_KIND, NIGHT_KIND, OFF_KIND
from models.teams.limits.leave import hours_over, misses
from models.teams.limits.pacing import Day, Outlook, Pace
from models.teams.limits.rules import weekends_around
from models.week import DAYS
from models.work.dated_shift import DatedShift, moment
from models.work.events import FIXED_SHIFT, MEETING
from models.work.team import CYCLE_WEEKS, Person

if TYPE_CHECKING:
    from models.teams.limits.week import TeamWeek

WEEK = timedelta(weeks=1)


def cycle_of(week: "TeamWeek") -> tuple[date, int]:
    """The first date and the number of the weeks with which this one shares `hours_in_4_weeks`.

    They are counted in fours from the first of the run, or of a published roster that is longer.
    """
    start, count = week.run or (week.first_day, 1)
    days = [shift.day for own in (week.team.published or {}).values() for shift in own]
    numbers = [0, count - 1, *((day - start) // WEEK for day in days)]
    now = (week.first_day - start) // WEEK
    first = now - (now - min(numbers)) % CYCLE_WEEKS
    return start + first * WEEK, min(max(numbers) + 1 - first, CYCLE_WEEKS)


def later_shifts(week: "TeamWeek", person: Person) -> list[DatedShift]:
    """Those that are published after the week, and that a repair expects to stand."""
    published = (week.team.published or {}).get(person.name, ()) if week.is_repair else ()
    return [
        shift
        for shift in published
        if shift.day >= week.first_day + WEEK
        and person.is_employed(shift.day)
        and not misses(week.team, person, shift)
    ]


def later_duties(week: "TeamWeek", person: Person) -> list[DatedShift]:
    """A stand-in for each shift that one of the person's own events asks for after the week."""
    return [
        DatedShift(moment(event.day, start), moment(event.day, end))
        for event in week.team.events
        if event.kind in (FIXED_SHIFT, MEETING) and event.employee == person.name
        if isinstance(event.day, date) and event.day >= week.first_day + WEEK
        for start, end in [event.span or (12 * 60, 13 * 60)]
    ]


def paces_of(week: "TeamWeek") -> dict[int, Pace]:
    """By place on the team, for those who have `hours_in_4_weeks`."""
    first, count = week.cycle
    starts = (first + number * WEEK for number in range(count))
    weeks = [week, *(replace(week, first_day=day) for day in starts if day > week.first_day)]
    return {
        place: _pace(weeks, place)
        for place, person in enumerate(week.team.people)
        if person.hours_in_4_weeks is not None
    }


def _pace(weeks: list["TeamWeek"], place: int) -> Pace:
    """The hours so far stay near their share. In a repair, only their total matters."""
    week, (first, count) = weeks[0], weeks[0].cycle
    person, contract = week.team.people[place], week.contracts[week.contract_names[place]]
    known = [own for own in weeks if own is week or own.is_repair]
    others = [*person.previous, *later_shifts(week, person)]
    worked = sum(own.paid_hours for own in others if first <= own.day < first + count * WEEK)
    (aim, top), (owed, most) = (
        [own - worked for own in hours_over(week.team, person, contract, week.dated, first, number)]
        for number in (count - len(weeks) + len(known), count)
    )
    if len(known) == len(weeks):
        return Pace(max(owed, 0), max(most, 0))
    pace = Pace(aim, top)
    if not week.is_repair and not week.open_days.start:
        pace = _outlook(weeks, place).pace(owed, aim)
    longest = week.catalog.paid_minutes[week.allowed(place)].max(initial=0) / 60
    top = max(top, pace.least + top - aim, longest * len(week.choices[place].required))
    promised = longest * sum(len(own.choices[place].required) for own in weeks[1:])
    most = max(
        min(top, most - promised), min(top, most, longest * len(week.choices[place].required)), 0
    )
    return pace._replace(least=min(max(pace.least, 0), most), most=most)


def _outlook(weeks: list["TeamWeek"], place: int) -> Outlook:
    first, person = weeks[0], weeks[0].team.people[place]
    around = weekends_around(first.first_day, len(weeks) * len(DAYS), first.policy.weekend)
    weekends = {day: number for number, days in enumerate(around) for day in days}
    days = []
    for number, week in enumerate(weeks):
        catalog, allowed = week.catalog, week.allowed(place)
        for day in range(len(DAYS)):
            hours = {} if day in week.choices[place].required else {OFF_KIND: 0.0}
            for kind, is_kind in (DAY_KIND, ~catalog.is_night), (NIGHT_KIND, catalog.is_night):
                if len(paid := catalog.paid_minutes[allowed & is_kind & (catalog.day == day)]):
                    hours[kind] = paid.max() / 60
            weekend = weekends.get(number * len(DAYS) + day)
            days.append(Day(hours, weekend, week.own_limits[place].max_days))
    kinds = {
        (shift.day - first.first_day).days: NIGHT_KIND if shift.is_night else DAY_KIND
        for shift in person.previous
    }
    earlier = range(-CYCLE_WEEKS * len(DAYS), 0)
    before = [(kinds.get(day, OFF_KIND), weekends.get(day)) for day in earlier]
    longest_run = first.contracts[first.contract_names[place]].longest_run
    return Outlook(person, longest_run, before, days)
