"""Each person's week as a blend of a few legal weeks, and the compiled steps that improve it."""

from typing import NamedTuple

import numpy as np

from models.approaches.team.arrays import People, Shifts
from models.approaches.team.paths import NEAR_PAY, cheapest_week, shift_prices
from models.arrays import Floats, Ints
from models.compiled import compiled

MOST_WEEKS = 48  # kept for a person
SPARE_WEEKS = 8  # of them, with no weight
TRANSFERS = 8  # of weight, in one visit to a person


class Blends(NamedTuple):
    """By person, then by the weeks kept for them."""

    sizes: Ints  # how many weeks are kept
    weeks: Ints
    weights: Floats
    overlaps: Floats  # the periods that two of them both work

    @classmethod
    def of(cls, roster: Ints, shifts: Shifts) -> "Blends":
        """Each of one week alone."""
        shape, edges = (len(roster), MOST_WEEKS), shifts.edges[roster]
        weights, overlaps = np.zeros(shape), np.zeros((*shape, MOST_WEEKS))
        weights[:, 0], overlaps[:, 0, 0] = 1, (edges[..., 1::2] - edges[..., ::2]).sum(axis=(1, 2))
        weeks = np.repeat(roster[:, None], MOST_WEEKS, axis=1)
        return cls(np.ones(len(roster), np.int64), weeks, weights, overlaps)

    def heaviest(self) -> Ints:
        """The week of most weight for each person."""
        return self.weeks[np.arange(len(self.weeks)), self.weights.argmax(axis=1)]


class Market(NamedTuple):
    """By period."""

    supply: Floats  # the staff that the blends give
    demand: Floats  # the staff that the period's costs call for
    prices: Floats


@compiled
def add_work(edges: np.ndarray, week: Ints, amount: float, totals: Floats) -> None:
    """Add to the total of each period that a week works."""
    for shift in week:
        for edge in range(0, edges.shape[1], 2):
            for period in range(edges[shift, edge], edges[shift, edge + 1]):
                totals[period] += amount


@compiled
def add_weeks(
    shifts: Shifts, people: People, blends: Blends, market: Market, firmness: float
) -> float:
    """Keep each person's cheapest week at the market's prices. Returns the sum of their prices."""
    sizes, weeks, weights, overlaps = blends
    edges, week, total = shifts.edges, np.empty(weeks.shape[2], np.int64), 0.0
    prices = shift_prices(shifts, market.prices)
    leeway = max(NEAR_PAY, 0)  # not a literal, for which the path would be compiled again
    for person in range(len(sizes)):
        if firmness:
            own = market.prices + firmness / 2
            for kept in range(sizes[person]):
                if weights[person, kept]:
                    add_work(edges, weeks[person, kept], -firmness * weights[person, kept], own)
            prices = shift_prices(shifts, own)
        heaviest = weights[person].argmax()
        for day in range(len(week)):
            week[day] = weeks[person, heaviest, day]
        total += cheapest_week(shifts, people, person, prices, week, leeway)

        place, dearest, spare, known = -1, -np.inf, 0, False
        for kept in range(sizes[person]):
            price, same = 0.0, True
            for day in range(len(week)):
                price += prices[weeks[person, kept, day]]
                same &= weeks[person, kept, day] == week[day]
            known |= same
            spare += weights[person, kept] == 0
            if weights[person, kept] == 0 and price > dearest:
                place, dearest = kept, price
        if known:
            continue
        if spare < SPARE_WEEKS and sizes[person] < MOST_WEEKS:
            place = sizes[person]
            sizes[person] += 1
        elif not spare:  # the lightest week gives its place and its weight
            place = weights[person].argmin()
            add_work(edges, weeks[person, place], -weights[person, place], market.supply)
        add_work(edges, week, weights[person, place], market.supply)

        worked = np.zeros(len(market.prices) + 1)
        add_work(edges, week, 1.0, worked[1:])
        for period in range(1, len(worked)):
            worked[period] += worked[period - 1]
        for day in range(len(week)):
            weeks[person, place, day] = week[day]
        for kept in range(sizes[person]):
            shared = _sum_over(edges, weeks[person, kept], worked)
            overlaps[person, place, kept] = overlaps[person, kept, place] = shared
    return total


@compiled
def _sum_over(edges: np.ndarray, week: Ints, running: Floats) -> float:
    """The sum over the periods that a week works, from running totals."""
    total = 0.0
    for shift in week:
        for edge in range(0, edges.shape[1], 2):
            total += running[edges[shift, edge + 1]] - running[edges[shift, edge]]
    return total


@compiled
def reblend(
    shifts: Shifts, blends: Blends, market: Market, order: Ints, stiffness: float, firmness: float
) -> None:
    """Let each person in turn move weight from their dearest weeks to their cheapest."""
    (sizes, weeks, weights, overlaps), (supply, demand, prices) = blends, market
    edges, running, slopes = shifts.edges, np.zeros(len(prices) + 1), np.empty(MOST_WEEKS)
    moved, own_costs = np.empty(MOST_WEEKS), shifts.cost
    for person in order:
        size, total = sizes[person], 0.0
        for period in range(len(prices)):
            total += prices[period] + stiffness * (supply[period] - demand[period])
            running[period + 1] = total
        for one in range(size):
            slope = _sum_over(edges, weeks[person, one], running)
            for day in range(weeks.shape[2]):
                slope += own_costs[weeks[person, one, day]]
            slopes[one], moved[one] = slope + firmness / 2 * overlaps[person, one, one], 0
        for one in range(size if firmness else 0):
            if weights[person, one]:
                for other in range(size):
                    slopes[other] -= firmness * weights[person, one] * overlaps[person, one, other]

        for _ in range(TRANSFERS):
            cheap, dear, lowest, highest = 0, 0, np.inf, -np.inf
            for one in range(size):
                if slopes[one] < lowest:
                    cheap, lowest = one, slopes[one]
                if slopes[one] > highest and weights[person, one] > 0:
                    dear, highest = one, slopes[one]
            if highest - lowest < 1e-9 * stiffness:
                break
            apart = overlaps[person, cheap, cheap] + overlaps[person, dear, dear]
            apart -= 2 * overlaps[person, cheap, dear]
            step = min(weights[person, dear], (highest - lowest) / (stiffness * max(apart, 1e-9)))
            for one, change in (cheap, step), (dear, -step):
                weights[person, one] += change
                moved[one] += change
                for other in range(size):
                    slopes[other] += change * stiffness * overlaps[person, one, other]
        for one in range(size):
            if moved[one]:
                add_work(edges, weeks[person, one], moved[one], supply)


@compiled
def redemand(market: Market, steps: Floats, most_staff: Ints, stiffness: float) -> None:
    """Move each period's demand to its best, at its price and near its supply.

    `steps[p, s]` is the cost of going from `s` to `s + 1` staff in period `p`.
    """
    supply, demand, prices = market
    for period in range(len(prices)):
        pull, staff = supply[period] + prices[period] / stiffness, int(demand[period])
        while staff < most_staff[period] and pull > staff + 1 + steps[period, staff] / stiffness:
            staff += 1
        while staff > 0 and pull < staff + steps[period, staff - 1] / stiffness:
            staff -= 1
        demand[period] = staff
        if staff < most_staff[period]:
            demand[period] = max(staff, pull - steps[period, staff] / stiffness)
