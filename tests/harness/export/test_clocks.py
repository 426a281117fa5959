"""Time zones, and the nights on which their clocks change."""

from dataclasses import replace
from datetime import date

import pytest

from harness.export.clocks import clock_changes
from harness.timezones import zone_named
from models import InputError
from tests.harness.export.rosters import MONDAY, shift, view_of

FORWARD = "The clocks go forward from 01:00 to 02:00 on Sun 2027-03-28."


@pytest.mark.parametrize(
    ("zone", "first_day", "day", "hour", "expected"),
    [
        ("Europe/London", MONDAY, 5, 9, [FORWARD]),
        ("Europe/London", MONDAY, 5, 22, [f"{FORWARD} A shift across it is 1 hour shorter"]),
        ("Europe/London", date(2027, 3, 21), 5, 22, [FORWARD]),  # in the last night's shift
        ("Europe/London", date(2027, 3, 21), 5, 9, []),
        ("America/New_York", date(2027, 11, 1), 0, 9, ["The clocks go back from 02:00 to 01:00"]),
        ("Asia/Tokyo", MONDAY, 5, 22, []),
        (None, MONDAY, 5, 22, []),
    ],
)
def test_a_change_of_the_clocks_is_told(zone, first_day, day, hour, expected):
    view = replace(view_of(shift(day, hour)), first_day=first_day)
    for sentence, start in zip(clock_changes(view, zone_named(zone)), expected, strict=True):
        assert sentence.startswith(start)
        assert ("shift" in sentence) == (hour == 22)


@pytest.mark.parametrize(
    ("name", "advice"),
    [("London", "mean Europe/London"), ("new york", "mean America/New_York"), (12, "a name like")],
)
def test_an_unknown_zone_gets_the_nearest_name(name, advice):
    with pytest.raises(InputError, match=advice):
        zone_named(name)
