"""What one person's limits allow, whatever the others do: answers from the shortest path.

They are exact, unless the person has so many caps that some are priced: see `own_rules`.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from models.approaches.column_generation.arrays import CatalogArrays, PeopleArrays
from models.approaches.column_generation.caps import good_shifts
from models.approaches.column_generation.model import CAP_ATTEMPTS
from models.approaches.column_generation.paths import ANY_PAY
from models.rostering.instance import OFF, Employee, RosterInstance, SequencePenalties


class FeasibleHours:
    """Asks about people who have an instance's catalog and days, whether or not they are in it."""

    def __init__(self, instance: RosterInstance) -> None:
        self._instance, self._catalog = instance, CatalogArrays.of(instance)

    def most_minutes(self, people: Sequence[Employee]) -> list[int | None]:
        """The most paid minutes of any legal roster of each person, or None if they have none."""
        return self._best_minutes(people, price_of_a_minute=-1)

    def least_minutes(self, people: Sequence[Employee]) -> list[int | None]:
        """The fewest paid minutes of any legal roster of each person, or None."""
        return self._best_minutes(people, price_of_a_minute=1)

    def has_roster(self, person: Employee) -> bool:
        return self.most_minutes([person]) != [None]

    def _best_minutes(self, people: Sequence[Employee], price_of_a_minute: int) -> list[int | None]:
        catalog, shifts = self._catalog, np.full(self._instance.days, OFF)
        arrays = PeopleArrays.of(self._instance, catalog, [*map(_unpriced, people)])
        prices = price_of_a_minute * catalog.paid_minutes.astype(float)
        minutes: list[int | None] = []
        for place in range(len(people)):
            shifts[:] = OFF
            tries = range(CAP_ATTEMPTS if arrays.cap_count[place] else 1)
            is_found = any(
                good_shifts(catalog, arrays, place, prices, shifts, ANY_PAY) for _ in tries
            )
            minutes.append(int(catalog.paid_minutes[shifts].sum()) if is_found else None)
        return minutes


def _unpriced(person: Employee) -> Employee:
    """With the same bars on shifts, but no costs and no penalties."""
    return replace(
        person,
        shift_costs=np.where(np.isinf(person.shift_costs), np.inf, 0),
        shift_penalties=0,
        day_off_penalties=0,
        sequence_penalties=SequencePenalties(),
        rules=[rule for rule in person.rules if rule.price is None],
    )
