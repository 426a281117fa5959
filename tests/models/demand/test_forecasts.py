"""Forecasts of made-up histories, whose true rates are known."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from models import AutoForecast, History, InputError, MeanForecast, Week
from models.demand.forecasts.rate_distribution import CHANCES, band, multipliers
from models.demand.history import Dates
from tests.support import same

WEEK = Week.from_hours("09:00-17:00")
RATES = np.outer([0.5, 1.3, 1, 1, 1, 1.1, 0.6], [60, 100, 130, 110, 90, 120, 100, 70])  # by weekday
FIRST = int(np.datetime64("2025-01-05").astype(int))  # a Sunday
MONDAY = 1

both = pytest.mark.parametrize("forecaster", [MeanForecast(), AutoForecast()], ids=["mean", "auto"])


def history(levels, holidays=None, seed=0):
    """Poisson counts at the rates times levels, which are by week, weekday and period."""
    counts = np.random.default_rng(seed).poisson(RATES * levels).reshape(len(levels), -1)
    days = FIRST + 7 * np.arange(len(levels) + 1)
    return History(counts, recent_weeks=8, dates=Dates(days[:-1], days[-1], holidays or {}))


def steady(weeks):
    return np.ones((weeks, 7, 8))


def by_day(forecast):
    """Each weekday's forecast over its ordinary arrivals."""
    return forecast.mean.reshape(7, -1).sum(axis=1) / RATES.sum(axis=1)


def test_the_mean_is_that_of_the_recent_weeks():
    counts = np.arange(12.0)[:, None] * np.ones(len(WEEK))
    assert MeanForecast()(History(counts, recent_weeks=4), WEEK).mean == same(9.5)
    assert MeanForecast()(History(counts), WEEK).mean == same(5.5)


def test_auto_remembers_long_where_demand_is_steady():
    error = AutoForecast()(history(steady(52)), WEEK).mean - RATES.ravel()
    assert np.mean(error**2 / RATES.ravel()) < 1 / 25  # an eight-week mean has 1 / 8


def test_auto_follows_a_trend():
    levels = steady(30) * 1.03 ** np.arange(-30, 0)[:, None, None]
    assert by_day(AutoForecast()(history(levels), WEEK)).mean() == pytest.approx(1, abs=0.02)


def test_a_trend_is_not_carried_on_for_a_year():
    rising = history(steady(30) * 1.03 ** np.arange(-30, 0)[:, None, None])
    forecast = AutoForecast()(rising.for_week_of(FIRST + 7 * 82), WEEK)
    assert 1 < by_day(forecast).mean() < 1.03**4
    assert "53 weeks past the history" in forecast.notes[0]


@pytest.mark.parametrize("step", [0.6, 1.5])
def test_auto_takes_up_a_lasting_change_of_level_within_three_weeks(step):
    levels = steady(30)
    levels[-3:] = step
    assert by_day(AutoForecast()(history(levels), WEEK)) == pytest.approx(step, rel=0.1)


def test_auto_learns_that_a_month_starts_busy():
    dates = (FIRST + np.arange(35 * 7)).astype("datetime64[D]")
    levels = 1 + 0.15 * (dates - dates.astype("datetime64[M]") < 4).reshape(-1, 7, 1)
    assert levels[-1].ravel().tolist() == same([1, 1.15, 1.15, 1.15, 1.15, 1, 1])
    forecast = AutoForecast()(history(levels[:-1] * steady(34)), WEEK)
    assert by_day(forecast) == pytest.approx(levels[-1].ravel(), abs=0.06)


@pytest.mark.parametrize(
    ("where", "level", "listed"),
    [
        (np.s_[-1, MONDAY], 0, "2025-05-19"),
        (np.s_[-2, MONDAY], 0.4, "2025-05-12"),
        (np.s_[-1, MONDAY, 3], 0, "2025-05-19"),
        (np.s_[-1], 0.3, "2025-05-18, 2025-05-19"),
        (np.s_[-3:], 0, "2025-05-24 and 9 earlier"),
    ],
    ids=["shut", "holiday", "outage", "holiday week", "shut for weeks"],
)
def test_unusual_days_are_listed_and_do_not_drag_down_ordinary_ones(where, level, listed):
    levels = steady(20)
    levels[where] = level
    forecast = AutoForecast()(history(levels), WEEK)
    assert forecast.mean == pytest.approx(RATES.ravel(), rel=0.1)
    assert by_day(forecast) == pytest.approx(1, abs=0.03)
    assert np.max(forecast.spread) < 0.04
    assert listed in forecast.notes[0]
    assert listed in MeanForecast()(history(levels), WEEK).notes[0]


@pytest.mark.parametrize("volume", [0.002, 0.02, 1])
def test_chance_alone_makes_no_day_unusual(volume):
    assert AutoForecast()(history(volume * steady(60)), WEEK).notes == ()


def test_one_wild_day_barely_moves_the_forecast():
    levels = steady(20)
    levels[-1, MONDAY] = 10
    assert by_day(AutoForecast()(history(levels), WEEK)) == pytest.approx(1, abs=0.06)


def test_a_spike_two_weeks_running_counts_in_full():
    levels = steady(20)
    levels[-2:, MONDAY] = 2
    assert by_day(AutoForecast()(history(levels), WEEK))[MONDAY] > 1.5


def test_errors_that_lean_high_give_a_wider_spread_than_those_that_lean_low():
    lean = 0.1 * (np.random.default_rng(0).standard_exponential((60, 7, 1)).clip(max=5) - 1)
    high, low = (MeanForecast()(history(steady(60) + lean * s), WEEK).spread for s in (1, -1))
    assert np.mean(low) < 0.1 < np.mean(high)


def test_a_holiday_is_forecast_from_those_of_its_name_or_else_from_all():
    levels, planned = steady(30), FIRST + 30 * 7 + MONDAY
    levels[5, MONDAY], levels[20, 4] = 0.2, 0.6
    past = {FIRST + 5 * 7 + MONDAY: "Quiet", FIRST + 20 * 7 + 4: "Half"}
    pooled = (0.2 * 1.3 + 0.6) / 2.3
    for name, share in ("Quiet", 0.2), ("Half", 0.6), ("New", pooled):
        forecast = AutoForecast()(history(levels, past | {planned: name}), WEEK)
        assert by_day(forecast) == pytest.approx([1, share, 1, 1, 1, 1, 1], abs=0.06)
        assert f"2025-08-04 ({name}) is planned at" in forecast.notes[-1]


def test_the_first_holiday_is_planned_as_an_ordinary_day_and_says_so():
    forecast = AutoForecast()(history(steady(9), {FIRST + 9 * 7: "New"}), WEEK)
    assert by_day(forecast) == pytest.approx(1, abs=0.05)
    assert "planned as an ordinary day" in forecast.notes[-1]


@both
def test_poisson_demand_has_next_to_no_spread(forecaster):
    spreads = [forecaster(history(steady(10), seed=seed), WEEK).spread for seed in range(10)]
    assert np.mean(spreads) < 0.01  # Poisson noise itself is 0.1


def test_the_spread_is_found_by_weekday_and_by_hour():
    rng, shared, own = np.random.default_rng(1), np.full((7, 1), 0.06), np.zeros(8)
    shared[MONDAY], own[0] = 0.15, 0.25
    levels = (1 + shared * rng.normal(size=(66, 7, 1))) * (1 + own * rng.normal(size=(66, 7, 8)))
    found = AutoForecast()(history(levels.clip(0)), WEEK).spread.reshape(7, 8)
    assert found[3:, 1:].mean() == pytest.approx(0.06, abs=0.03)
    assert found[MONDAY, 1:].mean() > 1.2 * found[3:, 1:].mean()
    assert found[3:, 0].mean() == pytest.approx(np.hypot(0.06, 0.25), abs=0.04)


@both
@pytest.mark.parametrize(("weeks", "note"), [(1, "One week shows no"), (3, "With only 3 weeks")])
def test_a_short_history_gives_about_its_mean_and_says_so(forecaster, weeks, note):
    counts = np.tile(RATES.ravel(), (weeks, 1))
    counts[:, 11] = 400  # a peak that one weekday alone has
    forecast = forecaster(History(counts), WEEK)
    assert forecast.mean == pytest.approx(counts[0], rel=0.01)
    assert note in forecast.notes[0]


@both
@given(
    arrays(
        float,
        st.tuples(st.integers(1, 6), st.just(14)),
        elements=st.sampled_from([np.nan, 0, 0.5, 1, 30, 1e5]),
    )
)
def test_any_history_gives_a_finite_forecast(forecaster, counts):
    counts[0] = np.nan_to_num(counts[0])
    days = FIRST + 7 * np.arange(len(counts) + 1)
    dates = Dates(days[:-1], days[-1], {FIRST + 1: "", days[-1] + 1: ""})
    with np.errstate(all="raise", under="ignore"):
        forecast = forecaster(History(counts, dates=dates), Week.from_hours("09:00-11:00"))
    assert (np.array([forecast.mean, forecast.spread]) >= 0).all()
    assert forecast.mean.max() < 1e7


@both
def test_a_history_that_does_not_fit_the_week_is_refused(forecaster):
    with pytest.raises(InputError, match="56 open periods, and the history 3"):
        forecaster(History([[1, 2, 3]]), WEEK)


def test_multipliers_have_mean_one_and_the_spread():
    [factors] = multipliers(np.array([0.2]))
    assert factors @ CHANCES == pytest.approx(1)
    assert np.sqrt((factors - 1) ** 2 @ CHANCES) == pytest.approx(0.2, rel=0.02)


def test_the_band_holds_its_share_of_overdispersed_counts():
    rng = np.random.default_rng(0)
    counts = rng.poisson(80 * rng.gamma(25, 1 / 25, 20_000))
    low, high = band(np.array([80.0]), 0.2, 0.9)
    assert np.mean((counts >= low) & (counts <= high)) == pytest.approx(0.9, abs=0.02)


def test_a_mean_of_recent_weeks_finds_no_spread_in_a_long_poisson_history():
    spreads = [MeanForecast()(history(steady(104), seed=s), WEEK).spread for s in range(10)]
    assert np.median(spreads) == 0
    assert np.mean(spreads) < 0.01


@pytest.mark.parametrize(
    ("shape", "expected"),
    [((60, 7, 8), (0, 0, 0)), ((60, 7, 1), (1, 1, 0)), ((60, 1, 1), (1, 1, 1))],
    ids=["by period", "by day", "by week"],
)
@both
def test_the_correlations_say_how_long_an_error_lasts(forecaster, shape, expected):
    levels = np.random.default_rng(1).gamma(1 / 0.15**2, 0.15**2, shape) * steady(60)
    assert forecaster(history(levels), WEEK).correlations == pytest.approx(expected, abs=0.15)
