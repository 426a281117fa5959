import numpy as np
import pandas as pd
import pytest
from scipy import stats

from analysis.statistics.estimate import saving
from analysis.statistics.replications import Replications
from tests.analysis.studies import crossing, study_of

PATTERNS = {"ind": "abc", "acr": "xyz"}
WHOLE = crossing(**PATTERNS, cst=[1, 5, 20], rep=[1, 2])
MANY = crossing(**PATTERNS, cst=[1, 5, 20], rep=range(6))


def means_of(scenarios, costs, **options):
    study = study_of(scenarios, costs, **options)
    return Replications(study).means(study.costs)


def test_an_interval_counts_streams_and_not_scenarios():
    by_stream = np.array([10.0, 12, 17, 11])
    costs = (by_stream[:, None] + np.linspace(-5, 5, 50)).ravel()
    [mean] = means_of(crossing(seed=range(4), cst=range(50)), {"a": costs})
    peer = stats.ttest_1samp(by_stream, 9)
    assert mean.value + mean.margin() == pytest.approx(peer.confidence_interval().high)
    assert (mean - 9).p_value() == pytest.approx(peer.pvalue)


def test_differences_between_patterns_are_no_error():
    costs = np.repeat(1000.0 * np.arange(9), 2) + np.tile([-1, 1], 9)
    [mean] = means_of(crossing(**PATTERNS, rep=[1, 2]), {"a": costs})
    assert mean.margin() == pytest.approx(stats.t.ppf(0.975, 9) * np.sqrt(2 / 18))


def test_a_paired_ratio_is_free_of_what_the_pair_shares():
    base = np.array([100.0, 900, 4000])
    means = means_of(crossing(rep=range(3)), {"a": 0.8 * base, "b": base})
    saved = saving(means.a, means.b)
    assert (saved.value, saved.margin()) == pytest.approx((20, 0))


@pytest.mark.parametrize(
    "scenarios",
    [WHOLE[WHOLE.rep == "1"], WHOLE[(WHOLE.rep == "1") | (WHOLE.cst == "1")]],
    ids=["one replication", "few replicated"],
)
def test_without_replications_there_is_no_interval_and_a_reason(scenarios):
    study = study_of(scenarios, {"a": np.arange(len(scenarios))})
    replications = Replications(study)
    assert np.isnan(replications.means(study.costs).a.margin())
    assert "rep=1,2" in replications.explanation


def test_levels_that_draw_the_same_customers_are_one_stream():
    def config(params):
        return {"arrivals": {"peaks": 1, "day_factors": [1] * 7}}

    costs = {"a": [10, 14] * 3}
    [mean] = means_of(crossing(ind=["mild", "plain", "sharp"], rep=[1, 2]), costs, config=config)
    assert mean.margin() == pytest.approx(2 * stats.t.ppf(0.975, 1))


def test_a_factor_of_the_users_that_sets_the_pattern_has_streams_of_its_own():
    def config(params):
        return {"arrivals": {"peaks": int(params["site"]), "day_factors": [1] * 7}}

    [mean] = means_of(crossing(site=[1, 2, 3], rep=[1, 2]), {"a": [10, 14] * 3}, config=config)
    assert mean.margin() == pytest.approx(stats.t.ppf(0.975, 3) * np.sqrt(8 / 6))


@pytest.mark.parametrize(
    "scenarios",
    [
        WHOLE,
        crossing(site=["north", "south"], cst=[1, 5], seed=range(3), rep=[1, 2]),
        WHOLE.drop([0, 21, 40]),
        WHOLE[(WHOLE.index // 2 + WHOLE.index // 6) % 3 > 0],
        MANY[(MANY.rep < "2") | (MANY.cst == "20")],
        MANY[(MANY.rep < "2") | (MANY.ind == "a")],
    ],
    ids=["whole", "own factors", "failed runs", "fraction", "more at a cst", "more at a pattern"],
)
def test_95_percent_intervals_cover_about_95_percent_of_the_time(scenarios):
    """Each column is a trial. Patterns differ in mean and variance, and streams share errors."""
    rng, trials = np.random.default_rng(0), 1500

    def shocks(*params):
        groups = scenarios.assign(all=0).filter([*params, "all"])
        numbers = groups.groupby([*groups]).ngroup().to_numpy()
        return rng.normal(size=(numbers.max() + 1, trials))[numbers]

    def noise():
        return 20 * shocks("ind", "acr", "seed", "rep") + 10 * shocks(*scenarios)

    true = 3000 + 400 * shocks("ind", "acr", "site", "cst")[:, :1]
    ratio = 0.9 + 0.1 * shocks("ind", "acr", "site")[:, :1]
    spread = np.where(scenarios.get("ind", scenarios.cst) == "b", 2, 1)[:, None]
    base = true + noise()
    other = ratio * base + spread * noise()

    replications = Replications(study_of(scenarios, {"a": 0}))
    bases, others = (replications.means(pd.DataFrame(x, scenarios.index)) for x in (base, other))
    truth = (ratio * true).mean()
    for errors in others - truth, others / bases - truth / true.mean():
        assert np.mean([abs(e.value) <= e.margin() for e in errors]) == pytest.approx(
            0.95, abs=0.025
        )
