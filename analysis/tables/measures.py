"""Tables of the runs' mean metrics: their staff and service, and how livable their rosters are."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import pandas as pd

from analysis.runs.study import Study, in_natural_order
from analysis.tables.table import ReportTable, format_numbers
from harness.tracking import TrackedRun


class Column(NamedTuple):
    heading: str
    scale: float = 1
    digits: int = 1


_PATTERNS = {
    "no_weekend_off": ("No weekend off", "people"),
    "split_weekend": ("Split weekends", "weekends"),
    "single_day_off": ("Single days off", "runs of days off"),
    "single_night": ("Single nights", "runs of nights"),
    "start_change": ("Changes of start", "working days that follow another"),
    "small_hours": ("Starts or ends in the small hours", "shifts"),
}


def service(study: Study) -> ReportTable:
    """A table of each approach's mean staffing and service, under each goal."""
    last = " in the last replayed week" * ("input_arrivals" in study.example().metrics)
    columns = {
        "employees": Column(f"Employees{last}"),
        "labor_cost": Column("Labor (LHE)"),
        "dissatisfaction_cost": Column("Dissatisfaction (LHE)"),
        "service_level": Column("Service level (%)", 100),
        "promise_kept_share": Column("Promise kept (%)", 100),
        "implied_cst": Column("CST that the goal implies", digits=2),
        "mean_wait_minutes": Column("Wait (min)", digits=2),
        "abandoned_share": Column("Unserved (%)", 100),
        "overtime_hours": Column("Overtime (h)"),
        "final_demand_level": Column("Final demand (%)", 100),
    }
    return _of_means(
        "service", "Staff and service in a mean week", by_approach(study, "goal"), columns
    )


def queues(study: Study) -> ReportTable:
    """A table of each queue's service level, which is empty unless there are several queues."""
    runs = by_approach(study, "goal", "arrivals")
    names = {name for run in runs for name in run.metrics if name.startswith("service_level.")}
    columns = {name: Column(name.partition(".")[2], 100) for name in in_natural_order(names)}
    return _of_means("queues", "Service level by queue (%)", runs, columns)


def patterns(runs: pd.Series, with_costs: bool = True) -> ReportTable:
    """A table of the patterns in teams' rosters beside their costs, for the labels of the runs."""
    runs = runs[
        [any(re.fullmatch(r"roster_\w+_share", name) for name in run.metrics) for run in runs]
    ]
    costs = {
        "total_cost": Column("Cost (LHE)"),
        "roster_expected_cost": Column("The roster's expected cost"),
        "roster_paid_hours": Column("Its paid hours"),
    }
    columns = {
        f"roster_{name}_share": Column(f"{words} (%)", 100, 0)
        for name, (words, _) in _PATTERNS.items()
    }
    note = (
        "The patterns are in the roster that was handed over. In order, they are shares of: "
        f"{'; '.join(whole for _, whole in _PATTERNS.values())}."
    )
    if not with_costs:
        return _of_means("roster_patterns", "Patterns that are hard to live", runs, columns, note)
    note = f"Costs and hours are a week's, and leave out the prices of comfort. {note}"
    title = "Cost, and patterns that are hard to live"
    return _of_means("patterns", title, runs, costs | columns, note)


def by_approach(study: Study, *groups: str) -> pd.Series:
    """A study's runs, labelled by their approach and by any factors within these groups."""
    factors = [key for key in study.factors if key.split(".")[0] in groups]
    levels = [*study.scenarios[factors].itertuples(name=None)]
    labels = [(approach, *own) for approach in study.approaches for _, *own in levels]
    index = pd.MultiIndex.from_tuples(labels, names=["approach", *factors])
    return pd.Series(study.runs.to_numpy().T.ravel(), index)


def _of_means(
    name: str, title: str, runs: pd.Series, columns: Mapping[str, Column], note: str = ""
) -> ReportTable:
    """A table with a row for each label of the runs. A mean that some run lacks is left blank."""
    labels = list(runs.index.names)
    groups = _metrics(runs.tolist(), [*columns]).set_axis(runs.index).groupby(labels, sort=False)
    data = groups.mean().where(groups.count().eq(groups.size(), axis=0))
    data = data.dropna(axis=1, how="all").dropna(how="all")
    shown = data.apply(
        lambda values: format_numbers(
            columns[values.name].scale * values, columns[values.name].digits
        )
    )
    shown = shown.rename(columns=lambda key: columns[key].heading)
    shown.index.names = [key.capitalize() if key.isalpha() else key for key in labels]
    return ReportTable(
        name, title, shown.reset_index(allow_duplicates=True), note, data.reset_index()
    )


def _metrics(runs: Sequence[TrackedRun], names: Sequence[str]) -> pd.DataFrame:
    return pd.DataFrame(
        [[run.metrics.get(name) for name in names] for run in runs], columns=names, dtype=float
    )
