"""Each level's interval comes from its own replications."""

import numpy as np
import pytest
from scipy import stats

from analysis.statistics.replications import Replications
from analysis.tables import levels, pricing
from tests.analysis.studies import crossing, study_of

T = stats.t.ppf(0.975, 1)


def test_a_level_that_ran_once_has_no_interval_and_leaves_the_others_theirs():
    scenarios = crossing(site=["north", "south"], rep=[1, 2]).iloc[:3]
    study = study_of(scenarios, {"base": 100, "other": [79, 81, 70]})
    rows = levels.savings(study, Replications(study), "site").query("approach == 'other'")
    assert rows.saving.tolist() == pytest.approx([20, 30])
    assert rows.margin.tolist() == pytest.approx([T, np.nan], nan_ok=True)


def test_regret_is_paired_with_the_informed_plan_on_the_same_customers():
    scenarios = crossing(cst=[5], planning_cst=[5, 20], rep=[1, 2])
    data = pricing.regret(study_of(scenarios, {"MDL6": [50, 150, 59, 181]})).data
    wrong = data.set_index("assumed").loc["20"]
    assert (wrong.regret_percent, wrong.margin) == pytest.approx((20, T))
