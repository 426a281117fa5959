"""Sorting a person's rules by how the solver keeps them: as bars, as states, or at a price.

The states of counters multiply: a cap on each of 18 kinds of shift would take billions. So past a
budget of states, a hard cap is left out of the automaton, and `caps` prices it.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from models.approaches.column_generation.automaton import Automaton, DaysOffTogether, automaton_of
from models.arrays import Bools
from models.rostering.instance import Employee, RosterInstance
from models.rostering.rules import WORK, Count, Pattern, Rule, is_among

MOST_STATES = 4000  # over all the days, up to which caps are kept as states
ALWAYS_EXACT_DAYS = 7


class OwnRules(NamedTuple):
    """One person's."""

    is_barred: Bools  # by day and kind
    automaton: Automaton
    tallied: Count | None  # a priced cap on groups of days, which the automaton marks
    priced: list[Count]  # the caps on single days


def own_rules(instance: RosterInstance, person: Employee, kinds: tuple[str, ...]) -> OwnRules:
    """Every shift that follows another is charged for a change of start.

    The automaton does not see starts, so its callers refund that where the two are the same.
    """
    days, previous = instance.days, instance.previous_kinds(person)
    is_barred, caps = np.zeros((days, len(kinds)), dtype=bool), []
    kept: list[Rule | DaysOffTogether] = []
    for rule in instance.rules_of(person):
        if not isinstance(rule, Count) or rule.price is not None:
            kept += [] if rule.price == 0 else [rule]
            continue
        groups, fits = rule.groups_in(days), np.array([is_among(k, rule.kinds) for k in kinds])
        counted = [day for group in groups for day in group]
        if rule.most == 0 or rule.least == len(groups) == len(counted):  # it leaves no choice
            is_barred[counted] |= fits & (rule.most == 0) | ~fits & (rule.least > 0)
            kept += [rule] if rule.most is not None and rule.least > rule.most else []
        elif rule.least or fits[0]:  # only shifts can be priced
            kept.append(rule)
        elif rule.most is not None and rule.most < len(groups):
            caps.append(rule)
    if person.days_off_together:
        kept.append(DaysOffTogether(person.days_off_together))
    if price := person.sequence_penalties.start_change:
        kept.append(Pattern([WORK, WORK], price=price))

    states = (
        automaton_of(tuple(kept), None, kinds, previous, days).next_state.shape[1] if caps else 1
    )
    levels, tallied, priced = np.full(days, float(states)), None, []
    for cap in sorted(caps, key=lambda cap: (not _has_groups(cap, days), cap.most)):
        groups, more = cap.groups_in(days), levels.copy()
        more[groups[0][0] : groups[-1][-1] + 1] *= (cap.most or 0) + 1
        is_affordable = days <= ALWAYS_EXACT_DAYS or more.sum() <= MOST_STATES
        if is_affordable or (tallied and _has_groups(cap, days)):
            kept, levels = [*kept, cap], more
        elif _has_groups(cap, days):
            tallied = cap
        else:
            priced.append(cap)
    marks = tallied and replace(tallied, most=None)
    return OwnRules(
        is_barred, automaton_of(tuple(kept), marks, kinds, previous, days), tallied, priced
    )


def _has_groups(count: Count, days: int) -> bool:
    return any(len(group) > 1 for group in count.groups_in(days))
