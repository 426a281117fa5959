"""One person's cheapest legal week at given prices: a shortest path, compiled.

A node is a moment from which the person is rested, the automaton's state on that day, and the
pay so far. An arc waits for the next moment, or works a shift and rests after it.
"""

import numpy as np

from models.approaches.team.arrays import People, Shifts
from models.approaches.team.days import BARRED, REST
from models.approaches.team.statement import OFF
from models.arrays import Floats, Ints
from models.compiled import compiled

# Leeways, in units of pay.
ANY_PAY = 1 << 30
NEAR_PAY = 48  # binds only where pay is counted finely, which is where paths are slow


@compiled
def shift_prices(shifts: Shifts, prices: Floats) -> Floats:
    """Each shift's own cost, plus the prices of the periods that it works."""
    edges, own_cost = shifts.edges, shifts.cost
    running, totals = np.empty(len(prices) + 1), np.empty(len(own_cost))
    running[0] = 0
    for period in range(len(prices)):
        running[period + 1] = running[period] + prices[period]
    for shift in range(len(totals)):
        total = own_cost[shift]
        for edge in range(0, edges.shape[1], 2):
            total += running[edges[shift, edge + 1]] - running[edges[shift, edge]]
        totals[shift] = total
    return totals


@compiled
def cheapest_week(
    shifts: Shifts, people: People, person: int, prices: Floats, week: Ints, leeway: int
) -> float:
    """Put the best shift or `OFF` for each day in `week`. Returns its price: infinite if none.

    Only weeks are tried whose pay so far keeps within `leeway` units of that of `week` as given.
    """
    moves, holds = people.automata[person], shifts.holds
    offered, pay, first, day_of, rested_at, moments = _timeline(shifts, people, person)
    low, high, width = _pay_ranges(shifts, people, person, pay, week, leeway)
    states = moves.shape[1]
    # The price of the best way on from each node, filled in from the end.
    values, best = np.empty((moments + 1) * states * width), np.empty(width)

    def node(moment: int, state: int, paid: int) -> int:
        return (moment * states + state) * width + paid - low[day_of[moment], state]

    def arc(moment: int, state: int, entry: int) -> tuple[int, int, int, float]:
        """The moment and state that it leads to, its pay and its price. The first arc waits."""
        day, to, units, price = day_of[moment], moment + 1, 0, 0.0
        if entry >= first[moment]:
            to, units, price = rested_at[entry], pay[entry], prices[offered[entry]]
            day, state = day + 1, moves[day, state, holds[offered[entry]]]
        while day < day_of[to] and state != BARRED:
            day, state = day + 1, moves[day, state, REST]
        return to, state, units, price

    for step in range(width):
        values[moments * states * width + step] = 0
    for moment in range(moments - 1, -1, -1):
        for state in range(states):
            least, most = low[day_of[moment], state], high[day_of[moment], state]
            if least > most:
                continue
            for step in range(most - least + 1):
                best[step] = np.inf
            for entry in range(first[moment] - 1, first[moment + 1]):
                to, then, units, price = arc(moment, state, entry)
                if then != BARRED:
                    paid = max(least, low[day_of[to], then] - units)
                    count = min(most, high[day_of[to], then] - units) - paid + 1
                    # Unsigned indices cannot wrap, so that this loop is vectorized.
                    here, there = np.uint64(paid - least), np.uint64(node(to, then, paid + units))
                    for at in range(np.uint64(max(count, 0))):
                        value = price + values[there + at]
                        best[here + at] = value if value < best[here + at] else best[here + at]
            here = np.uint64(node(moment, state, least))
            for at in range(np.uint64(most - least + 1)):
                values[here + at] = best[at]

    moment, state, paid = 0, 0, 0
    if values[0] == np.inf:
        return np.inf
    for day in range(len(week)):
        week[day] = OFF
    while moment < moments:
        for entry in range(first[moment] - 1, first[moment + 1]):
            to, then, units, price = arc(moment, state, entry)
            if (
                then != BARRED
                and low[day_of[to], then] <= paid + units <= high[day_of[to], then]
                and price + values[node(to, then, paid + units)]
                == values[node(moment, state, paid)]
            ):
                if entry >= first[moment]:
                    week[day_of[moment]] = offered[entry]
                moment, state, paid = to, then, paid + units
                break
    return values[0]


@compiled
def _timeline(
    shifts: Shifts, people: People, person: int
) -> tuple[Ints, Ints, Ints, Ints, Ints, int]:
    """The moments are the starts that are open to a person, and the last period of each day.

    Returns those shifts and their pay; each moment's first shift and day; the moment at which
    each shift leaves them rested, on a later day; and the number of moments.
    """
    start, allowed, day_periods = shifts.start, people.allowed[person], shifts.day_periods
    days = people.automata.shape[1]
    end, unit = days * day_periods, float(people.unit_minutes[person])
    offered, pay, rested_at = np.empty((3, len(start)), np.int64)
    moment_at, first, day_of = np.empty((3, end + 1), np.int64)
    first[0] = moments = count = shift = 0
    for day in range(days):
        midnight = (day + 1) * day_periods
        for time in range(midnight - day_periods, midnight):
            moment_at[time] = moments
            while shift < len(start) - 1 and start[shift] == time:
                if allowed[shift]:
                    offered[count], pay[count] = shift, int(shifts.paid_minutes[shift] / unit)
                    rested_at[count] = min(
                        max(shifts.end[shift] + people.rest[person], midnight), end
                    )
                    count += 1
                shift += 1
            if count > first[moments] or time == midnight - 1:
                day_of[moments], first[moments + 1] = day, count
                moments += 1
    moment_at[end], day_of[moments] = moments, days
    for entry in range(count):
        rested_at[entry] = moment_at[rested_at[entry]]
    return offered, pay[:count], first, day_of, rested_at, moments


@compiled
def _pay_ranges(
    shifts: Shifts, people: People, person: int, pay: Ints, week: Ints, leeway: int
) -> tuple[Ints, Ints, int]:
    """By day and state, the least and most pay so far that are worth a node; the widest range."""
    moves, unit = people.automata[person], people.unit_minutes[person]
    (days, states, _), shortest, longest = moves.shape, ANY_PAY, 0
    least, most = -(-people.min_minutes[person] // unit), people.max_minutes[person] // unit
    for units in pay:
        shortest, longest = min(shortest, units), max(longest, units)
    low, high = np.empty((2, days + 1, states), np.int64)
    low[0], high[0] = ANY_PAY, -1
    low[0, 0] = high[0, 0] = near = 0
    width, leeway = 1, max(leeway, longest)
    for day in range(days):
        near += shifts.paid_minutes[week[day]] // unit
        floor = max(near - leeway, least - (days - day - 1) * longest)
        low[day + 1], high[day + 1] = ANY_PAY, -1
        for state in range(states):
            for held in range(3):
                to, works = moves[day, state, held], held != REST
                lowest = max(low[day, state] + works * shortest, floor)
                highest = min(high[day, state] + works * longest, near + leeway, most)
                if to != BARRED and lowest <= highest:
                    low[day + 1, to] = min(low[day + 1, to], lowest)
                    high[day + 1, to] = max(high[day + 1, to], highest)
                    width = max(width, high[day + 1, to] - low[day + 1, to] + 1)
    return low, high, width
