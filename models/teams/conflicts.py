"""Limits that cannot all be kept: those that a week excuses, and those that stop the run."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from datetime import timedelta
from typing import Any

import numpy as np

from models.approaches.column_generation.feasible_hours import FeasibleHours
from models.checks import InputError
from models.rostering.instance import Employee
from models.teams.instance import unpriced_instance
from models.teams.limits.leave import opens_on
from models.teams.limits.pacing import HOURS
from models.teams.limits.skills import check_skills
from models.teams.limits.week import TeamWeek
from models.week import DAYS
from models.wording import listed
from models.work.dates import day_text, week_dates, weekday

PREVIOUS = "the rest and days off due after their previous shifts"

# A person's limits by the names that users know, each with the change that relaxes it.
RELAXATIONS: dict[str, dict[str, Any]] = {
    "min_hours": {"min_minutes": 0},
    "max_hours": {"max_minutes": None},
    "availability": {},  # this and the next two bar shifts: see `TeamWeek.allowed`
    "leave": {},
    "days off": {},
    "max_nights": {"max_nights": None},
    "max_nights_in_a_row": {},  # this and the next three are among `Employee.rules`, by name
    "days_off_after_nights": {},
    "max_weekends": {},
    "only_with": {},
    HOURS: {},
    PREVIOUS: {"previous": ()},
    "rest_hours": {"rest_minutes": 0},
    "the contract's days": {"max_days": None, "max_days_in_a_row": None},
    "consecutive_days_off": {"days_off_together": 0},
}
_ACROSS_WEEKS = "max_nights_in_a_row", "days_off_after_nights", "max_weekends"
_OWN_LIMITS = (
    *("max_hours", "availability", "leave", "days off", "max_nights"),
    *(*_ACROSS_WEEKS, "only_with", PREVIOUS),
)


def with_feasible_minimums(week: TeamWeek, excuses_previous: bool = False) -> TeamWeek:
    """The week with every minimum lowered to what its events leave possible, and notes on that.

    Leave, a holiday or a fixed shift never stops a run. Nor do the shifts of the week before, with
    `excuses_previous`. Any other contradiction raises one `InputError` for them all.
    """
    check_skills(week.team, week.queues, week.policy.on_duty)
    if not week.open_days:
        return week
    usual_team = week.team.in_any_week()
    if usual_team != week.team:  # an error in the limits themselves must not hide behind leave
        _check_usual_week(replace(week, team=usual_team))
    elif not excuses_previous:
        _check_hours_in_4_weeks(week)
    if errors := [*_over_caps(week)]:
        raise InputError("\n".join(errors))
    return _with_feasible_hours(week, excuses_previous)


def _check_usual_week(week: TeamWeek) -> None:
    if week.run is None or week.run[0] == week.first_day:
        _check_hours_in_4_weeks(week)
    people = [person.in_one_week() for person in week.team.people]
    _with_feasible_hours(replace(week, team=replace(week.team, people=people)))


def _check_hours_in_4_weeks(week: TeamWeek) -> None:
    """Raise an `InputError` if someone's standing limits keep them from their hours."""
    errors = []
    for place in (place for place, pace in week.paces.items() if pace.lacking > 1e-6):
        person = week.team.people[place]
        eased: dict[str, Any] = dict.fromkeys(["max_nights", "max_nights_in_a_row", "max_weekends"])
        eased |= {"days_off_after_nights": 0, "availability": {}, "only_with": ()}

        def fits_without(*rules: str, place: int = place, eased: Any = eased) -> bool:
            people = [own.in_one_week() for own in week.team.people]
            people[place] = replace(week.team.people[place], **{own: eased[own] for own in rules})
            return replace(week, team=replace(week.team, people=people)).paces[place].lacking < 1e-6

        contract = week.contract_names[place]
        rules = culprits([*eased], fits_without) or f"the shifts and days of contract {contract}"
        errors.append(
            f"{person.name} has hours_in_4_weeks {person.hours_in_4_weeks:g}, but falls at least "
            f"{week.paces[place].lacking:g} hours short, because of {rules}. Lower the hours, or "
            "ease the other limit."
        )
    if errors:
        raise InputError("\n".join(errors))


def _with_feasible_hours(week: TeamWeek, excuses_previous: bool = False) -> TeamWeek:
    limits = PersonalLimits(week)
    errors, lowered = [], {}
    notes = [note for choices in week.choices for note in choices.notes]
    for place, reachable in enumerate(limits.feasible.most_minutes(limits.people)):
        if reachable is not None:
            continue
        person, most = week.team.people[place], limits.most_minutes(place, "min_hours")
        if most is None:
            errors.append(_clashing_events(limits, place))
        elif _is_excused(limits, place, most, excuses_previous):
            lowered[person.name] = most / 60 + sum(shift.paid_hours for shift in week.past(person))
            lowered[person.name] += week.choices[place].past_leave_minutes / 60
        else:
            errors.append(_short_of_hours(limits, place, most))
    if errors:
        raise InputError("\n".join(errors))
    weekly = {own.name for own in week.team.people if own.hours_in_4_weeks is None}
    for hours in sorted({own for name, own in lowered.items() if name in weekly}):
        names = listed([name for name, own in lowered.items() if own == hours and name in weekly])
        notes.append(f"This week leaves {names} only {hours:g} paid hours, so no more are owed.")
    return replace(week, lowered_minimums=lowered, notes=notes) if notes or lowered else week


class PersonalLimits:
    """Asks what each of a team could work, if some of their limits were relaxed."""

    def __init__(self, week: TeamWeek) -> None:
        instance = unpriced_instance(week)
        self.week, self.people, self.feasible = week, instance.people, FeasibleHours(instance)

    def relaxed(self, place: int, *rules: str) -> Employee:
        changes = {field: value for rule in rules for field, value in RELAXATIONS[rule].items()}
        costs = np.where(self.week.allowed(place, ignoring=rules), 0, np.inf)
        if place in self.week.paces:  # whose weekly limits stand for their hours in four weeks
            changes.pop("max_minutes", None)
            changes |= {"max_minutes": None} if HOURS in rules else {}
        kept = [rule for rule in self.people[place].rules if rule.name not in rules]
        return replace(self.people[place], shift_costs=costs, rules=kept, **changes)

    def most_minutes(self, place: int, *relaxed: str) -> int | None:
        return self.feasible.most_minutes([self.relaxed(place, *relaxed)])[0]


def culprits(rules: Sequence[str], fits_without: Callable[..., bool]) -> str | None:
    """Name the rules that are in the way, or None if relaxing them all would not help."""
    if not fits_without(*rules):
        return None
    if each_alone := [rule for rule in rules if fits_without(rule)]:
        return " together with ".join(each_alone)
    needed = list(rules)
    for rule in rules:
        if fits_without(*(others := [other for other in needed if other != rule])):
            needed = others
    return " and ".join(needed)


def clashing_company(week: TeamWeek, is_possible: Callable[[Sequence[str]], bool]) -> str | None:
    """Name the rules on who works with whom that leave no roster, if those are what does.

    `is_possible` says whether a roster was found without the rows of some names.
    """
    names = [company.name for company in week.companies]
    rules = culprits(names, lambda *dropped: is_possible(dropped)) if names else None
    return rules and (
        f"No roster was found for the week from {day_text(week.first_day)} that keeps {rules}, "
        "along with those people's hours and events and the cover. Ease one of them."
    )


def _over_caps(week: TeamWeek) -> Iterator[str]:
    for name, contract in week.contracts.items():
        holders = [
            person.name
            for person, own in zip(week.team.people, week.contract_names, strict=True)
            if own == name and person.is_employed(week.first_day + timedelta(len(DAYS) - 1))
        ]
        if contract.max_employees is not None and len(holders) > contract.max_employees:
            yield (
                f"max_employees of {name} is {contract.max_employees}, and the team has "
                f"{len(holders)} on it. Raise it, or give {holders[contract.max_employees]} and "
                "those after them another contract."
            )


def _is_excused(limits: PersonalLimits, place: int, most: int, excuses_previous: bool) -> bool:
    """Whether something about this week is what keeps a person from their minimum hours."""
    week, choices = limits.week, limits.week.choices[place]
    person, owed = week.team.people[place], limits.people[place].min_minutes
    if choices.absences or choices.days_off or choices.required or week.open_days.start:
        return True
    if place in week.paces:  # see `_check_hours_in_4_weeks`
        return True
    is_later = excuses_previous or week.is_repair or week.team != week.team.in_any_week()
    passing = [PREVIOUS] * excuses_previous + [*_ACROSS_WEEKS, "only_with"] * is_later
    if passing and limits.most_minutes(place, *passing) is not None:
        return True
    closed = [
        DAYS[weekday(day)] for day in week_dates(week.first_day) if not opens_on(day, week.dated)
    ]
    holidays = set(closed).intersection(
        closed if week.policy.holidays is None else week.policy.holidays
    )
    lost_days = sum(bool(person.availability.get(day, True)) for day in holidays)
    longest = week.catalog.paid_minutes[week.allowed(place, ignoring=["availability"])].max(
        initial=0
    )
    return bool(lost_days) and owed <= min(
        most + lost_days * longest, week.limits[place].max_days * longest
    )


def _clashing_events(limits: PersonalLimits, place: int) -> str:
    """Why someone cannot work all the days that their events ask for."""
    week, free = limits.week, limits.relaxed(place, "min_hours")
    days = sorted(free.required_days)
    for day in days[::-1]:  # leave out each that is not needed for the clash
        if not limits.feasible.has_roster(replace(free, required_days=set(days) - {day})):
            days.remove(day)

    def fits_without(*rules: str) -> bool:
        return limits.feasible.has_roster(
            replace(limits.relaxed(place, "min_hours", *rules), required_days=days)
        )

    events = [week.choices[place].required[day + week.open_days.start] for day in days]
    rules = culprits([rule for rule in RELAXATIONS if rule != "min_hours"], fits_without)
    return (
        f"{free.name} cannot have {listed(events) or 'any week'}, because of "
        f"{rules or 'their contract'}. Change an event, or ease the limit."
    )


def _short_of_hours(limits: PersonalLimits, place: int, most: int) -> str:
    """Why someone cannot reach their minimum hours."""
    week, owed = limits.week, limits.people[place].min_minutes
    person, contract = week.team.people[place], week.contract_names[place]
    [next_above] = limits.feasible.least_minutes([limits.relaxed(place, "max_hours")])
    if next_above is not None:
        paid = np.unique(week.catalog.paid_minutes[week.allowed(place)])[::-1] / 60
        pays = listed([f"{hours:g}" for hours in paid], "or")
        return (
            f"{person.name} has min_hours {person.min_hours:g} and max_hours {person.max_hours:g}, "
            f"but shifts of {contract} pay {pays} hours, so only {most / 60:g} or "
            f"{next_above / 60:g} can be reached. Widen the limits to take "
            "in one of those, or change the contract's shift_hours."
        )

    def fits_without(*rules: str) -> bool:
        return (limits.most_minutes(place, "min_hours", *rules) or 0) >= owed

    rules = culprits(_OWN_LIMITS, fits_without)
    reason = (
        f"{rules} on contract {contract}"
        if rules
        else f"the shifts, days and rest of contract {contract} in these opening hours"
    )
    return (
        f"{person.name} has min_hours {person.min_hours:g}, but can work at most {most / 60:g} "
        f"paid hours, because of {reason}. Lower min_hours, or ease the other limit."
    )
