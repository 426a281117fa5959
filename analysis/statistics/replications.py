"""Means over scenarios, with errors from how their replications differ.

The design fixes every factor, the arrival pattern included. Only `rep` and `seed` are random. All
the scenarios of one pattern and replication meet the same customers, so together they are one
observation: a stream. A scenario's residual is its distance from the mean of its own replications,
and residuals are summed within each stream before they are squared.
"""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from analysis.runs.study import REPLICATIONS, Study
from analysis.statistics.estimate import Estimate
from harness.tracking import TrackedRun

# A mean has no interval if more than this share of its scenarios ran only once.
MOST_UNREPLICATED = 0.1
# These params never change the arrival pattern, so one config is read for all their levels.
_UNRELATED_TO_PATTERN = ["tim", "cdc", "cst", *REPLICATIONS]


class Replications:
    """Estimates means over a study's scenarios, with errors from its replications.

    A cell is a set of scenarios that differ only in `rep` and `seed`.
    """

    def __init__(self, study: Study) -> None:
        scenarios = study.scenarios
        self._cell = _row_ids(scenarios.drop(columns=list(REPLICATIONS), errors="ignore"))
        self._copies = self._cell.map(self._cell.value_counts())
        self._pattern = _pattern_ids(study)
        self._draw = _row_ids(scenarios.filter(REPLICATIONS))
        self._shape = self._pattern.max() + 1, self._draw.max() + 1

    @property
    def have_intervals(self) -> bool:
        """Whether a mean over all the scenarios has an interval."""
        return bool((self._copies == 1).mean() <= MOST_UNREPLICATED)

    @property
    def explanation(self) -> str:
        """A note for the reader on what the intervals cover, or on why there are none."""
        alone = int((self._copies == 1).sum())
        if not self.have_intervals:
            some = "each scenario" if alone == len(self._copies) else f"{alone:,} scenarios"
            return f"There are no intervals, since {some} ran only once: sweep rep=1,2 for them."
        return (
            "± is a 95% confidence interval, paired for percentages. It comes from how "
            "replications differ, so it covers chance, and not other patterns of demand or other "
            "levels of the factors."
        ) + (alone > 0) * f" Scenarios that ran only once ({alone:,}) are taken to vary alike."

    def means(self, values: pd.DataFrame) -> pd.Series:
        """An `Estimate` for each column of values, which have a row for each scenario."""
        return self.means_by(values, [pd.Series(0, values.index)]).iloc[0]

    def means_by(self, values: pd.DataFrame, factors: Sequence[pd.Series]) -> pd.DataFrame:
        """Like `means`, with a row of `Estimate`s for each combination of the factors' levels."""
        numbers = values.to_numpy(float)
        residuals = numbers - values.groupby(self._cell).transform("mean").to_numpy(float)
        groups = values.groupby(list(factors))
        labels, group = groups.size().index, groups.ngroup().to_numpy()
        rows = (np.flatnonzero(group == n) for n in range(len(labels)))
        found = [self._estimates(numbers[at], residuals[at], at) for at in rows]
        return pd.DataFrame(np.array(found), labels, values.columns)

    def _estimates(
        self, numbers: np.ndarray, residuals: np.ndarray, rows: np.ndarray
    ) -> list[Estimate]:
        """The mean of each column of `numbers`, whose scenarios are at the positions `rows`."""
        copies, pattern, draw = (
            series.to_numpy()[rows] for series in (self._copies, self._pattern, self._draw)
        )

        def by_stream(terms: np.ndarray) -> np.ndarray:
            sums = np.zeros((*self._shape, *terms.shape[1:]))
            np.add.at(sums, (pattern, draw), terms)
            return sums

        replicated = copies > 1
        freedom = np.maximum(copies - 1, 1)
        # A residual is smaller than its error, since it helped to set the mean of its cell.
        errors = by_stream(residuals * np.sqrt(copies / freedom)[:, None]) / len(rows)
        measured = by_stream(replicated)
        if (~replicated).mean() > MOST_UNREPLICATED:
            errors[:] = np.nan
        else:  # as if the unreplicated scenarios varied like the rest
            errors *= np.linalg.norm(by_stream(np.ones(len(rows)))) / np.linalg.norm(measured)
        # The harmonic mean of the cells' degrees of freedom leans toward the least replicated.
        inverses = by_stream(replicated / freedom).sum(axis=1)
        degrees = measured.sum(axis=1) / np.where(inverses, inverses, 1)
        means = numbers.mean(axis=0)
        return [Estimate(mean, errors[..., n], degrees) for n, mean in enumerate(means)]


def _row_ids(params: pd.DataFrame) -> pd.Series:
    """An integer for each row, which is the same for equal rows."""
    return params.groupby([*params] or np.zeros(len(params))).ngroup()


def _pattern_ids(study: Study) -> pd.Series:
    """An integer for each scenario, which is the same for those that may share random numbers.

    Only the paper's demand draws new numbers for each arrival pattern. Patterns are told apart by
    their settings and not by their names, since any factor may change those settings, and two
    levels may have the same ones.
    """
    kind = _row_ids(study.scenarios.drop(columns=_UNRELATED_TO_PATTERN, errors="ignore"))

    def pattern(run: TrackedRun) -> str:
        if not (arrivals := study.artifacts.config(run).get("arrivals")):
            return str((run.params.get("ind"), run.params.get("acr")))
        return str((arrivals.get("peaks"), [*map(float, arrivals.get("day_factors", ()))]))

    examples = study.runs[study.baseline].groupby(kind).first()
    return _row_ids(kind.map(examples.map(pattern)).to_frame())
