"""The chart model that the pages share."""

from datetime import date
from math import nan

import pytest

from harness.export.html.chart import Chart, Panel, Polyline, date_ticks, hour_ticks, round_ticks


@pytest.mark.parametrize(
    ("least", "most", "finest", "ticks"),
    [
        (0, 11, 1, [0, 2, 4, 6, 8, 10, 12]),
        (0, 1, 1, [0, 1, 2]),
        (0, 0.25, 0, [0, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3]),
        (86, 99.9, 1, [85, 90, 95, 100]),
        (0, 0, 0, [0, 1]),
    ],
)
def test_an_axis_has_round_ticks_and_room_above_its_highest_mark(least, most, finest, ticks):
    assert round_ticks(least, most, finest) == pytest.approx(ticks)


def test_hours_run_past_midnight_and_dates_past_a_months_end():
    assert hour_ticks(18 * 60 + 30, 26 * 60) == {1140: "19", 1260: "21", 1380: "23"}
    assert date_ticks(date(2027, 1, 31), 2) == {0: "2027-01-31", 1: "2027-02-01"}


def test_a_line_has_a_gap_at_a_missing_value_which_does_not_count_toward_the_axis():
    line = Polyline([(0, nan), (1, 5), (2, 4), (3, nan), (4, 2)], "actual")
    assert line.path == "M1 5h0L2 4h0M4 2h0"
    chart = Chart("Calls", [Panel((0, 4), {}, lines=[line])])
    assert (chart.levels[-1], chart.shape_of("actual")) == (6, "line")


def test_steps_are_joined_only_where_one_follows_another():
    assert Polyline([(0, 1), (60, 2), (180, 3)], "needed", 60).path == "M0 1h60L60 2h60M180 3h60"
