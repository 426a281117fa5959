"""What goes into the report, and in what order. A part that the runs cannot fill is left out."""

import math
from collections.abc import Iterator
from functools import partial

import pandas as pd

import models
from analysis.figures import comparison, inputs
from analysis.figures.style import palette
from analysis.report.parts import Chart, Part, Section
from analysis.report.single import in_detail
from analysis.runs.study import Study
from analysis.statistics import intervals
from analysis.tables import design_tables, result_tables
from analysis.thompson import claims, paper
from harness.tracking import Run
from models.queueing.dissatisfaction import Curve

MOST_CROSSED = 40  # rows in the table that crosses the factors that are not the paper's
MOST_PATTERNS = 12  # in Figure 1
_PAPER_FIGURES = {"3": ("acr", "cdc", "ind"), "4": ("tim", "cst")}
_CURVES = {"models.Logistic": models.Logistic, "models.Points": models.Points}  # run no other code


def compose(study: Study, shown: Run | None) -> list[Section]:
    """The first table of the first section is the main one."""
    if shown is None and len(study.scenarios) == 1:
        shown = study.example(study.costs.mean().idxmin())
    contents = {
        "Results": _results(study),
        "One run in detail": in_detail(study, shown) if shown else (),
        "By factor": _by_factor(study),
        "Scorecard": _scorecard(study),
        "Distance from the best possible": [result_tables.gaps(study)],
        "The price of a dissatisfied customer": _pricing(study),
        "Design": _design(study, shown),
    }
    sections = [Section(title, [*filter(_has_content, parts)]) for title, parts in contents.items()]
    return [section for section in sections if section.parts]


def _has_content(part: Part) -> bool:
    return isinstance(part, Chart) or (part.shown.iloc[:, 1:] != "").any(axis=None)


def _results(study: Study) -> Iterator[Part]:
    yield result_tables.summary(study)
    costs = pd.DataFrame(
        {n: study.metric(f"{n}_cost").mean() for n in ("labor", "dissatisfaction")}
    )
    if costs.notna().all(axis=None):
        draw = partial(comparison.cost_split_figure, costs, palette(study.approaches))
        yield Chart("cost_split", "The split of cost", draw)
    yield result_tables.service(study)


def _by_factor(study: Study) -> Iterator[Part]:
    savings = {
        factor: intervals.savings_by_level(study, factor, paper.ordered_levels(study, factor))
        for factor in study.factors
    }
    own = [factor for factor in study.factors if factor not in paper.LEVELS]
    if len(own) > 1 and math.prod(len(study.levels(factor)) for factor in own) <= MOST_CROSSED:
        yield result_tables.crossed(study, own)
    panels = [(f"by_{factor}", "", [factor]) for factor in own]
    panels += [(f"figure{n}", f"Figure {n}. ", [*group]) for n, group in _PAPER_FIGURES.items()]
    for name, number, factors in panels:
        drawn = {factor: savings[factor] for factor in factors if factor in savings}
        if drawn and len(study.approaches) > 1:
            names = ", ".join(f.upper() if f in paper.LEVELS else f for f in drawn)
            draw = partial(
                comparison.savings_figure, drawn, study.baseline, palette(study.approaches)
            )
            has_intervals = any(frame.margin.notna().any() for frame in drawn.values())
            note = "Lines are 95% confidence intervals over demand streams." * has_intervals
            yield Chart(name, f"{number}Saving over {study.baseline}, by {names}", draw, note)
        for factor, frame in drawn.items():
            yield result_tables.by_level(study, factor, frame)
    yield from _lead_of_mdl6(study)


def _lead_of_mdl6(study: Study) -> Iterator[Part]:
    theirs = [name for name in paper.APPROACHES if name in study.approaches]
    if "MDL6" not in theirs or len(theirs) < 2 or "cst" not in study.factors:
        return
    leads = []
    for factor in filter(study.levels, ["tim", "cdc"]):
        means = study.costs[theirs].groupby([study.scenarios.cst, study.scenarios[factor]]).mean()
        wide = claims.lead_of_mdl6(means).unstack()
        leads.append(wide.loc[study.levels("cst"), paper.ordered_levels(study, factor)])
    if leads:
        title = "Figure 5. MDL6's advantage over the best other of the paper's approaches"
        note = "The best other approach is chosen anew for each point."
        yield Chart("figure5", title, partial(comparison.lead_figure, leads), note)


def _scorecard(study: Study) -> Iterator[Part]:
    if paper.has_its_demand(study):
        yield result_tables.scorecard(study)
        for factor in study.factors:
            if factor not in paper.LEVELS and len(study.levels(factor)) <= 8:
                yield result_tables.survival(study, factor)


def _pricing(study: Study) -> Iterator[Part]:
    yield result_tables.implied_cst(study)
    if "planning_cst" in study.factors:
        yield result_tables.regret(study)


def _design(study: Study, shown: Run | None) -> Iterator[Part]:
    yield design_tables.factors(study)
    yield design_tables.approaches(study)
    yield from design_tables.period_costs(study.artifacts, shown or _typical_run(study))
    if patterns := dict(_patterns(study)):
        draw = partial(inputs.arrivals_figure, patterns, min(len(study.levels("ind")) or 1, 3))
        note = "The first of the weeks that the schedules were judged on."
        yield Chart("figure1", "Figure 1. A week of arrivals", draw, note)
    if curves := dict(_curves(study)):
        yield Chart(
            "figure2", "Figure 2. Dissatisfaction curves", partial(inputs.curves_figure, curves)
        )


def _typical_run(study: Study) -> Run:
    for factor in "tim", "cst":
        if levels := study.levels(factor):
            study = study.where(factor, levels[len(levels) // 2])
    return study.example()


def _patterns(study: Study) -> list[tuple[str, inputs.Pattern]]:
    keys = [key for key in ("acr", "ind") if study.levels(key)]
    if not paper.has_its_demand(study):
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
        if (periods := study.artifacts.table(run := part.example(), "periods.csv")) is not None:
            found.append((title.removeprefix(", "), (periods, study.artifacts.period_hours(run))))
    return found


def _curves(study: Study) -> Iterator[tuple[str, Curve]]:
    for level in paper.ordered_levels(study, "cdc"):
        node = dict(study.artifacts.config(study.where("cdc", level).example()).get("cdc", {}))
        if kind := _CURVES.get(node.pop("_target_", "")):
            yield level, kind(**node)
