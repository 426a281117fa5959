"""Tiny random instances with every rule and price, and their optima by brute force."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from models import (
    CoverRow,
    Employee,
    RosterInstance,
    RosterSolution,
    SequencePenalties,
    Shift,
    ShiftOption,
    judge_roster,
)
from models.rostering.rules import Count, Pattern, Run

KINDS = "early", "late", "night"


def seeds(quick, more):
    """For `parametrize`: a few for the quick suite, and the rest as slow tests."""
    return [*range(quick), *(pytest.param(n, marks=pytest.mark.slow) for n in range(quick, more))]


def random_instance(seed, people, days, shifts_a_day, tasks=1, roles=0, period_minutes=60):
    """Costs of no shape at all, and limits that often bind. Shifts last 3 to 12 hours."""
    rng, catalog, step = np.random.default_rng(seed), [], period_minutes

    def random_shift(day):
        # Starts are few, so that two days often have the same one.
        start = 1440 * day + step * (int(rng.choice([0, 8, 8, 12, 22])) * 60 // step)
        length = step * int(rng.integers(-(-180 // step), 720 // step + 1))
        has_break = length >= 3 * step and rng.random() < 0.5
        at = start + step * int(rng.integers(1, max(length // step - 1, 2)))
        return Shift(start, start + length, ((at, at + step),) * has_break)

    def sometimes(low, high):
        return int(rng.integers(low, high)) if rng.random() < 0.5 else None

    for day in np.repeat(range(days), shifts_a_day).tolist():
        shift = random_shift(day)
        catalog.append(ShiftOption(shift, shift.working_minutes))
    names = [f"task{n}" for n in range(tasks)] + [f"role{n}" for n in range(roles)]

    def person(name):
        least = sometimes(0, 200 * days) or 0
        skills = [one for one in names if rng.random() < 0.7]
        return Employee(
            name,
            min_minutes=least,
            max_minutes=sometimes(least, least + 500 * days),
            rest_minutes=sometimes(0, 1500) or 0,
            max_days=sometimes(1, days + 1),
            max_nights=sometimes(0, 3),
            max_days_in_a_row=sometimes(1, 4),
            days_off_together=sometimes(0, 3) or 0,
            required_days=[day for day in range(days) if rng.random() < 0.05],
            rows=skills if any("task" in one for one in skills) else None,
            previous=[random_shift(day) for day in range(-3, 0) if rng.random() < 0.4],
            shift_costs=np.where(rng.random(len(catalog)) < 0.85, rng.random(len(catalog)), np.inf),
            shift_penalties=rng.random(len(catalog)) * (rng.random() < 0.5),
            day_off_penalties=rng.random(days) * (rng.random() < 0.5),
            sequence_penalties=SequencePenalties(*3 * rng.random(5) * (rng.random(5) < 0.6)),
        )

    shape = (1440 * days + 720) // step, people + 1
    rows = [
        CoverRow(name, rng.uniform(0, 4, shape) - np.arange(people + 1), is_role="role" in name)
        for name in names
    ]
    staff = [person(f"P{number}") for number in range(people)]
    return RosterInstance(rows, sorted(catalog), staff, days, step, 2 * step, int(rng.integers(7)))


def random_rule(rng, days, hard_share=0.5):
    """A count, a run or a pattern, with any of its options."""

    def kinds():
        return rng.choice([*KINDS, "work", "work", "off", "off"], rng.integers(1, 3)).tolist()

    def some_days():
        return np.flatnonzero(rng.random(days) < 0.7)

    price = None if rng.random() < hard_share else float(rng.uniform(0, 6))
    least = int(rng.choice([0, 0, 1, 2, 3]))
    most = None if least and rng.random() < 0.5 else max(least + int(rng.integers(-1, 3)), 0)
    if price is None and most is not None:
        most = max(most, least)
    form, has_option = rng.integers(3), bool(rng.random() < 0.5)
    if form == 0:
        parts = np.split(some_days(), np.sort(rng.integers(days, size=days)))
        return Count(kinds(), least, most, [*map(tuple, parts)] if has_option else None, price)
    if form == 1:
        return Run(kinds(), least, most, has_option, price)
    last_days = some_days().tolist() if has_option else None
    return Pattern([kinds() for _ in range(rng.choice([1, 2, 2, 3, 4]))], last_days, price)


def ruled_instance(seed, people, days, shifts_a_day, **shape):
    """With kinds of its own, random rules and a cap, and absentees in a team's last role.

    Some shifts differ only in kind. Half of the people have no other limit on their days.
    """
    instance = random_instance(seed, people, days, shifts_a_day, **shape)
    rng, catalog = np.random.default_rng([seed, 1]), list(instance.catalog)
    for first in range(0, len(catalog) - 1, shifts_a_day):
        if shifts_a_day > 1 and rng.random() < 0.3:
            catalog[first + 1] = catalog[first]
    kinds = rng.permutation(np.resize(KINDS, len(catalog))).tolist()
    *rows, last = instance.rows
    absentees = [one.name for one in instance.people if last.is_role and rng.random() < 0.5]

    def ruled(person):
        rules = [random_rule(rng, days) for _ in range(rng.integers(1, 5))]
        rules.append(Count(str(rng.choice(KINDS)), most=int(rng.integers(1, 3))))
        if rng.random() < 0.5:
            limits = dict.fromkeys(["max_minutes", "max_days", "max_nights", "max_days_in_a_row"])
            person = replace(person, min_minutes=0, days_off_together=0, **limits)
        if person.name in absentees and person.rows:
            person = replace(person, rows=person.rows - {last.name})
        previous_kinds = rng.choice(KINDS, len(person.previous)).tolist()
        return replace(person, rules=rules, previous_kinds=previous_kinds)

    return replace(
        instance,
        rows=[*rows, replace(last, absentees=absentees)],
        catalog=catalog,
        people=[*map(ruled, instance.people)],
        shift_kinds=kinds,
    )


def legal_lines(instance, person):
    """Each legal roster of one person: shifts, tasks, its head counts and its own cost."""
    free_rows = [replace(row, costs=0 * row.costs, minimum=0) for row in instance.rows]
    # A role with absentees is held through breaks, so it keeps them. They are always off.
    others = sorted({name for row in free_rows for name in row.absentees} - {person.name})
    team = replace(instance, rows=free_rows, people=[person, *map(Employee, others)])
    by_others = np.array([[len(set(row.absentees) - {person.name})] for row in free_rows])
    step, off = instance.period_minutes, [[-1] * instance.days] * len(others)

    def judged(shifts, tasks=None):
        tasks = None if tasks is None else np.tile(tasks, (len(team.people), 1))
        return judge_roster(team, RosterSolution(np.array([shifts, *off]), tasks))

    days = [option.shift.start // 1440 for option in instance.catalog]
    by_day = [[-1, *np.flatnonzero(np.equal(days, day))] for day in range(instance.days)]
    choices, lines = instance.rows_of(person)[0], []
    for shifts in product(*by_day):
        if judged(shifts).breaches:
            continue
        worked = [instance.catalog[at].shift.period_starts(step) for at in shifts if at >= 0]
        periods = np.concatenate([np.empty(0, int), *worked]) // step
        for chosen in product(choices, repeat=len(periods)):
            tasks = np.full(instance.periods, choices[0])
            tasks[periods] = chosen
            verdict = judged(shifts, tasks)
            if not verdict.breaches:
                counts = (verdict.staff - by_others).ravel().astype(np.int8)
                lines.append((shifts, tasks, counts, verdict.cost))
    return lines


def least_cost(instance):
    """The optimum over every way to give each person a legal roster. Infinite if there is none."""
    costs = np.vstack([row.costs_up_to(len(instance.people)) for row in instance.rows])
    staff, own = np.zeros((1, len(costs)), dtype=np.int8), np.zeros(1)
    for person in instance.people:
        if not (lines := legal_lines(instance, person)):
            return np.inf
        _, _, counts, prices = map(np.array, zip(*lines, strict=True))
        staff, own = (staff[:, None] + counts).reshape(-1, len(costs)), np.add.outer(own, prices)
    is_legal = (staff >= np.hstack([row.minimum for row in instance.rows])).all(axis=1)
    totals = costs[np.arange(len(costs)), staff].sum(axis=1) + own.ravel()
    return totals[is_legal].min(initial=np.inf)
