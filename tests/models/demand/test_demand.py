import numpy as np
import pytest

from models import Customers, Exponential, Lognormal, Sinusoid, Week
from models.demand.customers import ForecastError
from models.streams import Streams
from tests.support import paper_demand, paper_tours

WEEK = paper_tours().week


@pytest.mark.parametrize("peaks", [1, 2, 3])
def test_counts_are_poisson_around_the_integral_of_the_rate(peaks):
    factors = [1, 0.5, 0.5, 1, 1, 1.5, 1.5]
    counts = Sinusoid(48, peaks, factors, 0.25, 400, 1).demand(WEEK, Streams()).history.counts
    turn = 2 * np.pi * peaks / 20
    expected = np.outer(factors, 48 * (1 - 0.25 * np.diff(np.sin(turn * np.arange(21))) / turn))
    assert (
        abs(counts.mean(axis=0) - expected.ravel()) < 4.5 * np.sqrt(expected.ravel() / 400)
    ).all()
    assert counts.var(axis=0).mean() == pytest.approx(48, rel=0.03)


def test_service_times_share_their_random_numbers_across_tim():
    short, long = (Customers.future(paper_demand(), Exponential(tim)) for tim in (2.5, 20))
    assert long.service_minutes == pytest.approx(8 * short.service_minutes)
    assert (long.arrival_minutes == short.arrival_minutes).all()
    assert (long.satisfaction == short.satisfaction).all()


def test_the_history_depends_on_the_seed_and_not_on_the_future():
    forecast = paper_demand().history.forecast
    assert (paper_demand(future_weeks=3).history.forecast == forecast).all()
    assert (paper_demand(seed=1).history.forecast != forecast).any()


def test_lognormal_services_have_their_mean_and_cv():
    minutes = Lognormal(4, 0.5).draw(np.random.default_rng(0), 200_000)
    assert (minutes.mean(), minutes.std()) == pytest.approx((4, 2), rel=0.01)


def test_forecast_error_gives_daily_counts_their_variance():
    week, service = Week.from_hours("09:00-11:00"), Exponential(5)
    rates = np.full(len(week), 50.0)
    customers = ForecastError(0.2).apply(
        Customers.poisson(week, rates, service, 600), week, rates, service
    )
    daily = week.count(customers.arrival_minutes, 600).reshape(-1, 2).sum(axis=1)
    assert daily.mean() == pytest.approx(100, rel=0.015)
    assert daily.var() == pytest.approx(100 + (0.2 * 100) ** 2, rel=0.08)
