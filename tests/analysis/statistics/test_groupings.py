import numpy as np
import pandas as pd
import pytest

from analysis.statistics import groupings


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
