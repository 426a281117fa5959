"""Paths over a horizon so long that the levels of pay so far would take too long to go through.

A bound then prices the limits on pay, and a roster keeps near a path that ignores them.
"""

import numpy as np
from scipy.optimize import minimize_scalar

from models.approaches.column_generation.arrays import CatalogArrays, PeopleArrays
from models.approaches.column_generation.paths import ANY_PAY, NEAR_PAY, cheapest_shifts
from models.arrays import Floats, Ints
from models.rostering.instance import OFF

MOST_NODES = 5_000_000  # of an exact path, at 8 bytes each
ALWAYS_EXACT_DAYS = 31


def is_long(catalog: CatalogArrays, people: PeopleArrays) -> bool:
    """Whether someone's exact path may have too many nodes."""
    _, days, states, _ = people.next_state.shape
    levels = int((people.max_minutes // people.unit_minutes).max()) + 1
    nodes = (len(np.unique(catalog.start)) * (not people.is_daily.all()) + days) * states * levels
    return days > ALWAYS_EXACT_DAYS and nodes > MOST_NODES


def take_good_shifts(
    catalog: CatalogArrays, people: PeopleArrays, person: int, prices: Floats, shifts: Ints
) -> None:
    """Write legal shifts into `shifts`, if there are any near the best with no limit on pay."""
    guide = np.full_like(shifts, OFF)
    cheapest_shifts(catalog, _with_any_pay(people), person, prices, 0.0, guide, ANY_PAY)
    pay = catalog.paid_minutes[guide]
    share, kept = min(people.max_minutes[person] / max(pay.sum(), 1), 1), 0
    for day, allowed in enumerate(share * pay.cumsum()):  # thin it out evenly, to the most pay
        if kept + pay[day] > allowed:
            guide[day] = OFF
        else:
            kept += pay[day]
    if cheapest_shifts(catalog, people, person, prices, 0.0, guide, 2 * NEAR_PAY) < np.inf:
        shifts[:] = guide


def least_price(
    catalog: CatalogArrays, people: PeopleArrays, person: int, prices: Floats, tally_price: float
) -> float:
    """A price that no legal shifts go below: the Lagrangian relaxation of the limits on pay."""
    free, shifts = _with_any_pay(people), np.full(people.next_state.shape[1], OFF)
    limits = np.array([people.min_minutes[person], people.max_minutes[person]])

    def bound(of_a_minute: float) -> float:
        by_shift = prices + of_a_minute * catalog.paid_minutes
        price = cheapest_shifts(catalog, free, person, by_shift, tally_price, shifts, ANY_PAY)
        return price - float((of_a_minute * limits).max())

    rates = (prices + people.costs[person]) / catalog.paid_minutes.clip(1)
    widest = 2 * np.abs(rates).max(where=rates < np.inf, initial=0)
    if not widest:
        return bound(0)
    best = minimize_scalar(lambda at: -bound(widest * at), bounds=(-1, 1), options={"maxiter": 15})
    return max(-float(best.fun), bound(0))


def _with_any_pay(people: PeopleArrays) -> PeopleArrays:
    """All pay rounds to 0 in their unit."""
    none = np.zeros_like(people.min_minutes)
    return people._replace(min_minutes=none, max_minutes=none, unit_minutes=none + ANY_PAY)
