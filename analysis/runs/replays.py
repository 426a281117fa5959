"""Grouping the runs that replayed the same real weeks, so that they can be compared."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import PurePath
from typing import NamedTuple

import pandas as pd

from analysis.runs.study import Study, in_natural_order, setting_words
from harness.tracking import TrackedRun, approach_label

_OF_THE_METHOD = "forecast", "goal"


class Method(NamedTuple):
    """An approach, a forecast and a goal, which between them turn a history into a schedule."""

    approach: str
    forecast: str
    goal: str = ""  # like `goal=service`, or nothing for the least cost

    def __str__(self) -> str:
        return f"{self.approach}/{self.forecast} {self.goal}".strip()


class Promise(NamedTuple):
    """A service level: the share of the customers to answer within some seconds."""

    share: float
    seconds: float

    def __str__(self) -> str:
        return f"{100 * self.share:g}% in {self.seconds:g} s"


@dataclass(frozen=True, eq=False)
class ReplayCase:
    """The replays of one history file under one set of settings, by method."""

    name: str
    weeks: dict[Method, pd.DataFrame]  # `weeks.csv` with `kept`, averaged over replications
    runs: dict[Method, list[TrackedRun]]  # the replications
    baseline: Method
    promise: Promise | None

    @property
    def cheapest(self) -> Method:
        return min(self.weeks, key=lambda method: self.weeks[method].total_cost.mean())


def cases_of(study: Study) -> list[ReplayCase]:
    """The study's replays, grouped into cases. There are none unless every run replayed a file."""
    if study.metric("input_arrivals").isna().any(axis=None):
        return []
    scenarios = study.scenarios
    settings = [key for key in study.factors if key.split(".")[0] not in _OF_THE_METHOD]
    groups = scenarios.groupby(settings, sort=False) if settings else [((), scenarios)]
    files = file_names(scenarios.get("arrivals.path", pd.Series("", scenarios.index)))
    # A setting that follows from the file, such as its hours, adds nothing to the name.
    named = [key for key in settings if scenarios[key].groupby(files).nunique().max() > 1]
    cases = []
    for _, rows in groups:
        first, (runs, baseline) = rows.index[0], _runs_by_method(study, rows)
        level = study.artifacts.config(runs[baseline][0]).get("service_level")
        promise = Promise(level["share"], level["seconds"]) if level else None
        weeks = {method: _weeks(study, repeats, promise) for method, repeats in runs.items()}
        if any(table.empty for table in weeks.values()):
            return []
        name = " ".join([files[first], *(f"{key}={rows.loc[first, key]}" for key in named)])
        cases.append(ReplayCase(name.strip() or study.name, weeks, runs, baseline, promise))
    return cases


def shared_methods(cases: Sequence[ReplayCase]) -> list[Method]:
    """The methods that every case has."""
    return [method for method in cases[0].weeks if all(method in case.weeks for case in cases)]


def _runs_by_method(
    study: Study, rows: pd.DataFrame
) -> tuple[dict[Method, list[TrackedRun]], Method]:
    """The runs of some scenarios, with the plainest methods first, and the baseline's method."""
    runs, of_baseline = defaultdict(list), set()
    for label in study.approaches:
        own = study.own_settings.get(label, {})
        for scenario, params in rows.iterrows():
            run = study.runs.loc[scenario, label]
            limit = setting_words({"time_limit": own.get("time_limit", "null")})
            method = _method(f"{approach_label(run.params)} {limit}".strip(), {**params, **own})
            runs[method].append(run)
            of_baseline |= {method} if label == study.baseline else set()
    forecasts = in_natural_order(method.forecast for method in runs)
    order = sorted(runs, key=lambda m: (m.goal, m.forecast != "mean", forecasts.index(m.forecast)))
    return {method: runs[method] for method in order}, next(m for m in order if m in of_baseline)


def _method(approach: str, params: Mapping[str, str]) -> Method:
    """A forecast is named with any settings of its own, as `approach_label` names an approach."""
    own = {key.partition(".")[2]: params[key] for key in params if key.startswith("forecast.")}
    goal = {key: params[key] for key in sorted(params) if key.split(".")[0] == "goal"}
    forecast = f"{params.get('forecast', 'mean')} {setting_words(own)}".strip()
    return Method(approach, forecast, setting_words(goal))


def _weeks(study: Study, repeats: Sequence[TrackedRun], promise: Promise | None) -> pd.DataFrame:
    """The mean of some runs' `weeks.csv`, which is empty if one of them has none.

    `kept` is the share of the runs in which a week kept the promise. It is NaN if nobody came, and
    like `paid_hours` if the runs are of a format that does not say.
    """
    tables = [study.artifacts.table(run, "weeks.csv") for run in repeats]
    if any(table is None for table in tables):
        return pd.DataFrame()
    weeks = pd.concat(tables, ignore_index=True)
    weeks = weeks.reindex(columns=weeks.columns.union(["paid_hours", "service_level"]))
    is_known = weeks.service_level.notna() & (weeks.arrivals > 0) & bool(promise)
    kept = weeks.service_level >= (promise.share if promise else 0)
    return weeks.assign(kept=kept.astype(float).where(is_known)).groupby("date").mean()


def file_names(paths: pd.Series) -> pd.Series:
    """The files' names, or their whole paths if the names alone do not tell them apart."""
    names = paths.map(lambda path: PurePath(path).name)
    return names if names.nunique() == paths.nunique() else paths
