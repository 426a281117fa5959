import numpy as np
import pandas as pd
import pytest
from scipy import stats

from analysis.statistics import groupings, intervals


@pytest.mark.parametrize(
    ("size", "degrees", "level", "tabled"),
    [(2, 10, 0.05, 3.151), (3, 10, 0.05, 3.877), (6, 20, 0.05, 4.445), (4, 60, 0.01, 4.594)],
)
def test_critical_ranges_match_the_tables_of_the_studentized_range(size, degrees, level, tabled):
    assert groupings.critical_range(size, degrees, level) == pytest.approx(tabled, abs=1e-3)


def test_the_two_widest_ranges_are_tested_at_the_full_level():
    levels = [groupings.step_level(size, 6, 0.05) for size in (6, 5, 3)]
    assert levels == pytest.approx([0.05, 0.05, 1 - 0.95**0.5])


@pytest.mark.parametrize("means", [[0] * 6, [0, 0, 0, 9, 9, 9], [0, 0, 9, 9, 18, 18]])
def test_the_error_rate_is_alpha_under_complete_and_partial_nulls(means):
    rng, trials, errors = np.random.default_rng(0), 3000, 0
    equal = [set(np.flatnonzero(np.equal(means, mean))) for mean in set(means)]
    for _ in range(trials):
        values = means + rng.normal(size=(12, 6)) + 50 * rng.normal(size=(12, 1))
        found = groupings.groups(values, 0.05)
        errors += not all(any(alike <= group for group in found) for alike in equal)
    assert errors / trials == pytest.approx(0.05, abs=3 * (0.05 * 0.95 / trials) ** 0.5)


def test_groups_may_overlap():
    noise = np.array([[1, -1, 0], [-1, 0, 1], [0, 1, -1]] * 2)  # a standard error of sqrt(0.2)
    values = pd.DataFrame(noise + np.array([2, 1, 0]), columns=["a", "b", "c"])
    assert groupings.letters(values, 0.05).tolist() == ["A", "AB", "B"]


def test_an_interval_counts_streams_and_not_scenarios():
    by_stream = np.array([10.0, 12, 17, 11])
    values, streams = pd.DataFrame({"a": by_stream.repeat(50)}), pd.Series(np.arange(4).repeat(50))
    low, high = stats.ttest_1samp(by_stream, 0).confidence_interval()
    assert intervals.mean(values, streams).loc["a"].tolist() == pytest.approx(
        [12.5, (high - low) / 2]
    )


def test_a_paired_ratio_is_free_of_what_the_pair_shares():
    base = pd.Series([100.0, 900, 4000])
    result = intervals.ratio(pd.DataFrame({"a": 0.8 * base}), base, pd.Series(range(3)))
    assert result.loc["a"].tolist() == pytest.approx([0.8, 0])
