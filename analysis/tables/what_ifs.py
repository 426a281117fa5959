"""The table of a planner's what-ifs: what differs, and what each comes to."""

import pandas as pd

from analysis.runs import selection
from analysis.runs.what_ifs import WhatIfs
from analysis.tables.measures import Column
from analysis.tables.table import ReportTable, format_numbers, with_index
from harness.tracking import TrackedRun

_COLUMNS = {
    "roster_paid_hours": Column("Paid hours"),
    "roster_wage_bill": Column("Wages", digits=2),
    "roster_service_level": Column("Expected service (%)", 100),
    "roster_expected_cost": Column("Expected cost (LHE)"),
    "roster_broken_limits": Column("Broken limits", digits=0),
    "labor_cost": Column("Simulated labor (LHE)"),
    "service_level": Column("Simulated service (%)", 100),
    "total_cost": Column("Simulated cost (LHE)"),
}


def side_by_side(what_ifs: WhatIfs) -> ReportTable:
    """A row for each what-if. Its CSV has the unrounded numbers."""
    settings, runs = what_ifs
    figures = pd.DataFrame(map(_figures, runs), runs.index, [*_COLUMNS]).dropna(axis=1, how="all")
    shown = pd.DataFrame(
        {
            column.heading: format_numbers(column.scale * figures[key], column.digits)
            for key, column in _COLUMNS.items()
            if key in figures
        }
    )
    ids = runs.map(lambda run: run.id).rename("run_id")
    notes = {
        "Hours, wages and costs are a week's. LHE are hours of wages, and a cost adds the price of "
        "waiting or of shortage to them.": True,
        "Wages and expected figures are those of the roster. Wages are in money where a wage is "
        "known, and else in LHE.": "roster_wage_bill" in figures,
        "A goal finds its own price of waiting, so its expected cost would not compare, and is "
        "left out. Its simulated cost is at the run's cst.": any(
            "roster_implied_cst" in run.metrics for run in runs
        ),
        "Simulated figures are of the weeks that judge a run, such as a replay of past weeks, "
        "without the team's dated events.": "total_cost" in figures,
    }
    return ReportTable(
        "what_ifs",
        "Side by side",
        with_index(pd.concat([settings, shown, ids.str[:8].rename("Run")], axis=1), "What-if"),
        " ".join(note for note, applies in notes.items() if applies),
        pd.concat([settings, figures, ids], axis=1).reset_index(),
    )


def _figures(run: TrackedRun) -> dict[str, float]:
    """A run's metrics, without those that would mislead, say nothing or repeat another."""
    figures = dict(run.metrics)
    if not selection.is_simulated(run):  # its own figures are the roster's, even in a sweep
        own = {"paid_hours": "paid_hours", "wage_bill": "labor_cost", "expected_cost": "total_cost"}
        for name, key in own.items():
            figures.setdefault(f"roster_{name}", figures.pop(key, float("nan")))
    if "roster_wage_bill" in figures:
        figures.pop("labor_cost", None)
    if "roster_implied_cst" in figures:
        figures.pop("roster_expected_cost", None)
    if not figures.get("roster_broken_limits"):
        figures.pop("roster_broken_limits", None)
    return figures
