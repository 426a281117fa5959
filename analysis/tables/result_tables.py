"""Tables of what the runs measured."""

import pandas as pd

from analysis.runs.study import Study
from analysis.statistics import groupings, intervals
from analysis.tables.table import Table, figures
from analysis.thompson import claims, paper


def summary(study: Study) -> Table:
    """The paper's Table 6."""
    costs, seconds = study.costs, study.metric("schedule_seconds")
    streams = intervals.streams(study)
    cost, time = intervals.mean(costs, streams), intervals.mean(seconds, streams)
    share = 100 * intervals.ratio(costs, costs[study.baseline], streams)
    share.loc[study.baseline, "margin"] = float("nan")
    theirs = paper.TABLE_6.reindex(study.approaches)
    if not paper.has_its_demand(study):
        theirs[:] = float("nan")
    data = pd.DataFrame(
        {
            "approach": study.approaches,
            "mean_cost": cost.estimate,
            "mean_cost_margin": cost.margin,
            "percent_of_baseline": share.estimate,
            "percent_margin": share.margin,
            "cost_group": groupings.letters(costs, paper.COST_ALPHA),
            "paper_cost": theirs.cost,
            "paper_percent": 100 * theirs.cost / theirs.cost[study.baseline],
            "schedule_seconds": time.estimate,
            "schedule_seconds_margin": time.margin,
            "time_group": groupings.letters(seconds, paper.TIME_ALPHA),
            "paper_seconds": theirs.seconds,
        }
    )
    shown = pd.DataFrame(
        {
            "Approach": data.approach,
            "Cost (LHE)": figures(cost.estimate, 1, cost.margin),
            f"% of {study.baseline}": figures(share.estimate, 1, share.margin),
            "Cost group": data.cost_group,
            "Paper's cost": figures(data.paper_cost, 1),
            "Paper's %": figures(data.paper_percent, 1),
            "Time (ms)": figures(1000 * time.estimate, 1, 1000 * time.margin),
            "Time group": data.time_group,
            "Paper's time (s)": figures(data.paper_seconds, 0),
        }
    )
    note = "Time is the CPU time to build one schedule."
    if len(costs) == 1:
        shown.insert(2, "Standard error", figures(study.metric("total_cost_stderr").iloc[0], 1))
        note += " The standard error is over the simulated weeks."
    if streams.nunique() > 1:
        note += (
            f" ± is a 95% confidence interval over the {streams.nunique()} independent demand "
            "streams, paired for the percentages."
        )
    if len(costs) > 1 and len(study.approaches) > 1:
        note += (
            " Approaches that share a letter do not differ by the Ryan-Einot-Gabriel-Welsch range "
            f"test, with scenarios as blocks, at {paper.COST_ALPHA} for cost and "
            f"{paper.TIME_ALPHA} for time."
        )
    if theirs.cost.notna().any():
        note += " The paper's values are means over its own 576 scenarios, timed on a 486 PC."
    title = "Table 6. Mean weekly cost and schedule time"
    return Table("table6", title, shown.loc[:, (shown != "").any()], note, data)


def by_level(study: Study, factor: str, savings: pd.DataFrame) -> Table:
    cells = savings.assign(text=figures(savings.saving, 1, savings.margin))
    wide = cells.pivot(index="level", columns="approach", values="text")
    shown = wide.loc[savings.level.unique(), study.approaches].drop(columns=study.baseline)
    base = savings[savings.approach == study.baseline].set_index("level").mean_cost
    shown.insert(0, f"{study.baseline} cost (LHE)", figures(base, 1))
    title = f"Saving over {study.baseline} (%), by {paper.factor_name(factor)}"
    return Table(f"by_{factor}", title, _with_index(shown, factor), data=savings)


def crossed(study: Study, factors: list[str]) -> Table:
    """Mean costs for every combination of some factors' levels."""
    means = study.costs.groupby([study.scenarios[factor] for factor in factors]).mean()
    means = means.reindex(pd.MultiIndex.from_product(map(study.levels, factors), names=factors))
    means = means.dropna().rename_axis(columns=None)
    shown, data = (
        frame.reset_index(allow_duplicates=True)
        for frame in (means.apply(figures, digits=1), means)
    )
    return Table("crossed", f"Mean cost (LHE), by {' and '.join(factors)}", shown, data=data)


def scorecard(study: Study) -> Table:
    note = (
        "Lists by TIM or CST run from the lowest level to the highest. At CST 1.25 the paper "
        "puts MDL4 ahead of MDL3 in one place, and MDL3 ahead of all in another. Both are tested."
    )
    return Table(
        "scorecard", "The paper's claims against these runs", claims.scorecard(study), note
    )


def survival(study: Study, factor: str) -> Table:
    """The verdicts at each level of a factor that the paper did not vary."""
    cards = {level: claims.scorecard(study.where(factor, level)) for level in study.levels(factor)}
    verdicts = pd.DataFrame({k: card.set_index("Claim").Verdict for k, card in cards.items()})
    verdicts = verdicts[(verdicts != claims.UNTESTABLE).all(axis=1)]
    holding = (verdicts == claims.HOLDS).mean(axis=1)
    overall = holding.map({1: "always holds", 0: "always differs"}).fillna("depends")
    verdicts.insert(0, "Conclusion", overall, allow_duplicates=True)
    title = f"Which conclusions survive a change of {factor}"
    return Table(f"survival_{factor}", title, _with_index(verdicts, "Claim"))


def gaps(study: Study) -> Table:
    """How far each approach's schedules are from the proven bound."""
    each = 100 * (study.metric("expected_cost") / study.metric("lower_bound") - 1)
    mean = intervals.mean(each, intervals.streams(study))
    data = pd.DataFrame({"mean_gap": mean.estimate, "margin": mean.margin, "worst_gap": each.max()})
    shown = pd.DataFrame(
        {
            "Mean gap (%)": figures(mean.estimate, 2, mean.margin),
            "Worst gap (%)": figures(each.max(), 2),
        }
    )
    note = (
        "The bound is on the cost by the steady-state (M/M/s) curves, not on the simulated cost. "
        "Those curves charge a tour's wage for each employee below the steady-state minimum, so "
        "the gap says little of a schedule that goes there on purpose, as MDL8's may."
    )
    title = "Expected cost above the lower bound"
    return Table(
        "gaps", title, _with_index(shown.dropna(), "Approach"), note, _with_index(data, "approach")
    )


def service(study: Study) -> Table:
    columns = {
        "employees": ("Employees", 1, 1),
        "labor_cost": ("Labor (LHE)", 1, 1),
        "dissatisfaction_cost": ("Dissatisfaction (LHE)", 1, 1),
        "service_level": ("Service level (%)", 100, 1),
        "mean_wait_minutes": ("Wait (min)", 1, 2),
        "abandoned_share": ("Unserved (%)", 100, 1),
        "overtime_hours": ("Overtime (h)", 1, 1),
        "final_demand_level": ("Final demand (%)", 100, 1),
    }
    data = pd.DataFrame({name: study.metric(name).mean() for name in columns}).dropna(axis=1)
    shown = pd.DataFrame(
        {
            label: figures(scale * data[k], digits)
            for k, (label, scale, digits) in columns.items()
            if k in data
        },
        index=data.index,
    )
    title = "Staff and service in a mean week"
    return Table(
        "service", title, _with_index(shown, "Approach"), data=_with_index(data, "approach")
    )


def implied_cst(study: Study) -> Table:
    """The price of a dissatisfied customer at which the service-level target is the best policy."""
    ends = pd.DataFrame(
        {end: study.metric(f"implied_cst_{end}")[study.baseline] for end in ("low", "high")}
    ).dropna()
    rows = {"all scenarios": ends.median()}
    for factor in study.factors:
        medians = ends.groupby(study.scenarios[factor]).median()
        if (medians.max() > 1.25 * medians.min()).any():
            for level in paper.ordered_levels(study, factor):
                rows[f"{factor} = {level}"] = medians.reindex([level]).iloc[0]
    data = pd.DataFrame(rows).T.dropna()
    shown = pd.DataFrame({"From (LHE)": figures(data.low, 2), "To (LHE)": figures(data.high, 2)})
    goal = study.artifacts.config(study.example()).get("service_level", {})
    named = goal and not any(factor.startswith("service_level") for factor in study.factors)
    target = (
        f"{goal['share']:.0%} in {goal['seconds']:g} s" if named else "the service-level target"
    )
    note = (
        "Between these prices of a dissatisfied customer, the staffing that meets the target is "
        "also the cheapest. They are medians over periods and scenarios, shown by each factor "
        "that moves them by a quarter or more."
    )
    title = f"The CST that {target} implies"
    return Table(
        "implied_cst", title, _with_index(shown, "Scenarios"), note, _with_index(data, "scenarios")
    )


def regret(study: Study) -> Table:
    """The extra cost of planning with one CST when another is true."""
    true, assumed = study.scenarios.cst, study.scenarios.planning_cst
    assumed = assumed.where(assumed != "actual", true)
    others = [study.scenarios[key] for key in study.scenarios if key != "planning_cst"]
    informed = (
        study.costs.where(assumed == true, axis=0).groupby(others).transform("first").dropna()
    )
    pair = [true.rename("true"), assumed.rename("assumed")]
    excess = 100 * (
        study.costs.loc[informed.index].groupby(pair).sum() / informed.groupby(pair).sum() - 1
    )
    data = excess.rename_axis(columns="approach").stack().rename("regret_percent").reset_index()
    wide = data.assign(text=figures(data.regret_percent, 1))
    wide = wide.pivot(index=["approach", "true"], columns="assumed", values="text").fillna("")
    order = [(name, level) for name in study.approaches for level in study.levels("cst")]
    wide = wide.loc[[key for key in order if key in wide.index], sorted(wide.columns, key=float)]
    shown = wide.add_prefix("Planned with ").rename_axis(["Approach", "True CST"]).reset_index()
    note = "Simulated cost above that of the same approach planning with the true CST."
    return Table("regret", "Regret (%) from planning with the wrong CST", shown, note, data)


def _with_index(frame: pd.DataFrame, name: str) -> pd.DataFrame:
    return frame.rename_axis(index=name, columns=None).reset_index(allow_duplicates=True)
