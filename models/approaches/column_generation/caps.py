"""Paths under the caps that are too many for the automaton: each has a multiplier, and is repaired.

This is Lagrangian relaxation, as in Strandmark, Qu and Curtois (2020). A person's multipliers last
from one path to the next, and move by steps that grow while they point the same way.
"""

import numpy as np

from models.approaches.column_generation import long_horizon
from models.approaches.column_generation.arrays import CatalogArrays, PeopleArrays
from models.approaches.column_generation.paths import ANY_PAY, cheapest_shifts, used_of_cap
from models.arrays import Bools, Floats, Ints
from models.compiled import compiled
from models.rostering.instance import OFF

MULTIPLIER, STEP, DIRECTION = range(3)  # the columns of `PeopleArrays.multipliers`
GROWTH, SHRINKAGE, SHORTEST_STEP = 1.4, 0.5, 0.01  # that step, of a typical price of a shift
BOUND_STEPS = 6  # of the multipliers, for a bound


@compiled
def good_shifts(
    catalog: CatalogArrays,
    people: PeopleArrays,
    person: int,
    cover_prices: Floats,
    shifts: Ints,
    leeway: int,
) -> bool:
    """Write legal shifts into `shifts`, if any are found. With no priced cap they are the best."""
    tried, barred = shifts.copy(), np.zeros(len(cover_prices), np.bool_)
    multipliers, is_first = people.multipliers[person, :, MULTIPLIER].copy(), True
    while True:  # each round confines at least one more cap to days that cannot pass it
        prices = _with_multipliers(catalog, people, person, cover_prices, multipliers, barred)
        if (
            cheapest_shifts(catalog, people, person, prices, multipliers[0], tried, leeway)
            == np.inf
        ):
            return False
        if is_first:
            _move_multipliers(catalog, people, person, cover_prices, tried)
        is_legal, is_first = True, False
        for cap in range(people.cap_count[person]):
            if used_of_cap(catalog, people, person, cap, tried) > people.caps[person, cap]:
                _confine(catalog, people, person, cap, tried, cover_prices, barred)
                is_legal, multipliers[cap] = False, 0
        if is_legal:
            for day in range(len(shifts)):
                shifts[day] = tried[day]
            return True


def least_price(
    catalog: CatalogArrays, people: PeopleArrays, person: int, cover_prices: Floats, is_long: bool
) -> float:
    """A price that no legal shifts go below. On a short horizon with no caps, the least."""
    own, bound = (catalog, people, person), -np.inf
    shifts, barred = (
        np.full(people.off_costs.shape[1], OFF),
        np.zeros(len(cover_prices), dtype=bool),
    )
    for _ in range(BOUND_STEPS):
        multipliers = people.multipliers[person, :, MULTIPLIER].copy()
        prices = _with_multipliers(*own, cover_prices, multipliers, barred)
        if is_long:
            price = long_horizon.least_price(*own, prices, multipliers[0])
            return price - multipliers @ people.caps[person]
        price = cheapest_shifts(*own, prices, multipliers[0], shifts, ANY_PAY)
        bound = max(bound, price - multipliers @ people.caps[person])
        if price == np.inf or not _move_multipliers(*own, cover_prices, shifts):
            break
    return bound


@compiled
def _with_multipliers(
    catalog: CatalogArrays,
    people: PeopleArrays,
    person: int,
    cover_prices: Floats,
    multipliers: Floats,
    barred: Bools,
) -> Floats:
    """The price of each shift. The first cap's multiplier is the automaton's to charge."""
    if not people.cap_count[person]:
        return cover_prices
    prices = cover_prices.copy()
    for cap in range(1, people.cap_count[person]):
        for shift in range((len(prices) - 1) * (multipliers[cap] > 0)):
            if people.cap_kinds[person, cap, catalog.kind[shift]]:
                prices[shift] += multipliers[cap] * (
                    people.cap_groups[person, cap, catalog.day[shift]] >= 0
                )
    for shift in range(len(prices)):
        if barred[shift]:
            prices[shift] = np.inf
    return prices


@compiled
def _move_multipliers(
    catalog: CatalogArrays, people: PeopleArrays, person: int, cover_prices: Floats, shifts: Ints
) -> bool:
    """Raise those of the caps that some shifts pass, and lower the others. Returns if any moved."""
    total, worked, moved = 0.0, 1, False
    for shift in shifts:
        if shift != OFF:
            own = people.costs[person, shift] + people.penalties[person, shift]
            total, worked = total + abs(cover_prices[shift]) + abs(own), worked + 1
    for cap in range(people.cap_count[person]):
        state = people.multipliers[person, cap]
        excess = used_of_cap(catalog, people, person, cap, shifts) - people.caps[person, cap]
        if excess > 0 or (excess < 0 and state[MULTIPLIER]):
            factor = GROWTH if excess * state[DIRECTION] > 0 else SHRINKAGE
            state[STEP] = max(factor * state[STEP], SHORTEST_STEP * (total or 1) / worked)
            state[DIRECTION], moved = 1.0 if excess > 0 else -1.0, True
            state[MULTIPLIER] = max(state[MULTIPLIER] + state[DIRECTION] * state[STEP], 0)
    return moved


@compiled
def _confine(
    catalog: CatalogArrays,
    people: PeopleArrays,
    person: int,
    cap: int,
    shifts: Ints,
    cover_prices: Floats,
    barred: Bools,
) -> None:
    """Bar a cap's kinds everywhere but in those of its groups in which `shifts` gain the most."""
    days, groups, kinds = len(shifts), people.cap_groups[person, cap], people.cap_kinds[person, cap]
    costs, penalties = people.costs[person], people.penalties[person]
    # By day, the cheapest shift of another kind. By group, what its shifts cost above those.
    others, losses = np.full(days, np.inf), np.full(days, np.inf)
    for shift in range(len(barred) - 1):
        if not (kinds[catalog.kind[shift]] or barred[shift]):
            price = cover_prices[shift] + costs[shift] + penalties[shift]
            others[catalog.day[shift]] = min(others[catalog.day[shift]], price)
    for day in range(days):
        shift, group = shifts[day], groups[day]
        if group >= 0 and kinds[catalog.kind[shift]]:
            loss = cover_prices[shift] + costs[shift] + penalties[shift]
            loss -= others[day] if others[day] < np.inf else 0
            losses[group] = loss + (losses[group] if losses[group] < np.inf else 0)
    for _ in range(people.caps[person, cap]):
        best = 0
        for group in range(days):
            if losses[group] > -np.inf and (
                losses[best] == -np.inf or losses[group] < losses[best]
            ):
                best = group
        losses[best] = -np.inf  # it is kept
    for shift in range(len(barred) - 1):
        group = groups[catalog.day[shift]]
        barred[shift] |= group >= 0 and kinds[catalog.kind[shift]] and losses[group] > -np.inf
