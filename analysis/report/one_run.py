"""The report's section on one run in detail."""

import re
from collections.abc import Iterator, Sequence
from functools import partial

import pandas as pd

from analysis.figures import comparison, one_run
from analysis.figures.style import palette
from analysis.report.parts import Part, ReportFigure
from analysis.runs.selection import has_queues
from analysis.runs.study import ArtifactReader, Study
from harness.tracking import TrackedRun, approach_label
from models.week import DAYS

_SHIFT = re.compile(r"^(?P<start>[\d:]+)-(?P<end>[\d:]+)(?: break )?(?P<breaks>[-\d:, ;]*)")


def in_study(study: Study, run: TrackedRun) -> Iterator[Part]:
    """The figures of `in_detail`, and the run's split of cost unless the study's shows it."""
    yield from in_detail(study.artifacts, run, study.approaches)
    costs = {name: [run.metrics.get(f"{name}_cost")] for name in ("labor", "dissatisfaction")}
    split = pd.DataFrame(costs, [approach := approach_label(run.params)])
    if (len(study.scenarios) > 1 or run not in study.runs.to_numpy()) and split.notna().all(
        axis=None
    ):
        draw = partial(comparison.cost_split_figure, split, palette([*study.approaches, approach]))
        yield ReportFigure("run_cost", "Its split of cost", draw)


def in_detail(
    artifacts: ArtifactReader, run: TrackedRun, approaches: Sequence[str]
) -> Iterator[Part]:
    """The figures of a run's tours and its week, if it has the artifacts for them."""
    approach = approach_label(run.params)
    color = palette([*approaches, approach])[approach]
    staffing, periods, schedule, roster = (
        artifacts.table(run, f"{name}.csv")
        for name in ("staffing", "periods", "schedule", "roster")
    )
    if staffing is None or schedule is None:
        return
    title = f"The tours of {run.name}"
    if roster is not None:
        days = roster.columns[2:-1]  # between the employee with their contract, and their hours
        weeks, at_work = len(days) // len(DAYS), roster[days].map(_SHIFT.match).any(axis=1).sum()
        title = (
            f"The roster that was handed over: {at_work:,} employees, "
            f"{roster.paid_hours.sum():,.1f} paid hours"
        ) + f" in {weeks} weeks, of which this is the first" * (weeks > 1)
        schedule = _tours_of(roster[days[: len(DAYS)]].rename(columns=lambda day: day.split()[0]))
    if len(schedule):
        draw = partial(one_run.tours_figure, schedule, color)
        yield ReportFigure("run_tours", title, draw, "Gaps within a shift are breaks.")
    hours, note = artifacts.period_hours(run), f"Run {run.id}."
    if periods is None:
        draw = partial(one_run.staffing_figure, staffing, hours, color)
        yield ReportFigure("run_week", f"Requirements and staff: {run.name}", draw, note)
        return
    if "input_arrivals" in run.metrics:
        note += (
            " The forecast and the staff are those of the last replayed week, which was planned"
            " without the latest data. The waits are those of all the replayed weeks."
        )
    note += " All the queues are taken together." * has_queues(run)
    draw = partial(one_run.week_figure, staffing, periods, hours, color)
    yield ReportFigure("run_week", f"Demand, staff and waits: {run.name}", draw, note)


def _tours_of(week: pd.DataFrame) -> pd.DataFrame:
    """A week of `roster.csv` as a `schedule.csv`, where those with the same shifts share a tour."""
    tours = week.groupby([*DAYS], sort=False).size().reset_index(name="employees")
    cells = tours.assign(tour=tours.index + 1).melt(["tour", "employees"], DAYS, "day", "shift")
    cells = cells.assign(shift=cells["shift"].str.split(" / ")).explode("shift", ignore_index=True)
    return cells.join(cells["shift"].str.extract(_SHIFT)).dropna()
