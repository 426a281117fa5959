"""Simulated annealing over legal rosters, compiled.

People take the cheapest tasks in the shifts that a move gives them, unless two with the same skills
trade days, which leaves the head counts as they are. `moves` has the moves.
"""

from typing import NamedTuple

import numpy as np

from models.approaches.column_generation.arrays import CatalogArrays, PeopleArrays, RosterArrays
from models.approaches.column_generation.fairness import burden
from models.approaches.column_generation.model import SearchModel
from models.approaches.column_generation.moves import (
    COST,
    FIRST_CAP,
    PAY,
    PENALTY,
    REACH_DAYS,
    SCORE,
    Tried,
    alter,
    below,
    settle,
    trade,
)
from models.approaches.column_generation.paths import own_prices, used_of_cap
from models.approaches.column_generation.tasks import best_stays, stay_scratch
from models.arrays import Floats, Ints
from models.compiled import compiled

BLOCKS = 0.8  # the share of moves that change blocks, where those are called for
PAIRS = 0.7  # the share of moves that take two people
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
    cooling = cooling._replace(
        temperature=float(cooling.temperature), blocks=BLOCKS * model.has_blocks
    )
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
    edges, periods, rows = catalog.edges, catalog.periods, people.rows
    size, days = shifts.shape
    has_tasks = people.task_count.max() > 1
    running, trail = stay_scratch(catalog, rows.shape[1])
    # These have names of their own, as numba drops writes to a field of a local tuple.
    new, spans, who = shifts.copy(), np.zeros((size, 2), np.int64), np.empty(2, np.int64)
    tried = Tried(new, spans)
    states = np.zeros((size, days + 1), np.int64)  # of the automaton, before each day
    columns = FIRST_CAP + people.caps.shape[1]
    accounts, tried_accounts = np.zeros((size, columns)), np.zeros((2, columns))
    tried_tasks = np.zeros((2, periods), np.int8)

    def changed(mover: int) -> range:
        return range(spans[who[mover], 0], spans[who[mover], 1] + 1)

    def score(person: int, account: Floats) -> None:
        account[SCORE] = account[COST] + account[PENALTY]
        if cooling.fairness_weight:
            load = burden(catalog, new[person], account[PENALTY], cooling.counts_patterns)
            account[SCORE] += cooling.fairness_weight * load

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
                for at in range(first + catalog.start[shift], first + catalog.end[shift]):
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
                for day in changed(mover):
                    if new[who[mover], day] != shifts[who[mover], day]:
                        shift = new[who[mover], day] if is_tried else shifts[who[mover], day]
                        if has_tasks and is_tried and not undo:
                            take_cheapest_tasks(mover, shift)
                        cost += count(mover, shift, is_tried, change)
        return cost

    def accept(movers: int, traded: bool) -> None:
        for is_writing in range(2):  # a trade reads both people's tasks before it writes either's
            for mover in range(movers * has_tasks):
                for day in changed(mover):
                    shift = new[who[mover], day]
                    for edge in range(0, edges.shape[1] * (shift != shifts[who[mover], day]), 2):
                        for period in range(edges[shift, edge], edges[shift, edge + 1]):
                            if is_writing:
                                tasks[who[mover], period] = tried_tasks[mover, period]
                            elif traded:
                                tried_tasks[mover, period] = tasks[who[1 - mover], period]
        for mover in range(movers):
            person = who[mover]
            for column in range(columns):
                accounts[person, column] = tried_accounts[mover, column]
            for day in changed(mover):
                shifts[person, day] = new[person, day]
            note_states(person, spans[person, 0], spans[person, 1])

    for person in range(size):
        account = accounts[person]
        account[COST], account[PENALTY] = own_prices(catalog, people, person, shifts[person])
        for shift in shifts[person]:
            account[PAY] += catalog.paid_minutes[shift]
        for cap in range(people.cap_count[person]):
            account[FIRST_CAP + cap] = used_of_cap(catalog, people, person, cap, shifts[person])
        score(person, account)
        note_states(person, 0, days)

    spent, above_best, kept_at = tally[0], tally[1], int(tally[2])
    for move in range(moves[0], moves[1]):
        who[0], who[1], first = below(size, rng), below(size, rng), below(days, rng)
        movers = 2 if who[0] != who[1] and rng.random() < PAIRS else 1
        for mover in range(2):
            spans[who[mover], 0] = spans[who[mover], 1] = first
        in_blocks, legal = cooling.blocks > 0 and rng.random() < cooling.blocks, True
        swaps = movers == 2 and (in_blocks or rng.random() < cooling.trades)
        if swaps:
            trade(tried, who[0], who[1], first, in_blocks, rng)
        cost = gain = 0.0
        for mover in range(movers):
            person, account = who[mover], tried_accounts[mover]
            if not swaps:
                alter(catalog, people.costs[person], first_at, tried, person, first, in_blocks, rng)
            for column in range(columns):
                account[column] = accounts[person, column]
            legal = settle(catalog, people, tried, person, shifts[person], states[person], account)
            if not legal:
                break
            score(person, account)
            for part in COST, PENALTY:
                cost += account[part] - accounts[person, part]
            gain += accounts[person, SCORE] - account[SCORE]
        traded = swaps and people.skill_set[who[0]] == people.skill_set[who[1]]
        for is_undoing in range(2 * legal):
            of_cover = restaff(0 if traded else movers, is_undoing == 1)
            temperature = cooling.temperature * (1 - move / cooling.moves) ** 2
            if is_undoing or spent + cost + of_cover > cooling.budget:
                continue
            if of_cover - gain < -temperature * np.log(1 - rng.random()):
                spent, above_best = spent + cost + of_cover, above_best + of_cover - gain
                accept(movers, traded)
                break
        for mover in range(movers):
            for day in changed(mover):
                new[who[mover], day] = shifts[who[mover], day]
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
