"""Column generation over people's weeks, which gives the bound and then firms into a roster.

    minimize    sum_p envelope_p(demand_p) + the shifts' own costs
    subject to  supply_p = demand_p,  where each person supplies a blend of legal weeks

The master problem is solved by the alternating direction method of multipliers: people and
periods take turns to answer the prices, under a penalty of `stiffness / 2` on the square of
what is left unmatched. `firmness / 2` is charged on the variance of each person's blend. When
it reaches the stiffness, a blend is no cheaper than drawing a week from it, and none is left.
"""

from collections.abc import Iterator
from copy import deepcopy

import numpy as np

from models.approaches.team.blends import Blends, Market, add_weeks, reblend, reprice
from models.approaches.team.landscape import Landscape
from models.arrays import Floats, Ints

SWEEPS = 10  # over all people and periods, between two rounds of shortest paths
STIFFNESS = 0.05, 0.3  # in `Periods.scale`: while relaxed, and by the end of firming
FIRST_FIRMNESS = 0.003  # as a share of the stiffness
PERIODS_FIRST = 10  # times firmer than people, who can then follow what the periods chose


class Relaxation:
    def __init__(self, land: Landscape, rng: np.random.Generator) -> None:
        self.land, self.rng = land, rng
        self.blends = Blends.empty(*land.people.automata.shape[:2])
        self.market = Market(*np.zeros((3, len(land.periods))))
        self.bound = -np.inf

    @property
    def scale(self) -> float:
        return self.land.periods.scale(self.market.prices)

    @property
    def cost(self) -> float:
        """Of the present blends. The best bound that can be reached is no higher."""
        own_costs = self.land.shifts.cost[self.blends.weeks].sum(axis=2) * self.blends.weights
        return self.land.periods.convex_cost(self.market.supply) + own_costs.sum()

    def improve(self) -> None:
        """One round. At any prices, no roster beats people and periods each choosing alone."""
        land = self.land
        people_cost = add_weeks(land.shifts, land.people, self.blends, self.market, 0.0)
        self.bound = max(self.bound, people_cost + land.periods.least_cost(self.market.prices))
        self._sweep(land.periods.convex_steps, STIFFNESS[0] * self.scale, 0.0)

    def firm_up(self, rounds: int) -> Iterator[Ints]:
        """The nearest roster after each round, as a copy of the blends is made ever firmer."""
        land, twin = self.land, Relaxation(self.land, self.rng)
        twin.blends, twin.market = deepcopy((self.blends, self.market))
        for stiff, firm in np.geomspace([STIFFNESS[0], FIRST_FIRMNESS], [STIFFNESS[1], 1], rounds):
            stiffness = stiff * twin.scale
            firmness = firm * stiffness
            add_weeks(land.shifts, land.people, twin.blends, twin.market, firmness)
            twin._sweep(land.periods.firm_steps(PERIODS_FIRST * firmness), stiffness, firmness)
            yield twin.blends.heaviest()

    def _sweep(self, steps: Floats, stiffness: float, firmness: float) -> None:
        for _ in range(SWEEPS):
            order = self.rng.permutation(len(self.blends.sizes))
            reblend(self.land.shifts, self.blends, self.market, order, stiffness, firmness)
            reprice(self.market, steps, self.land.periods.most_staff, stiffness)
