"""The solver: relax for the bound, firm up and anneal a few times, then share out the burdens.

All work is limited by counts, never by the clock, so a seed repeats exactly.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import cycle

import numpy as np

from models.approaches.team.annealing import Walk, anneal
from models.approaches.team.landscape import Landscape
from models.approaches.team.paths import ANY_PAY
from models.approaches.team.relaxation import Relaxation
from models.approaches.team.statement import OFF, Statement
from models.arrays import Floats, Ints

Progress = Callable[[float], object]  # is told the share of the work that is done

RELAXING = 0.4, 400  # the share of the rounds that goes to the bound, and the most
TRY_ROUNDS = 150  # the fewest that are worth a try of their own
MOVE_WORK = 12  # a try has an annealing move for this much of the work of its rounds
SHARING_MOVES = 30  # for each person, day and round of a try
HEATS = 0.4, 3, 20  # of the tries' walks in turn, in units of `Periods.scale`
CARE = 4  # what a unit of discomfort is worth, in one person's part of the slack
CLOSE = 1e-4  # to the bound, as a share of it: nothing is left to gain
STAGES = 0, 0.3, 0.8  # the progress at which relaxing, trying and sharing start


@dataclass(frozen=True, eq=False)
class Solution:
    weeks: Ints  # by person and day, the number of an option or `OFF`
    cost: float
    lower_bound: float
    cheapest: Ints  # the weeks before any cost was spent on fairness


def round_work(statement: Statement) -> int:
    """About how long a round takes, in the time to weigh one shift for one person."""
    overhead, sweeping = 6000, 3 * len(statement.costs)
    work = sum(sweeping + int(limits.allowed.sum()) for limits in statement.people)
    return overhead + round(work * max(statement.days / 21, 1))  # longer paths outgrow the cache


def solve(
    statement: Statement, rounds: int, rng: np.random.Generator, progress: Progress = lambda _: None
) -> Solution:
    """In a round each person is offered one new week. A few hundred rounds are usually enough."""
    land, relaxing = Landscape.of(statement), min(int(RELAXING[0] * rounds), RELAXING[1])
    relaxed = Relaxation(land, rng)
    bound = land.lower_bound(_best_prices(relaxed, relaxing, progress))

    tries = max((rounds - relaxing) // TRY_ROUNDS, 1)
    length = (rounds - relaxing) // tries
    moves = length * round_work(statement) // MOVE_WORK
    walks = cycle(Walk(moves, heat * relaxed.scale) for heat in HEATS)
    cheapest = relaxed.blends.heaviest()
    for shares in np.linspace(*STAGES[1:], tries * length).reshape(tries, length).tolist():
        firmed, lowest = cheapest, np.inf
        for weeks, share in zip(relaxed.firm_up(length), shares, strict=True):
            if (cost := land.cost(weeks)) < lowest:
                firmed, lowest = weeks, cost
            progress(share)
        cheapest = min(cheapest, _polish(land, firmed, next(walks), rng), key=land.cost)
        if _is_close(land.cost(cheapest), bound):
            break

    weeks = _share_out(land, cheapest, statement.slack, length, rng)
    return Solution(weeks, land.cost(weeks), bound, cheapest)


def saving(statement: Statement, weeks: Ints, rounds: int, rng: np.random.Generator) -> float:
    """What the statement's first person is sure to save by joining others who work these weeks.

    The others adjust to the newcomer. If the rounds are enough for a try, all start afresh too.
    """
    land = Landscape.of(statement)
    before = np.vstack([np.full(statement.days, OFF), weeks])
    after = land.respond(before, ANY_PAY)
    if (after[0] == OFF).all():
        return 0
    heat = HEATS[0] * land.periods.scale(np.zeros(len(land.periods)))
    walk = Walk(rounds * round_work(statement) // MOVE_WORK, heat)
    cost = land.cost(_polish(land, after, walk, rng))
    if rounds >= TRY_ROUNDS:
        cost = min(cost, solve(replace(statement, slack=0), rounds, rng).cost)
    return max(land.cost(before) - cost, 0)


def _best_prices(relaxed: Relaxation, rounds: int, progress: Progress) -> Floats:
    best, highest = relaxed.market.prices.copy(), -np.inf
    for share in np.linspace(*STAGES[:2], rounds).tolist():
        prices = relaxed.market.prices.copy()
        if (bound := relaxed.improve()) > highest:
            best, highest = prices, bound
        progress(share)
        if _is_close(relaxed.cost, highest):
            break
    return best


def _is_close(cost: float, bound: float) -> bool:
    return cost - bound <= CLOSE * abs(bound) + 1e-9


def _share_out(
    land: Landscape, weeks: Ints, slack: float, rounds: int, rng: np.random.Generator
) -> Ints:
    allowance = slack * abs(land.cost(weeks))
    moves, care = SHARING_MOVES * weeks.size * rounds, CARE * allowance / len(weeks)
    walk = Walk(moves, heat=care / 4, trades=0.85, care=care, allowance=allowance)
    return anneal(land, weeks, walk, rng) if allowance else weeks


def _polish(land: Landscape, weeks: Ints, walk: Walk, rng: np.random.Generator) -> Ints:
    return land.respond(anneal(land, land.respond(weeks), walk, rng))
