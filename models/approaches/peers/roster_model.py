"""The exact integer model of a `RosterInstance`: each person's part, and the rows of cover."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from models.approaches.peers.greedy import greedy_roster, shortage_price
from models.approaches.peers.person_model import PersonModel
from models.approaches.peers.program import ZERO, Builder, IntegerProgram, totals_by_key
from models.arrays import Floats, Ints
from models.checks import NoSolution
from models.planning.envelope import convex_steps
from models.rostering.instance import OFF, RosterInstance, RosterSolution
from models.week import DAY_MINUTES

_MANY_CHOICES = 1_000_000  # of a person and a shift, past which the greedy start takes minutes


class RosterModel:
    """An instance as two integer programs over the same variables.

    `program` is exact. In `elastic`, a row may go below its minimum at a high price, so a solver
    has a solution to improve long before it has a legal one. Its bounds hold for both.
    `bound` is known before any search.
    """

    def __init__(self, instance: RosterInstance) -> None:
        if any(np.max(row.minimum) > len(instance.people) for row in instance.rows):
            raise NoSolution("No roster is legal: a row's minimum is above the number of people.")
        if len(instance.people) * len(instance.catalog) > _MANY_CHOICES:
            _check_size(instance)
        builder = Builder(instance.monitor)
        start, price = greedy_roster(instance), shortage_price(instance)
        self._people = [
            PersonModel(builder, instance, place, start) for place in range(len(instance.people))
        ]
        staff = totals_by_key(term for person in self._people for term in person.cover.items())
        shortages: list[int] = []
        curves: list[_HeadCountCosts] = []
        for place, row in enumerate(instance.rows):
            costs = row.costs_up_to(len(instance.people))
            for period, least in enumerate(np.maximum(row.minimum, 0).tolist()):
                count = staff.get((place, period), ZERO)
                if least:
                    short = builder.variable(least, start=max(least - builder.start_of(count), 0))
                    builder.charge(price, short)
                    shortages += short.terms
                    count += short
                most = sum((place, period) in person.cover for person in self._people)
                levels = np.arange(least, max(most, least) + 1)
                builder.charge_curve(count, levels, costs[period, levels])
                curves.append(_HeadCountCosts(least, costs[period, levels], row.is_role))
        self.elastic: IntegerProgram = builder.build(has_start=True)
        upper = self.elastic.upper.copy()
        upper[shortages] = 0
        self.program = replace(self.elastic, upper=upper)
        self.bound = _count_bound(instance, curves)

    def solution(self, values: Ints) -> RosterSolution:
        """The roster that the values of the variables stand for."""
        return RosterSolution(
            np.array([person.shifts(values) for person in self._people]),
            np.array([person.tasks(values) for person in self._people]),
        )


def _check_size(instance: RosterInstance) -> None:
    """Build the people's parts with no start, which soon raises if they are too large."""
    builder, size = Builder(instance.monitor), len(instance.people)
    nobody = np.full((size, instance.days), OFF), np.zeros((size, instance.periods), int)
    for place in range(size):
        PersonModel(builder, instance, place, RosterSolution(*nobody))


class _HeadCountCosts(NamedTuple):
    """The cost of one row in one period, at each head count that it can have."""

    least: int
    costs: Floats
    is_role: bool


def _count_bound(instance: RosterInstance, curves: list[_HeadCountCosts]) -> float:
    """A bound from placing the work that people's min_minutes require wherever it costs least.

    The LP implies it, but on a large instance no solver finishes the LP.
    """
    step = instance.period_minutes
    paid = [(option.shift.working_minutes, option.paid_minutes) for option in instance.catalog]
    periods_a_minute = min((worked / step / pay for worked, pay in paid if pay), default=0)
    work = sum(
        math.ceil(person.min_minutes * periods_a_minute - 1e-9) for person in instance.people
    )

    least_prices = instance.day_off_penalties.copy()  # by person and day
    days = np.array([option.shift.start // DAY_MINUTES for option in instance.catalog], dtype=int)
    np.minimum.at(least_prices.T, days, (instance.shift_costs + instance.shift_penalties).T)
    bound, steps = least_prices.sum(), [np.empty(0)]
    for least, costs, is_role in curves:
        bound += costs.min() if is_role else costs[0]
        if not is_role:
            work -= least
            steps += [convex_steps(np.diff(costs))] if len(costs) > 1 else []
    cheapest, needed = np.sort(np.concatenate(steps)), max(work, 0)
    return float(bound + cheapest[:needed].sum() + cheapest[needed:].clip(max=0).sum())
