"""One person's cheapest legal week at given prices: a shortest path, compiled."""

import numpy as np

from models.approaches.team.arrays import People, Shifts
from models.approaches.team.days import BARRED, REST
from models.approaches.team.statement import OFF
from models.arrays import Floats, Ints
from models.compiled import compiled


@compiled
def shift_prices(shifts: Shifts, prices: Floats) -> Floats:
    """Each shift's own cost, plus the prices of the periods that it works."""
    running, total = np.zeros(len(prices) + 1), shifts.cost.copy()
    for period in range(len(prices)):
        running[period + 1] = running[period] + prices[period]
    for shift in range(len(total)):
        for edge in range(0, shifts.edges.shape[1], 2):
            total[shift] += (
                running[shifts.edges[shift, edge + 1]] - running[shifts.edges[shift, edge]]
            )
    return total


@compiled
def cheapest_week(shifts: Shifts, people: People, person: int, prices: Floats, week: Ints) -> float:
    """Fill `week` with a shift or `OFF` for each day, and return its price: infinite if none.

    A node is a moment at which the person is rested, the automaton's state on that day, and the
    pay so far. Its value, the price of the best way on from it, is filled in from the end.
    """
    days, moves, unit = len(week), people.automata[person], people.unit_minutes[person]
    least, most = -(-people.min_minutes[person] // unit), people.max_minutes[person] // unit
    states, width, end = moves.shape[1], most + 1, days * shifts.day_periods
    start, finish, holds, rest = shifts.start, shifts.end, shifts.holds, people.rest[person]

    # The moments: each start that is open to the person, and the last instant of each day.
    open_shifts, pay = np.empty(len(start), np.int64), np.empty(len(start), np.int64)
    moment_at = np.empty(end + 1, np.int64)
    first, day_of = np.zeros(end + days + 2, np.int64), np.empty(end + days + 1, np.int64)
    moments, count, shift, shortest, longest = 0, 0, 0, most, 0
    for time in range(end):
        moment_at[time] = moments
        while shift < len(start) - 1 and start[shift] == time:
            if people.allowed[person, shift] and prices[shift] < np.inf:
                open_shifts[count], pay[count] = shift, shifts.paid_minutes[shift] // unit
                shortest, longest = min(shortest, pay[count]), max(longest, pay[count])
                count += 1
            shift += 1
        for _ in range((count > first[moments]) + ((time + 1) % shifts.day_periods == 0)):
            day_of[moments], first[moments + 1] = time // shifts.day_periods, count
            moments += 1
    moment_at[end], day_of[moments] = moments, days

    # The least and most pay with which each state can be reached.
    low, high = np.full((days + 1, states), width), np.full((days + 1, states), -1)
    low[0, 0] = high[0, 0] = 0
    for day in range(days):
        for state in range(states):
            for held in range(3):
                to = moves[day, state, held]
                if to != BARRED and low[day, state] <= high[day, state]:
                    works = held != REST
                    low[day + 1, to] = min(low[day + 1, to], low[day, state] + works * shortest)
                    high[day + 1, to] = max(
                        high[day + 1, to], min(high[day, state] + works * longest, most)
                    )

    def node(moment: int, state: int) -> int:
        return (moment * states + state) * width

    def after_waiting(moment: int, state: int) -> int:
        day = day_of[moment]
        return state if day_of[moment + 1] == day else moves[day, state, REST]

    def after_working(shift: int, day: int, state: int) -> tuple[int, int]:
        rested = moment_at[min(max(finish[shift] + rest, (day + 1) * shifts.day_periods), end)]
        to = moves[day, state, holds[shift]]
        for missed in range(day + 1, day_of[rested]):
            if to != BARRED:
                to = moves[missed, to, REST]
        return rested, to

    values, best = np.empty(node(moments + 1, 0)), np.empty(width)
    for paid in range(width):
        values[node(moments, 0) + paid] = 0 if paid >= least else np.inf
    for moment in range(moments - 1, -1, -1):
        day = day_of[moment]
        for state in range(states):
            lowest, size = low[day, state], high[day, state] - low[day, state] + 1
            if size <= 0:
                continue
            to = after_waiting(moment, state)
            there = np.uint64(node(moment + 1, to) + lowest)
            for step in range(np.uint64(size)):
                best[step] = np.inf if to == BARRED else values[there + step]
            for entry in range(first[moment], first[moment + 1]):
                rested, to = after_working(open_shifts[entry], day, state)
                reach = min(size, width - lowest - pay[entry])
                if to != BARRED and reach > 0:
                    there = np.uint64(node(rested, to) + lowest + pay[entry])
                    price = prices[open_shifts[entry]]
                    for step in range(np.uint64(reach)):
                        value = price + values[there + step]
                        best[step] = value if value < best[step] else best[step]
            here = np.uint64(node(moment, state) + lowest)
            for step in range(np.uint64(size)):
                values[here + step] = best[step]

    week[:] = OFF
    moment, state, paid = 0, 0, 0
    while moment < moments and values[0] < np.inf:
        value, to = values[node(moment, state) + paid], after_waiting(moment, state)
        if to != BARRED and values[node(moment + 1, to) + paid] == value:
            moment, state = moment + 1, to
            continue
        for entry in range(first[moment], first[moment + 1]):
            shift, then = open_shifts[entry], paid + pay[entry]
            rested, to = after_working(shift, day_of[moment], state)
            if (
                to != BARRED
                and then <= most
                and prices[shift] + values[node(rested, to) + then] == value
            ):
                week[day_of[moment]] = shift
                moment, state, paid = rested, to, then
                break
    return values[0]
