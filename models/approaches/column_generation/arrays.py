"""An instance's shifts and people as plain arrays, for compiled code. Times are in periods.

A cell is one period of one row, numbered `row * periods + period`.
"""

from collections.abc import Sequence
from math import gcd
from typing import NamedTuple

import numpy as np

from models.approaches.column_generation.automaton import BARRED
from models.approaches.column_generation.own_rules import OwnRules, own_rules
from models.arrays import Bools, Floats, Ints
from models.rostering.instance import OFF, Employee, RosterInstance
from models.rostering.rules import DAY_KIND, NIGHT_KIND, OFF_KIND, is_among
from models.week import DAY_MINUTES, DAYS

DAY_OFF, DAY, NIGHT = range(3)  # the first kinds of day
NO_CAP = 1 << 20


class CatalogArrays(NamedTuple):
    """By shift, in order of their starts. A last, empty shift stands for `OFF`."""

    start: Ints
    end: Ints
    edges: np.ndarray  # where each stretch of work starts and ends, padded with empty stretches
    paid_minutes: Ints
    kind: Ints  # a place in `kinds_of` the instance
    variant: Ints  # equal for shifts of the same pay and kind
    day: Ints
    next_day: Ints  # the shift like it a day later, or else `OFF`
    on_weekend: Bools
    periods: int  # in the horizon
    day_periods: int
    min_stay: int  # on a task
    longest_stretch: int

    @classmethod
    def of(cls, instance: RosterInstance) -> "CatalogArrays":
        shifts, step = [option.shift for option in instance.catalog], instance.period_minutes
        most_breaks = max((len(shift.breaks) for shift in shifts), default=0)
        edges = np.zeros((len(shifts) + 1, 2 + 2 * most_breaks), dtype=np.uint32)
        for row, shift in zip(edges, shifts, strict=False):
            row[: len(shift.edges)] = shift.edges
        edges //= step
        start, day_periods = edges[:, 0].astype(np.int64), DAY_MINUTES // step
        weekdays = (start[:-1] // day_periods + (instance.first_weekday or 0)) % len(DAYS)
        on_weekend = np.isin(weekdays, (0, 6)) & (instance.first_weekday is not None)
        kinds = {kind: place for place, kind in enumerate(kinds_of(instance))}
        places = {
            key: place
            for place, key in enumerate(zip(map(bytes, edges), instance.kinds, strict=False))
        }
        is_used = (edges > 0) | (np.arange(edges.shape[1]) == 0)
        later = zip(
            map(bytes, edges + np.uint32(day_periods) * is_used), instance.kinds, strict=False
        )
        paid = np.array([*(option.paid_minutes for option in instance.catalog), 0])
        kind = np.array([*map(kinds.__getitem__, instance.kinds), DAY_OFF])
        return cls(
            start,
            edges.max(axis=1).astype(np.int64),
            edges,
            paid,
            kind,
            np.unique(paid * len(kinds) + kind, return_inverse=True)[1],
            start // day_periods,
            np.array([*(places.get(key, OFF) for key in later), OFF]),
            np.append(on_weekend, False),
            instance.periods,
            day_periods,
            -(-instance.min_stay_minutes // step),
            int((edges[:, 1::2] - edges[:, ::2]).max()),
        )

    def at_work(self, shifts: Ints) -> Ints:
        """How many of these shifts work each period."""
        edges, size = self.edges[shifts], self.periods + 1
        starts, ends = (np.bincount(edges[..., at::2].ravel(), minlength=size) for at in (0, 1))
        return np.cumsum(starts - ends)[:-1]


class PeopleArrays(NamedTuple):
    """By person, but for the automata, which people with the same rules share."""

    next_state: np.ndarray  # by automaton, day, state and kind of day: see `Automaton`
    day_penalties: Floats  # likewise
    tallies: Bools  # likewise
    letters: Ints  # by automaton and kind: equal for shifts that it does not tell apart
    automaton: Ints
    costs: Floats  # and by shift, without the penalties; infinite where it is barred
    penalties: Floats  # and by shift
    off_costs: Floats  # and by day: the penalty for having it off; infinite where that is barred
    start_change: Floats  # the penalty that is refunded for a start like that of the day before
    min_minutes: Ints
    max_minutes: Ints
    unit_minutes: Ints  # the coarsest unit in which their pay can be counted
    rest: Ints
    is_daily: Bools  # whether no shift bears on the time at which they can start the next
    rows: Ints  # their tasks, then their roles, then those of `company`, then padding
    task_count: Ints
    row_count: Ints  # of tasks and roles
    company: Ints  # and by further row: 1 if it counts their whole shifts, -1 the rest, 0 padding
    skill_set: Ints  # equal for people with the same rows
    cap_count: Ints  # of priced caps. The first is that which the automaton tallies, or a blank.
    caps: Ints  # and by cap
    cap_kinds: Bools  # and by cap and kind
    cap_groups: np.ndarray  # and by cap and day: the group's number, or -1
    multipliers: Floats  # and by cap: the state of its multiplier, which the search changes

    @classmethod
    def of(
        cls, instance: RosterInstance, catalog: CatalogArrays, people: Sequence[Employee]
    ) -> "PeopleArrays":
        step, kinds = instance.period_minutes, kinds_of(instance)
        rules = [own_rules(instance, person, kinds) for person in people]
        costs, penalties = np.zeros((2, len(people), len(catalog.start)))
        off_costs, starts = np.zeros((len(people), instance.days)), catalog.start[:-1] * step
        for place, (person, own) in enumerate(zip(people, rules, strict=True)):
            costs[place, :-1], penalties[place, :-1] = person.shift_costs, person.shift_penalties
            costs[place, :-1][own.is_barred[catalog.day[:-1], catalog.kind[:-1]]] = np.inf
            off_costs[place] = np.where(own.is_barred[:, DAY_OFF], np.inf, person.day_off_penalties)
            if person.previous:  # the last shift before the horizon bears on the first in it
                last = person.previous[-1]
                costs[place, :-1][starts < last.end + person.rest_minutes] = np.inf
                refund = person.sequence_penalties.start_change
                penalties[place, :-1][starts == last.start + DAY_MINUTES] -= refund

        pay_limits = [
            _pay_limits(person, catalog.paid_minutes[:-1][own[:-1] < np.inf], instance.days)
            for person, own in zip(people, costs, strict=True)
        ]
        least, most, unit = np.array(pay_limits).T.copy()
        refunds = np.array([person.sequence_penalties.start_change for person in people], float)
        rest = np.array([-(-person.rest_minutes // step) for person in people])
        spill = (catalog.end - (catalog.day + 1) * catalog.day_periods)[:-1].max(initial=-1)
        earliest = (catalog.start % catalog.day_periods)[:-1].min(initial=catalog.day_periods)
        return cls(
            *_automata(rules),
            costs,
            penalties,
            off_costs,
            refunds,
            least,
            most,
            unit,
            rest,
            (spill + rest <= earliest) & (refunds == 0),
            *_rows(instance, people),
            *_caps(rules, kinds, instance.days),
        )

    def own_key(self, person: int) -> bytes:
        """Equal for people who are alike in every way."""
        by_person = self[self._fields.index("automaton") : -1]
        return b"".join(part[person].tobytes() for part in by_person)


def kinds_of(instance: RosterInstance) -> tuple[str, ...]:
    """The kinds of day, in the order of their numbers."""
    return tuple(dict.fromkeys([OFF_KIND, DAY_KIND, NIGHT_KIND, *instance.kinds]))


def _automata(rules: Sequence[OwnRules]) -> tuple[np.ndarray, Floats, Bools, Ints, Ints]:
    places: dict[int, int] = {}
    own = np.array([places.setdefault(id(person.automaton), len(places)) for person in rules])
    automata = [rules[first].automaton for first in np.unique(own, return_index=True)[1]]
    days, _, kinds = automata[0].next_state.shape
    shape = len(automata), days, max(automaton.next_state.shape[1] for automaton in automata), kinds
    tables = np.full(shape, BARRED, dtype=np.int32), np.zeros(shape), np.zeros(shape, dtype=bool)
    letters = np.empty((len(automata), kinds), dtype=np.int64)
    for place, automaton in enumerate(automata):
        for table, values in zip(tables, automaton, strict=True):
            table[place, :, : values.shape[1]] = values
        keys = [b"".join(part[..., kind].tobytes() for part in automaton) for kind in range(kinds)]
        letters[place] = [DAY_OFF, *(keys.index(key, DAY) for key in keys[DAY:])]
    return *tables, letters, own


def _rows(
    instance: RosterInstance, people: Sequence[Employee]
) -> tuple[Ints, Ints, Ints, Ints, Ints]:
    rows, signs = (
        np.full((len(people), len(instance.rows)), -1),
        np.zeros((len(people), len(instance.rows)), np.int64),
    )
    counts = np.empty((2, len(people)), np.int64)
    for place, person in enumerate(people):
        tasks, roles = instance.rows_of(person)
        company = {at: 1 for at in roles if instance.rows[at].absentees}
        company |= {at: -1 for at, row in enumerate(instance.rows) if person.name in row.absentees}
        usual = tasks + [at for at in roles if at not in company]
        rows[place, : len(usual) + len(company)] = [*usual, *company]
        signs[place, : len(company)], counts[:, place] = (
            [*company.values()],
            (len(tasks), len(usual)),
        )
    skill_sets = np.unique(np.hstack([rows, signs]), axis=0, return_inverse=True)[1].ravel()
    return rows, counts[0], counts[1], signs[:, : (signs != 0).sum(axis=1).max()].copy(), skill_sets


def _caps(
    rules: Sequence[OwnRules], kinds: Sequence[str], days: int
) -> tuple[Ints, Ints, Bools, np.ndarray, Floats]:
    counts = np.array([bool(own.tallied or own.priced) + len(own.priced) for own in rules])
    shape = len(rules), max(counts.max(), 1)
    most, fits = np.full(shape, NO_CAP), np.zeros((*shape, len(kinds)), dtype=bool)
    groups = np.full((*shape, days), -1, dtype=np.int16)
    for person, own in enumerate(rules):
        for place, cap in enumerate([own.tallied, *own.priced]):
            if cap:
                most[person, place] = cap.most
                fits[person, place] = [is_among(kind, cap.kinds) for kind in kinds]
                for number, group in enumerate(cap.groups_in(days)):
                    groups[person, place, group] = number
    return counts, most, fits, groups, np.zeros((*shape, 3))


class RosterArrays(NamedTuple):
    """A roster, as the search holds it."""

    shifts: Ints  # by person and day: a place in the catalog, or `OFF`
    tasks: np.ndarray  # by person and period: a row, which is read only where they are at work

    def copy(self) -> "RosterArrays":
        return RosterArrays(self.shifts.copy(), self.tasks.copy())


def _pay_limits(person: Employee, paid_minutes: Ints, days: int) -> tuple[int, int, int]:
    """The least pay, the most, and its unit. Where neither limit binds, all pay rounds to 0."""
    lengths = np.unique(paid_minutes).tolist()
    possible = max(lengths, default=0) * (days if person.max_days is None else person.max_days)
    most = possible if person.max_minutes is None else min(person.max_minutes, possible)
    binds = possible > 0 and (person.min_minutes > 0 or most < possible)
    return person.min_minutes, most, gcd(*lengths) if binds else possible + 1
