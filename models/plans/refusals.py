"""Why each refused wish was refused, and the nearest roster that grants it."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from typing import NamedTuple

import numpy as np

from models.approaches.column_generation.search import improve
from models.plans.causes import unfilled_roles
from models.plans.people import RosterPlan
from models.referee.rosters import judge_roster
from models.rostering.instance import Employee
from models.teams.changes import changes_of
from models.teams.conflicts import RELAXATIONS, PersonalLimits, culprits
from models.teams.limits.choices import span_of
from models.teams.limits.week import TeamWeek
from models.teams.penalties.wishes import refused_wishes
from models.wording import listed
from models.work.events import PREFER_OFF, Event

MOST_TRIED = 20  # wishes in a week, as each takes a search
EFFORT = 0.05  # of that search, beside that of the roster itself


class Refusal(NamedTuple):
    """A wish that a roster does not meet."""

    name: str
    day: date
    wish: Event
    reason: str  # a clause, like "nobody else can cover it"
    granted: RosterPlan | None = None  # the best roster found that meets it, if one was


def refusals_of(plan: RosterPlan) -> list[Refusal]:
    """In the order of the team."""
    refused = [*_refused(plan)]
    limits = PersonalLimits(plan.week) if refused and plan.week.open_days else None
    return [
        Refusal(
            plan.roster.team.people[place].name,
            day,
            wish,
            *_explained(plan, limits, place, day, wish, is_tried=number < MOST_TRIED),
        )
        for number, (place, day, wish) in enumerate(refused)
    ]


def _refused(plan: RosterPlan) -> Iterator[tuple[int, date, Event]]:
    roster = plan.roster
    for place, person in enumerate(roster.team.people[: len(plan.week.team)]):
        shifts = [*person.previous, *roster.shifts[place]]
        for day, wish in refused_wishes(roster.team, person, shifts, roster.dates):
            yield place, day, wish


def _explained(
    plan: RosterPlan,
    limits: PersonalLimits | None,
    place: int,
    on: date,
    wish: Event,
    is_tried: bool,
) -> tuple[str, RosterPlan | None]:
    week, day = plan.week, (on - plan.week.first_day).days
    if limits is None or day not in week.open_days:
        return "that day can no longer change", None

    def fits_without(*rules: str) -> bool:
        return limits.feasible.has_roster(_granting(week, limits.relaxed(place, *rules), day, wish))

    if not fits_without():
        rules = culprits([*RELAXATIONS], fits_without)
        return f"it cannot be granted, because of {rules or 'their shifts and other events'}", None
    if plan.search is None:
        return "the roster was taken as it stands, though their own limits allow it", None
    if not is_tried:
        return f"it lost to cover or to other wishes (only the first {MOST_TRIED} are priced)", None
    instance, solution = plan.search
    people = list(instance.people)
    people[place] = _granting(week, people[place], day, wish)
    forced = replace(instance, people=people)
    solution = improve(forced, solution, EFFORT * plan.monitor.effort)
    if judge_roster(forced, solution).breaches:
        return "nobody else was found to cover it", None
    granted = RosterPlan.of(week, plan.problems, instance, solution)
    return _loss(plan, granted), granted


def _granting(week: TeamWeek, person: Employee, day: int, wish: Event) -> Employee:
    """The person with a wish made a rule."""
    catalog, span, days = week.catalog, span_of(wish, day), {*person.required_days}
    if wish.kind == PREFER_OFF:
        is_barred = catalog.overlapping(span)
    else:
        is_barred = (catalog.day == day) & ~catalog.containing(span) & bool(wish.span)
        days.add(day - week.open_days.start)
    costs = np.where(is_barred, np.inf, person.shift_costs)
    return replace(person, shift_costs=costs, required_days=days)


def _loss(plan: RosterPlan, granted: RosterPlan) -> str:
    """The weightiest thing that a roster loses by granting a wish."""
    before, after = plan.queue_schedule, granted.queue_schedule
    if {*unfilled_roles(granted)} - {*unfilled_roles(plan)}:
        return "nobody else was found to fill their role"
    if after.charges > before.charges + 1e-9:
        return "nobody else was found to keep staffing at the minimum"
    if displaced := {*_refused(granted)} - {*_refused(plan)}:
        names = sorted({plan.roster.team.people[place].name for place, *_ in displaced})
        return f"a wish of {listed(names)} would be refused instead"
    if len(changes_of(plan.week, granted.roster)) > len(changes_of(plan.week, plan.roster)):
        return "it would change the published roster"
    if after.expected_cost <= before.expected_cost + 1e-9:
        return "it would make some weeks less comfortable or less even"
    if granted.schedule.labor_cost > plan.schedule.labor_cost + 1e-9:
        return "covering it costs more in wages than a wish is worth"
    return "the cover that it takes away is worth more than a wish"
