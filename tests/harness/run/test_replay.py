"""A rolling replay of a file, from its config to its metrics and files."""

import io

import numpy as np
import pandas as pd
import pytest

from harness.config.catalog import Catalog
from harness.config.invocation import Invocation
from harness.readers.history.holidays import holidays_of
from harness.run.assembly import computation_of
from harness.run.sites.inputs import roster_history
from models import InputError
from models.planning.queue_schedule import ONE_QUEUE
from tests.support import check, site_of

QUICK = "mdl.restarts=1", "mdl.moves=50"


def calls(weeks, first="2026-01-07"):
    """Hourly counts from 09:00 to 17:00, whose days stray by a tenth."""
    rng, when = np.random.default_rng(0), pd.date_range(first, periods=168 * weeks, freq="h")
    counts = rng.poisson(100 * rng.gamma(100, 0.01, 7 * weeks).repeat(24))
    return pd.DataFrame({"when": when, "calls": counts})[(when.hour >= 9) & (when.hour < 17)]


@pytest.fixture
def configure(tmp_path):
    def configure(frame, *settings):
        path = tmp_path / f"{len(list(tmp_path.iterdir()))}.csv"
        frame.to_csv(path, index=False)
        arguments = ["arrivals=file", f"arrivals.path={path}", "tim=3", "cst=2", *settings]
        [composed] = Invocation.of(Catalog(), arguments).configs()
        return composed.config

    return configure


def table(files, name):
    return pd.read_csv(io.StringIO(files[name]))


def plans(config):
    """The staffing of each replayed week."""
    run, queue = computation_of(config), queue_of(config)
    problems = map(queue.problem_after, queue.demand.replay.histories)
    return [run.planner.judged({queue.name: problem}) for problem in problems]


def queue_of(config):
    [queue] = site_of(config).queues.values()
    return queue


def compute(config):
    return computation_of(config).score()[:2]


@pytest.mark.slow
@pytest.mark.parametrize("forecast", ["mean", "auto"])
def test_changing_a_week_changes_no_plan_up_to_and_including_its_own(configure, forecast):
    frame = calls(12).assign(aht_seconds=180, abandoned=3, asa_seconds=10)
    changed, ninth = frame.copy(), frame.index // 168 == 8
    changed.loc[ninth, ["calls", "aht_seconds", "abandoned"]] *= 2
    settings = f"forecast={forecast}", "tim=data", "patience=data", *QUICK
    same = [
        np.array_equal(*(own.problems[ONE_QUEUE].curves.table for own in (one, other)))
        and np.array_equal(one.schedule.counts, other.schedule.counts)
        for one, other in zip(
            *(plans(configure(f, *settings)) for f in (frame, changed)), strict=True
        )
    ]
    assert same == [True] * 3 + [False] * 3  # weeks 7 to 12


@pytest.mark.parametrize(("weeks", "replayed"), [(9, 4), (60, 26)])
def test_up_to_26_weeks_are_replayed_and_at_most_half(configure, weeks, replayed):
    config = configure(calls(weeks))
    assert (config["factors"]["mdl"], config["factors"]["forecast"]) == ("9", "auto")
    assert site_of(config).demand.future_weeks == replayed


def test_weeks_csv_has_each_weeks_date_forecast_arrivals_and_costs(configure):
    frame = calls(20)
    metrics, files = compute(configure(frame, "mdl=6", "forecast=mean"))
    weeks, totals = table(files, "weeks.csv"), frame.calls.groupby(frame.index // 168).sum()
    assert (
        weeks.date.tolist()
        == pd.date_range("2026-03-18", periods=10, freq="7D").astype(str).tolist()
    )
    assert weeks.arrivals.tolist() == totals[10:].tolist()
    assert weeks.forecast.tolist() == pytest.approx(totals.rolling(8).mean().shift()[10:].tolist())
    assert weeks.total_cost.mean() == pytest.approx(metrics["total_cost"])
    assert table(files, "staffing.csv").arrivals.sum() == pytest.approx(weeks.forecast.iloc[-1])
    periods = table(files, "forecasts.csv")
    assert periods.arrivals.tolist() == frame.calls[frame.index >= 1680].tolist()
    assert (periods.date + " " + periods.start).iloc[-1] == "2026-05-26 16:00"


def test_a_plan_stands_for_replan_weeks(configure):
    _, files = compute(configure(calls(14), "mdl=1", "arrivals.replan_weeks=3"))
    changes = table(files, "weeks.csv").forecast.diff()[1:] != 0
    assert changes.tolist() == [False, False, True, False, False, True]


def test_a_holiday_in_the_named_week_is_planned_from_earlier_ones(configure):
    frame = calls(24)
    quiet = frame.when.dt.strftime("%m-%d").isin(["01-19", "02-16", "05-25", "06-19"])
    frame.loc[quiet, "calls"] //= 4
    config = configure(frame, "arrivals.holidays=US", "week.start=2026-09-03", *QUICK)
    site = site_of(config)
    [problem] = site.problems_from(site.first_day).values()
    by_day = problem.arrivals.reshape(7, -1).mean(axis=1)
    assert by_day == pytest.approx([100, 25, 100, 100, 100, 100, 100], rel=0.12)
    assert "2026-09-07 (Labor Day) is planned at 2" in "\n".join(check(config))


def test_the_week_to_plan_is_the_one_after_the_history_or_is_planned_from_before_it(configure):
    assert str(site_of(configure(calls(8))).first_day) == "2026-03-04"
    inside = site_of(configure(calls(8), "week.start=2026-02-01"))
    history = roster_history(inside.demand, inside.start)
    assert (str(inside.first_day), len(history.counts)) == ("2026-02-01", 4)  # 25 days


@pytest.mark.parametrize(
    "text",
    ["2026-12-25\n2027-01-01\n", "Holidays 2026\nname;date\nA;25.12.2026\nB;1.1.2027\n"],
)
def test_holidays_may_be_a_file_of_dates(tmp_path, text):
    (tmp_path / "days.csv").write_text(text)
    days = np.array([*holidays_of(str(tmp_path / "days.csv"), 0, 0)], "datetime64[D]")
    assert days.astype(str).tolist() == ["2026-12-25", "2027-01-01"]


def test_a_holiday_that_cannot_be_read_is_named(tmp_path):
    (tmp_path / "days.csv").write_text("2026-12-25\n2026-13-45\n")
    with pytest.raises(InputError, match="'2026-13-45' is no date"):
        holidays_of(str(tmp_path / "days.csv"), 0, 0)


def test_patience_is_the_time_waited_over_those_who_left(configure):
    frame = calls(4).assign(calls=100, abandoned=5, asa_seconds=12)
    config = configure(frame, "patience=data", "mdl=1")
    assert compute(config)[0]["input_patience_minutes"] == pytest.approx(100 * 0.2 / 5)
    assert queue_of(config).facility.patience_minutes == pytest.approx(4)
    assert "Set patience=data (4.0 minutes)" in "".join(check(configure(frame)))
    assert "Set patience" not in "".join(check(config))


@pytest.mark.parametrize(
    ("setting", "message"),
    [
        ("patience=data", "arrivals.wait and arrivals.abandoned"),
        ("arrivals.holidays=GB-XYZ", "The regions of GB are .*WLS"),
        ("arrivals.holidays=days.csv", "neither a file nor a code"),
        ("arrivals.replan_weeks=0", "arrivals.replan_weeks must be"),
        ("week.start=monday", "week.start must be a date"),
    ],
)
def test_a_setting_that_cannot_work_says_why(configure, setting, message):
    with pytest.raises(InputError, match=message):
        check(configure(calls(4), setting))
