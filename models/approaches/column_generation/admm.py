"""The compiled steps of the master problem: new columns, people's weights, and cells' demand.

`relaxation` states the problem and the meaning of its two penalties.
"""

from typing import NamedTuple

import numpy as np

from models.approaches.column_generation.arrays import CatalogArrays, PeopleArrays, RosterArrays
from models.approaches.column_generation.caps import good_shifts
from models.approaches.column_generation.columns import (
    Columns,
    add_to_cells,
    store_column,
    sum_over_cells,
    write_spans,
)
from models.approaches.column_generation.tasks import choose_tasks, cover_prices
from models.approaches.column_generation.thinning import thinned
from models.arrays import Floats, Ints
from models.compiled import compiled, compiled_leaf

SPARE_COLUMNS = 8  # with no weight, that are kept for a person
PRICE_STEP = 0.05  # of the ADMM penalty. A whole step lets the prices run ahead of the columns.
TRANSFERS = 8  # of weight between two columns, in one person's turn


class Balance(NamedTuple):
    """The constraint that supply equals demand, by cell."""

    supply: Floats  # the head count that the weighted columns give
    demand: Floats  # the head count that the cell's costs call for
    prices: Floats  # the dual prices


@compiled
def price_columns(
    catalog: CatalogArrays,
    people: PeopleArrays,
    columns: Columns,
    prices: Floats,
    rounding_penalty: float,
    leeway: int,
    thinning: tuple[int, int],
    who: Ints,
    offers: RosterArrays,
) -> None:
    """Write the cheapest column of each of `who` into `offers`. See `thinned` for `thinning`."""
    own, by_shift, skills = prices, np.empty(0), -1
    for person in who:
        weights, shifts = columns.weights[person], offers.shifts[person]
        if rounding_penalty:  # which draws each person toward the cells that they cover most
            own = prices + rounding_penalty / 2
            for kept in range(columns.sizes[person]):
                spans = columns.spans[person, kept, : columns.span_ends[person, kept]]
                if weights[kept]:
                    add_to_cells(spans, -rounding_penalty * weights[kept], own)
        if rounding_penalty or people.skill_set[person] != skills:
            by_shift, skills = cover_prices(catalog, people, person, own), people.skill_set[person]
        heaviest = weights.argmax()
        for day in range(len(shifts)):
            shifts[day] = columns.shifts[person, heaviest, day]
        block, offset = thinning
        offered = thinned(
            catalog, people, person, by_shift, shifts, block, (offset + person) % block
        )
        good_shifts(catalog, people, person, offered, shifts, leeway)
        choose_tasks(catalog, people, person, own, shifts, offers.tasks[person])


@compiled
def add_columns(
    catalog: CatalogArrays,
    people: PeopleArrays,
    columns: Columns,
    balance: Balance,
    who: Ints,
    offers: RosterArrays,
) -> None:
    """Keep the column that is offered to each of `who`, if need be in place of the least useful."""
    buffer, running = np.empty(columns.spans.shape[2], np.uint32), np.zeros(len(balance.prices) + 1)
    for cell in range(len(balance.prices)):
        running[cell + 1] = running[cell] + balance.prices[cell]
    for person in who:
        shifts, weights, size = (
            offers.shifts[person],
            columns.weights[person],
            columns.sizes[person],
        )
        spans = buffer[: write_spans(catalog, people, person, shifts, offers.tasks[person], buffer)]
        place, dearest, spare, is_known = 0, -np.inf, 0, False
        for kept in range(size):
            other = columns.spans[person, kept, : columns.span_ends[person, kept]]
            is_known |= _equal(other, spans) and _equal(columns.shifts[person, kept], shifts)
            if weights[kept] == 0:
                spare, price = (
                    spare + 1,
                    sum_over_cells(other, running) + columns.costs[person, kept],
                )
                if price > dearest:
                    place, dearest = kept, price
        if is_known:
            continue
        if spare < SPARE_COLUMNS and size < len(weights):
            place, weights[size] = size, size == 0
        elif not spare:  # the lightest column gives up its place and its weight
            place = weights.argmin()
            other = columns.spans[person, place, : columns.span_ends[person, place]]
            add_to_cells(other, -weights[place], balance.supply)
        add_to_cells(spans, weights[place], balance.supply)
        store_column(catalog, people, columns, person, place, shifts, spans)


@compiled_leaf
def _equal(first: np.ndarray, other: np.ndarray) -> bool:
    at = 0
    while at < len(first) == len(other) and first[at] == other[at]:
        at += 1
    return at == len(first) == len(other)


@compiled
def iterate(
    columns: Columns,
    balance: Balance,
    orders: Ints,
    steps: Floats,
    most_staff: Ints,
    admm_penalty: float,
    rounding_penalty: float,
) -> None:
    """One ADMM iteration for each order of the people: the weights, the demand, then the prices."""
    supply, demand, prices = balance
    for order in orders:
        _update_weights(columns, balance, order, admm_penalty, rounding_penalty)
        _update_demand(balance, steps, most_staff, admm_penalty)
        for cell in range(len(prices)):
            prices[cell] += PRICE_STEP * admm_penalty * (supply[cell] - demand[cell])


@compiled
def _update_weights(
    columns: Columns, balance: Balance, order: Ints, admm_penalty: float, rounding_penalty: float
) -> None:
    """Let each person in turn move weight from their dearest columns to their cheapest.

    Each transfer is a pairwise Frank-Wolfe step with an exact line search.
    """
    (supply, demand, prices), most = balance, columns.weights.shape[1]
    running, slopes, moved = np.zeros(len(prices) + 1), np.empty(most), np.empty(most)
    for person in order:
        size, weights, overlaps = (
            columns.sizes[person],
            columns.weights[person],
            columns.overlaps[person],
        )
        spans, span_ends, total = columns.spans[person], columns.span_ends[person], 0.0
        for cell in range(len(prices)):
            total += prices[cell] + admm_penalty * (supply[cell] - demand[cell])
            running[cell + 1] = total
        for column in range(size):
            slope = (
                sum_over_cells(spans[column, : span_ends[column]], running)
                + columns.costs[person, column]
            )
            slopes[column] = slope + rounding_penalty / 2 * overlaps[column, column]
            moved[column] = 0
        for column in range(size if rounding_penalty else 0):
            if weights[column]:
                for other in range(size):
                    slopes[other] -= rounding_penalty * weights[column] * overlaps[column, other]

        for _ in range(TRANSFERS):
            cheap, dear, lowest, highest = 0, 0, np.inf, -np.inf
            for column in range(size):
                if slopes[column] < lowest:
                    cheap, lowest = column, slopes[column]
                if slopes[column] > highest and weights[column] > 0:
                    dear, highest = column, slopes[column]
            if highest - lowest < 1e-9 * admm_penalty:
                break
            apart = overlaps[cheap, cheap] + overlaps[dear, dear] - 2 * overlaps[cheap, dear]
            step = min(weights[dear], (highest - lowest) / (admm_penalty * max(apart, 1e-9)))
            for column, change in (cheap, step), (dear, -step):
                weights[column] += change
                moved[column] += change
                for other in range(size):
                    slopes[other] += change * admm_penalty * overlaps[column, other]
        for column in range(size):
            if moved[column]:
                add_to_cells(spans[column, : span_ends[column]], moved[column], supply)


@compiled
def _update_demand(balance: Balance, steps: Floats, most_staff: Ints, admm_penalty: float) -> None:
    """Move each cell's demand to its best, at its price and near its supply: a proximal step.

    `steps[c, s]` is the cost of going from `s` to `s + 1` people in cell `c`.
    """
    supply, demand, prices = balance
    for cell in range(len(prices)):
        pull, staff = supply[cell] + prices[cell] / admm_penalty, int(demand[cell])
        while staff < most_staff[cell] and pull > staff + 1 + steps[cell, staff] / admm_penalty:
            staff += 1
        while staff > 0 and pull < staff + steps[cell, staff - 1] / admm_penalty:
            staff -= 1
        demand[cell] = staff
        if staff < most_staff[cell]:
            demand[cell] = max(staff, pull - steps[cell, staff] / admm_penalty)
