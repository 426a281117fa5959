"""A statement made ready for the search. A roster is an array of shifts by person and day."""

from dataclasses import dataclass

import numpy as np

from models.approaches.team.arrays import People, Shifts
from models.approaches.team.paths import cheapest_week, shift_prices
from models.approaches.team.periods import Periods
from models.approaches.team.statement import Statement
from models.arrays import Ints


@dataclass(frozen=True, eq=False)
class Landscape:
    shifts: Shifts
    people: People
    periods: Periods

    @classmethod
    def of(cls, statement: Statement) -> "Landscape":
        shifts, length = Shifts.of(statement), len(statement.costs)
        people = People.of(statement, shifts)
        most_staff = np.sum(
            [shifts.staff(np.flatnonzero(may), length) > 0 for may in people.allowed], 0
        )
        costs = np.ascontiguousarray(statement.costs[:, : len(people.rest) + 1], dtype=float)
        return cls(shifts, people, Periods(costs, most_staff))

    def staff(self, weeks: Ints) -> Ints:
        return self.shifts.staff(weeks, len(self.periods))

    def cost(self, weeks: Ints) -> float:
        by_period = self.periods.costs[np.arange(len(self.periods)), self.staff(weeks)]
        return float(by_period.sum() + self.shifts.cost[weeks].sum())

    def respond(self, weeks: Ints) -> Ints:
        """Give each person in turn their best week beside the others', the last person first."""
        weeks, staff, periods = weeks.copy(), self.staff(weeks), np.arange(len(self.periods))
        for person in reversed(range(len(weeks))):
            staff -= self.staff(weeks[person])
            prices = shift_prices(self.shifts, self.periods.steps[periods, staff])
            cheapest_week(self.shifts, self.people, person, prices, weeks[person])
            staff += self.staff(weeks[person])
        return weeks
