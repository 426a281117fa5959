"""An instance made ready for the search, with what can be worked out exactly on it."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from models.approaches.column_generation import long_horizon
from models.approaches.column_generation.arrays import CatalogArrays, PeopleArrays, RosterArrays
from models.approaches.column_generation.columns import head_counts
from models.approaches.column_generation.cover_costs import CoverCosts
from models.approaches.column_generation.paths import (
    ANY_PAY,
    NEAR_PAY,
    cheapest_shifts,
    total_own_prices,
)
from models.approaches.column_generation.tasks import choose_tasks, cover_prices
from models.arrays import Floats, Ints
from models.rostering.instance import OFF, RosterInstance

# Each person below a minimum costs the more of so many typical steps of the rows' costs, and so
# many times the largest single price.
SHORTFALL_STEPS, SHORTFALL_PRICES = 10_000, 100


@dataclass(frozen=True, eq=False)
class SearchModel:
    """The rows' minimums are part of its costs, so a roster that misses them is merely dear."""

    catalog: CatalogArrays
    people: PeopleArrays
    cover: CoverCosts
    minimum: Ints  # by cell

    @classmethod
    def of(cls, instance: RosterInstance) -> "SearchModel":
        catalog = CatalogArrays.of(instance)
        people = PeopleArrays.of(instance, catalog, instance.people)
        most_staff = np.zeros((len(instance.rows), instance.periods), dtype=np.int64)
        for costs, rows in zip(people.costs, people.rows, strict=True):
            most_staff[rows[rows >= 0]] += catalog.at_work(np.flatnonzero(costs < np.inf)) > 0
        widest = int(most_staff.max()) + 1
        costs = np.vstack([row.costs_up_to(widest) for row in instance.rows])
        minimum = np.hstack([row.minimum for row in instance.rows])
        if minimum.any():
            price = _shortfall_price(CoverCosts(costs, most_staff.ravel()), people)
            costs += price * (minimum[:, None] - np.arange(widest + 1)).clip(0)
        return cls(catalog, people, CoverCosts(costs, most_staff.ravel()), minimum)

    @property
    def parts(self) -> tuple[CatalogArrays, PeopleArrays, CoverCosts]:
        return self.catalog, self.people, self.cover

    @cached_property
    def is_long(self) -> bool:
        """Whether the horizon is too long for exact paths."""
        return long_horizon.is_long(self.catalog, self.people)

    def nobody(self) -> RosterArrays:
        """The roster with no shifts."""
        tasks = np.repeat(self.people.rows[:, :1], self.catalog.periods, axis=1).astype(np.int8)
        return RosterArrays(np.full(self.people.next_state.shape[:2], OFF), tasks)

    def staff(self, roster: RosterArrays, who: slice = slice(None)) -> Ints:
        """The head count in each cell, of everyone or of some people."""
        first, last, _ = who.indices(len(roster.shifts))
        return head_counts(self.catalog, self.people, roster, first, last)

    def cost(self, roster: RosterArrays) -> float:
        own_prices = total_own_prices(self.catalog, self.people, roster.shifts)
        return self.cover.total(self.staff(roster)) + own_prices

    def meets_minimum(self, roster: RosterArrays) -> bool:
        return bool((self.staff(roster) >= self.minimum).all())

    def best_responses(
        self, roster: RosterArrays, leeway: int = NEAR_PAY, go_on: Callable[[], bool] = lambda: True
    ) -> RosterArrays:
        """Give each person in turn their cheapest shifts and tasks beside those of the others.

        Anyone whose limits allow no roster at all keeps the shifts that they have.
        """
        roster, staff, cells = roster.copy(), self.staff(roster), np.arange(len(self.cover))
        for person, (shifts, tasks) in enumerate(zip(*roster, strict=True)):
            if not go_on():
                break
            staff -= self.staff(roster, slice(person, person + 1))
            prices = self.cover.steps[cells, staff]
            by_shift = cover_prices(self.catalog, self.people, person, prices)
            if leeway == ANY_PAY and self.is_long:
                long_horizon.take_good_shifts(self.catalog, self.people, person, by_shift, shifts)
            else:
                cheapest_shifts(self.catalog, self.people, person, by_shift, shifts, leeway)
            choose_tasks(self.catalog, self.people, person, prices, shifts, tasks)
            staff += self.staff(roster, slice(person, person + 1))
        return roster

    def lagrangian_bound(self, prices: Floats) -> float:
        """The Lagrangian relaxation of the head counts, with `prices` as its multipliers.

        People pay the price of each cell that they cover, and the cell earns it. In any roster
        the payments cancel, so none costs less than all people and cells choosing on their own.
        """
        bound, shifts = self.cover.least_total(prices), self.nobody().shifts[0]
        for person, alike in self._distinct_people:
            by_shift = cover_prices(self.catalog, self.people, person, prices)
            own = self.catalog, self.people, person, by_shift
            if self.is_long:
                bound += alike * long_horizon.least_price(*own)
            else:
                bound += alike * cheapest_shifts(*own, shifts, ANY_PAY)
        bound -= 1e-10 * abs(bound) + 1e-9  # for rounding errors
        return float(np.ceil(bound)) if self._has_whole_costs else bound

    @cached_property
    def _distinct_people(self) -> list[tuple[int, int]]:
        """One of each group of people who are alike in every way, and the size of the group."""
        groups = defaultdict(list)
        for person, own in enumerate(zip(*self.people, strict=True)):
            groups[b"".join(part.tobytes() for part in own)].append(person)
        return [(group[0], len(group)) for group in groups.values()]

    @cached_property
    def _has_whole_costs(self) -> bool:
        people = self.people
        own = people.costs, people.penalties, people.day_penalties, people.start_change
        return all((values == values.round()).all() for values in (self.cover.costs, *own))


def _shortfall_price(cover: CoverCosts, people: PeopleArrays) -> float:
    """The cost of each person below a minimum. It is in proportion to the instance's own costs."""
    step = cover.scale(np.zeros(len(cover))) if cover.steps.any() else 0
    prices = cover.steps, people.costs, people.penalties, people.day_penalties
    largest = max(np.abs(part).max(where=part < np.inf, initial=0) for part in prices)
    price = float(max(SHORTFALL_STEPS * step, SHORTFALL_PRICES * largest)) or 1
    return price if price < 1 else float(np.ceil(price))  # so that whole costs stay whole
