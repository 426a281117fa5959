"""Column generation over people's weeks, which prices the periods and then firms into a roster.

    minimize    sum_p envelope_p(demand_p) + the shifts' own costs
    subject to  supply_p = demand_p,  where each person supplies a blend of legal weeks

The master problem is solved by the alternating direction method of multipliers: people and
periods take turns to answer the prices, under a penalty of `stiffness / 2` on the square of
what is left unmatched. `firmness / 2` is charged on the variance of each person's blend. Once
it equals the stiffness, a blend is no cheaper than drawing one week from it.
"""

from collections.abc import Iterator
from copy import deepcopy

import numpy as np

from models.approaches.team.blends import Blends, Market, add_weeks, reblend, redemand
from models.approaches.team.landscape import Landscape
from models.approaches.team.paths import ANY_PAY
from models.arrays import Ints

SWEEPS = 10  # over all people and periods, between two rounds of shortest paths
STIFFNESS = 0.2  # in units of `Periods.scale`
PRICE_STEP = 0.2  # of the stiffness. A whole step lets prices run ahead of the weeks on offer.
FIRMNESS = 0.003, 1.5  # first and last, as shares of the stiffness
PERIODS_FIRST = 10  # times firmer than people, who can then follow what the periods chose


class Relaxation:
    """It starts from the roster in which each person in turn takes the best week left."""

    def __init__(self, land: Landscape, rng: np.random.Generator) -> None:
        self.land, self.rng = land, rng
        weeks = land.respond(land.nobody(), ANY_PAY)
        staff = land.staff(weeks).astype(float)
        self.blends = Blends.of(weeks, land.shifts)
        self.market = Market(staff, staff.copy(), np.zeros_like(staff))

    @property
    def scale(self) -> float:
        return self.land.periods.scale(self.market.prices)

    @property
    def cost(self) -> float:
        """Of the present blends. No prices can prove a higher bound."""
        own_costs = self.land.shifts.cost[self.blends.weeks].sum(axis=2) * self.blends.weights
        return self.land.periods.convex_cost(self.market.supply) + own_costs.sum()

    def improve(self) -> float:
        """One round. Returns about the bound that the prices before it would prove."""
        return self.land.periods.least_cost(self.market.prices) + self._round(
            self.blends, self.market, 0
        )

    def firm_up(self, rounds: int) -> Iterator[Ints]:
        """The nearest roster after each round, as a copy of the blends is made ever firmer."""
        blends, market = deepcopy((self.blends, self.market))
        for share in np.geomspace(*FIRMNESS, rounds):
            self._round(blends, market, share)
            yield blends.heaviest()

    def _round(self, blends: Blends, market: Market, firm_share: float) -> float:
        """Offer each person a new week, then sweep. Returns the sum of those weeks' prices."""
        shifts, periods, (supply, demand, prices) = self.land.shifts, self.land.periods, market
        stiffness = STIFFNESS * periods.scale(prices)
        firmness = firm_share * stiffness
        total = add_weeks(shifts, self.land.people, blends, market, firmness)
        steps = periods.firm_steps(PERIODS_FIRST * firmness)
        for _ in range(SWEEPS):
            order = self.rng.permutation(len(blends.sizes))
            reblend(shifts, blends, market, order, stiffness, firmness)
            redemand(market, steps, periods.most_staff, stiffness)
            prices += PRICE_STEP * stiffness * (supply - demand)
        return total
