"""The moves of annealing, and what each gives the people whom it moves. Compiled.

Two people trade some days. Or one or two each have a shift added, dropped, nudged or moved to
another day. Where rules bar most changes of one day, whole blocks of days are traded or refilled.
"""

from typing import NamedTuple

import numpy as np

from models.approaches.column_generation.arrays import CatalogArrays, PeopleArrays
from models.approaches.column_generation.paths import walk
from models.arrays import Floats, Ints
from models.compiled import compiled_leaf
from models.rostering.instance import OFF

NUDGE, MOVE, MOVE_ANYWHEN = 0.6, 0.75, 0.9  # running shares of changes to a shift; the rest drop it
CLEAR, FILL = 0.2, 0.5  # likewise of changes to a block; the rest change only its worked days
NUDGE_HOURS = 2
REACH_DAYS = 28  # that one move spans at most
BLOCK_DAYS = 7  # the longest block

COST, PENALTY, SCORE, PAY, FIRST_CAP = range(5)  # the columns of a person's account


class Tried(NamedTuple):
    """The roster with a move made."""

    shifts: Ints
    spans: Ints  # by person: the first and the last day that may have changed


@compiled_leaf
def below(count: int, rng: np.random.Generator) -> int:
    return int(rng.random() * count)


@compiled_leaf
def trade(
    tried: Tried, one: int, other: int, day: int, in_blocks: bool, rng: np.random.Generator
) -> None:
    """Swap a run of days or its two ends. A block may have a second, which makes up the hours."""
    shifts, days = tried.shifts, tried.shifts.shape[1]
    length = 1 + below(BLOCK_DAYS if in_blocks else min(days - day, REACH_DAYS), rng)
    ends_only = not in_blocks and rng.random() < 0.5
    for _ in range(2 if in_blocks and rng.random() < 1 / 3 else 1):
        last = min(day + length, days) - 1
        for at in range(day, last + 1):
            if not (ends_only and day < at < last):
                mine, theirs = shifts[one, at], shifts[other, at]
                _put(tried, one, at, theirs)
                _put(tried, other, at, mine)
        day, length = _near(day, days, rng), 1 + below(BLOCK_DAYS // 2, rng)


@compiled_leaf
def alter(
    catalog: CatalogArrays,
    costs: Floats,
    first_at: Ints,
    tried: Tried,
    person: int,
    day: int,
    in_blocks: bool,
    rng: np.random.Generator,
) -> None:
    """Change one person's day, or the block from it. `first_at` is the first shift by period."""
    own, day_periods, draw = tried.shifts[person], catalog.day_periods, rng.random()
    shift, earliest, latest = own[day], 0, day_periods
    if not in_blocks:
        _put(tried, person, day, OFF)
        if shift == OFF:
            if draw >= NUDGE:  # in place of another day's
                _put(tried, person, _near(day, len(own), rng), OFF)
        elif draw >= MOVE_ANYWHEN:
            return
        else:
            if draw < MOVE:
                time = catalog.start[shift] % day_periods
                reach = below(NUDGE_HOURS * day_periods // 24 + 1, rng)
                earliest, latest = max(time - reach, 0), min(time + reach + 1, day_periods)
            if draw >= NUDGE:
                day = _near(day, len(own), rng)
    low, high = first_at[day * day_periods + earliest], first_at[day * day_periods + latest]
    shift = OFF
    for _ in range(4 if high > low else 0):  # many are of other contracts
        shift = low + below(high - low, rng)
        if costs[shift] < np.inf:
            break
    if not in_blocks:
        _put(tried, person, day, shift)
        return
    for at in range(day, min(day + 1 + below(1 + below(BLOCK_DAYS, rng), rng), len(own))):
        if draw < FILL or own[at] != OFF:
            _put(tried, person, at, OFF if draw < CLEAR else shift)
        shift = catalog.next_day[shift]


@compiled_leaf
def _near(day: int, days: int, rng: np.random.Generator) -> int:
    """Any day within reach."""
    return max(min(day - REACH_DAYS // 2, days - REACH_DAYS), 0) + below(min(REACH_DAYS, days), rng)


@compiled_leaf
def _put(tried: Tried, person: int, day: int, shift: int) -> None:
    tried.shifts[person, day] = shift
    tried.spans[person, 0] = min(tried.spans[person, 0], day)
    tried.spans[person, 1] = max(tried.spans[person, 1], day)


@compiled_leaf
def settle(
    catalog: CatalogArrays,
    people: PeopleArrays,
    tried: Tried,
    person: int,
    old: Ints,
    states: Ints,
    account: Floats,
) -> bool:
    """Turn a copy of a person's account into that of their tried shifts. Returns if they are legal.

    Only the days that changed are read, and then as many as the automaton takes to be back in the
    `states` of the `old` shifts.
    """
    new, first, last = tried.shifts[person], tried.spans[person, 0], tried.spans[person, 1]
    for day in range(first, last + 1):
        account[PAY] += catalog.paid_minutes[new[day]] - catalog.paid_minutes[old[day]]
    if not people.min_minutes[person] <= account[PAY] <= people.max_minutes[person]:
        return False
    for cap in range(1, people.cap_count[person]):
        kinds = people.cap_kinds[person, cap]
        for day in range(first, last + 1):
            if people.cap_groups[person, cap, day] >= 0:
                account[FIRST_CAP + cap] += kinds[catalog.kind[new[day]]]
                account[FIRST_CAP + cap] -= kinds[catalog.kind[old[day]]]
        if account[FIRST_CAP + cap] > people.caps[person, cap]:
            return False
    stop = last + 1
    while stop < len(old) and not people.is_daily[person]:
        stop += 1  # up to the next shift, which must still come after enough rest
        if old[stop - 1] != OFF:
            break
    for sign in 1, -1:
        shifts = new if sign > 0 else old
        cost, penalty, tally, stop = walk(catalog, people, person, shifts, first, stop, states)
        if cost == np.inf:
            return False
        account[COST] += sign * cost
        account[PENALTY] += sign * penalty
        account[FIRST_CAP] += sign * tally
    return account[FIRST_CAP] <= people.caps[person, 0]
