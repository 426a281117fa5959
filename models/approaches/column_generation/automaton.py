"""The rules and penalties on sequences of days, as a weighted automaton.

It reads one person's roster a day at a time, as in Pesant's (2004) regular constraint and its
weighted form, cost-regular (Demassey, Pesant and Rousseau, 2006).
"""

from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from models.arrays import Floats, Ints
from models.rostering.instance import Employee, RosterInstance, SequencePenalties
from models.week import DAY_MINUTES
from models.work.dated_shift import is_night

DAY_OFF, DAY, NIGHT = range(3)  # the kinds of day, which are what the automaton reads
BARRED = -1  # in place of a state


class _Recent(Enum):
    """As much of the latest days as the penalties depend on."""

    UNKNOWN = auto()
    ONE_OFF = auto()
    ONE_OFF_AFTER_NIGHT = auto()
    SEVERAL_OFF = auto()
    DAY = auto()
    ONE_NIGHT = auto()
    SEVERAL_NIGHTS = auto()


_ONE_OFF = _Recent.ONE_OFF, _Recent.ONE_OFF_AFTER_NIGHT
_NIGHTS = _Recent.ONE_NIGHT, _Recent.SEVERAL_NIGHTS


class _State(NamedTuple):
    shifts_left: int
    nights_left: int
    days_in_a_row: int
    days_off: int  # in the present run, or as many as are needed once that need has been met
    recent: _Recent


def automaton_of(instance: RosterInstance, person: Employee) -> tuple[Ints, Floats]:
    """By day, state and kind of day: the next state or `BARRED`, and the penalty. State 0 is first.

    Every shift that follows another is charged for a change of start. The automaton does not see
    starts, so its callers refund that where the two are the same.
    """
    before = {shift.start // DAY_MINUTES: shift for shift in person.previous}
    recent, in_a_row = _Recent.UNKNOWN, 0
    for day in range(min(before, default=0), 0):
        kind = DAY_OFF if day not in before else NIGHT if is_night(before[day]) else DAY
        recent, in_a_row = _after(recent, kind), 0 if kind == DAY_OFF else in_a_row + 1
    limits = person.max_days, person.max_nights, person.max_days_in_a_row
    shifts, nights, longest_run = (instance.days + in_a_row if n is None else n for n in limits)
    first = _State(shifts, nights, in_a_row, 0, recent)
    rules = longest_run, person.days_off_together, person.sequence_penalties
    following, penalties = _minimal_automaton(instance.days, instance.sundays, first, *rules)
    following, penalties = following.copy(), penalties.copy()
    following[sorted(person.required_days), :, DAY_OFF] = BARRED
    penalties[:, :, DAY_OFF] += np.reshape(person.day_off_penalties, (-1, 1))
    return following, penalties


@lru_cache(1024)
def _minimal_automaton(
    days: int,
    sundays: range,
    first: _State,
    longest_run: int,
    days_off_together: int,
    prices: SequencePenalties,
) -> tuple[Ints, Floats]:
    """States with the same futures at the same prices are merged: an idle rule adds none."""

    def arc(day: int, state: _State, kind: int) -> tuple[_State | None, float]:
        works, days_left = kind != DAY_OFF, days - day - 1
        is_met = state.days_off >= days_off_together
        then = _State(
            min(state.shifts_left - works, days_left),
            min(state.nights_left - (kind == NIGHT), days_left),
            state.days_in_a_row + 1 if works else 0,
            state.days_off if is_met else 0 if works else state.days_off + 1,
            _after(state.recent, kind),
        )
        if min(then.shifts_left, then.nights_left) < 0 or then.days_in_a_row > longest_run:
            return None, 0
        penalty = _penalty(state.recent, kind, day in sundays, prices)
        if not days_left:  # the end of the horizon closes the last run
            penalty += prices.single_day_off * (then.recent in _ONE_OFF)
            penalty += prices.single_night * (then.recent == _Recent.ONE_NIGHT)
        return then, penalty

    reached, states = [], [first]  # by day, the arcs out of each state that can be reached
    for day in range(days):
        leaving = {at: [arc(day, at, kind) for kind in (DAY_OFF, DAY, NIGHT)] for at in states}
        states = [*dict.fromkeys(then for arcs in leaving.values() for then, _ in arcs if then)]
        reached.append(leaving)
    numbers = {state: 0 for state in states if state.days_off >= days_off_together}
    layers: list[dict[tuple[tuple[int, float], ...], int]] = [{} for _ in range(days)]
    for layer, leaving in zip(layers[::-1], reached[::-1], strict=True):
        later, numbers = numbers, {}
        for state, arcs in leaving.items():
            future = tuple((later[to], price) if to in later else (BARRED, 0) for to, price in arcs)
            if any(to != BARRED for to, _ in future):
                numbers[state] = layer.setdefault(future, len(layer))
    table = np.full((days, max(1, *map(len, layers)), 3, 2), (BARRED, 0.0))
    for day, layer in enumerate(layers):
        table[day, : len(layer)] = np.reshape(list(layer), (-1, 3, 2))
    return table[..., 0].astype(np.int64), table[..., 1]


def _after(recent: _Recent, kind: int) -> _Recent:
    if kind == DAY:
        return _Recent.DAY
    if kind == NIGHT:
        return _Recent.SEVERAL_NIGHTS if recent in _NIGHTS else _Recent.ONE_NIGHT
    if recent in _NIGHTS:
        return _Recent.ONE_OFF_AFTER_NIGHT
    return _Recent.ONE_OFF if recent in (_Recent.DAY, _Recent.UNKNOWN) else _Recent.SEVERAL_OFF


def _penalty(recent: _Recent, kind: int, is_sunday: bool, prices: SequencePenalties) -> float:
    """What a day of this kind costs after the recent ones."""
    works, worked = kind != DAY_OFF, recent in (_Recent.DAY, *_NIGHTS)
    return (
        prices.single_day_off * (works and recent in _ONE_OFF)
        + prices.single_night * (kind != NIGHT and recent == _Recent.ONE_NIGHT)
        + prices.day_after_night * (kind == DAY and recent in (*_NIGHTS, _ONE_OFF[1]))
        + prices.start_change * (works and worked)
        + prices.split_weekend * (is_sunday and recent != _Recent.UNKNOWN and works != worked)
    )
