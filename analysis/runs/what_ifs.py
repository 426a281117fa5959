"""A planner's runs that differ in their settings, and so are not to be averaged."""

from collections.abc import Sequence
from typing import NamedTuple

import pandas as pd

from analysis.runs import endings, selection
from analysis.runs.settings import settings_table
from analysis.runs.study import REPLICATIONS, ArtifactReader
from harness.tracking import TrackedRun, approach_label

# Runs that differ only in these compare methods on files, as a benchmark does.
_OF_A_BENCHMARK = "approach", "forecast", "time_limit", "instance.path", *REPLICATIONS


class WhatIfs(NamedTuple):
    """Both are indexed by each what-if's number, in the order in which they were run."""

    settings: pd.DataFrame  # only those that differ, as text that is blank where one does not apply
    runs: pd.Series

    @property
    def has_one_approach(self) -> bool:
        return "approach" not in self.settings


def what_ifs_of(tracked: Sequence[TrackedRun], artifacts: ArtifactReader) -> WhatIfs | None:
    """The latest finished run with each set of settings, or None unless a planner's runs differ."""
    runs = [run for run in tracked if _is_a_planners(run) and not endings.ending_of(run)]
    if len(runs) < 2:
        return None
    settings = settings_table(runs, artifacts)
    of_site = _site_settings(runs, settings, artifacts)
    settings = pd.concat([settings, of_site], axis=1).replace(["default", "null"], "")
    settings.insert(0, "approach", [approach_label(run.params) for run in runs])
    settings = settings.drop_duplicates(keep="last").loc[:, settings.nunique() > 1]
    if all(key in _OF_A_BENCHMARK or key.startswith("forecast.") for key in settings):
        return None
    numbers = pd.RangeIndex(1, len(settings) + 1, name="what_if")
    kept = pd.Series([runs[row] for row in settings.index], numbers)
    return WhatIfs(settings.set_axis(numbers), kept)


def _is_a_planners(run: TrackedRun) -> bool:
    """Whether a run is on a site's own files, and is no part of a written-down experiment."""
    params = selection.params(run)
    has_files = "input_arrivals" in run.metrics or params["instance"] == "requirements"
    return (has_files or params["staff"] == "file") and "experiment" not in params


def _site_settings(
    runs: Sequence[TrackedRun], params: pd.DataFrame, artifacts: ArtifactReader
) -> pd.DataFrame:
    """What a site's file may have set, which is in a run's config but not among its params."""
    groups = [group for group in ("arrivals", "week") if params.filter([group]).nunique().sum() < 2]
    configs = (artifacts.scenario_config(run) for run in runs)
    table = pd.json_normalize([{key: config.get(key, {}) for key in groups} for config in configs])
    stated = [key for key in table if key in params or key.endswith("._target_")]
    return table.drop(columns=stated).fillna("").astype(str)
