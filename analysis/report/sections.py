"""What goes into the report, and in what order. A part that the runs cannot fill is left out."""

from collections.abc import Iterable, Iterator
from functools import partial

import pandas as pd

from analysis.figures import comparison
from analysis.figures.style import palette
from analysis.report.design import design_parts
from analysis.report.factors import by_factor
from analysis.report.one_run import in_study
from analysis.report.parts import Part, ReportFigure, Section, sections_of
from analysis.runs.study import Study
from analysis.tables import endings, measures, overall, pricing, scorecard
from analysis.thompson import paper
from analysis.thompson.evidence import Evidence
from harness.tracking import TrackedRun

MOST_LEVELS = 8  # a factor with more levels gets no table of verdicts by level


def compose(study: Study, shown: TrackedRun | None) -> list[Section]:
    """The report's sections. The first table of the first section is the main one."""
    if shown is None and len(study.scenarios) == 1:
        shown = study.example(study.costs.mean().idxmin())
    contents: dict[str, Iterable[Part]] = {
        "Results": _results(study),
        "Runs with no result": [endings.with_reasons(study.unfinished)],
        "One run in detail": in_study(study, shown) if shown else (),
        "By factor": by_factor(study),
        "Scorecard": _scorecard(study),
        "Distance from the best possible": [overall.gaps(study)],
        "The price of a dissatisfied customer": _pricing(study),
        "Design": design_parts(study, shown),
    }
    return sections_of(contents)


def _results(study: Study) -> Iterator[Part]:
    yield overall.summary(study)
    yield overall.paired(study)
    costs = pd.DataFrame(
        {n: study.metric(f"{n}_cost").mean() for n in ("labor", "dissatisfaction")}
    )
    if costs.notna().all(axis=None):
        draw = partial(comparison.cost_split_figure, costs, palette(study.approaches))
        yield ReportFigure("cost_split", "The split of cost", draw)
    yield measures.service(study)
    yield measures.queues(study)
    yield measures.patterns(measures.by_approach(study, "comfort"))


def _scorecard(study: Study) -> Iterator[Part]:
    if paper.uses_its_demand(study):
        evidence = Evidence(study)
        yield scorecard.on_cost(evidence)
        yield scorecard.on_time(evidence)
        for factor in study.factors:
            if factor not in paper.LEVELS and len(study.levels(factor)) <= MOST_LEVELS:
                yield scorecard.survival(study, factor)


def _pricing(study: Study) -> Iterator[Part]:
    yield pricing.implied_cst(study)
    if "planning_cst" in study.factors:
        yield pricing.regret(study)
