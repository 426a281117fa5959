"""Confidence intervals for scenarios that share their random customers.

All the scenarios of one demand stream see the same customers, so streams, not scenarios, are
the independent observations. Approaches are paired within each.
"""

import numpy as np
import pandas as pd
from scipy import special

from analysis.runs.study import REPLICATIONS, Study

CONFIDENCE = 0.95
_DEMAND = ("ind", "acr", "arrivals.path", *REPLICATIONS)  # the params that pick a stream


def streams(study: Study) -> pd.Series:
    """The number of each scenario's demand stream."""
    keys = [key for key in _DEMAND if key in study.scenarios]
    return study.scenarios.groupby(keys).ngroup() if keys else pd.Series(0, study.scenarios.index)


def ratio(
    values: pd.DataFrame, base: pd.DataFrame | pd.Series, clusters: pd.Series
) -> pd.DataFrame:
    """Each column's sum over that of `base`, and the interval's half width, by the delta method."""
    tops = values.groupby(clusters).sum(skipna=False).to_numpy()
    bottoms = base.groupby(clusters).sum(skipna=False).to_numpy().reshape(len(tops), -1)
    count, estimate = len(tops), tops.sum(axis=0) / bottoms.sum(axis=0)
    margin = np.nan
    if count > 1:
        spread = (tops - estimate * bottoms).std(axis=0, ddof=1) / bottoms.mean(axis=0)
        margin = special.stdtrit(count - 1, (1 + CONFIDENCE) / 2) * spread / np.sqrt(count)
    return pd.DataFrame({"estimate": estimate, "margin": margin}, index=values.columns)


def mean(values: pd.DataFrame, clusters: pd.Series) -> pd.DataFrame:
    return ratio(values, pd.Series(1.0, values.index), clusters)


def savings_by_level(study: Study, factor: str, levels: list[str]) -> pd.DataFrame:
    """At each level, every approach's mean cost and its saving over the baseline, in percent."""
    rows, clusters = [], streams(study)
    for level in levels:
        costs = study.costs[study.scenarios[factor] == level]
        shares = 100 * ratio(costs, costs[study.baseline], clusters[costs.index])
        columns = {
            "mean_cost": costs.mean(),
            "saving": 100 - shares.estimate,
            "margin": shares.margin,
        }
        rows.append(pd.DataFrame({"level": level, "approach": costs.columns, **columns}))
    return pd.concat(rows, ignore_index=True)
