"""A person's rules as one weighted automaton, which reads their roster a day at a time.

It is the product of a small automaton for each rule, made minimal: Pesant's (2004) regular
constraint in its weighted form, cost-regular (Demassey, Pesant and Rousseau, 2006). It is built
layer by layer, and layers that recur, as in each week of a year, are worked out once.
"""

from collections.abc import Callable, Hashable, Sequence
from functools import cache, lru_cache
from typing import Any, NamedTuple

import numpy as np

from models.arrays import Bools, Floats, Ints
from models.rostering.rules import OFF_KIND, Count, Pattern, Rule, Run, is_among

BARRED = -1  # in place of a state


class DaysOffTogether(NamedTuple):
    """A run of so many days off, once among the instance's own days."""

    days: int
    price: None = None


class Automaton(NamedTuple):
    """By day, state and kind of day. State 0 is the first."""

    next_state: Ints  # or `BARRED`
    penalties: Floats
    tallies: Bools  # where a group of the tallied `Count` is first met


class _Reader(NamedTuple):
    """One rule's automaton."""

    first: Hashable
    days: Sequence[Hashable]  # all that the rule needs to know of each day
    step: Callable[[Any, str, Any], tuple[Hashable, int]]  # the next state, and the units broken


@lru_cache(1024)
def automaton_of(
    rules: tuple[Rule | DaysOffTogether, ...],
    tallied: Count | None,
    kinds: tuple[str, ...],
    previous: tuple[str, ...],
    days: int,
) -> Automaton:
    """The automaton after some previous days. It marks the groups of `tallied`."""
    readers = [_reader(rule, previous, days) for rule in rules]
    weights = [(np.inf if rule.price is None else rule.price, 0.0) for rule in rules]
    if tallied:
        readers.append(_count(Count(tallied.kinds, most=0, groups=tallied.groups), days))
        weights.append((0, 1))
    tables = [_tables(reader, kinds) for reader in readers]

    @cache
    def layer(states: bytes, day: tuple[Hashable, ...]) -> tuple[Ints, Floats, bytes]:
        """From each state and by kind: the next one's place, and the weights. Then all reached."""
        own = np.frombuffer(states, np.int64).reshape(-1, len(readers) + 1)
        following = np.zeros((len(own), len(kinds), len(readers) + 1), np.int64)
        weight = np.zeros((len(own), len(kinds), 2))
        for place, (table, today) in enumerate(zip(tables, day, strict=True)):
            following[..., place], units = table[today][:, own[:, place]]
            weight[units > 0] += units[units > 0, None] * np.array(weights[place])
        places, is_open = np.full(weight.shape[:2], BARRED), weight[..., 0] < np.inf
        reached, places[is_open] = _distinct(following[is_open])
        return places, weight, reached.tobytes()

    @cache
    def merged(states: bytes, day: tuple[Hashable, ...], later: bytes) -> tuple[Floats, bytes]:
        """The layer with one state for all that have the same future, and each state's number."""
        places, weight, _ = layer(states, day)
        following = np.append(np.frombuffer(later, np.int64), BARRED)[places][..., None]
        arcs = np.concatenate([following, np.where(following == BARRED, 0, weight)], axis=2)
        numbers, is_alive = np.full(len(arcs), BARRED), (following != BARRED).any(axis=(1, 2))
        distinct, numbers[is_alive] = _distinct(arcs[is_alive].reshape(-1, 3 * len(kinds)))
        return distinct.reshape(-1, len(kinds), 3), numbers.tobytes()

    by_day = [tuple(reader.days[day] for reader in readers) for day in range(days)]
    reached = [np.zeros(len(readers) + 1, np.int64).tobytes()]
    for today in by_day:
        reached.append(layer(reached[-1], today)[2])
    layers, numbers = [], bytes(len(reached.pop()) // (len(readers) + 1))  # all end in state 0
    for states, today in zip(reached[::-1], by_day[::-1], strict=True):
        arcs, numbers = merged(states, today, numbers)
        layers.append(arcs)
    table = np.full((days, max(1, *map(len, layers)), len(kinds), 3), (BARRED, 0.0, 0.0))
    for day, arcs in enumerate(layers[::-1]):
        table[day, : len(arcs)] = arcs
    return Automaton(table[..., 0].astype(np.int32), table[..., 1].copy(), table[..., 2] > 0)


def _distinct(rows: np.ndarray) -> tuple[np.ndarray, Ints]:
    """The distinct rows, and the place of each row among them."""
    keys = np.ascontiguousarray(rows).view(f"V{rows.shape[1] * rows.itemsize}").ravel()
    _, firsts, places = np.unique(keys, return_index=True, return_inverse=True)
    return rows[firsts], places


def _tables(reader: _Reader, kinds: Sequence[str]) -> dict[Hashable, Ints]:
    """For each sort of day: the next state and the units broken, by state and kind."""
    states, numbers = [reader.first], {reader.first: 0}
    rows: dict[Hashable, list] = {day: [] for day in reader.days}
    for state in states:  # which grows
        for day, table in rows.items():
            steps = [reader.step(state, kind, day) for kind in kinds]
            for following, _ in steps:
                if numbers.setdefault(following, len(states)) == len(states):
                    states.append(following)
            table.append([(numbers[following], units) for following, units in steps])
    return {day: np.moveaxis(np.array(table), 2, 0) for day, table in rows.items()}


def _reader(rule: Rule | DaysOffTogether, previous: Sequence[str], days: int) -> _Reader:
    if isinstance(rule, Count):
        return _count(rule, days)
    if isinstance(rule, DaysOffTogether):
        return _days_off_together(rule.days, days)
    reader = _run(rule, days) if isinstance(rule, Run) else _pattern(rule, days)
    state = reader.first
    for kind in previous:
        state, _ = reader.step(state, kind, False)
    return reader._replace(first=state)


def _count(rule: Count, days: int) -> _Reader:
    """A state is the count so far, up to the limit, and whether the present group is in it."""
    groups, top = rule.groups_in(days), rule.least if rule.most is None else rule.most
    top = max(top, rule.least)
    by_day = [(False, False, day == days - 1 and not groups) for day in range(days)]
    for group in groups:
        for day in group:
            by_day[day] = True, day == group[-1], day == groups[-1][-1]

    def step(state: tuple[int, bool], kind: str, day: tuple[bool, ...]) -> tuple[Hashable, int]:
        (count, is_counted), (counts, ends_group, is_last) = state, day
        adds = counts and not is_counted and is_among(kind, rule.kinds)
        excess = adds and rule.most is not None and count >= rule.most
        count = min(count + adds, top)
        if is_last:
            return (0, False), excess + max(rule.least - count, 0)
        return (count, (is_counted or adds) and not ends_group), excess

    return _Reader((0, False), by_day, step)


def _run(rule: Run, days: int) -> _Reader:
    """A state is the run's length, up to the limit, and whether it may be short."""
    top = max(rule.least, rule.most or 0, 1)

    def step(state: tuple[int, bool], kind: str, is_last: bool) -> tuple[Hashable, int]:
        length, is_exempt = state
        if not is_among(kind, rule.kinds):
            return (0, False), 0 < length < rule.least and not is_exempt
        is_long = rule.most is not None and length >= rule.most
        is_short = is_last and length + 1 < rule.least and not rule.exempts_ends
        return (min(length + 1, top), is_exempt), is_long + is_short

    return _Reader((0, rule.exempts_ends), [day == days - 1 for day in range(days)], step)


def _pattern(rule: Pattern, days: int) -> _Reader:
    """A state has a bit for each of the pattern's beginnings that the latest days match."""
    whole = 1 << (len(rule.kinds) - 1)

    def step(state: int, kind: str, counts: bool) -> tuple[Hashable, int]:
        fits = sum(is_among(kind, kinds) << place for place, kinds in enumerate(rule.kinds))
        state = (2 * state + 1) & fits
        return state & (whole - 1), counts and state >= whole

    last_days = range(days) if rule.last_days is None else rule.last_days
    return _Reader(0, [day in last_days for day in range(days)], step)


def _days_off_together(needed: int, days: int) -> _Reader:
    """A state is the length of the present run of days off, until one has been long enough."""

    def step(length: int, kind: str, is_last: bool) -> tuple[Hashable, int]:
        if length < needed:
            length = length + 1 if kind == OFF_KIND else 0
        return length, is_last and length < needed

    return _Reader(0, [day == days - 1 for day in range(days)], step)
