"""The columns of the master problem: for each person, a few legal rosters with weights.

The cells that a column covers are held as spans: runs of consecutive cells in one row.
"""

from typing import NamedTuple

import numpy as np

from models.approaches.column_generation.arrays import CatalogArrays, PeopleArrays, RosterArrays
from models.approaches.column_generation.paths import own_prices
from models.arrays import Floats, Ints
from models.compiled import compiled, compiled_leaf
from models.rostering.instance import OFF


class Columns(NamedTuple):
    """By person, then by the columns that are kept for them. A person's weights add up to 1."""

    sizes: Ints  # how many columns are kept
    shifts: Ints  # and by day
    spans: np.ndarray  # the first cell of each span and the cell after its last, in turn
    span_ends: Ints  # how many entries of `spans` are in use
    costs: Floats  # the person's own costs and penalties
    weights: Floats
    overlaps: Floats  # and by another column: how many cells both cover

    @classmethod
    def empty(cls, catalog: CatalogArrays, people: PeopleArrays, most: int) -> "Columns":
        """With room for `most` columns a person."""
        size, days = people.off_costs.shape
        lengths = np.diff(catalog.edges.astype(np.int64))[:, ::2]
        stays = (lengths // catalog.min_stay).clip(1) if people.task_count.max() > 1 else 1
        roles = (people.row_count - people.task_count).max()
        most_spans = days * ((stays + roles) * (lengths > 0)).sum(axis=1).max()
        most_spans += (days + 1) * people.company.shape[1] + 1
        return cls(
            np.zeros(size, np.int64),
            np.zeros((size, most, days), np.int64),
            np.zeros((size, most, 2 * most_spans), np.uint32),
            np.zeros((size, most), np.int64),
            np.zeros((size, most)),
            np.zeros((size, most)),
            np.zeros((size, most, most)),
        )


@compiled
def write_spans(
    catalog: CatalogArrays,
    people: PeopleArrays,
    person: int,
    shifts: Ints,
    tasks: np.ndarray,
    spans: np.ndarray,
) -> int:
    """Write the spans that a person covers into `spans`. Returns how many entries that takes."""
    edges, periods, used = catalog.edges, catalog.periods, 0
    for shift in shifts:
        for edge in range(0, edges.shape[1], 2):
            start, end = np.int64(edges[shift, edge]), np.int64(edges[shift, edge + 1])
            for period in range(start, end):
                cell = tasks[period] * periods + period
                if period == start or tasks[period] != tasks[period - 1]:
                    spans[used] = cell
                    used += 2
                spans[used - 1] = cell + 1
            for role in range(people.task_count[person], people.row_count[person] * (end > start)):
                first = people.rows[person, role] * periods
                spans[used], spans[used + 1] = first + start, first + end
                used += 2
    for place in range(people.company.shape[1]):
        sign = people.company[person, place]
        if sign:
            first = people.rows[person, people.row_count[person] + place] * periods
            spans[used], used = first, used + (sign < 0)  # an absentee's spans lie between shifts
            for shift in shifts:
                if shift != OFF:
                    spans[used], spans[used + 1] = (
                        first + catalog.start[shift],
                        first + catalog.end[shift],
                    )
                    used += 2
            if sign < 0:
                spans[used], used = first + periods, used + 1
    return used


@compiled_leaf
def add_to_cells(spans: np.ndarray, amount: float, totals: Floats) -> None:
    for at in range(0, len(spans), 2):
        for cell in range(spans[at], spans[at + 1]):
            totals[cell] += amount


@compiled_leaf
def sum_over_cells(spans: np.ndarray, running: Floats) -> float:
    """The sum of a value over the cells of some spans, from its running totals."""
    total = 0.0
    for at in range(0, len(spans), 2):
        total += running[spans[at + 1]] - running[spans[at]]
    return total


@compiled
def head_counts(
    catalog: CatalogArrays, people: PeopleArrays, roster: RosterArrays, first: int, last: int
) -> Ints:
    """By cell, how many of the people from `first` to before `last` count toward it."""
    cells = people.rows.shape[1] * catalog.periods
    totals, spans = np.zeros(cells), np.empty(4 * cells + 4, np.uint32)
    for person in range(first, last):
        shifts, tasks = roster.shifts[person], roster.tasks[person]
        add_to_cells(
            spans[: write_spans(catalog, people, person, shifts, tasks, spans)], 1.0, totals
        )
    return totals.astype(np.int64)


@compiled
def store_column(
    catalog: CatalogArrays,
    people: PeopleArrays,
    columns: Columns,
    person: int,
    place: int,
    shifts: Ints,
    spans: np.ndarray,
) -> None:
    """Put a column in one of a person's places, with its cost and overlaps, but not its weight."""
    columns.sizes[person] = max(columns.sizes[person], place + 1)
    for day in range(len(shifts)):
        columns.shifts[person, place, day] = shifts[day]
    for at in range(len(spans)):
        columns.spans[person, place, at] = spans[at]
    columns.span_ends[person, place] = len(spans)
    cost, penalty = own_prices(catalog, people, person, shifts)
    columns.costs[person, place] = cost + penalty
    covered = np.zeros(people.rows.shape[1] * catalog.periods + 1)
    add_to_cells(spans, 1.0, covered[1:])
    for cell in range(1, len(covered)):
        covered[cell] += covered[cell - 1]
    for kept in range(columns.sizes[person]):
        shared = sum_over_cells(
            columns.spans[person, kept, : columns.span_ends[person, kept]], covered
        )
        columns.overlaps[person, place, kept] = columns.overlaps[person, kept, place] = shared


@compiled
def take_heaviest(
    catalog: CatalogArrays, people: PeopleArrays, columns: Columns, roster: RosterArrays
) -> None:
    """Write each person's column of most weight into `roster`."""
    for person in range(len(columns.sizes)):
        place, tasks = columns.weights[person].argmax(), people.task_count[person]
        for day in range(roster.shifts.shape[1]):
            roster.shifts[person, day] = columns.shifts[person, place, day]
        spans = columns.spans[person, place]
        for at in range(0, columns.span_ends[person, place], 2):
            row, start = divmod(np.int64(spans[at]), catalog.periods)
            for task in range(tasks):
                if people.rows[person, task] == row:
                    roster.tasks[person, start : start + np.int64(spans[at + 1] - spans[at])] = row
