"""How livable a roster is: counts of the patterns that `comfort` prices, from its shifts alone."""

from collections.abc import Sequence
from datetime import date, timedelta
from itertools import groupby, pairwise
from typing import NamedTuple

from harness.export.view import EmployeeLine, RosterView
from models.week import DAYS
from models.work.dated_shift import changes_in_small_hours
from models.work.dates import weekday


class Occurrences(NamedTuple):
    """How often something unwelcome happens, out of how often it could."""

    times: int
    out_of: int

    @property
    def share(self) -> float:
        return self.times / (self.out_of or 1)


# The measures by their names in the metrics, each with what it is a share of.
MEASURES = {
    "no_weekend_off": "people with no whole weekend off",
    "split_weekend": "weekends with one open day worked and another off",
    "single_day_off": "runs of days off that are a single day",
    "single_night": "runs of nights that are a single night",
    "start_change": "working days that start at another time than the day before",
    "small_hours": "shifts that start or end between 00:00 and 05:00",
}


def patterns_of(line: EmployeeLine, days: Sequence[date]) -> dict[str, Occurrences]:
    """One person's measures. Runs are cut at both ends of the days, and so are weekends."""
    by_day = {shift.day: shift for shift in line.shifts}
    worked = [[day in by_day for day in weekend] for weekend in _weekends(line, days)]
    days_off = _run_lengths([day not in by_day for day in days])
    nights = _run_lengths([day in by_day and by_day[day].is_night for day in days])
    in_a_row = [(by_day[a], by_day[b]) for a, b in pairwise(days) if a in by_day and b in by_day]
    small_hours = [changes_in_small_hours(shift.counted_from(shift.day)) for shift in line.shifts]
    return {
        "no_weekend_off": Occurrences(int(bool(worked) and all(map(any, worked))), 1),
        "split_weekend": Occurrences(sum(any(own) and not all(own) for own in worked), len(worked)),
        "single_day_off": Occurrences(days_off.count(1), len(days_off)),
        "single_night": Occurrences(nights.count(1), len(nights)),
        "start_change": Occurrences(
            sum(a.start.time() != b.start.time() for a, b in in_a_row), len(in_a_row)
        ),
        "small_hours": Occurrences(sum(small_hours), len(small_hours)),
    }


def team_patterns(view: RosterView) -> dict[str, Occurrences]:
    """The sums of everyone's measures."""
    each = [patterns_of(line, view.days) for line in view.lines]
    return {
        name: Occurrences(*map(sum, zip(*(own[name] for own in each), strict=True)))
        for name in MEASURES
    }


def _weekends(line: EmployeeLine, days: Sequence[date]) -> list[list[date]]:
    """The days on which the site opens, of each weekend that lies wholly within these."""
    around = [days[0] - timedelta(1), *days, days[-1] + timedelta(1)]
    runs = (list(run) for is_weekend, run in groupby(around, line.is_weekend) if is_weekend)
    return [
        [day for day in run if DAYS[weekday(day)] not in line.shut_days]
        for run in runs
        if days[0] <= run[0] and run[-1] <= days[-1]
    ]


def _run_lengths(flags: Sequence[bool]) -> list[int]:
    return [len(list(run)) for flag, run in groupby(flags) if flag]
