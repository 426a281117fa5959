"""The report's section on how the runs were set up."""

from collections.abc import Iterator
from functools import partial

import models
from analysis.figures import inputs
from analysis.report.parts import Part, ReportFigure
from analysis.runs.study import Study
from analysis.tables import design, periods
from analysis.thompson import paper
from harness.tracking import TrackedRun
from models.queueing.dissatisfaction import Curve

MOST_PATTERNS = 12  # in Figure 1
# Only these targets are built, so that a stored config cannot make the report run other code.
_CURVES = {"models.Logistic": models.Logistic, "models.Points": models.Points}


def design_parts(study: Study, shown: TrackedRun | None) -> Iterator[Part]:
    """The paper's Tables 2 to 5 and Figures 1 and 2, for these runs."""
    yield design.factors(study)
    yield design.approaches(study)
    yield from periods.costs_and_bounds(study.artifacts, shown or _typical_run(study))
    if patterns := dict(_patterns(study)):
        draw = partial(inputs.arrivals_figure, patterns, min(len(study.levels("ind")) or 1, 3))
        note = "The first of the weeks that the schedules were judged on."
        yield ReportFigure("figure1", "Figure 1. A week of arrivals", draw, note)
    if curves := dict(_curves(study)):
        yield ReportFigure(
            "figure2", "Figure 2. Dissatisfaction curves", partial(inputs.curves_figure, curves)
        )


def _typical_run(study: Study) -> TrackedRun:
    """A run of the baseline at the middle levels of TIM and CST."""
    for factor in "tim", "cst":
        if levels := study.levels(factor):
            study = study.where(factor, levels[len(levels) // 2])
    return study.example()


def _patterns(study: Study) -> list[tuple[str, inputs.Pattern]]:
    """A title and a week of arrivals for each pattern of demand, or for each history file."""
    keys = [key for key in ("acr", "ind") if study.levels(key)]
    if not paper.uses_its_demand(study):
        keys = [key for key in ("arrivals.path",) if study.levels(key)]
    parts = {"": study}
    for key in keys:
        parts = {
            f"{title}, {key.upper() + ' ' if key in paper.LEVELS else ''}{level}": part.where(
                key, level
            )
            for title, part in parts.items()
            for level in paper.ordered_levels(part, key)
        }
    found = []
    for title, part in list(parts.items())[:MOST_PATTERNS]:
        if (week := study.artifacts.table(run := part.example(), "periods.csv")) is not None:
            found.append((title.removeprefix(", "), (week, study.artifacts.period_hours(run))))
    return found


def _curves(study: Study) -> Iterator[tuple[str, Curve]]:
    """Each level of CDC with its dissatisfaction curve, if that is one of our kinds."""
    for level in paper.ordered_levels(study, "cdc"):
        node = dict(study.artifacts.config(study.where("cdc", level).example()).get("cdc", {}))
        if kind := _CURVES.get(node.pop("_target_", "")):
            yield level, kind(**node)
