"""Why someone can have no legal week. Only `min_hours` can rule out the empty one."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from models.approaches.team.arrays import People, Shifts
from models.approaches.team.menu import Menu
from models.approaches.team.paths import ANY_PAY, cheapest_week
from models.approaches.team.statement import OFF, Limits
from models.checks import InputError
from models.work.team import Person, Team

# A person's own limits: how to say each, and what lifts it.
_LIFTS: dict[str, dict[str, Any]] = {
    "max_hours": {"max_hours": None},
    "availability": {"availability": {}},
    "leave": {"leave": frozenset()},
    "max_nights": {"max_nights": None},
    "the rest and days off due after their previous shifts": {"previous": ()},
}


def refuse_conflicts(menu: Menu, team: Team) -> None:
    """Raise one `InputError` for all the limits that contradict each other."""
    if conflicts := [*_over_caps(menu, team), *_short_of_hours(menu, team)]:
        raise InputError("\n".join(conflicts))


def _over_caps(menu: Menu, team: Team) -> Iterator[str]:
    names = team.contract_names(menu.contracts)
    for name, contract in menu.contracts.items():
        if contract.max_employees is not None and names.count(name) > contract.max_employees:
            holders = [
                person.name for person, at in zip(team.people, names, strict=True) if at == name
            ]
            yield (
                f"max_employees of {name} is {contract.max_employees}, and the team has "
                f"{len(holders)} on it. Raise it, or give {holders[contract.max_employees]} and "
                "those after them another contract."
            )


def _short_of_hours(menu: Menu, team: Team) -> Iterator[str]:
    first_day, blank = menu.dated.first_day, menu.statement([], np.empty(0))
    shifts, week = Shifts.of(blank), np.full(blank.days, OFF)

    def most_hours(limits: Limits) -> float:
        """Of any legal week, or minus infinity."""
        alone = People.of(replace(blank, people=[limits]), shifts)
        return 0 - cheapest_week(shifts, alone, 0, shifts.paid_minutes / -60, week, ANY_PAY)

    def reasons(person: Person, name: str, owed: float) -> str:
        def fits(*lifted: str) -> bool:
            changes = {key: value for rule in lifted for key, value in _LIFTS[rule].items()}
            freer = replace(person, min_hours=0, **changes)
            return most_hours(menu.limits(freer, name)) >= owed - 1e-6

        if not fits(*_LIFTS):
            return f"the shifts, days and rest of contract {name} in these opening hours"
        if alone := [rule for rule in _LIFTS if fits(rule)]:
            return " together with ".join(alone) + f" on contract {name}"
        needed = list(_LIFTS)
        for rule in _LIFTS:
            if fits(*(others := [other for other in needed if other != rule])):
                needed = others
        return " and ".join(needed) + f" on contract {name}"

    for person, name in zip(team.people, team.contract_names(menu.contracts), strict=True):
        limits, owed = menu.limits(person, name), person.hours_owed(first_day)
        if owed and most_hours(limits) < 0:
            after_leave = f" ({owed:g} after leave)" if owed != person.min_hours else ""
            yield (
                f"{person.name} has min_hours {person.min_hours:g}{after_leave}, but can work at "
                f"most {most_hours(limits._replace(min_minutes=0)):g} paid hours, because of "
                f"{reasons(person, name, owed)}. Lower min_hours, or ease the other limit."
            )
