"""From records to opening hours, forecasts and replayed weeks."""

import os
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from harness.readers.history import HistoryFile
from models import Customers, InputError, Week
from models.demand.service import Recorded
from models.streams import Streams
from tests.support import same, tracked

ALWAYS = Week.from_hours("00:00-24:00")
needs_data = pytest.mark.skipif(
    "TOURBENCH_DATA" not in os.environ, reason="TOURBENCH_DATA is not set"
)


@pytest.fixture
def history(tmp_path):
    def history(frame, **settings):
        frame.to_csv(tmp_path / "history.csv", index=False)
        return HistoryFile(str(tmp_path / "history.csv"), **settings)

    return history


def hourly(weeks, first="2026-01-07", zone=None):
    """Ten arrivals an hour in the first week, twenty in the second, and so on."""
    when = pd.date_range(first, periods=168 * weeks, freq="h", tz=zone)
    return pd.DataFrame({"when": when, "calls": 10 + 10 * (np.arange(len(when)) // 168)})


def test_the_last_weeks_are_replayed_against_the_weeks_before_them(history):
    demand = history(hourly(6), history_weeks=3, future_weeks=2).demand(ALWAYS, Streams())
    assert demand.history.forecast == same(30)
    assert ALWAYS.count(demand.future_minutes, 2).tolist() == [[50] * 168, [60] * 168]
    assert demand.latest.forecast == same(50)
    assert "replay of: 2026-02-04 to 2026-02-17 (2 weeks)" in "".join(demand.notes)
    assert np.mean(demand.future_minutes % 60) == pytest.approx(30, abs=0.6)


def test_one_week_is_simulated_and_says_so(history):
    demand = history(hourly(1)).demand(ALWAYS, Streams())
    assert len(demand.future_minutes) == pytest.approx(4 * 1680, rel=0.05)
    assert "Too little data to split" in "".join(demand.notes)


@pytest.mark.parametrize("turned", [False, True])
def test_a_grid_of_weekdays_is_one_typical_week(history, turned):
    grid = pd.DataFrame({"9:00": [10, 30, 50], "10:00": [20, 40, 60]}, ["Mon", "Tuesday", "SAT"])
    source = history((grid.T if turned else grid).reset_index(names=""))
    week = Week.from_hours(source.opening_hours(60))
    demand = source.demand(week, Streams())
    assert week.describe() == "Mon 09:00-11:00, Tue 09:00-11:00, Sat 09:00-11:00"
    assert demand.history.forecast.tolist() == same([10, 20, 30, 40, 50, 60])
    assert "1970" not in "".join(demand.notes)


def test_a_missing_day_or_a_blank_count_is_not_zero_demand(history):
    frame = hourly(4).assign(calls=40.0).drop([*range(24), *range(600, 624)])
    frame.loc[[200, 500], "calls"] = np.nan
    demand = history(frame).demand(ALWAYS, Streams())
    assert demand.history.forecast == same(40)
    assert ALWAYS.count(demand.future_minutes, 2).min() > 15
    assert demand.metrics == {"input_arrivals": 40 * (672 - 50), "input_days": 26}


def test_hours_that_were_never_observed_cannot_be_planned(history):
    frame = hourly(2)
    with pytest.raises(InputError, match="no data for Sun 00:00-24:00"):
        history(frame[frame.when.dt.day_name() != "Sunday"]).demand(ALWAYS, Streams())


def test_a_file_that_leaves_out_its_zeros_has_them_restored(history):
    frame = hourly(2).assign(calls=np.random.default_rng(0).poisson(1.5, 336))
    counts = history(frame[frame.calls > 0]).calendar.counts(ALWAYS)
    assert counts.mean() == pytest.approx(frame.calls.mean())


@pytest.mark.parametrize("first", ["2026-03-16", "2026-10-12"])
def test_a_clock_change_neither_halves_nor_doubles_an_hour(history, first):
    counts = hourly(4, first, "Europe/London").assign(calls=12)
    local = counts.assign(when=counts.when.dt.tz_localize(None))
    assert np.nanmin(seen := history(local).calendar.counts(ALWAYS)) == np.nanmax(seen) == 12
    log = pd.DataFrame({"when": pd.date_range(counts.when[0], periods=672 * 20, freq="3min")})
    demand = history(log, timezone="Europe/London").demand(ALWAYS, Streams())
    assert demand.history.forecast == same(20)


def test_hourly_counts_are_shared_out_over_shorter_periods(history):
    week = Week.from_hours("00:00-24:00", period_minutes=15)
    assert history(hourly(1)).demand(week, Streams()).history.forecast == pytest.approx(2.5)


@pytest.mark.parametrize("per_hour", [6, 200])
def test_opening_hours_are_found_despite_out_of_hours_arrivals(history, per_hour):
    hours = {"Mon": "09:00-12:00 14:00-18:00", "Tue": "08:30-17:00", "Sat": "20:00-02:00"}
    week = Week.from_hours(hours, 30)
    rates = np.where(week.is_open, per_hour / 2, per_hour / 500)
    around_the_clock = Week.from_hours("00:00-24:00", 30)
    minutes = Customers.poisson(around_the_clock, rates, Recorded(np.ones(1)), 8).arrival_minutes
    source = history(
        pd.DataFrame({"when": pd.Timestamp("2026-01-04") + pd.to_timedelta(minutes, "min")})
    )
    assert Week.from_hours(source.opening_hours(30), 30).describe() == week.describe()
    while_closed = (week.period_at(minutes) < 0).sum()
    assert f"while closed, left out: {while_closed:,} " in "".join(
        source.demand(week, Streams()).notes
    )


def test_a_log_that_stops_at_noon_says_nothing_of_the_afternoon(history):
    log = pd.DataFrame({"when": pd.date_range("2026-01-05", "2026-01-25 11:59", freq="150s")})
    assert history(log).demand(ALWAYS, Streams()).latest.forecast == same(24)


def test_recorded_durations_stay_with_their_customers(history):
    when = pd.date_range("2026-01-04", periods=2 * 1440, freq="420s") + pd.Timedelta("1s")
    log = pd.DataFrame({"when": when, "talk_seconds": np.repeat([60, 0, 120, 0], 720)})
    demand = history(log, count="none").demand(ALWAYS, Streams())
    customers = Customers.future(demand, Recorded(demand.history.service_minutes))
    assert customers.service_minutes.tolist() == [2] * 720 + [1] * 720  # hang-ups draw from history


@needs_data
@pytest.mark.parametrize(
    ("name", "settings", "arrivals", "days", "hours"),
    [
        ("call_log_feb_1999.txt", {"time": "vru_entry"}, 33_344, 28, "Thu 07:00-24:00"),
        ("bank_5min_counts.csv", {}, 5_323_661, 164, "Open: Mon 07:00-21:00"),
        ("emergency_hourly_counts.csv", {}, 644_900, 1795, "Sat 00:00-24:00"),
    ],
)
def test_real_histories_give_their_totals(name, settings, arrivals, days, hours):
    path = str(Path(os.environ["TOURBENCH_DATA"], name))
    source = HistoryFile(path, history_weeks=None, future_weeks=1, **settings)
    demand = source.demand(Week.from_hours(source.opening_hours(60)), Streams())
    assert (demand.metrics["input_arrivals"], demand.metrics["input_days"]) == (arrivals, days)
    assert hours in "".join(demand.notes)


@needs_data
@pytest.mark.slow
def test_a_run_tracks_a_real_logs_totals_and_prints_its_hours(harness, output_dir):
    path = Path(os.environ["TOURBENCH_DATA"], "call_log_feb_1999.txt")
    settings = "tim=data arrivals.time=vru_entry arrivals.future_weeks=1 mdl.restarts=1"
    done = harness("arrivals=file", f"arrivals.path={path}", *settings.split())
    [run] = tracked(output_dir)
    assert (run.metrics["input_arrivals"], run.metrics["input_days"]) == (33_344, 28)
    assert "Thu 07:00-24:00" in done.out
