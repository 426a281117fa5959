"""The solver: relax for the bound, firm up a few times, anneal, then share out the burdens."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from models.approaches.team.annealing import Walk, anneal
from models.approaches.team.landscape import Landscape
from models.approaches.team.relaxation import Relaxation
from models.approaches.team.statement import OFF, Statement
from models.arrays import Ints
from models.checks import check_number

Progress = Callable[[float], object]  # is told the share of the work that is done

ROUNDS = 150  # of relaxing, and of each firming
CLOSE = 1e-4  # to the bound, as a share of it: nothing is left to gain
HOT = 0.4  # in `Periods.scale`


@dataclass(frozen=True, eq=False)
class Solution:
    weeks: Ints  # by person and day, the number of an option or `OFF`
    cost: float
    lower_bound: float
    cheapest: Ints  # the weeks before any cost was spent on fairness


def solve(
    statement: Statement,
    rng: np.random.Generator,
    effort: float = 1,
    progress: Progress | None = None,
) -> Solution:
    check_number("effort", effort, above=0)
    land, people = Landscape.of(statement), len(statement.people)
    rounds = max(round(ROUNDS * min(effort, 1)), 10)
    tries = max(round(effort * min(8, 150 / people)), 1)
    moves = round(min(effort, 1) * 1000 * statement.days * max(people, 10))
    report = progress or (lambda share: None)
    shares = iter(np.linspace(0, 1, rounds * (tries + 1) + 2)[1:].tolist())

    relaxed = Relaxation(land, rng)

    def is_close(cost: float) -> bool:
        return cost - relaxed.bound <= CLOSE * abs(relaxed.bound) + 1e-9

    for _ in range(rounds):
        relaxed.improve()
        report(next(shares))
        if is_close(relaxed.cost):
            break

    best = relaxed.blends.heaviest()
    for _ in range(tries):
        found: list[Ints] = []
        for weeks in relaxed.firm_up(rounds):
            found = [min([*found, weeks], key=land.cost)]
            report(next(shares))
        best = min(
            best, _polish(land, found[0], Walk(moves, HOT * relaxed.scale), rng), key=land.cost
        )
        if is_close(land.cost(best)):
            break

    weeks, allowance = best, statement.slack * abs(land.cost(best))
    if allowance:
        care = allowance / people
        weeks = anneal(land, best, Walk(5 * moves, care / 2, care, allowance), rng)
    report(1)
    return Solution(weeks, land.cost(weeks), relaxed.bound - 1e-10 * abs(relaxed.bound), best)


def saving(statement: Statement, weeks: Ints, rng: np.random.Generator) -> float:
    land = Landscape.of(statement)
    before = np.vstack([weeks, np.full(statement.days, OFF)])
    return land.cost(before) - land.cost(land.respond(before))


def _polish(land: Landscape, weeks: Ints, walk: Walk, rng: np.random.Generator) -> Ints:
    return land.respond(anneal(land, land.respond(weeks), walk, rng))
