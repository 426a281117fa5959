"""Where a person's hard rules let a greedy roster put one more shift, and where they need one."""

from collections.abc import Callable, Iterator
from functools import cache

import numpy as np

from models.arrays import Bools, Ints
from models.rostering.instance import Employee, RosterInstance
from models.rostering.rules import OFF_KIND, Count, Pattern, Run, is_among

_Cells = tuple[Bools, Bools]  # some days, and some kinds on each of them


class Openings:
    """Judges one added shift at a time, so it skips what later ones may mend, as a short run."""

    def __init__(self, instance: RosterInstance, person: Employee) -> None:
        previous = instance.previous_kinds(person)
        names = [*dict.fromkeys([OFF_KIND, *instance.kinds, *previous])]
        self._kinds = np.array([*map(names.index, instance.kinds), 0])  # the last is for a day off
        self._previous = np.array([*map(names.index, previous)], dtype=int)
        self._among: Callable[..., Bools] = cache(
            lambda kinds: np.array([is_among(name, kinds) for name in names])
        )
        self._rules = [rule for rule in instance.rules_of(person) if rule.price is None]
        self._together, self._shape = person.days_off_together, (instance.days, len(names))
        self._groups = {
            rule: _group_by_day(rule, instance.days)
            for rule in self._rules
            if isinstance(rule, Count)
        }

    def of(self, line: Ints, days: Ints) -> tuple[Bools, Bools]:
        """Which shifts, each on one of `days`, fit into a line, and which a count still needs."""
        own = np.append(self._previous, self._kinds[line])
        is_barred, is_needed = np.zeros((2, *self._shape), dtype=bool)
        is_barred[~self._can_spare(self._kinds[line] == 0)] = True
        for rule in self._rules:
            if isinstance(rule, Count):
                barred, needed = self._count(rule, self._kinds[line])
                is_barred |= barred
                is_needed |= needed
                continue
            cells = self._run(rule, own) if isinstance(rule, Run) else self._pattern(rule, own)
            for on_days, kinds in cells:
                is_barred |= np.outer(on_days[len(self._previous) :], kinds)
        return ~is_barred[days, self._kinds[:-1]], is_needed[days, self._kinds[:-1]]

    def _can_spare(self, is_off: Bools) -> Bools:
        """The days off without which there are still `days_off_together` in a row."""
        if not self._together:
            return is_off
        days, lasts = np.arange(len(is_off)), np.flatnonzero(_streaks(is_off) >= self._together)
        before, after = lasts.min(initial=len(days)), lasts.max(initial=-1) - self._together
        return is_off & ((days > before) | (days <= after))

    def _count(self, rule: Count, own: Ints) -> tuple[Bools, Bools]:
        """By day and kind, what would pass a limit, and what would come closer to the least."""
        among, groups = self._among(rule.kinds), self._groups[rule]
        held = np.bincount(groups, among[own])
        count, decides = np.count_nonzero(held[1:]), (groups > 0) & (held[groups] == among[0])
        changes = np.outer(decides, among != among[0])
        most = np.inf if rule.most is None else rule.most
        if among[0]:  # a shift lowers the count
            return changes & (count <= rule.least), changes & (count > most)
        return changes & (count >= most), changes & (count < rule.least)

    def _run(self, rule: Run, own: Ints) -> Iterator[_Cells]:
        if rule.most is not None and not (among := self._among(rule.kinds))[0]:
            holds = np.concatenate([[False], among[own], [False]])
            yield _streaks(holds)[:-2] + _streaks(holds[::-1])[::-1][2:] >= rule.most, among

    def _pattern(self, rule: Pattern, own: Ints) -> Iterator[_Cells]:
        amongs = [self._among(kinds) for kinds in rule.kinds]
        if any(among[0] for among in amongs):
            return
        lasts = np.arange(max(len(amongs) - 1, len(self._previous)), len(own))
        if rule.last_days is not None:
            lasts = lasts[np.isin(lasts - len(self._previous), [*rule.last_days])]
        windows = [lasts - back for back in reversed(range(len(amongs)))]
        matches = [among[own[days]] for among, days in zip(amongs, windows, strict=True)]
        for among, days, match in zip(amongs, windows, matches, strict=True):
            completes = np.zeros(len(own), dtype=bool)
            completes[days] = sum(matches) - match == len(amongs) - 1
            yield completes, among


def _group_by_day(rule: Count, days: int) -> Ints:
    """Numbered from 1, with 0 for a day that does not count."""
    groups = np.zeros(days, dtype=int)
    for number, group in enumerate(rule.groups_in(days), 1):
        groups[list(group)] = number
    return groups


def _streaks(holds: Bools) -> Ints:
    """For how many days in a row something has held, up to each day."""
    days = np.arange(len(holds))
    return days - np.maximum.accumulate(np.where(holds, -1, days))
