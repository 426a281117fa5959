import numpy as np
import pandas as pd
import pytest
from statsmodels.stats.multitest import multipletests

from analysis.statistics import groupings, pairs
from analysis.statistics.replications import Replications
from tests.analysis.studies import crossing, study_of

SCENARIOS = crossing(ind="abc", acr="xyz", rep=[1, 2])


def test_holms_adjustment_equals_statsmodels():
    p_values = np.random.default_rng(0).random(15) ** 3
    assert pairs.holm(p_values) == pytest.approx(multipletests(p_values, method="holm")[1])


def test_an_erratic_approach_hides_a_difference_from_the_range_test_alone():
    noise = np.random.default_rng(0).normal(size=(3, len(SCENARIOS)))
    noise -= noise.mean(axis=1, keepdims=True)
    costs = {"dear": 100 + noise[0], "cheap": 96 + noise[1], "erratic": 98 + 30 * noise[2]}
    study = study_of(SCENARIOS, costs)
    assert set(groupings.letters(study.costs, 0.05)) == {"A"}
    found = pairs.compare(Replications(study).means(study.costs)).query("p_holm < 0.05")
    assert found[["cheaper", "dearer"]].to_numpy().tolist() == [["cheap", "dear"]]


def test_equal_approaches_are_told_apart_in_at_most_one_study_in_twenty():
    rng, trials = np.random.default_rng(0), 500
    costs = 100 + rng.normal(size=(len(SCENARIOS), trials, 4)) * [1, 1, 2, 5]
    replications = Replications(study_of(SCENARIOS, {"a": 0}))
    means = replications.means(pd.DataFrame(costs.reshape(len(SCENARIOS), -1))).to_numpy()
    errors = [(pairs.compare(pd.Series(row)).p_holm < 0.05).any() for row in means.reshape(-1, 4)]
    assert 0.01 < np.mean(errors) < 0.05 + 2 * np.sqrt(0.05 * 0.95 / trials)


def test_identical_approaches_do_not_differ():
    study = study_of(SCENARIOS, dict.fromkeys("ab", 1 + np.arange(len(SCENARIOS))))
    assert pairs.compare(Replications(study).means(study.costs)).p_holm.tolist() == [1]
