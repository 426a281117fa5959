"""Simulated annealing over legal rosters, compiled.

A move changes one or two people's weeks: a shift is added, dropped, nudged or moved to another
day, or two people trade some days, which leaves the staffing as it is.
"""

from typing import NamedTuple

import numpy as np

from models.approaches.team.arrays import People, Shifts
from models.approaches.team.days import BARRED, NIGHT
from models.approaches.team.landscape import Landscape
from models.approaches.team.statement import OFF
from models.arrays import Floats, Ints
from models.compiled import compiled

# Discomfort counts the squares of a person's nights and weekend shifts, and these:
DAYS_WEIGHT = 0.2  # on the square of their shifts, so that spare work is shared too
CHANGE_WEIGHT = 0.2  # on each change of start from one shift to their next
HOURS_WEIGHT = 0.04  # on each hour of that change


class Walk(NamedTuple):
    """How to anneal. A roster's score is its cost, plus `care` times its discomfort."""

    moves: int
    hot: float
    care: float = 0.0
    allowance: float = np.inf  # the most by which the cost may pass that of the start


def anneal(land: Landscape, weeks: Ints, walk: Walk, rng: np.random.Generator) -> Ints:
    """The best roster met on a walk from `weeks` that cools to zero."""
    shifts, times = land.shifts, np.arange(weeks.shape[1] * land.shifts.day_periods + 1)
    first_at = np.searchsorted(shifts.start[:-1], times)
    state = weeks.copy(), weeks.copy(), land.staff(weeks)
    _anneal(shifts, land.people, land.periods.steps, first_at, *state, walk, rng)
    return state[0]


@compiled
def _anneal(
    shifts: Shifts,
    people: People,
    steps: Floats,
    first_at: Ints,
    best: Ints,
    weeks: Ints,
    staff: Ints,
    walk: Walk,
    rng: np.random.Generator,
) -> None:
    start, end, edges, paid_minutes, holds, on_weekend, own_cost, day_periods = shifts
    allowed, automata, min_minutes, max_minutes, _, rest = people
    (size, days), who = weeks.shape, np.empty(2, np.int64)
    tried = np.empty((4, days), np.int64)  # two people's new weeks, then their old ones

    def below(count: int) -> int:
        return int(rng.random() * count)

    def trade(day: int) -> None:
        """A run of days, or two days apart."""
        last, ends_only = day + below(days - day), below(2)
        for at in range(day, last + 1):
            if not (ends_only and day < at < last):
                tried[0, at], tried[1, at] = tried[1, at], tried[0, at]

    def alter(row: int, day: int) -> None:
        shift, how, earliest, latest = tried[row, day], below(8), 0, day_periods
        if shift != OFF and how < 6:
            reach = below(day_periods // 12 + 1)
            earliest, latest = (
                start[shift] % day_periods - reach,
                start[shift] % day_periods + reach + 1,
            )
        if shift != OFF and how == 7:
            latest = 0
        elif how >= 5:  # on another day, or in place of another day's shift
            other = below(days)
            tried[row, other if shift == OFF else day] = OFF
            day = day if shift == OFF else other
        low = first_at[day * day_periods + max(earliest, 0)]
        high = first_at[day * day_periods + min(latest, day_periods)]
        tried[row, day] = OFF
        for _ in range(4 if high > low else 0):
            tried[row, day] = low + below(high - low)
            if allowed[who[row], tried[row, day]]:
                break

    def is_legal(row: int) -> bool:
        person, state, rested, paid = who[row], 0, 0, 0
        for day in range(days):
            shift = tried[row, day]
            state = automata[person, day, state, holds[shift]]
            if state == BARRED or not allowed[person, shift]:
                return False
            if shift != OFF:
                if start[shift] < rested:
                    return False
                rested, paid = end[shift] + rest[person], paid + paid_minutes[shift]
        return min_minutes[person] <= paid <= max_minutes[person]

    def discomfort(row: int) -> float:
        nights, weekends, worked, last, changes = 0, 0, 0, OFF, 0.0
        for day in range(days):
            shift = tried[row, day]
            if shift != OFF:
                nights, weekends = nights + (holds[shift] == NIGHT), weekends + on_weekend[shift]
                apart = (start[shift] - start[last]) % day_periods
                if worked and apart:
                    hours = min(apart, day_periods - apart) * 24 / day_periods
                    changes += CHANGE_WEIGHT + HOURS_WEIGHT * hours
                worked, last = worked + 1, shift
        return nights * nights + weekends * weekends + DAYS_WEIGHT * worked * worked + changes

    def restaff(rows: int, leaving: int) -> float:
        """Take off the weeks from row `leaving` and put on the others. Returns the added cost."""
        cost = 0.0
        for row in range(rows):
            for day in range(days):
                old, new = tried[row + leaving, day], tried[row + 2 - leaving, day]
                if old != new:
                    cost += own_cost[new] - own_cost[old]
                    for edge in range(0, edges.shape[1], 2):
                        for period in range(edges[old, edge], edges[old, edge + 1]):
                            staff[period] -= 1
                            cost -= steps[period, np.uint64(staff[period])]
                    for edge in range(0, edges.shape[1], 2):
                        for period in range(edges[new, edge], edges[new, edge + 1]):
                            cost += steps[period, np.uint64(staff[period])]
                            staff[period] += 1
        return cost

    spent, above_best, kept_at = 0.0, 0.0, -size
    for move in range(walk.moves):
        who[0], who[1], day, kind = below(size), below(size), below(days), below(10)
        rows = 2 if kind >= 3 and who[0] != who[1] else 1
        for row in range(rows):
            for at in range(days):
                tried[row, at] = tried[row + 2, at] = weeks[who[row], at]
        altered, legal = 0 if rows == 2 and kind >= (4 if walk.care else 7) else rows, True
        if not altered:
            trade(day)
        for row in range(rows):
            if altered and legal:
                alter(row, day)
            legal = legal and is_legal(row)
        if legal:
            cost = score = restaff(altered, 2)
            for row in range(4 if walk.care else 0):
                if row % 2 < rows:
                    score += (walk.care if row < 2 else -walk.care) * discomfort(row)
            temperature = walk.hot * (1 - move / walk.moves) ** 2
            if score < -temperature * np.log(1 - rng.random()) and spent + cost <= walk.allowance:
                spent, above_best = spent + cost, above_best + score
                for row in range(rows):
                    for at in range(days):
                        weeks[who[row], at] = tried[row, at]
            else:
                restaff(altered, 0)
        if above_best < -1e-9 and (move >= kept_at + size or move == walk.moves - 1):
            above_best, kept_at = 0.0, move  # a copy at every gain would take quadratic time
            for person in range(size):
                for at in range(days):
                    best[person, at] = weeks[person, at]
