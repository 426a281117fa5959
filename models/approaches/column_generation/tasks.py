"""The cheapest tasks within a shift at given prices of the cells: a shortest path, compiled.

Each stretch of work between breaks is cut into stays on one task, none shorter than the least
stay. A stretch that is itself shorter is one stay.
"""

import numpy as np

from models.approaches.column_generation.arrays import CatalogArrays, PeopleArrays
from models.arrays import Floats, Ints
from models.compiled import compiled, compiled_leaf


@compiled
def cover_prices(
    catalog: CatalogArrays, people: PeopleArrays, person: int, prices: Floats
) -> Floats:
    """For each shift, the price of the cells that it covers, on the person's cheapest tasks.

    An absentee gives up the cells of a role instead.
    """
    edges, tasks = catalog.edges, people.task_count[person]
    running, totals = _running_prices(catalog, people, person, prices), np.zeros(len(edges))
    for place in range(people.company.shape[1]):
        sign = people.company[person, place]
        if sign:
            first = people.rows[person, people.row_count[person] + place] * catalog.periods
            for shift in range(len(edges)):
                for period in range(catalog.start[shift], catalog.end[shift]):
                    totals[shift] += sign * prices[first + period]
    if tasks == 1:
        for shift in range(len(edges)):
            for edge in range(0, edges.shape[1], 2):
                totals[shift] += running[0, edges[shift, edge + 1]] - running[0, edges[shift, edge]]
        return totals
    best = _stretch_prices(running, catalog.periods, catalog.longest_stretch, catalog.min_stay)
    for shift in range(len(edges)):
        for edge in range(0, edges.shape[1], 2):
            totals[shift] += best[edges[shift, edge + 1] - edges[shift, edge], edges[shift, edge]]
    return totals


@compiled
def _running_prices(
    catalog: CatalogArrays, people: PeopleArrays, person: int, prices: Floats
) -> Floats:
    """For each of a person's tasks, the running total of its prices and those of their roles."""
    periods, rows, tasks = catalog.periods, people.rows[person], people.task_count[person]
    running = np.empty((tasks, periods + catalog.longest_stretch + 1))
    for task in range(tasks):
        running[task, 0] = total = 0.0
        for period in range(running.shape[1] - 1):
            if period < periods:
                total += prices[rows[task] * periods + period]
                for role in range(tasks, people.row_count[person]):
                    total += prices[rows[role] * periods + period]
            running[task, period + 1] = total
    return running


@compiled
def _stretch_prices(running: Floats, periods: int, longest: int, min_stay: int) -> Floats:
    """The least price of a stretch by length and start. All starts advance together, as vectors."""
    best = np.empty((longest + 1, periods + 1))
    # Less the running total so far: the least price with a stay on this task that is long enough.
    staying = np.empty((len(running), periods + 1))
    for start in range(periods + 1):
        best[0, start] = 0
    for task in range(len(running)):
        for start in range(periods + 1):
            staying[task, start] = -running[task, start]
    for length in range(1, longest + 1):
        here = best[length]
        for start in range(periods + 1):
            here[start] = np.inf
        for task in range(len(running)):
            on_task, at_end = staying[task], running[task, length:]
            if length >= 2 * min_stay:
                before, at_change = best[length - min_stay], running[task, length - min_stay :]
                for start in range(periods + 1):
                    changed = before[start] - at_change[start]
                    on_task[start] = changed if changed < on_task[start] else on_task[start]
            for start in range(periods + 1):
                price = on_task[start] + at_end[start]
                here[start] = price if price < here[start] else here[start]
    return best


@compiled
def choose_tasks(
    catalog: CatalogArrays,
    people: PeopleArrays,
    person: int,
    prices: Floats,
    shifts: Ints,
    tasks: np.ndarray,
) -> None:
    """Write a person's cheapest task for each period of their shifts into `tasks`."""
    edges, rows, count = catalog.edges, people.rows[person], people.task_count[person]
    running, trail = stay_scratch(catalog, count)
    for shift in shifts:
        for edge in range(0, edges.shape[1], 2):
            start, end = np.int64(edges[shift, edge]), np.int64(edges[shift, edge + 1])
            if count == 1:
                for period in range(start, end):
                    tasks[period] = rows[0]
                continue
            for task in range(count):
                for period in range(start, end):
                    price = prices[rows[task] * catalog.periods + period]
                    running[period - start + 1, task] = running[period - start, task] + price
            best_stays(running, trail, rows, count, start, end, catalog.min_stay, tasks)


@compiled
def stay_scratch(catalog: CatalogArrays, tasks: int) -> tuple[Floats, Floats]:
    """The arrays `running` and `trail` that `best_stays` takes."""
    length = catalog.longest_stretch + 1
    return np.zeros((length, tasks)), np.zeros((max(length, tasks), 5))


@compiled_leaf
def best_stays(
    running: Floats,
    trail: Floats,
    rows: Ints,
    count: int,
    start: np.int64,
    end: np.int64,
    min_stay: int,
    tasks: np.ndarray,
) -> None:
    """Write the cheapest stays of one stretch into `tasks`, given each task's running prices.

    `running` is by length so far and by the first `count` of `rows`. `trail` is scratch space.
    """
    price, last_task, last_change, staying, since = range(5)  # by length, and the last two by task
    for task in range(count):
        trail[task, staying] = trail[task, since] = 0
    for length in range(1, end - start + 1):
        change, lowest, chosen = length - min_stay, np.inf, 0
        for task in range(count):
            if change >= min_stay:
                changed = trail[change, price] - running[change, task]
                if changed < trail[task, staying] - 1e-9:  # a tie keeps the person on their task
                    trail[task, staying], trail[task, since] = changed, change
            if trail[task, staying] + running[length, task] < lowest:
                lowest, chosen = trail[task, staying] + running[length, task], task
        trail[length, price], trail[length, last_task] = lowest, chosen
        trail[length, last_change] = trail[chosen, since]
    length = int(end - start)
    while length:
        change = int(trail[length, last_change])
        for period in range(start + change, start + length):
            tasks[period] = rows[int(trail[length, last_task])]
        length = change
