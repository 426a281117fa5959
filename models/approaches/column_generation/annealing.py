"""Simulated annealing over legal rosters, compiled.

In a move, two people with the same skills trade some days, which leaves the head counts as they
are. Or one or two people each have a shift added, dropped, nudged or moved to another day, and
take the cheapest tasks in it. Where rules bar most changes of one day, blocks of days are traded or
refilled too. A move is judged on the days that it changes, until the automaton is back on its way.
"""

from typing import NamedTuple

import numpy as np

from models.approaches.column_generation.arrays import CatalogArrays, PeopleArrays, RosterArrays
from models.approaches.column_generation.fairness import burden
from models.approaches.column_generation.model import SearchModel
from models.approaches.column_generation.paths import own_prices, used_of_cap, walk
from models.approaches.column_generation.tasks import best_stays, stay_scratch
from models.arrays import Floats, Ints
from models.compiled import compiled
from models.rostering.instance import OFF

BLOCKS = 0.8  # the share of moves that change blocks, where those are called for
PAIRS = 0.7  # the share of moves that take two people
NUDGE, MOVE, MOVE_ANYWHEN = 0.6, 0.75, 0.9  # running shares of changes to a shift; the rest drop it
NUDGE_HOURS = 2
REACH_DAYS = 28  # that one move spans at most
BLOCK_DAYS = 7  # the longest block
MOVES_IN_A_CALL = 200_000  # Python answers Ctrl-C only between compiled calls


class Cooling(NamedTuple):
    """How to anneal. A roster's score is its cost, plus `fairness_weight` times the burdens."""

    moves: int
    temperature: float  # at the start; it falls to zero
    trades: float = 0.4  # the share of two people's moves
    fairness_weight: float = 0.0
    counts_patterns: bool = False  # see `burden`
    blocks: float = 0.0  # the share of moves that change whole blocks of days
    budget: float = np.inf  # the most by which the cost may pass that of the start


def anneal(
    model: SearchModel, roster: RosterArrays, cooling: Cooling, rng: np.random.Generator
) -> RosterArrays:
    """The best roster that is met while annealing from `roster`."""
    catalog, best, staff = model.catalog, roster.copy(), model.staff(roster)
    times = range(roster.shifts.shape[1] * catalog.day_periods + 1)
    first_at = np.searchsorted(catalog.start[:-1], times)
    # The tally is the cost above the start's, the score above the best's, and the best's move.
    state = *roster.copy(), staff, best, np.array([0.0, 0.0, -len(roster.shifts)])
    cooling = cooling._replace(blocks=BLOCKS * model.has_blocks)
    for done in range(0, cooling.moves, MOVES_IN_A_CALL):
        moves = done, min(done + MOVES_IN_A_CALL, cooling.moves)
        _anneal(catalog, model.people, model.cover.steps, first_at, *state, moves, cooling, rng)
    return best


@compiled
def _anneal(
    catalog: CatalogArrays,
    people: PeopleArrays,
    steps: Floats,
    first_at: Ints,
    shifts: Ints,
    tasks: np.ndarray,
    staff: Ints,
    best: RosterArrays,
    tally: Floats,
    moves: tuple[int, int],
    cooling: Cooling,
    rng: np.random.Generator,
) -> None:
    """Make a range of the moves, and leave the arrays as the next range needs them."""
    start, edges, caps = catalog.start, catalog.edges, people.caps
    periods, day_periods, rows = catalog.periods, catalog.day_periods, people.rows
    size, days = shifts.shape
    has_tasks = people.task_count.max() > 1
    running, trail = stay_scratch(catalog, rows.shape[1])
    tried, states = shifts.copy(), np.zeros((size, days + 1), np.int64)
    # By person and by mover: their own cost, their penalties, their score and their pay.
    own, tried_own = np.zeros((size, 4)), np.zeros((2, 4))
    used, tried_used = np.zeros(caps.shape, np.int64), np.zeros((2, caps.shape[1]), np.int64)
    # By mover: the person, and their first and last days that may have changed.
    who, firsts, lasts = np.empty(2, np.int64), np.empty(2, np.int64), np.empty(2, np.int64)
    tried_tasks = np.zeros((2, periods), np.int8)

    def below(count: int) -> int:
        return int(rng.random() * count)

    def near(day: int) -> int:
        """Any day within reach."""
        first = max(min(day - REACH_DAYS // 2, days - REACH_DAYS), 0)
        return first + below(min(REACH_DAYS, days))

    def put(mover: int, day: int, shift: int) -> None:
        tried[who[mover], day] = shift
        firsts[mover], lasts[mover] = min(firsts[mover], day), max(lasts[mover], day)

    def trade(first: int, length: int, ends_only: int) -> None:
        """Swap a run of days, or its two ends."""
        last = min(first + length, days) - 1
        for day in range(first, last + 1):
            if not (ends_only and first < day < last):
                mine, theirs = tried[who[0], day], tried[who[1], day]
                put(0, day, theirs)
                put(1, day, mine)

    def drawn(mover: int, day: int, earliest: int, latest: int) -> int:
        """A shift that starts between two times of a day, if possible one that they can work."""
        low, high = first_at[day * day_periods + earliest], first_at[day * day_periods + latest]
        shift = OFF
        for _ in range(4 if high > low else 0):  # many are of other contracts
            shift = low + below(high - low)
            if people.costs[who[mover], shift] < np.inf:
                break
        return shift

    def alter(mover: int, day: int) -> None:
        shift, draw, earliest, latest = tried[who[mover], day], rng.random(), 0, day_periods
        put(mover, day, OFF)
        if shift == OFF:
            if draw >= NUDGE:  # in place of another day's
                put(mover, near(day), OFF)
        elif draw >= MOVE_ANYWHEN:
            return
        else:
            if draw < MOVE:
                time, reach = start[shift] % day_periods, below(NUDGE_HOURS * day_periods // 24 + 1)
                earliest, latest = max(time - reach, 0), min(time + reach + 1, day_periods)
            if draw >= NUDGE:
                day = near(day)
        put(mover, day, drawn(mover, day, earliest, latest))

    def refill(mover: int, first: int, length: int) -> None:
        """Give a block of days one shift: all of them, or only those that are worked. Or none."""
        draw, shift = rng.random(), drawn(mover, first, 0, day_periods)
        for day in range(first, min(first + length, days)):
            if draw < 0.5 or tried[who[mover], day] != OFF:
                put(mover, day, OFF if draw < 0.2 else shift)
            shift = catalog.next_day[shift]

    def scored(person: int, cost: float, penalty: float) -> float:
        if not cooling.fairness_weight:
            return cost + penalty
        load = burden(catalog, tried[person], penalty, cooling.counts_patterns)
        return cost + penalty + cooling.fairness_weight * load

    def rescore(mover: int) -> bool:
        """Work out what the tried shifts give the person. Returns whether they are legal."""
        person, first, stop = who[mover], firsts[mover], lasts[mover] + 1
        old, new, paid = shifts[person], tried[person], own[person, 3]
        for day in range(first, stop):
            paid += catalog.paid_minutes[new[day]] - catalog.paid_minutes[old[day]]
        if not people.min_minutes[person] <= paid <= people.max_minutes[person]:
            return False
        while (
            stop < days
            and not people.is_daily[person]
            and (stop == lasts[mover] + 1 or old[stop - 1] == OFF)
        ):
            stop += 1  # up to the next shift, which must still come after enough rest
        cost, penalty, tally, state = walk(
            catalog, people, person, new, first, stop, states[person, first]
        )
        while cost < np.inf and stop < days and state != states[person, stop]:
            more, further, tallied, state = walk(
                catalog, people, person, new, stop, stop + 1, state
            )
            cost, penalty, tally, stop = cost + more, penalty + further, tally + tallied, stop + 1
        if cost == np.inf:
            return False
        before = walk(catalog, people, person, old, first, stop, states[person, first])
        for cap in range(people.cap_count[person]):
            count = used[person, cap] + (tally - before[2]) * (cap == 0)
            for day in range(first, (lasts[mover] + 1) * (cap > 0)):
                if people.cap_groups[person, cap, day] >= 0:
                    count += people.cap_kinds[person, cap, catalog.kind[new[day]]]
                    count -= people.cap_kinds[person, cap, catalog.kind[old[day]]]
            if count > caps[person, cap]:
                return False
            tried_used[mover, cap] = count
        penalty += own[person, 1] - before[1]
        cost += own[person, 0] - before[0]
        tried_own[mover, 0], tried_own[mover, 1], tried_own[mover, 3] = cost, penalty, paid
        tried_own[mover, 2] = scored(person, cost, penalty)
        return True

    def note_states(person: int, first: int, last: int) -> None:
        for day in range(first, days):
            kind = catalog.kind[shifts[person, day]]
            state = people.next_state[people.automaton[person], day, states[person, day], kind]
            if day >= last and state == states[person, day + 1]:
                break
            states[person, day + 1] = state

    def count(mover: int, shift: int, is_tried: bool, change: int) -> float:
        """Add one shift to the head counts, or take it off. Returns the added cost."""
        person, cost = who[mover], 0.0
        for place in range(people.task_count[person] - 1, people.row_count[person]):
            varies = place < people.task_count[person] > 1
            for edge in range(0, edges.shape[1], 2):
                for period in range(np.int64(edges[shift, edge]), np.int64(edges[shift, edge + 1])):
                    row = rows[person, place]
                    if varies:
                        row = tried_tasks[mover, period] if is_tried else tasks[person, period]
                    cell = np.uint64(row * periods + period)
                    cost += change * steps[cell, np.uint64(staff[cell] - (change < 0))]
                    staff[cell] += change
        for place in range(people.company.shape[1]):
            signed = change * people.company[person, place]
            if signed:
                first = rows[person, people.row_count[person] + place] * periods
                for at in range(first + start[shift], first + catalog.end[shift]):
                    cost += signed * steps[at, staff[at] - (signed < 0)]
                    staff[at] += signed
        return cost

    def take_cheapest_tasks(mover: int, shift: int) -> None:
        person, choices = who[mover], people.task_count[who[mover]]
        for edge in range(0, edges.shape[1], 2):
            first, last = np.int64(edges[shift, edge]), np.int64(edges[shift, edge + 1])
            for task in range(choices):
                for period in range(first, last):
                    cell, at = rows[person, task] * periods + period, period - first
                    running[at + 1, task] = running[at, task] + steps[cell, staff[cell]]
            own = tried_tasks[mover]
            best_stays(running, trail, rows[person], choices, first, last, catalog.min_stay, own)

    def restaff(movers: int, undo: bool) -> float:
        """Go from the present shifts to the tried ones, or back. Returns the added cost."""
        cost = 0.0
        for change in -1, 1:
            is_tried = (change > 0) != undo
            for mover in range(movers):
                for day in range(firsts[mover], lasts[mover] + 1):
                    if tried[who[mover], day] != shifts[who[mover], day]:
                        shift = tried[who[mover], day] if is_tried else shifts[who[mover], day]
                        if has_tasks and is_tried and not undo:
                            take_cheapest_tasks(mover, shift)
                        cost += count(mover, shift, is_tried, change)
        return cost

    def accept(movers: int, traded: bool) -> None:
        for is_writing in range(2):  # a trade reads both people's tasks before it writes either's
            for mover in range(movers * has_tasks):
                for day in range(firsts[mover], lasts[mover] + 1):
                    shift = tried[who[mover], day]
                    for edge in range(0, edges.shape[1] * (shift != shifts[who[mover], day]), 2):
                        for period in range(edges[shift, edge], edges[shift, edge + 1]):
                            if is_writing:
                                tasks[who[mover], period] = tried_tasks[mover, period]
                            elif traded:
                                tried_tasks[mover, period] = tasks[who[1 - mover], period]
        for mover in range(movers):
            person = who[mover]
            for part in range(own.shape[1]):
                own[person, part] = tried_own[mover, part]
            for cap in range(people.cap_count[person]):
                used[person, cap] = tried_used[mover, cap]
            for day in range(firsts[mover], lasts[mover] + 1):
                shifts[person, day] = tried[person, day]
            note_states(person, firsts[mover], lasts[mover])

    for person in range(size):
        cost, penalty = own_prices(catalog, people, person, shifts[person])
        own[person, 0], own[person, 1], own[person, 2] = (
            cost,
            penalty,
            scored(person, cost, penalty),
        )
        for shift in shifts[person]:
            own[person, 3] += catalog.paid_minutes[shift]
        for cap in range(people.cap_count[person]):
            used[person, cap] = used_of_cap(catalog, people, person, cap, shifts[person])
        note_states(person, 0, days)

    spent, above_best, kept_at = tally[0], tally[1], int(tally[2])
    for move in range(moves[0], moves[1]):
        who[0], who[1], first, legal = below(size), below(size), below(days), True
        movers = 2 if who[0] != who[1] and rng.random() < PAIRS else 1
        firsts[0] = firsts[1] = lasts[0] = lasts[1] = first
        in_blocks = cooling.blocks > 0 and rng.random() < cooling.blocks
        swaps = movers == 2 and (in_blocks or rng.random() < cooling.trades)
        if swaps and in_blocks:
            trade(first, 1 + below(BLOCK_DAYS), 0)
            if below(3) == 0:  # and another, which may make up the hours
                trade(near(first), 1 + below(BLOCK_DAYS // 2), 0)
        elif swaps:
            trade(first, 1 + below(min(days - first, REACH_DAYS)), below(2))
        for mover in range(movers):
            if legal and not swaps:
                if in_blocks:
                    refill(mover, first, 1 + below(1 + below(BLOCK_DAYS)))
                else:
                    alter(mover, first)
            legal = legal and rescore(mover)
        if legal:
            traded = swaps and people.skill_set[who[0]] == people.skill_set[who[1]]
            cost = score = restaff(0 if traded else movers, False)
            for mover in range(movers):
                person = who[mover]
                cost += tried_own[mover, 0] + tried_own[mover, 1] - own[person, 0] - own[person, 1]
                score += tried_own[mover, 2] - own[person, 2]
            temperature = cooling.temperature * (1 - move / cooling.moves) ** 2
            if score < -temperature * np.log(1 - rng.random()) and spent + cost <= cooling.budget:
                spent, above_best = spent + cost, above_best + score
                accept(movers, traded)
            else:
                restaff(0 if traded else movers, True)
        for mover in range(movers):
            for day in range(firsts[mover], lasts[mover] + 1):
                tried[who[mover], day] = shifts[who[mover], day]
        if above_best < -1e-9 and (
            move >= kept_at + size * (1 + days // REACH_DAYS) or move == cooling.moves - 1
        ):
            above_best, kept_at = 0.0, move  # a copy at every gain would take quadratic time
            for person in range(size):
                for day in range(days):
                    best.shifts[person, day] = shifts[person, day]
                for period in range(periods * has_tasks):
                    best.tasks[person, period] = tasks[person, period]
    tally[0], tally[1], tally[2] = spent, above_best, kept_at
