"""What each method would have cost on real weeks, in a planner's words."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import pandas as pd

from analysis.runs.replays import Method, ReplayCase, shared_methods
from analysis.statistics.estimate import Estimate, intervals, saving
from analysis.statistics.series import mean_over_weeks
from analysis.tables.table import ReportTable, format_numbers, with_index, with_margins
from models.wording import listed

INTERVALS = (
    "± is a 95% interval over the weeks. It pairs the methods week by week, and allows for "
    "neighboring weeks being alike."
)
IN_PLAIN_WORDS = {
    "MDL1": "Never below the best staffing of each period",
    "MDL2": "As MDL1, with spare staff where they help",
    "MDL3": "Accepts short periods readily",
    "MDL4": "Accepts some short periods",
    "MDL5": "Accepts few short periods",
    "MDL6": "Weighs each short or spare hour at its cost",
    "MDL7": "Cheapest if the forecast is right",
    "MDL8": "As MDL7, tuned on a simulated queue",
    "MDL9": "Cheapest given the forecast's errors",
    "service_level": "Staffs for the service level",
    "given": "The roster that you gave",
    "milp": "As MDL7, by the exact solver HiGHS",
    "cpsat": "As MDL7, by the exact solver CP-SAT",
}
_GOALS_IN_PLAIN_WORDS = {
    "goal=service": "Few hours that keep the promise",
    "goal=budget": "Best service for a budget",
}
# The steps from the paper's best method to our default, each of which changes one thing.
_STEPS = {
    "": Method("MDL6", "mean"),
    "Better search": Method("MDL7", "mean"),
    "Better forecast": Method("MDL7", "auto"),
    "Allowing for its errors": Method("MDL9", "auto"),
}


def mean(case: ReplayCase, method: Method, column: str = "total_cost") -> Estimate:
    """A method's mean of one column of `weeks.csv`."""
    return mean_over_weeks(case.weeks[method][column].to_numpy(float))


def savings(case: ReplayCase) -> pd.Series:
    """Each method's saving over the baseline, in percent, as an `Estimate`."""
    base = mean(case, case.baseline)
    return pd.Series({str(method): saving(mean(case, method), base) for method in case.weeks})


def ranking(case: ReplayCase, name: str) -> ReportTable:
    """A table of one case's methods, with the cheapest first."""
    means = pd.DataFrame([weeks.mean() for weeks in case.weeks.values()])
    saved = savings(case).reset_index(drop=True)
    metrics = pd.DataFrame(
        [pd.DataFrame(run.metrics for run in runs).mean() for runs in case.runs.values()]
    ).reindex(columns=["service_level", "promise_kept_share", "implied_cst"])
    interval = intervals(saved)
    data = pd.DataFrame([*case.weeks]).assign(
        total_cost=means.total_cost,
        saving=interval.value,
        margin=interval.margin,
        labor_cost=means.labor_cost,
        paid_hours=means.paid_hours,
        weeks_kept_share=means.kept,
        **metrics,
    )
    shown = pd.DataFrame(
        {
            "Approach": data.approach,
            "What it does": [_in_plain_words(method) for method in case.weeks],
            "Forecast": data.forecast,
            "Goal": data.goal.str.replace(r"goal[=.]", "", regex=True),
            "Cost a week": format_numbers(data.total_cost, 0),
            "Saving (%)": with_margins(saved, 1).mask([m == case.baseline for m in case.weeks], ""),
            "Wages": format_numbers(data.labor_cost, 0),
            "Answered in time (%)": format_numbers(100 * data.service_level, 1),
            "Paid hours": format_numbers(data.paid_hours, 0),
            "Weeks kept (%)": format_numbers(100 * data.weeks_kept_share, 0),
            "Goal kept (%)": format_numbers(100 * data.promise_kept_share, 0),
            "Implied cst": format_numbers(data.implied_cst, 2),
        }
    )
    order = data.total_cost.sort_values(kind="stable").index
    title = f"{case.name}: savings over {case.baseline}"
    if (shown["Goal kept (%)"] == shown["Weeks kept (%)"])[data.promise_kept_share.notna()].all():
        shown["Goal kept (%)"] = ""  # it would only repeat its neighbor
    if shown.Wages.equals(shown["Paid hours"]):
        shown["Wages"] = ""
    shown = shown.loc[order, (shown != "").any()]
    notes = {
        "Weeks kept (%)": f"A week is kept if it answered {case.promise}.",
        "Goal kept (%)": "A goal is counted by its own window, and queue by queue.",
        "Implied cst": "A method with a goal is costed at your price too, but does not plan by it: "
        "the implied cst is the price that it found for the last week.",
    }
    note = " ".join([INTERVALS, *(text for heading, text in notes.items() if heading in shown)])
    return ReportTable(name, title, shown, note, data.loc[order])


def _in_plain_words(method: Method) -> str:
    if method.goal:
        return _GOALS_IN_PLAIN_WORDS.get(method.goal.split()[0], "")
    return IN_PLAIN_WORDS.get(method.approach.split()[0], "")


def overview(cases: Sequence[ReplayCase]) -> ReportTable:
    """A table of every method's saving in every case."""
    saved = pd.concat([savings(case).rename(case.name) for case in cases], axis=1)
    title = f"Savings over {cases[0].baseline}, in percent"
    return _of_estimates("savings", title, saved.rename_axis("Method"), INTERVALS)


def kept_shares(cases: Sequence[ReplayCase]) -> pd.Series:
    """By method, the share of the cases' weeks that kept the promise, if every case says."""
    shares = {}
    for method in shared_methods(cases):
        kept = [case.weeks[method].kept for case in cases]
        shares[str(method)] = (
            pd.concat(kept).mean() if all(weekly.count() for weekly in kept) else None
        )
    return pd.Series(shares, dtype=float)


def promises(cases: Sequence[ReplayCase]) -> ReportTable:
    """A table of how often each method kept the promise, and on what hours, over all the cases."""
    hours = {
        str(method): np.mean(
            [
                float(mean(case, method, "paid_hours") / mean(case, case.baseline, "paid_hours"))
                for case in cases
            ]
        )
        for method in shared_methods(cases)
    }
    data = pd.DataFrame({"weeks_kept_share": kept_shares(cases), "paid_hours_share": hours})
    headings = ["Weeks kept (%)", f"Paid hours (% of {cases[0].baseline})"]
    shown = (100 * data).apply(format_numbers, digits=1).set_axis(headings, axis=1)
    targets = listed([*dict.fromkeys(str(case.promise) for case in cases)], "or")
    note = f"A week is kept if it answered {targets}. Hours are the mean over the cases."
    title = "The promise of service, and the hours that it took"
    return ReportTable(
        "promises", title, with_index(shown, "Method"), note, with_index(data, "method")
    )


def gains(cases: Sequence[ReplayCase]) -> ReportTable | None:
    """A table that splits our default's saving into `_STEPS`, or None if no case ran them all."""
    rows = {}
    for case in cases:
        if set(_STEPS.values()) <= set(case.weeks):
            costs = [mean(case, method) for method in _STEPS.values()]
            steps = [100 * (before - after) / costs[0] for before, after in pairwise(costs)]
            rows[case.name] = [*steps, saving(costs[-1], costs[0])]
    frame = pd.DataFrame.from_dict(rows, "index", columns=[*[*_STEPS][1:], "In all"])
    note = f"Each step changes one thing: {' → '.join(map(str, _STEPS.values()))}. {INTERVALS}"
    title = "Where the saving over MDL6/mean comes from, in percent"
    return _of_estimates("gains", title, frame.rename_axis("File"), note) if rows else None


def _of_estimates(name: str, title: str, frame: pd.DataFrame, note: str) -> ReportTable:
    """A table that shows a frame of `Estimate`s, with a row for each cell in its CSV."""
    shown = frame.apply(lambda column: with_margins(column.dropna(), 1)).reindex(frame.index)
    cells = frame.stack().dropna().rename_axis([frame.index.name.lower(), "column"])
    data = intervals(cells).reset_index()
    return ReportTable(name, title, with_index(shown.fillna(""), frame.index.name), note, data)
