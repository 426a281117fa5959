"""Why a ward has no legal roster. None is called impossible without a count or a bound."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import timedelta

import numpy as np

from models.approaches.column_generation.feasible_hours import FeasibleHours
from models.approaches.column_generation.search import lagrangian_bound, solve
from models.checks import InputError, NoSolution
from models.monitor import Monitor
from models.rostering.instance import CoverRow, Employee, RosterInstance
from models.teams.conflicts import culprits
from models.teams.limits.rules import weekends_around
from models.wards.month import COVER, WardMonth
from models.wording import counted, listed
from models.work.dates import day_text
from models.work.team import CYCLE_WEEKS

HOURS = "the limits on hours"
EFFORT = 0.3  # of each bound, and of each short search
MOST_NAMES = 10  # in a sentence


def check_counts(month: WardMonth) -> None:
    """Raise a `NoSolution` if there are plainly too few people, hours or weekends for some row."""
    for row in month.unpriced.rows:
        for shortfall in () if row.absentees else _shortfalls(month, row):
            rule = "Cover" if row.name == COVER else row.name
            raise NoSolution(f"No legal roster exists. {rule} needs {shortfall}.")


def _shortfalls(month: WardMonth, row: CoverRow) -> Iterator[str]:
    catalog, employees = month.catalog, month.unpriced.people
    holders = [place for place, own in enumerate(employees) if row.name in (own.rows or ())]
    people = [month.people[place] for place in holders]
    who = "the team" if row.name == COVER else _names([person.name for person in people])
    minimum, by_day, minutes = np.asarray(row.minimum), Counter[int](), 0
    periods = np.array([catalog.period_of(entry.shift) for entry in catalog.entries])

    def able(is_wanted: np.ndarray) -> list[str]:
        return [employees[at].name for at in holders if catalog.allowed[at, is_wanted].any()]

    for need in month.needs:
        period = catalog.period_of(need.shift)
        needed, names = int(minimum[period]), able(periods == period)
        if len(names) < needed:
            only = f"only {_names(names)}" if names else f"none of {who}"
            yield f"{needed} for {need}, and availability, leave and events allow {only}"
        paid = [catalog.entries[at].minutes for at in np.flatnonzero(periods == period)]
        by_day[catalog.day_of(need.shift.day)] += needed
        minutes += needed * min(paid, default=0)
    for day, needed in by_day.items():
        if len(names := able(catalog.day == day)) < needed:
            on = day_text(catalog.first_day + timedelta(day))
            yield f"{needed} people on {on}, with one shift each, and only {_names(names)} can work"
    limits = [employees[place].max_minutes for place in holders]
    is_whole = len(month.weeks) == 1 or all(own.hours_in_4_weeks is not None for own in people)
    if is_whole and None not in limits and (most := sum(filter(None, limits))) < minutes:
        yield f"{minutes / 60:,g} hours, and {_hours_column(month)} of {who} allows {most / 60:,g}"
    for week in month.weeks:
        needed = sum(by_day[catalog.day_of(week.first_day) + day] for day in week.open_days)
        if (most := sum(week.limits[place].max_days for place in holders)) < needed:
            yield (
                f"{needed} shifts in the week from {week.first_day}, and the contract's days "
                f"allow {who} {most}"
            )
    weekends = weekends_around(catalog.first_day, catalog.days, month.week.policy.weekend)
    needed_on = [max((by_day[day] for day in own), default=0) for own in weekends]
    windows = (needed_on[start : start + CYCLE_WEEKS] for start in range(len(weekends)))
    turns = [count for count in max(windows, key=lambda window: sum(window)) if count]
    most = sum(len(turns) if own.max_weekends is None else own.max_weekends for own in people)
    if most < sum(turns):
        yield (
            f"{sum(turns)} turns at {counted(len(turns), 'weekend')}, and max_weekends of {who} "
            f"allows {most}"
        )


def why_no_roster(month: WardMonth) -> str:
    """What a search that failed was up against. Raises an `InputError` for one person's limits."""
    instance = month.unpriced
    rules = [HOURS, *dict.fromkeys(rule.name for own in instance.people for rule in own.rules)]
    feasible = FeasibleHours(instance)
    for person in instance.people:
        if not feasible.has_roster(person):
            found = culprits(
                rules, lambda *off, own=person: feasible.has_roster(_without(own, off))
            )
            raise InputError(
                f"No shifts were found for {person.name} from {month.catalog.first_day} that keep "
                f"{(found or 'their events').replace(HOURS, _hours_column(month))}, on the days "
                "that their availability, leave and events allow. Ease one of those."
            )
    rows = [row.name for row in instance.rows if np.any(row.minimum)]
    dropped: list[str] = []
    if not _is_impossible(instance, dropped):
        if _has_roster(instance, dropped):
            return "The search found no roster, though a legal one exists. Raise time_limit."
        suspects = [name for name in rows if name != COVER]
        if found := culprits(suspects, lambda *off: _has_roster(instance, off)):
            return f"No roster was found that keeps {found}, though one was without. Ease that."
        return (
            "No roster was found that keeps every rule, though none is proved impossible. A longer "
            "search, such as time_limit=120, may find one."
        )
    for name in *rows, *rules:  # a deletion filter (Chinneck and Dravnieks, 1991)
        dropped += [name] * _is_impossible(instance, [*dropped, name])
    kept = [row for row in instance.rows if row.name in rows and row.name not in dropped]
    names = [
        own.name
        for own in instance.people
        if any(own.name in row.absentees or row.name in (own.rows or ()) for row in kept)
    ]
    conflict = listed([name for name in (*rows, *rules) if name not in dropped])
    return (
        f"No legal roster exists. These cannot all be kept for {_names(names)}: "
        f"{conflict.replace(HOURS, _hours_column(month))}. Ease one, or add people."
    )


def _has_roster(instance: RosterInstance, dropped: Collection[str]) -> bool:
    """Whether a short search finds one, if some rows have no minimum."""
    rows = [replace(row, minimum=0) if row.name in dropped else row for row in instance.rows]
    with suppress(NoSolution):
        return bool(solve(replace(instance, rows=rows, monitor=Monitor(effort=EFFORT))))
    return False


def _is_impossible(instance: RosterInstance, dropped: Collection[str]) -> bool:
    """Whether a Lagrangian bound proves that some minimum is missed, even without these rules."""
    counts = np.arange(len(instance.people) + 2)
    rows = [
        replace(
            row,
            costs=(np.asarray(row.minimum)[:, None] - counts).clip(0) * (row.name not in dropped),
            minimum=0,
        )
        for row in instance.rows
    ]
    people = [_without(person, dropped) for person in instance.people]
    relaxed = replace(instance, rows=rows, people=people)
    return any(row.costs.any() for row in rows) and lagrangian_bound(relaxed, EFFORT) > 1e-3


def _without(person: Employee, names: Collection[str]) -> Employee:
    person = replace(person, rules=[rule for rule in person.rules if rule.name not in names])
    return replace(person, min_minutes=0, max_minutes=None) if HOURS in names else person


def _hours_column(month: WardMonth) -> str:
    is_monthly = all(person.hours_in_4_weeks is not None for person in month.people)
    return "hours_in_4_weeks" if is_monthly else "the limit on hours"


def _names(names: Sequence[str]) -> str:
    return listed(names) if 0 < len(names) <= MOST_NAMES else counted(len(names), "person")
