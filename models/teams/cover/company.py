"""Who may work with whom: `not_with` and `only_with`, as roles with absentees."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from models.arrays import Bools
from models.rostering.instance import CoverRow
from models.wording import listed
from models.work.team import Team


class Company(NamedTuple):
    """One rule. Whoever is among its `holders` has its name among their `Employee.rows`."""

    name: str  # as users are told of it, like "not_with of Ann and Bo"
    absentees: tuple[str, ...]
    holders: tuple[str, ...] = ()

    def row(self, periods: int, settled: Mapping[str, Bools] | None = None) -> CoverRow:
        """Its row. `settled` has, by name, the periods of shifts that are not in the instance."""
        absent, present = (
            sum(((settled or {}).get(name, 0) for name in names), np.zeros(periods, dtype=np.int64))
            for names in (self.absentees, self.holders)
        )
        minimum = np.where(absent == len(self.absentees), 0, np.maximum(1 + absent - present, 0))
        return CoverRow(self.name, np.zeros((periods, 2)), minimum, True, self.absentees)


def companies_of(team: Team) -> list[Company]:
    """A rule for each pair that is kept apart, and for each person who never works alone."""
    pairs = {
        tuple(sorted([person.name, other])) for person in team.people for other in person.not_with
    }
    return [Company(f"not_with of {listed(pair)}", pair) for pair in sorted(pairs)] + [
        Company(f"only_with of {person.name} ({listed(others, 'or')})", (person.name,), others)
        for person in team.people
        if (others := tuple(sorted(set(person.only_with))))
    ]
