"""The pricing problem: one person's cheapest legal shifts, as a compiled shortest path.

A node is a moment from which the person is rested, the automaton's state on that day, and the pay
so far. An arc waits for the next moment, or works a shift and rests after it. Where a change of
start has a penalty, a shift has a second arc, to a shift at the same time on the next day.
"""

import numpy as np

from models.approaches.column_generation.arrays import DAY_OFF, CatalogArrays, PeopleArrays
from models.approaches.column_generation.automaton import BARRED
from models.arrays import Floats, Ints
from models.compiled import compiled, compiled_leaf
from models.rostering.instance import OFF

# How far the pay so far may stray from that of the person's present shifts, in units of pay.
ANY_PAY = 1 << 30
NEAR_PAY = 48  # or so many of their longest shifts, if that is less:
NEAR_SHIFTS = 3

_FREE, _STARTING = 0, 1  # at a node the person may still wait, or is bound to start a shift


@compiled
def cheapest_shifts(
    catalog: CatalogArrays,
    people: PeopleArrays,
    person: int,
    cover_prices: Floats,
    tally_price: float,
    shifts: Ints,
    leeway: int,
) -> float:
    """Write the best shift or `OFF` for each day into `shifts`, and return the total price.

    That is the price of the cells covered plus the person's own costs and penalties, or infinity
    if nothing is legal. Their priced caps are ignored, but each group that the automaton tallies
    costs `tally_price`. The pay so far keeps within `leeway` units of that of `shifts` as given,
    with what they lack of the least pay spread evenly over the days that they can work.
    """
    automaton, off_costs = people.automaton[person], people.off_costs[person]
    next_state, day_penalties = people.next_state[automaton], people.day_penalties[automaton]
    tallies = people.tallies[automaton]
    arcs, prices, first_arc, day_of, moments = _network(catalog, people, person, cover_prices)
    offered, kind, pay, rested_at, same_time = arcs[0], arcs[1], arcs[2], arcs[3], arcs[4]
    low, high, width = _pay_ranges(catalog, people, person, arcs, len(prices), shifts, leeway)
    states, refund = next_state.shape[1], people.start_change[person]
    layer = (moments + 1) * states * width
    values = np.empty((2 if refund else 1) * layer)  # the price of the best way on from each node
    best = np.empty(width)

    def node(bound: int, moment: int, state: int, paid: int) -> int:
        """The place of a node in `values`."""
        offset = paid - low[day_of[moment], state]
        return bound * layer + (moment * states + state) * width + offset

    def follow(moment: int, state: int, arc: int, bound: int) -> tuple[int, int, int, float]:
        """The moment and state that an arc leads to, its pay and its price. Arc -1 waits."""
        day, to, units, price = day_of[moment], moment + 1, 0, 0.0
        if arc >= 0:
            to, units = same_time[arc] if bound else rested_at[arc], pay[arc]
            price = prices[arc] + day_penalties[day, state, kind[arc]] - bound * refund
            price += tally_price * tallies[day, state, kind[arc]]
            day, state = day + 1, next_state[day, state, kind[arc]] if to >= 0 else BARRED
        while state != BARRED and day < day_of[to]:
            price += day_penalties[day, state, DAY_OFF] + off_costs[day]
            day, state = day + 1, next_state[day, state, DAY_OFF]
        return to, state, units, price

    def relax(moment: int, state: int, arc: int, bound: int) -> None:
        """Lower `best`, at each level of pay, to what this arc and the way on from it cost."""
        to, then, units, price = follow(moment, state, arc, bound)
        if then != BARRED:
            least, most = low[day_of[moment], state], high[day_of[moment], state]
            paid = max(least, low[day_of[to], then] - units)
            count = min(most, high[day_of[to], then] - units) - paid + 1
            # Unsigned indices cannot wrap, so that this loop is vectorized.
            here, there = np.uint64(paid - least), np.uint64(node(bound, to, then, paid + units))
            for at in range(np.uint64(max(count, 0))):
                value = price + values[there + at]
                best[here + at] = value if value < best[here + at] else best[here + at]

    def keep(bound: int, moment: int, state: int, count: int) -> None:
        here = np.uint64(node(bound, moment, state, low[day_of[moment], state]))
        for at in range(np.uint64(count)):
            values[here + at] = best[at]

    for step in range(width):
        values[moments * states * width + step] = 0
    for moment in range(moments - 1, -1, -1):
        for state in range(states):
            count = high[day_of[moment], state] - low[day_of[moment], state] + 1
            if count <= 0:
                continue
            for step in range(count):
                best[step] = np.inf
            for arc in range(first_arc[moment], first_arc[moment + 1]):
                for bound in range(2 if refund else 1):
                    relax(moment, state, arc, bound)
            if refund:
                keep(_STARTING, moment, state, count)
            relax(moment, state, -1, _FREE)
            keep(_FREE, moment, state, count)

    if values[0] == np.inf:
        return np.inf
    for day in range(len(shifts)):
        shifts[day] = OFF
    moment, state, paid, is_bound = 0, 0, 0, _FREE
    while moment < moments:
        lowest, taken, taken_bound = np.inf, -1, _FREE
        for entry in range(first_arc[moment] - 1 + is_bound, first_arc[moment + 1]):
            arc = entry if entry >= first_arc[moment] else -1
            for bound in range(2 if refund and arc >= 0 else 1):
                to, then, units, price = follow(moment, state, arc, bound)
                if (
                    then != BARRED
                    and low[day_of[to], then] <= paid + units <= high[day_of[to], then]
                ):
                    price += values[node(bound, to, then, paid + units)]
                    if price < lowest:
                        lowest, taken, taken_bound = price, arc, bound
        if taken >= 0:
            shifts[day_of[moment]] = offered[taken]
        moment, state, units, _ = follow(moment, state, taken, taken_bound)
        paid, is_bound = paid + units, taken_bound
    return values[0]


@compiled
def _network(
    catalog: CatalogArrays, people: PeopleArrays, person: int, cover_prices: Floats
) -> tuple[Ints, Floats, Ints, Ints, int]:
    """The moments, which are the starts open to a person and each day's last period, and the arcs.

    Returns the arcs, their prices, each moment's first arc and day, and the number of moments. An
    arc is a shift, its kind, its pay, the moment at which it leaves the person rested, and the
    moment a day after its start, or -1 if they cannot start then. Of shifts that lead to the same
    node, the cheapest stands for all. Where no shift bears on the next, a day is one moment.
    """
    start, end, paid_minutes = catalog.start, catalog.end, catalog.paid_minutes
    costs, penalties, is_daily = (
        people.costs[person],
        people.penalties[person],
        people.is_daily[person],
    )
    days, day_periods = people.off_costs.shape[1], catalog.day_periods
    horizon, unit = days * day_periods, float(people.unit_minutes[person])
    letters = people.letters[people.automaton[person]]
    arcs, prices = np.empty((5, len(start)), np.int64), np.empty(len(start))
    offered, kind, pay, rested_at, same_time = arcs[0], arcs[1], arcs[2], arcs[3], arcs[4]
    moment_at, first_arc, day_of = np.empty((3, horizon + 1), np.int64)
    first_arc[0] = moments = count = shift = 0
    for time in range(horizon):
        moment_at[time] = moments
        while shift < len(start) - 1 and start[shift] == time:
            price, letter = (
                cover_prices[shift] + costs[shift] + penalties[shift],
                letters[catalog.kind[shift]],
            )
            if price < np.inf:
                twin = count
                for arc in range(
                    first_arc[moments] if is_daily else max(count - 1, first_arc[moments]), count
                ):
                    is_alike = (
                        kind[arc] == letter and paid_minutes[offered[arc]] == paid_minutes[shift]
                    )
                    if is_alike and (is_daily or end[offered[arc]] == end[shift]):
                        twin = arc
                if twin == count or price < prices[twin]:
                    offered[twin], kind[twin], prices[twin] = shift, letter, price
                count += twin == count
            shift += 1
        if (count > first_arc[moments] and not is_daily) or (time + 1) % day_periods == 0:
            day_of[moments], first_arc[moments + 1] = time // day_periods, count
            moments += 1
    moment_at[horizon], day_of[moments] = moments, days
    for moment in range(moments):
        midnight = (day_of[moment] + 1) * day_periods
        for arc in range(first_arc[moment], first_arc[moment + 1]):
            shift = offered[arc]
            rested, again = end[shift] + people.rest[person], start[shift] + day_periods
            pay[arc] = int(paid_minutes[shift] / unit)
            rested_at[arc] = moment_at[min(max(rested, midnight), horizon)]
            is_a_moment = rested <= again < horizon and moment_at[again] < moment_at[again + 1]
            same_time[arc] = moment_at[again] if is_a_moment else -1
    return arcs, prices[:count], first_arc, day_of, moments


@compiled
def _pay_ranges(
    catalog: CatalogArrays,
    people: PeopleArrays,
    person: int,
    arcs: Ints,
    count: int,
    shifts: Ints,
    leeway: int,
) -> tuple[Ints, Ints, int]:
    """By day and state, the least and most pay so far that are worth a node; the widest range."""
    next_state, unit = people.next_state[people.automaton[person]], people.unit_minutes[person]
    days, states, kinds = next_state.shape
    least, most = -(-people.min_minutes[person] // unit), people.max_minutes[person] // unit
    shortest, longest, top = np.full((days, kinds), ANY_PAY), np.full((days, kinds), -1), 0
    open_days = np.zeros(days + 1, np.int64)  # up to each day, those with a shift to be had
    for arc in range(count):
        day, kind, units = catalog.day[arcs[0, arc]], arcs[1, arc], arcs[2, arc]
        shortest[day, kind], longest[day, kind] = (
            min(shortest[day, kind], units),
            max(longest[day, kind], units),
        )
        top, open_days[day + 1] = max(top, units), 1
    for day in range(days):
        open_days[day + 1] += open_days[day]
    low, high = np.empty((2, days + 1, states), np.int64)
    low[0], high[0] = ANY_PAY, -1
    low[0, 0] = high[0, 0] = paid = 0
    width, lacking = 1, least
    if leeway < ANY_PAY:
        leeway = max(min(leeway, NEAR_SHIFTS * top * (leeway // NEAR_PAY)), top)
    for shift in shifts:
        lacking = max(lacking - catalog.paid_minutes[shift] // unit, 0)
    for day in range(days):
        paid += catalog.paid_minutes[shifts[day]] // unit
        near = paid + lacking * open_days[day + 1] // max(open_days[days], 1)
        floor = max(near - leeway, least - (days - day - 1) * top)
        low[day + 1], high[day + 1] = ANY_PAY, -1
        shortest[day, DAY_OFF] = longest[day, DAY_OFF] = 0
        for kind in range(kinds):
            for state in range(states if longest[day, kind] >= 0 else 0):
                to = next_state[day, state, kind]
                if to != BARRED and low[day, state] <= high[day, state]:
                    lowest = max(low[day, state] + shortest[day, kind], floor)
                    highest = min(high[day, state] + longest[day, kind], near + leeway, most)
                    if lowest <= highest:
                        low[day + 1, to] = min(low[day + 1, to], lowest)
                        high[day + 1, to] = max(high[day + 1, to], highest)
                        width = max(width, high[day + 1, to] - low[day + 1, to] + 1)
    return low, high, width


@compiled
def total_own_prices(catalog: CatalogArrays, people: PeopleArrays, shifts: Ints) -> float:
    """Everyone's own costs and penalties for their shifts."""
    total = 0.0
    for person in range(len(shifts)):
        cost, penalty = own_prices(catalog, people, person, shifts[person])
        total += cost + penalty
    return total


@compiled_leaf
def own_prices(
    catalog: CatalogArrays, people: PeopleArrays, person: int, shifts: Ints
) -> tuple[float, float]:
    """A person's own costs for these shifts (infinite if illegal), and their penalties."""
    paid = 0
    for shift in shifts:
        paid += catalog.paid_minutes[shift]
    is_legal = people.min_minutes[person] <= paid <= people.max_minutes[person]
    for cap in range(people.cap_count[person]):
        is_legal &= used_of_cap(catalog, people, person, cap, shifts) <= people.caps[person, cap]
    no_states = shifts[:0]  # a walk over all the days needs none
    cost, penalty, _, _ = walk(catalog, people, person, shifts, np.int64(0), len(shifts), no_states)
    return cost if is_legal else np.inf, penalty


@compiled_leaf
def walk(
    catalog: CatalogArrays,
    people: PeopleArrays,
    person: int,
    shifts: Ints,
    first: int | np.int64,
    stop: int,
    states: Ints,
) -> tuple[float, float, int, int]:
    """Read some days: their costs, penalties and tally, and the day before which it stopped.

    It starts in the automaton's `states` of the first day, and goes on past `stop` until it is in
    that of the day again. The costs are infinite if the days break a rule, a bar or the rest.
    """
    start, automaton, before = catalog.start, people.automaton[person], OFF
    for day in range(first - 1, -1 if not people.is_daily[person] else first - 1, -1):
        before = shifts[day]
        if before != OFF:
            break
    cost, penalty, tally, state = 0.0, 0.0, 0, states[first] if first else 0
    for day in range(first, len(shifts)):
        if day >= stop and state == states[day]:
            return cost, penalty, tally, day
        shift, kind = shifts[day], catalog.kind[shifts[day]]
        penalty += people.day_penalties[automaton, day, state, kind]
        tally += people.tallies[automaton, day, state, kind]
        state = people.next_state[automaton, day, state, kind]
        if shift == OFF:
            penalty += people.off_costs[person, day]
        else:
            cost += people.costs[person, shift]
            penalty += people.penalties[person, shift]
            if before != OFF and start[shift] < catalog.end[before] + people.rest[person]:
                state = BARRED
            if before != OFF and start[shift] - start[before] == catalog.day_periods:
                penalty -= people.start_change[person]
            before = shift
        if state == BARRED or penalty == np.inf:
            return np.inf, 0.0, 0, stop
    return cost, penalty, tally, len(shifts)


@compiled_leaf
def used_of_cap(
    catalog: CatalogArrays, people: PeopleArrays, person: int, cap: int, shifts: Ints
) -> int:
    """How many of a priced cap's groups have one of its kinds."""
    used, last = 0, -1
    for day in range(len(shifts)):
        group = people.cap_groups[person, cap, day]
        if group > last and people.cap_kinds[person, cap, catalog.kind[shifts[day]]]:
            used, last = used + 1, group
    return used
