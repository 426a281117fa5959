"""The part of a report that sets the predicted service of past days beside what happened."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from analysis.figures.backtest import validation_figure
from analysis.report.backtest import MOST_CASES
from analysis.report.parts import Part, ReportFigure, Section, sections_of
from analysis.runs.replays import file_names
from analysis.runs.settings import settings_table
from analysis.runs.study import Study
from analysis.tables.table import ReportTable, format_numbers
from models.wording import counted

# The settings, besides the file, that can change a run's `validation.csv`.
_SETTINGS = "arrivals", "overhead", "queues", "service_level"
# The first of these that a file records is compared: its words, its unit and its scale.
_MEASURES = {
    "service_level": ("share answered in time", "points", 100),
    "wait_seconds": ("mean wait", "s", 1),
}


class _Check(NamedTuple):
    """One file's days under one overhead."""

    name: str
    measure: str
    unit: str
    days: pd.DataFrame  # `calls`, `predicted` and `actual`, by date

    @property
    def errors(self) -> tuple[float, float]:
        """The bias and the mean daily error, weighted by calls."""
        errors = self.days.predicted - self.days.actual
        bias, mean = np.average([errors, errors.abs()], 1, self.days.calls)
        return bias, mean

    @property
    def sentence(self) -> str:
        bias, mean = self.errors
        return (
            f"{self.name}: on {counted(len(self.days), 'past day')}, the predicted {self.measure} "
            f"was off by {mean:.1f} {self.unit} on an average day, and was {abs(bias):.1f} "
            f"{self.unit} too {'high' if bias > 0 else 'low'} overall."
        )


def section_and_sentences(study: Study) -> tuple[list[Section], list[str]]:
    """Both are empty if no run's file had agents and waits."""
    if not (checks := [*_checks(study)]):
        return [], []
    parts: list[Part] = [_table(checks)]
    for number, check in enumerate(checks[:MOST_CASES], 1):
        label = f"{check.measure.capitalize()} ({check.unit.replace('points', '%')})"
        draw = partial(validation_figure, check.days, label)
        parts.append(ReportFigure(f"validation{number}", check.name, draw, check.sentence))
    sentences = [check.sentence for check in checks[:MOST_CASES]]
    return sections_of({"Predicted against actual": parts}), sentences


def _checks(study: Study) -> Iterator[_Check]:
    """The approach has no part in the predictions, so one run speaks for all with its settings."""
    runs = [run for run in study.runs[study.baseline] if "overhead_seconds" in run.metrics]
    if not runs:
        return
    settings = settings_table(runs, study.artifacts)
    files = file_names(settings.get("arrivals.path", pd.Series(study.name, settings.index)))
    varying = [
        key
        for key in settings
        if key.split(".")[0] in _SETTINGS and settings[key].groupby(files).nunique().max() > 1
    ]
    for row, own in settings[varying].iterrows():
        files[row] += "".join(f" {key}={value}" for key, value in own.items())
    for row, name in files.drop_duplicates().items():
        if (table := study.artifacts.table(runs[row], "validation.csv")) is None:
            continue
        table = table.set_index("date").apply(pd.to_numeric, errors="coerce")
        for column, (measure, unit, scale) in _MEASURES.items():
            sides = {side: scale * table[f"{side}_{column}"] for side in ("predicted", "actual")}
            if len(days := table[["calls"]].assign(**sides).dropna()):
                yield _Check(name, measure, unit, days)
                break


def _table(checks: list[_Check]) -> ReportTable:
    errors = ["Bias", "Mean daily error"]
    data = pd.DataFrame(
        [(c.name, f"{c.measure} ({c.unit})", len(c.days), *c.errors) for c in checks],
        columns=["File", "Measure", "Days", *errors],
    )
    shown = data.astype(str).assign(**{key: format_numbers(data[key], 1) for key in errors})
    note = (
        "Each day is simulated with its real customers and agents, so the forecast's error is left "
        "out. A fitted overhead comes from earlier weeks alone. The bias is predicted less actual, "
        "and days are weighted by their calls."
    )
    return ReportTable("validation", "How far off the predictions were", shown, note, data)
