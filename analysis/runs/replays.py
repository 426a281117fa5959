"""Runs that replayed the same real weeks, set side by side."""

from dataclasses import dataclass
from pathlib import PurePath
from typing import NamedTuple

import pandas as pd

from analysis.runs.study import Study, in_natural_order
from harness.tracking import Run


class Method(NamedTuple):
    """A way to get from a history to a schedule."""

    approach: str
    forecast: str

    def __str__(self) -> str:
        return f"{self.approach}/{self.forecast}"


@dataclass(frozen=True, eq=False)
class Case:
    """One file under one set of settings."""

    name: str
    weeks: dict[Method, pd.DataFrame]  # its `weeks.csv`, averaged over any replications
    runs: dict[Method, Run]  # the first replication
    baseline: Method

    @property
    def cheapest(self) -> Method:
        return min(self.weeks, key=lambda method: self.weeks[method].total_cost.mean())


def cases_of(study: Study) -> list[Case]:
    """Nothing, unless every run replayed a file."""
    if study.metric("input_arrivals").isna().any(axis=None):
        return []
    scenarios, settings = study.scenarios, [f for f in study.factors if not _is_forecast(f)]
    forecasts = scenarios.apply(_forecast_name, axis=1)
    groups = scenarios.groupby(settings, sort=False) if settings else [((), scenarios)]
    files = _file_names(scenarios.get("arrivals.path", pd.Series("", scenarios.index)))
    # A setting that follows from the file, such as its hours, adds nothing to the name.
    named = [key for key in settings if scenarios[key].groupby(files).nunique().max() > 1]
    cases = []
    for _, rows in groups:
        first, weeks, runs = rows.index[0], {}, {}
        for forecast in sorted(in_natural_order(forecasts[rows.index]), key=lambda f: f != "mean"):
            for approach in study.approaches:
                repeats = study.runs.loc[rows.index[forecasts[rows.index] == forecast], approach]
                tables = [study.artifacts.table(run, "weeks.csv") for run in repeats]
                if any(table is None for table in tables):
                    return []
                method = Method(approach, forecast)
                weeks[method] = pd.concat(tables).groupby("date").mean()
                runs[method] = repeats.iloc[0]
        name = " ".join([files[first], *(f"{key}={rows.loc[first, key]}" for key in named)])
        baseline = next(method for method in weeks if method.approach == study.baseline)
        cases.append(Case(name.strip() or study.name, weeks, runs, baseline))
    return cases


def _is_forecast(key: str) -> bool:
    return key.split(".")[0] == "forecast"


def _forecast_name(params: pd.Series) -> str:
    own = (
        f"{key.partition('.')[2]}={params[key]}"
        for key in params.index
        if key.startswith("forecast.")
    )
    return " ".join([params.get("forecast", "mean"), *own])


def _file_names(paths: pd.Series) -> pd.Series:
    """Without their folders, unless it takes those to tell them apart."""
    names = paths.map(lambda path: PurePath(path).name)
    return names if names.nunique() == paths.nunique() else paths
