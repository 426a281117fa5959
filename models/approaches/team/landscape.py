"""A statement made ready for the search. A roster is an array of shifts by person and day."""

from dataclasses import dataclass

import numpy as np

from models.approaches.team.arrays import People, Shifts
from models.approaches.team.paths import ANY_PAY, NEAR_PAY, cheapest_week, shift_prices
from models.approaches.team.periods import Periods
from models.approaches.team.statement import OFF, Statement
from models.arrays import Floats, Ints
from models.checks import InputError


@dataclass(frozen=True, eq=False)
class Landscape:
    shifts: Shifts
    people: People
    periods: Periods

    @classmethod
    def of(cls, statement: Statement) -> "Landscape":
        shifts, length = Shifts.of(statement), len(statement.costs)
        people = People.of(statement, shifts)
        could_work = [shifts.staff(np.flatnonzero(may), length) > 0 for may in people.allowed]
        costs = np.ascontiguousarray(statement.costs[:, : len(could_work) + 1], dtype=float)
        return cls(shifts, people, Periods(costs, np.sum(could_work, axis=0)))

    def staff(self, weeks: Ints) -> Ints:
        return self.shifts.staff(weeks, len(self.periods))

    def cost(self, weeks: Ints) -> float:
        by_period = self.periods.costs[np.arange(len(self.periods)), self.staff(weeks)]
        return float(by_period.sum() + self.shifts.cost[weeks].sum())

    def nobody(self) -> Ints:
        """The roster with no shifts."""
        return np.full(self.people.automata.shape[:2], OFF)

    def respond(self, weeks: Ints, leeway: int = NEAR_PAY) -> Ints:
        """Give each person in turn their best week beside the others'."""
        weeks, staff, periods = weeks.copy(), self.staff(weeks), np.arange(len(self.periods))
        for person, week in enumerate(weeks):
            staff -= self.staff(week)
            prices = shift_prices(self.shifts, self.periods.steps[periods, staff])
            if cheapest_week(self.shifts, self.people, person, prices, week, leeway) == np.inf:
                raise InputError(f"The limits of person {person + 1} allow no week at all.")
            staff += self.staff(week)
        return weeks

    def lower_bound(self, prices: Floats) -> float:
        """No roster beats people and periods each choosing alone, whatever the prices.

        People pay the price of each period that they work, and the period earns it. In any
        roster those payments cancel.
        """
        by_shift = shift_prices(self.shifts, prices)
        bound = self.periods.least_cost(prices) + sum(
            cheapest_week(self.shifts, self.people, person, by_shift, week, ANY_PAY)
            for person, week in enumerate(self.nobody())
        )
        return bound - 1e-10 * abs(bound)  # for rounding
