"""An instance made ready for the search, with what can be worked out exactly on it."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from models.approaches.column_generation import caps, long_horizon
from models.approaches.column_generation.arrays import CatalogArrays, PeopleArrays, RosterArrays
from models.approaches.column_generation.columns import head_counts
from models.approaches.column_generation.cover_costs import CoverCosts
from models.approaches.column_generation.paths import (
    ANY_PAY,
    NEAR_PAY,
    own_prices,
    total_own_prices,
)
from models.approaches.column_generation.tasks import choose_tasks, cover_prices
from models.approaches.column_generation.thinning import thinned
from models.arrays import Floats, Ints
from models.rostering.instance import OFF, RosterInstance
from models.rostering.rules import Count

# Each person below a minimum costs the more of so many typical steps of the rows' costs, and so
# many times the largest single price.
SHORTFALL_STEPS, SHORTFALL_PRICES = 10_000, 100
# Pricing is partial past so many distinct starts and pays in a day, and so many for all the people.
DENSE_ARCS, MANY_ARCS, BLOCK_HOURS = 400, 100_000, 4
CAP_ATTEMPTS = 64  # at someone's first legal shifts, while the multipliers of their caps settle


@dataclass(frozen=True, eq=False)
class SearchModel:
    """The rows' minimums are part of its costs, so a roster that misses them is merely dear."""

    catalog: CatalogArrays
    people: PeopleArrays
    cover: CoverCosts
    minimum: Ints  # by cell
    has_blocks: bool  # whether hard rules tie some days to those next to them
    middle_step: float  # of the rows' own costs: see `CoverCosts`

    @classmethod
    def of(cls, instance: RosterInstance) -> "SearchModel":
        catalog = CatalogArrays.of(instance)
        people = PeopleArrays.of(instance, catalog, instance.people)
        most_staff = np.zeros((len(instance.rows), instance.periods), dtype=np.int64)
        for costs, rows, count in zip(people.costs, people.rows, people.row_count, strict=True):
            most_staff[rows[:count]] += catalog.at_work(np.flatnonzero(costs < np.inf)) > 0
            most_staff[rows[count:][rows[count:] >= 0]] += 1
        widest = int(most_staff.max()) + 1
        costs = np.vstack([row.costs_up_to(widest) for row in instance.rows])
        minimum = np.hstack([row.minimum for row in instance.rows])
        soft = CoverCosts(costs, most_staff.ravel())
        if minimum.any():
            price = _shortfall_price(soft, people)
            costs = costs + price * (minimum[:, None] - np.arange(widest + 1)).clip(0)
        rules = (rule for person in instance.people for rule in person.rules if rule.price is None)
        has_blocks = any(not isinstance(rule, Count) for rule in rules)
        return cls(
            catalog,
            people,
            CoverCosts(costs, soft.most_staff),
            minimum,
            has_blocks,
            soft.middle_step,
        )

    @property
    def parts(self) -> tuple[CatalogArrays, PeopleArrays, CoverCosts]:
        return self.catalog, self.people, self.cover

    @cached_property
    def is_long(self) -> bool:
        """Whether the horizon is too long for exact paths."""
        return long_horizon.is_long(self.catalog, self.people)

    @cached_property
    def block(self) -> int:
        """The periods among whose starts pricing keeps one shift of each pay: see `thinned`."""
        catalog, (people, days) = self.catalog, self.people.off_costs.shape
        arcs = np.unique(catalog.start * (catalog.variant.max() + 1) + catalog.variant).size
        is_dense = arcs > DENSE_ARCS * days and arcs * people > MANY_ARCS
        return max(BLOCK_HOURS * catalog.day_periods // 24, 1) if is_dense else 1

    def nobody(self) -> RosterArrays:
        """The roster with no shifts."""
        tasks = np.repeat(self.people.rows[:, :1], self.catalog.periods, axis=1).astype(np.int8)
        return RosterArrays(np.full(self.people.off_costs.shape, OFF), tasks)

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
        self,
        roster: RosterArrays,
        leeway: int = NEAR_PAY,
        go_on: Callable[[], bool] = lambda: True,
        is_partial: bool = False,
    ) -> RosterArrays:
        """Give each person in turn their cheapest shifts and tasks beside those of the others.

        Anyone whose limits allow no roster at all keeps the shifts that they have. `is_partial`
        allows partial pricing.
        """
        roster, staff, cells = roster.copy(), self.staff(roster), np.arange(len(self.cover))
        for person, (shifts, tasks) in enumerate(zip(*roster, strict=True)):
            if not go_on():
                break
            staff -= self.staff(roster, slice(person, person + 1))
            prices = self.cover.steps[cells, staff]
            by_shift = cover_prices(self.catalog, self.people, person, prices)
            self._respond(person, by_shift, shifts, leeway, is_partial)
            choose_tasks(self.catalog, self.people, person, prices, shifts, tasks)
            staff += self.staff(roster, slice(person, person + 1))
        return roster

    def _respond(
        self, person: int, by_shift: Floats, shifts: Ints, leeway: int, is_partial: bool
    ) -> None:
        """A path under priced caps may be missed, or be dearer than the shifts that they have."""
        own = self.catalog, self.people, person
        is_capped = self.people.cap_count[person] > 0
        if self.block > 1 and is_partial:
            offered = thinned(*own, by_shift, shifts, self.block, person % self.block)
            if not is_capped and caps.good_shifts(*own, offered, shifts, NEAR_PAY):
                return
        if leeway == ANY_PAY and self.is_long and not is_capped:
            long_horizon.take_good_shifts(*own, by_shift, shifts)
        elif not is_capped:
            caps.good_shifts(*own, by_shift, shifts, leeway)
        else:
            tried, price = shifts.copy(), sum(own_prices(*own, shifts)) + by_shift[shifts].sum()
            for attempt in range(CAP_ATTEMPTS if price == np.inf else 1):
                wider = min(NEAR_PAY << attempt // 8, leeway)
                if caps.good_shifts(*own, by_shift, tried, wider):
                    if sum(own_prices(*own, tried)) + by_shift[tried].sum() < price:
                        shifts[:] = tried
                    return

    def lagrangian_bound(self, prices: Floats) -> float:
        """The Lagrangian relaxation of the head counts, with `prices` as its multipliers.

        People pay the price of each cell that they cover, and the cell earns it. In any roster
        the payments cancel, so none costs less than all people and cells choosing on their own.
        """
        bound = self.cover.least_total(prices) + float(prices @ self.staff(self.nobody()))
        for person, alike in self._distinct_people:
            by_shift = cover_prices(self.catalog, self.people, person, prices)
            own = self.catalog, self.people, person, by_shift
            bound += alike * caps.least_price(*own, self.is_long)
        bound -= 1e-10 * abs(bound) + 1e-9  # for rounding errors
        return float(np.ceil(bound)) if self._has_whole_costs else bound

    def lagrangian_at(self, prices: Floats, roster: RosterArrays) -> float:
        """The Lagrangian if people keep to a roster: quick, and no less than the bound."""
        own = total_own_prices(self.catalog, self.people, roster.shifts)
        return self.cover.least_total(prices) + float(prices @ self.staff(roster)) + own

    @cached_property
    def _distinct_people(self) -> list[tuple[int, int]]:
        """One of each group of people who are alike in every way, and the size of the group."""
        groups = defaultdict(list)
        for person in range(len(self.people.costs)):
            groups[self.people.own_key(person)].append(person)
        return [(group[0], len(group)) for group in groups.values()]

    @cached_property
    def _has_whole_costs(self) -> bool:
        people = self.people
        own = (
            people.costs,
            people.penalties,
            people.day_penalties,
            people.off_costs,
            people.start_change,
        )
        return all((values == values.round()).all() for values in (self.cover.costs, *own))


def _shortfall_price(cover: CoverCosts, people: PeopleArrays) -> float:
    """The cost of each person below a minimum. It is in proportion to the instance's own costs."""
    step = cover.scale(np.zeros(len(cover))) if cover.steps.any() else 0
    prices = cover.steps, people.costs, people.penalties, people.day_penalties, people.off_costs
    largest = max(np.abs(part).max(where=part < np.inf, initial=0) for part in prices)
    price = float(max(SHORTFALL_STEPS * step, SHORTFALL_PRICES * largest)) or 1
    return price if price < 1 else float(np.ceil(price))  # so that whole costs stay whole
