"""Simulated annealing over legal rosters, compiled.

In a move, two people trade some days, which leaves the staffing as it is. Or one or two people
each have a shift added, dropped, nudged or moved to another day.
"""

from typing import NamedTuple

import numpy as np

from models.approaches.team.arrays import People, Shifts
from models.approaches.team.days import BARRED
from models.approaches.team.fairness import discomfort
from models.approaches.team.landscape import Landscape
from models.approaches.team.statement import OFF
from models.arrays import Floats, Ints
from models.compiled import compiled

PAIRS = 0.7  # the share of moves that take two people
NUDGE, MOVE, MOVE_ANYWHEN = 0.6, 0.75, 0.9  # running shares of changes to a shift; the rest drop it
NUDGE_HOURS = 2


class Walk(NamedTuple):
    """How to anneal. A roster's score is its cost, plus `care` times its discomfort."""

    moves: int
    heat: float
    trades: float = 0.4  # the share of two people's moves
    care: float = 0.0
    allowance: float = np.inf  # the most by which the cost may pass that of the start


def anneal(land: Landscape, weeks: Ints, walk: Walk, rng: np.random.Generator) -> Ints:
    """The best roster met on a walk from `weeks` that cools to zero."""
    shifts, best = land.shifts, weeks.copy()
    first_at = np.searchsorted(shifts.start[:-1], range(weeks.shape[1] * shifts.day_periods + 1))
    _anneal(shifts, land.people, land.periods.steps, first_at, best, land.staff(weeks), walk, rng)
    return best


@compiled
def _anneal(
    shifts: Shifts,
    people: People,
    steps: Floats,
    first_at: Ints,
    best: Ints,
    staff: Ints,
    walk: Walk,
    rng: np.random.Generator,
) -> None:
    start, end, edges, paid_minutes, holds, on_weekend, own_cost, day_periods = shifts
    allowed, automata, min_minutes, max_minutes, _, rest = people
    weeks, (size, days) = best.copy(), best.shape
    who, tried = np.empty(2, np.int64), np.empty((2, days), np.int64)  # a row for each who moves

    def below(count: int) -> int:
        return int(rng.random() * count)

    def trade(first: int) -> None:
        """A run of days, or two days apart."""
        last, ends_only = first + below(days - first), below(2)
        for day in range(first, last + 1):
            if not (ends_only and first < day < last):
                tried[0, day], tried[1, day] = tried[1, day], tried[0, day]

    def alter(row: int, day: int) -> None:
        shift, draw, earliest, latest = tried[row, day], rng.random(), 0, day_periods
        tried[row, day] = OFF
        if shift == OFF:
            if draw >= NUDGE:  # in place of another day's
                tried[row, below(days)] = OFF
        elif draw >= MOVE_ANYWHEN:
            return
        else:
            if draw < MOVE:
                time, reach = start[shift] % day_periods, below(NUDGE_HOURS * day_periods // 24 + 1)
                earliest, latest = max(time - reach, 0), min(time + reach + 1, day_periods)
            if draw >= NUDGE:
                day = below(days)
        low, high = first_at[day * day_periods + earliest], first_at[day * day_periods + latest]
        for _ in range(4 if high > low else 0):  # many are of other contracts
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

    def restaff(rows: int, undo: bool) -> float:
        """Go from the present weeks to the tried ones, or back. Returns the added cost."""
        cost = 0.0
        for row in range(rows):
            for day in range(days):
                old, new = weeks[who[row], day], tried[row, day]
                if undo:
                    old, new = new, old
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
        who[0], who[1], first, legal = below(size), below(size), below(days), True
        rows = 2 if who[0] != who[1] and rng.random() < PAIRS else 1
        for row in range(rows):
            for day in range(days):
                tried[row, day] = weeks[who[row], day]
        traded = rows == 2 and rng.random() < walk.trades
        if traded:
            trade(first)
        for row in range(rows):
            if legal and not traded:
                alter(row, first)
            legal = legal and is_legal(row)
        if legal:
            cost = score = restaff(0 if traded else rows, False)
            for row in range(rows if walk.care else 0):
                after = discomfort(tried[row], start, holds, on_weekend, day_periods)
                before = discomfort(weeks[who[row]], start, holds, on_weekend, day_periods)
                score += walk.care * (after - before)
            temperature = walk.heat * (1 - move / walk.moves) ** 2
            if score < -temperature * np.log(1 - rng.random()) and spent + cost <= walk.allowance:
                spent, above_best = spent + cost, above_best + score
                for row in range(rows):
                    for day in range(days):
                        weeks[who[row], day] = tried[row, day]
            else:
                restaff(0 if traded else rows, True)
        if above_best < -1e-9 and (move >= kept_at + size or move == walk.moves - 1):
            above_best, kept_at = 0.0, move  # a copy at every gain would take quadratic time
            for person in range(size):
                for day in range(days):
                    best[person, day] = weeks[person, day]
