"""Tables that compare the approaches over all the scenarios."""

import numpy as np
import pandas as pd

from analysis.runs.leaderboard import TOLERANCE, is_at_most
from analysis.runs.study import Study
from analysis.statistics import groupings, pairs
from analysis.statistics.estimate import ALPHA, intervals
from analysis.statistics.replications import Replications
from analysis.tables.table import ReportTable, format_numbers, with_index
from analysis.thompson import paper
from analysis.thompson.design import DesignCoverage
from analysis.thompson.evidence import TOO_CLOSE
from harness.tracking import TrackedRun

SMALLEST_P = 0.0001  # a smaller p-value is shown as "<0.0001"


def summary(study: Study) -> ReportTable:
    """The paper's Table 6: each approach's mean cost and time, and the paper's if comparable."""
    replications, seconds = Replications(study), study.metric("schedule_seconds")
    means = replications.means(study.costs)
    cost, time = intervals(means), intervals(replications.means(seconds))
    share = 100 * intervals(means / means[study.baseline])
    share.loc[study.baseline, "margin"] = float("nan")
    theirs = paper.TABLE_6.reindex(study.approaches)
    if not paper.uses_its_demand(study):
        theirs[:] = float("nan")
    coverage = DesignCoverage.of(study) if theirs.cost.notna().any() else None
    mark = coverage.mark if coverage else str
    data = pd.DataFrame(
        {
            "approach": study.approaches,
            "mean_cost": cost.value,
            "mean_cost_margin": cost.margin,
            "percent_of_baseline": share.value,
            "percent_margin": share.margin,
            "cost_group": groupings.letters(study.costs, paper.COST_ALPHA),
            "paper_cost": theirs.cost,
            "paper_percent": 100 * theirs.cost / theirs.cost[study.baseline],
            "schedule_seconds": time.value,
            "schedule_seconds_margin": time.margin,
            "time_group": groupings.letters(seconds, paper.TIME_ALPHA),
            "paper_seconds": theirs.seconds,
            "design": coverage.design if coverage else "",
        }
    )
    shown = pd.DataFrame(
        {
            "Approach": data.approach,
            mark("Cost (LHE)"): format_numbers(cost.value, 1, cost.margin),
            f"% of {study.baseline}": format_numbers(share.value, 1, share.margin),
            "Cost group": data.cost_group,
            "Paper's cost": format_numbers(data.paper_cost, 1),
            "Paper's %": format_numbers(data.paper_percent, 1),
            "Time (ms)": format_numbers(1000 * time.value, 1, 1000 * time.margin),
            "Time group": data.time_group,
            "Paper's time (s)": format_numbers(data.paper_seconds, 0),
        }
    )
    notes = [coverage.caveat if coverage else "", replications.explanation]
    if len(study.costs) == 1:
        shown.insert(
            2, "Standard error", format_numbers(study.metric("total_cost_stderr").iloc[0], 1)
        )
        if shown["Standard error"].any():
            notes.append("The standard error is over the simulated weeks.")
    elif len(study.approaches) > 1:
        notes.append(
            "Approaches that share a letter do not differ by the Ryan-Einot-Gabriel-Welsch range "
            f"test, with scenarios as blocks, at {paper.COST_ALPHA} for cost and "
            f"{paper.TIME_ALPHA} for time."
        )
    notes.append("Time is the CPU time to build one schedule.")
    if coverage:
        notes.append("The paper timed a 486 PC.")
    title = "Table 6. Mean weekly cost and schedule time"
    return ReportTable(
        "table6", title, shown.loc[:, (shown != "").any()], " ".join(notes).strip(), data
    )


def paired(study: Study) -> ReportTable:
    """A table of which approaches differ in cost, with each pair tested on its own variance."""
    data = pairs.compare(Replications(study).means(study.costs)).dropna()
    shown = pd.DataFrame(
        {
            "Cheaper": data.cheaper,
            "Dearer": data.dearer,
            "Saving (%)": format_numbers(data.saving, 2, data.margin),
            "Adjusted p": format_numbers(data.p_holm, 4).mask(
                data.p_holm < SMALLEST_P, f"<{SMALLEST_P}"
            ),
            "Finding": (data.p_holm < ALPHA).map({True: "cheaper", False: TOO_CLOSE}),
        }
    )
    note = (
        "The range test above pools one variance, so an erratic approach hides differences among "
        "the steady ones. Here each pair has its own. ± is the pair's 95% confidence interval. "
        "The p-values are adjusted by Holm's method, so the chance of any false finding among "
        f"the {len(data)} is at most {ALPHA:.0%}."
    )
    return ReportTable("pairs", "Paired comparisons of cost", shown, note, data)


def gaps(study: Study) -> ReportTable:
    """A table of how far each approach's expected cost is above the lower bound."""
    bounds = _shared_bounds(study)
    each = 100 * (study.metric("expected_cost") / bounds.where(bounds > 0) - 1)
    mean = intervals(Replications(study).means(each))
    data = pd.DataFrame({"mean_gap": mean.value, "margin": mean.margin, "worst_gap": each.max()})
    shown = pd.DataFrame(
        {
            "Mean gap (%)": format_numbers(mean.value, 2, mean.margin),
            "Worst gap (%)": format_numbers(each.max(), 2),
        }
    )
    note = (
        "The bound is on the cost by the steady-state (M/M/s) curves, not on the simulated cost. "
        "Those curves charge a tour's wage for each employee below the steady-state minimum, so "
        "the gap says little of a schedule that goes there on purpose, as MDL8's may."
    )
    if (bounds > study.metric("lower_bound")).any(axis=None):
        note += " A higher bound that one approach proved serves for all that have the same curves."
    if study.metric("implied_cst").notna().any(axis=None):
        note += " With a goal, the curves are at the price that the goal implies."
    title = "Expected cost above the lower bound"
    return ReportTable(
        "gaps", title, with_index(shown.dropna(), "Approach"), note, with_index(data, "approach")
    )


def _shared_bounds(study: Study) -> pd.DataFrame:
    """Each run's bound, or a higher one that was proved on the same curves and is not refuted."""
    bounds, costs = study.metric("lower_bound"), study.metric("expected_cost")
    proved = bounds.where(np.isclose(bounds, study.metric("solver_bound"), rtol=TOLERANCE))
    is_higher = proved.max(axis=1) > (1 + TOLERANCE) * bounds.min(axis=1)
    for scenario, runs in study.runs[is_higher].iterrows():
        curves = runs.map(lambda run: _curves_of(study, run))
        least = costs.loc[scenario].groupby(curves).transform("min")
        standing = proved.loc[scenario].where(is_at_most(proved.loc[scenario], least))
        bounds.loc[scenario] = np.fmax(
            bounds.loc[scenario], standing.groupby(curves).transform("max")
        )
    return bounds


def _curves_of(study: Study, run: TrackedRun) -> str:
    """Text that is equal for runs on the same cost curves, as far as their artifacts show them."""
    curves = study.artifacts.table(run, "cost_curves.csv")
    return run.id if curves is None else curves.to_csv()
