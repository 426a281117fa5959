"""Simulated annealing over legal rosters, compiled.

In a move, two people with the same skills trade some days, which leaves the head counts as they
are. Or one or two people each have a shift added, dropped, nudged or moved to another day, and
take the cheapest tasks in it.
"""

from typing import NamedTuple

import numpy as np

from models.approaches.column_generation.arrays import CatalogArrays, PeopleArrays, RosterArrays
from models.approaches.column_generation.fairness import burden
from models.approaches.column_generation.model import SearchModel
from models.approaches.column_generation.paths import own_prices
from models.approaches.column_generation.tasks import best_stays, stay_scratch
from models.arrays import Floats, Ints
from models.compiled import compiled
from models.rostering.instance import OFF

PAIRS = 0.7  # the share of moves that take two people
NUDGE, MOVE, MOVE_ANYWHEN = 0.6, 0.75, 0.9  # running shares of changes to a shift; the rest drop it
NUDGE_HOURS = 2
MOVES_IN_A_CALL = 200_000  # Python answers Ctrl-C only between compiled calls


class Cooling(NamedTuple):
    """How to anneal. A roster's score is its cost, plus `fairness_weight` times the burdens."""

    moves: int
    temperature: float  # at the start; it falls to zero
    trades: float = 0.4  # the share of two people's moves
    fairness_weight: float = 0.0
    counts_patterns: bool = False  # see `burden`
    budget: float = np.inf  # the most by which the cost may pass that of the start


def anneal(
    model: SearchModel, roster: RosterArrays, cooling: Cooling, rng: np.random.Generator
) -> RosterArrays:
    """The best roster that is met while annealing from `roster`."""
    catalog, best, staff = model.catalog, roster.copy(), model.staff(roster)
    times = range(roster.shifts.shape[1] * catalog.day_periods + 1)
    first_at = np.searchsorted(catalog.start[:-1], times)
    # The tally is the cost above the start's, the score above the best's, and the best's move.
    walk = *roster.copy(), staff, best, np.array([0.0, 0.0, -len(roster.shifts)])
    for done in range(0, cooling.moves, MOVES_IN_A_CALL):
        moves = done, min(done + MOVES_IN_A_CALL, cooling.moves)
        _anneal(catalog, model.people, model.cover.steps, first_at, *walk, moves, cooling, rng)
    return best


@compiled
def _anneal(
    catalog: CatalogArrays,
    people: PeopleArrays,
    steps: Floats,
    first_at: Ints,
    shifts: Ints,
    tasks: np.ndarray,
    staff: Ints,
    best: RosterArrays,
    tally: Floats,
    moves: tuple[int, int],
    cooling: Cooling,
    rng: np.random.Generator,
) -> None:
    """Make a range of the moves, and leave the arrays as the next range needs them."""
    start, edges = catalog.start, catalog.edges
    periods, day_periods, rows = catalog.periods, catalog.day_periods, people.rows
    size, days = shifts.shape
    has_tasks = people.task_count.max() > 1
    running, trail = stay_scratch(catalog, rows.shape[1])
    scores = np.empty((size, 2))  # by person: their own cost, and that with their burden
    # By mover: the person, the shifts and tasks that they try, and the score of those.
    who, tried, tried_scores = (
        np.empty(2, np.int64),
        np.empty((2, days), np.int64),
        np.empty((2, 2)),
    )
    tried_tasks = np.zeros((2, periods), np.int8)

    def below(count: int) -> int:
        return int(rng.random() * count)

    def trade(first: int) -> None:
        """Swap a run of days, or two days apart."""
        last, ends_only = first + below(days - first), below(2)
        for day in range(first, last + 1):
            if not (ends_only and first < day < last):
                tried[0, day], tried[1, day] = tried[1, day], tried[0, day]

    def alter(mover: int, day: int) -> None:
        shift, draw, earliest, latest = tried[mover, day], rng.random(), 0, day_periods
        tried[mover, day] = OFF
        if shift == OFF:
            if draw >= NUDGE:  # in place of another day's
                tried[mover, below(days)] = OFF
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
            tried[mover, day] = low + below(high - low)
            if people.costs[who[mover], tried[mover, day]] < np.inf:
                break

    def rescore(mover: int) -> bool:
        """Work out the own cost and the score of the tried shifts. Returns if they are legal."""
        cost, penalties = own_prices(catalog, people, who[mover], tried[mover])
        tried_scores[mover, 0] = tried_scores[mover, 1] = cost + penalties
        if cooling.fairness_weight and cost < np.inf:
            share = burden(catalog, tried[mover], penalties, cooling.counts_patterns)
            tried_scores[mover, 1] += cooling.fairness_weight * share
        return cost < np.inf

    def count(mover: int, shift: int, is_tried: bool, change: int) -> float:
        """Add one shift to the head counts, or take it off. Returns the added cost."""
        person, cost = who[mover], 0.0
        for place in range(people.task_count[person] - 1, people.row_count[person]):
            varies = place < people.task_count[person] > 1
            for edge in range(0, edges.shape[1], 2):
                for period in range(np.int64(edges[shift, edge]), np.int64(edges[shift, edge + 1])):
                    row = rows[person, place]
                    if varies:
                        row = tried_tasks[mover, period] if is_tried else tasks[person, period]
                    cell = np.uint64(row * periods + period)
                    cost += change * steps[cell, np.uint64(staff[cell] - (change < 0))]
                    staff[cell] += change
        return cost

    def take_cheapest_tasks(mover: int, shift: int) -> None:
        person, choices = who[mover], people.task_count[who[mover]]
        for edge in range(0, edges.shape[1], 2):
            first, last = np.int64(edges[shift, edge]), np.int64(edges[shift, edge + 1])
            for task in range(choices):
                for period in range(first, last):
                    cell, at = rows[person, task] * periods + period, period - first
                    running[at + 1, task] = running[at, task] + steps[cell, staff[cell]]
            own = tried_tasks[mover]
            best_stays(running, trail, rows[person], choices, first, last, catalog.min_stay, own)

    def restaff(movers: int, undo: bool) -> float:
        """Go from the present shifts to the tried ones, or back. Returns the added cost."""
        cost = 0.0
        for change in -1, 1:
            is_tried = (change > 0) != undo
            for mover in range(movers):
                for day in range(days):
                    if tried[mover, day] != shifts[who[mover], day]:
                        shift = tried[mover, day] if is_tried else shifts[who[mover], day]
                        if has_tasks and is_tried and not undo:
                            take_cheapest_tasks(mover, shift)
                        cost += count(mover, shift, is_tried, change)
        return cost

    def accept(movers: int, traded: bool) -> None:
        for is_writing in range(2):  # a trade reads both people's tasks before it writes either's
            for mover in range(movers * has_tasks):
                for day in range(days):
                    shift = tried[mover, day]
                    for edge in range(0, edges.shape[1] * (shift != shifts[who[mover], day]), 2):
                        for period in range(edges[shift, edge], edges[shift, edge + 1]):
                            if is_writing:
                                tasks[who[mover], period] = tried_tasks[mover, period]
                            elif traded:
                                tried_tasks[mover, period] = tasks[who[1 - mover], period]
        for mover in range(movers):
            for part in range(2):
                scores[who[mover], part] = tried_scores[mover, part]
            for day in range(days):
                shifts[who[mover], day] = tried[mover, day]

    for person in range(size):
        who[0] = person
        for day in range(days):
            tried[0, day] = shifts[person, day]
        rescore(0)
        scores[person, 0], scores[person, 1] = tried_scores[0, 0], tried_scores[0, 1]

    spent, above_best, kept_at = tally[0], tally[1], int(tally[2])
    for move in range(moves[0], moves[1]):
        who[0], who[1], first, legal = below(size), below(size), below(days), True
        movers = 2 if who[0] != who[1] and rng.random() < PAIRS else 1
        for mover in range(movers):
            for day in range(days):
                tried[mover, day] = shifts[who[mover], day]
        swaps = movers == 2 and rng.random() < cooling.trades
        if swaps:
            trade(first)
        for mover in range(movers):
            if legal and not swaps:
                alter(mover, first)
            legal = legal and rescore(mover)
        if legal:
            traded = swaps and people.skill_set[who[0]] == people.skill_set[who[1]]
            cost = score = restaff(0 if traded else movers, False)
            for mover in range(movers):
                cost += tried_scores[mover, 0] - scores[who[mover], 0]
                score += tried_scores[mover, 1] - scores[who[mover], 1]
            temperature = cooling.temperature * (1 - move / cooling.moves) ** 2
            if score < -temperature * np.log(1 - rng.random()) and spent + cost <= cooling.budget:
                spent, above_best = spent + cost, above_best + score
                accept(movers, traded)
            else:
                restaff(0 if traded else movers, True)
        if above_best < -1e-9 and (move >= kept_at + size or move == cooling.moves - 1):
            above_best, kept_at = 0.0, move  # a copy at every gain would take quadratic time
            for person in range(size):
                for day in range(days):
                    best.shifts[person, day] = shifts[person, day]
                for period in range(periods * has_tasks):
                    best.tasks[person, period] = tasks[person, period]
    tally[0], tally[1], tally[2] = spent, above_best, kept_at
