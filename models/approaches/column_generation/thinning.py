"""Partial pricing: where the shifts are very many, a path is offered only the promising ones."""

import numpy as np

from models.approaches.column_generation.arrays import CatalogArrays, PeopleArrays
from models.arrays import Floats, Ints
from models.compiled import compiled


@compiled
def thinned(
    catalog: CatalogArrays,
    people: PeopleArrays,
    person: int,
    cover_prices: Floats,
    shifts: Ints,
    block: int,
    offset: int,
) -> Floats:
    """The prices, made infinite for all but a person's present `shifts` and the cheapest others.

    One is kept for each pay and kind in each block of starts. Blocks are `block` periods long, and
    begin `offset` periods early, which varies so that every shift gets its turn.
    """
    if block == 1:
        return cover_prices
    prices, costs, penalties = (
        np.full(len(cover_prices), np.inf),
        people.costs[person],
        people.penalties[person],
    )
    variants = catalog.variant.max() + 1
    cheapest, lowest, end = np.zeros(variants, np.int64), np.full(variants, np.inf), 0
    for shift in range(len(prices)):
        if shift == len(prices) - 1 or catalog.start[shift] >= end:
            for variant in range(variants):
                if lowest[variant] < np.inf:
                    prices[cheapest[variant]] = cover_prices[cheapest[variant]]
                lowest[variant] = np.inf
            end = ((catalog.start[shift] + offset) // block + 1) * block - offset
        price, variant = (
            cover_prices[shift] + costs[shift] + penalties[shift],
            catalog.variant[shift],
        )
        if price < lowest[variant]:
            cheapest[variant], lowest[variant] = shift, price
    for shift in shifts:
        prices[shift] = cover_prices[shift]
    return prices
