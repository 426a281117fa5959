"""The cost curves of single periods: the paper's Tables 4 and 5."""

from typing import Any

import numpy as np
import pandas as pd

from analysis.runs.selection import has_queues
from analysis.runs.study import ArtifactReader
from analysis.tables.table import ReportTable, format_numbers
from harness.tracking import TrackedRun
from models import SpecificCosts
from models.queueing.cost_curves import CostCurves

SHOWN_LEVELS = 10  # how many head counts Table 4 shows for each period


def costs_and_bounds(artifacts: ArtifactReader, run: TrackedRun) -> list[ReportTable]:
    """Tables 4 and 5, for the periods whose curves the run tracked."""
    tracked, config = artifacts.table(run, "cost_curves.csv"), artifacts.config(run)
    if tracked is None:
        return []
    tracked["period"] = tracked.day + " " + tracked.start
    wide = tracked.pivot(index="period", columns="staff", values="cost").loc[
        tracked.period.unique()
    ]
    table = wide.reindex(columns=range(wide.columns.max() + 1)).bfill(axis=1).to_numpy()
    minimum = wide.apply(pd.Series.first_valid_index, axis=1).to_numpy()
    curves = CostCurves(table, minimum, artifacts.period_hours(run))
    return [_staffing_costs(curves, wide.index, run), _bounds(curves, wide.index, config)]


def _staffing_costs(curves: CostCurves, periods: pd.Index, run: TrackedRun) -> ReportTable:
    """Table 4: each period's expected cost at the head counts around its target."""
    staff = np.maximum(curves.minimum, curves.target - 6) + np.arange(SHOWN_LEVELS)[:, None]
    costs, rows, data = curves.at(staff), [], []
    for n, period in enumerate(periods):
        rows.append(
            [period, "Employees", *(f"{s}{'*' * int(s == curves.target[n])}" for s in staff[:, n])]
        )
        rows.append(["", "Cost (LHE)", *format_numbers(pd.Series(costs[:, n]), 2)])
        data += [(period, s, cost) for s, cost in zip(staff[:, n], costs[:, n], strict=True)]
    whose = "the busiest queue of " * has_queues(run)
    price = " They are at the price that its goal implies." * ("implied_cst" in run.metrics)
    return ReportTable(
        "table4",
        "Table 4. Expected cost of a period, by its staffing",
        pd.DataFrame(rows, columns=["Period", *[""] * (SHOWN_LEVELS + 1)]),
        f"A quiet, a middling and the busiest period of {whose}the run {run.name}.{price} "
        "* marks the target.",
        pd.DataFrame(data, columns=["period", "staff", "cost"]),
    )


def _bounds(curves: CostCurves, periods: pd.Index, config: dict[str, Any]) -> ReportTable:
    """Table 5: the limits and costs of the LP's bounded shortage and surplus in each period."""
    rule = SpecificCosts(shortage_rule=config["shortage_rule"])
    data = pd.DataFrame({"Period": periods, "Minimum": curves.minimum, "Target": curves.target})
    shown = data.copy()
    bounded = rule.bounded(curves, curves.target, curves.minimum)
    for name, deviation in zip(["Shortage", "Surplus"], bounded, strict=True):
        data[f"{name} limit"] = shown[f"{name} limit"] = deviation.limit
        data[f"{name} cost"] = np.where(deviation.limit, deviation.cost, np.nan)
        shown[f"{name} cost"] = format_numbers(data[f"{name} cost"], 2)
    note = f"As MDL2 and MDL6 set them for Table 4's periods, by the {rule.shortage_rule} rule."
    return ReportTable(
        "table5", "Table 5. Limits and costs of the bounded variables", shown, note, data
    )
