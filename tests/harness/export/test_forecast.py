"""`forecast.csv`, against closed forms."""

import io
import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from harness.export.briefing import Briefing
from harness.export.forecast import forecast_csv
from models.planning.service import expected_service_level
from models.queueing.performance import performance
from tests.harness.export.rosters import four_weeks, view_of, week_of
from tests.support import facility


def table_of(*weeks, seconds=20):
    return pd.read_csv(io.BytesIO(forecast_csv(Briefing(weeks, answer_seconds=seconds))))


def test_waits_and_occupancy_are_those_of_erlang_c():
    found = performance(np.array([0.5, 1, 2, 1, 0]), np.array([1, 2, 2, 0, 3]), facility(tim=6))
    assert found.wait_minutes == pytest.approx([6, 2, math.inf, math.inf, 0])
    assert found.occupancy == pytest.approx([0.5, 0.5, 1, math.nan, 0], nan_ok=True)


def test_with_patience_as_long_as_a_service_the_number_present_is_poisson():
    found = performance(np.ones(2), np.array([1, 0]), facility(tim=6, patience_minutes=6))
    assert found.wait_minutes == pytest.approx([6 / math.e, 6])  # E[(N - 1)+] = 1 / e
    assert found.occupancy[0] == pytest.approx(1 - 1 / math.e)


def test_a_period_has_its_date_and_its_queues_figures():
    week = week_of(view_of())
    coverage = replace(week.coverage["bar"], staff=np.full(56, 6))
    table = table_of(replace(week, coverage={"bar": coverage}))
    assert table.iloc[[0, -1], :2].values.tolist() == [
        ["2027-03-22", "18:00"],
        ["2027-03-29", "01:00"],
    ]
    busy = 5**6 / math.factorial(6) * 6  # five erlangs on six servers
    delayed = busy / (busy + sum(5**n / math.factorial(n) for n in range(6)))
    assert table.iloc[0, 2:].to_dict() == pytest.approx(
        {
            "customers": 60,
            "people_needed": coverage.needed[0],
            "people_rostered": 6,
            "service_level": 1 - delayed * math.exp(-20 / 300),
            "wait_seconds": 300 * delayed,
            "occupancy": 5 / 6,
        },
        abs=1e-4,
    )


def test_the_rows_add_up_to_the_pages_service_over_weeks_and_queues():
    weeks = [week_of(view, {"a": 0.9, "=b": 0.8}) for view in four_weeks()]
    table, coverage = table_of(*weeks), weeks[0].coverage["a"]
    assert [*table.queue] == ["a", "'=b"] * 4 * 56
    assert (table.date + table.start).is_monotonic_increasing
    assert np.average(table.service_level, weights=table.customers) == pytest.approx(
        expected_service_level(coverage.problem, coverage.staff, 20), abs=1e-4
    )


def test_a_table_of_requirements_has_no_columns_of_a_queue():
    table = table_of(week_of(view_of()), seconds=None)
    assert [*table] == ["date", "start", "people_needed", "people_rostered"]
