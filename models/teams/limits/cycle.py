"""What the other weeks of a run ask of one: its share of hours, and the shifts around it."""

from collections.abc import Collection, Sequence
from datetime import date, timedelta
from typing import NamedTuple

from models.arrays import Bools
from models.rostering.rules import DAY_KIND, NIGHT_KIND, OFF_KIND
from models.teams.limits.catalog import ShiftCatalog
from models.teams.limits.leave import hours_over, misses
from models.teams.limits.pacing import DayAhead, DaysAhead, Pace
from models.teams.limits.rules import weekends_around
from models.week import DAYS
from models.work.contracts import Contract
from models.work.dated_shift import DatedShift, moment
from models.work.dated_week import DatedWeek
from models.work.events import FIXED_SHIFT, MEETING
from models.work.team import CYCLE_WEEKS, Person, Team

WEEK = timedelta(weeks=1)


class WeekAhead(NamedTuple):
    """What one person can do in a week that is still to be rostered or repaired."""

    catalog: ShiftCatalog
    allowed: Bools
    required: Collection[int]  # days
    max_days: int
    is_repair: bool


def cycle_of(team: Team, first_day: date, run: tuple[date, int] | None) -> tuple[date, int]:
    """The first date and the number of the weeks with which one shares `hours_in_4_weeks`.

    They are counted in fours from the first of the run, or of a published roster that is longer.
    """
    start, count = run or (first_day, 1)
    days = [shift.day for own in (team.published or {}).values() for shift in own]
    numbers = [0, count - 1, *((day - start) // WEEK for day in days)]
    now = (first_day - start) // WEEK
    first = now - (now - min(numbers)) % CYCLE_WEEKS
    return start + first * WEEK, min(max(numbers) + 1 - first, CYCLE_WEEKS)


def later_shifts(team: Team, person: Person, first_day: date) -> list[DatedShift]:
    """Those that are published after a week, and that a repair expects to stand."""
    return [
        shift
        for shift in (team.published or {}).get(person.name, ())
        if shift.day >= first_day + WEEK
        and person.is_employed(shift.day)
        and not misses(team, person, shift)
    ]


def later_duties(team: Team, person: Person, first_day: date) -> list[DatedShift]:
    """A stand-in for each shift that one of the person's own events asks for after a week."""
    return [
        DatedShift(moment(event.day, start), moment(event.day, end))
        for event in team.events
        if event.kind in (FIXED_SHIFT, MEETING) and event.employee == person.name
        if isinstance(event.day, date) and event.day >= first_day + WEEK
        for start, end in [event.span or (12 * 60, 13 * 60)]
    ]


def pace_of(
    team: Team,
    person: Person,
    contract: Contract,
    dated: DatedWeek,
    cycle: tuple[date, int],
    weekend: Collection[str],
    weeks: Sequence[WeekAhead],
) -> Pace:
    """For the `dated` week, which is the first of those that are left of the cycle.

    The hours so far stay near their share. In a repair, only their total matters.
    """
    (first, count), week = cycle, weeks[0]
    known = 1 + sum(own.is_repair for own in weeks[1:])
    others = [*person.previous, *later_shifts(team, person, dated.first_day) * week.is_repair]
    worked = sum(own.paid_hours for own in others if first <= own.day < first + count * WEEK)
    (aim, top), (owed, most) = (
        [own - worked for own in hours_over(team, person, contract, dated, first, number)]
        for number in (count - len(weeks) + known, count)
    )
    if known == len(weeks):
        return Pace(max(owed, 0), max(most, 0))
    pace = Pace(aim)
    if not week.is_repair and team.open_from.date() <= dated.first_day:
        pace = _days_ahead(person, contract, dated.first_day, weekend, weeks).pace(owed, aim)
    longest = week.catalog.paid_minutes[week.allowed].max(initial=0) / 60
    asked, *asked_later = (longest * len(own.required) for own in weeks)
    top = min(max(top, pace.least + top - aim), most - sum(asked_later))
    most = max(top, min(asked, most), 0)
    return pace._replace(least=min(max(pace.least, 0), most), most=most)


def _days_ahead(
    person: Person,
    contract: Contract,
    first_day: date,
    weekend: Collection[str],
    weeks: Sequence[WeekAhead],
) -> DaysAhead:
    around = weekends_around(first_day, len(weeks) * len(DAYS), weekend)
    weekends = {day: number for number, days in enumerate(around) for day in days}
    days: list[DayAhead] = []
    for catalog, allowed, required, max_days, _ in weeks:
        for day in range(len(DAYS)):
            hours = {} if day in required else {OFF_KIND: 0.0}
            for kind, is_kind in (DAY_KIND, ~catalog.is_night), (NIGHT_KIND, catalog.is_night):
                if len(paid := catalog.paid_minutes[allowed & is_kind & (catalog.day == day)]):
                    hours[kind] = paid.max() / 60
            days.append(DayAhead(hours, weekends.get(len(days)), max_days))
    kinds = {
        (shift.day - first_day).days: NIGHT_KIND if shift.is_night else DAY_KIND
        for shift in person.previous
    }
    earlier = range(-CYCLE_WEEKS * len(DAYS), 0)
    before = [(kinds.get(day, OFF_KIND), weekends.get(day)) for day in earlier]
    return DaysAhead(person, contract.longest_run, before, days)
