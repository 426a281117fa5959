"""The figures on weekends."""

from datetime import timedelta

import pytest

from harness.export.patterns import patterns_of
from tests.harness.export.rosters import MONDAY, shift, view_of


@pytest.mark.parametrize(
    ("worked", "weekend", "shut", "none_off", "split", "shifts"),
    [
        ([5], ["Sat", "Sun"], [], 1, 1, 1),
        ([5], ["Sat", "Sun"], ["Sun"], 1, 0, 1),
        ([5, 6], ["Sat", "Sun"], [], 1, 0, 2),
        ([3, 6], ["Fri", "Sat"], [], 0, 0, 0),
        ([4, 6], ["Fri", "Sat"], [], 1, 1, 1),
        ([4], ["Fri"], [], 1, 0, 1),
        ([0], ["Sun", "Mon"], [], 0, 0, 1),  # both weekends are cut
    ],
)
def test_weekends_are_the_sites_own(worked, weekend, shut, none_off, split, shifts):
    [line] = view_of(*(shift(day, 9) for day in worked)).lines
    line = line._replace(weekend=weekend, shut_days=shut)
    found = patterns_of(line, [MONDAY + timedelta(day) for day in range(7)])
    assert (found["no_weekend_off"].times, found["split_weekend"].times) == (none_off, split)
    assert line.weekend_shifts == shifts
