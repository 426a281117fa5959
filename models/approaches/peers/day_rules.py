"""Counts, runs and patterns as sums and windows over one person's days."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from models.approaches.peers.program import ZERO, Builder, Linear, Owner, total
from models.rostering.rules import Count, Kinds, Pattern, Rule, Run


@dataclass(frozen=True)
class DayRules:
    """States the rules of the person at a place. `has` tells whether a day has some kinds."""

    builder: Builder
    person: int
    days: range  # from the earliest previous shift
    has: Callable[[int, Kinds], Linear]

    def state(self, rule: Rule) -> None:
        if rule.price == 0:
            return
        if isinstance(rule, Count):
            self._count(rule)
        elif isinstance(rule, Run):
            self._run(rule)
        else:
            self._pattern(rule)

    def _count(self, rule: Count) -> None:
        builder, groups = self.builder, rule.groups_in(self.days.stop)
        most = math.inf if rule.most is None else rule.most
        if rule.price is None and not rule.least and most >= len(groups):
            return
        count = total(
            1 - builder.all_of(*(1 - self.has(day, rule.kinds) for day in group))
            for group in groups
        )
        if rule.price is None:
            builder.require(count, least=rule.least)
            builder.require(count, most=min(most, len(groups)))
            return
        levels = np.arange(len(groups) + 1)
        misses = (rule.least - levels).clip(0) + (levels - most).clip(0)
        builder.charge_curve(
            count, levels, rule.price * misses, Owner(self.person, 0, self.days[-1])
        )

    def _run(self, rule: Run) -> None:
        days, holds = self.days, {day: self.has(day, rule.kinds) for day in self.days}
        if rule.most is not None:
            for last in range(max(days.start + rule.most, 0), days.stop):
                self._avoid(rule, [holds[day] for day in range(last - rule.most, last + 1)])
        for first in days[rule.exempts_ends :]:
            starts = [1 - holds.get(first - 1, ZERO), holds[first]]
            for end in range(max(first + 1, 0), min(first + rule.least, days.stop + 1)):
                if end < days.stop or not rule.exempts_ends:
                    # A hard rule need not say where the run stops, which makes a tighter row.
                    within = range(first + 1, 0 if rule.price is None else end)
                    inside = [holds[day] for day in within]
                    self._avoid(rule, [*starts, *inside, 1 - holds.get(end, ZERO)])

    def _pattern(self, rule: Pattern) -> None:
        for last in range(max(self.days.start + len(rule.kinds) - 1, 0), self.days.stop):
            if rule.last_days is None or last in rule.last_days:
                window = enumerate(rule.kinds, last + 1 - len(rule.kinds))
                self._avoid(rule, [self.has(day, kinds) for day, kinds in window])

    def _avoid(self, rule: Rule, conditions: Sequence[Linear]) -> None:
        """Forbid that all the conditions hold, or charge the rule's price if they do."""
        if rule.price is not None:
            self.builder.charge(rule.price, self.builder.all_of(*conditions))
        elif all(conditions):
            self.builder.require(total(conditions), most=len(conditions) - 1)
