"""Equal prices and partial pricing, on a shop whose least cost follows from counting."""

import numpy as np
import pytest

from models import (
    CoverRow,
    Employee,
    Monitor,
    RosterInstance,
    Shift,
    ShiftOption,
    judge_roster,
)
from models.approaches.column_generation import model
from models.approaches.column_generation.search import lagrangian_bound, solve

DAYS, PERIODS = 3, 48


def shop(people, hours_each, monitor=None):
    """One person is free of charge at any time, and those above cost the square of their number."""
    costs = np.tile((np.arange(people + 1.0) - 1).clip(0) ** 2, (DAYS * PERIODS, 1))
    catalog = [
        ShiftOption(Shift(start, start + minutes), minutes)
        for start in range(0, DAYS * 1440, 30)
        for minutes in range(240, 481, 30)
        if start + minutes <= DAYS * 1440
    ]
    staff = [Employee(str(n), 60 * hours_each, rest_minutes=600) for n in range(people)]
    row = CoverRow("till", costs, minimum=1)
    return RosterInstance([row], catalog, staff, DAYS, 30, monitor=monitor or Monitor())


@pytest.mark.parametrize(
    ("people", "least_cost"),
    [(4, 0), (6, 6 * 36 - 144), (10, 144 + 3 * (10 * 36 - 2 * 144))],  # 36 periods each, of 144
)
def test_the_shortest_search_proves_the_bound_of_counting(people, least_cost):
    assert lagrangian_bound(shop(people, 18), effort=1e-6) == least_cost


def test_partial_pricing_still_reaches_that_bound(monkeypatch):
    monkeypatch.setattr(model, "DENSE_ARCS", 0)
    monkeypatch.setattr(model, "MANY_ARCS", 0)
    instance = shop(6, 18, Monitor(effort=0.2))
    assert model.SearchModel.of(instance).block == 8
    verdict = judge_roster(instance, solve(instance))
    assert (verdict.breaches, verdict.cost) == ([], 6 * 36 - 144)
