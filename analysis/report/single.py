"""One run in detail."""

from collections.abc import Iterator
from functools import partial

import pandas as pd

from analysis.figures import comparison, one_run
from analysis.figures.style import palette
from analysis.report.parts import Chart, Part
from analysis.runs.study import Study
from harness.tracking import Run, approach_label


def in_detail(study: Study, run: Run) -> Iterator[Part]:
    approach = approach_label(run.params)
    colors = palette([*study.approaches, approach])
    staffing, periods, schedule = (
        study.artifacts.table(run, f"{name}.csv") for name in ("staffing", "periods", "schedule")
    )
    if staffing is None or periods is None or schedule is None:
        return
    draw = partial(
        one_run.week_figure, staffing, periods, study.artifacts.period_hours(run), colors[approach]
    )
    yield Chart("run_week", f"Demand, staff and waits: {run.name}", draw, f"Run {run.id}.")
    draw = partial(one_run.tours_figure, schedule, colors[approach])
    yield Chart("run_tours", "Its tours", draw, "Gaps within a shift are breaks.")
    if len(study.scenarios) > 1 or run not in study.runs.to_numpy():
        costs = {name: [run.metrics[f"{name}_cost"]] for name in ("labor", "dissatisfaction")}
        draw = partial(comparison.cost_split_figure, pd.DataFrame(costs, [approach]), colors)
        yield Chart("run_cost", "Its split of cost", draw)
