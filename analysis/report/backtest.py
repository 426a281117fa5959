"""The report on a replay of real weeks. It is written for planners, and never cites the paper."""

from collections.abc import Iterator, Sequence
from functools import partial

import pandas as pd

from analysis.figures.backtest import forecast_figure, weekly_costs_figure
from analysis.figures.style import palette
from analysis.report.opening import Opening
from analysis.report.parts import Part, ReportFigure, Section, sections_of
from analysis.runs.replays import Method, ReplayCase, shared_methods
from analysis.runs.study import Study
from analysis.statistics.estimate import Estimate, saving
from analysis.statistics.series import mean_over_series
from analysis.tables import backtest as tables

MOST_CASES = 12  # only the first so many get a section of their own
DEFAULT = Method("MDL9", "auto")  # with a file
_ALWAYS_DRAWN = Method("MDL6", "mean"), DEFAULT


def opening(cases: Sequence[ReplayCase]) -> Opening:
    """The headline, a sentence on each goal, and a paragraph on how they were found."""
    weeks = sorted(len(case.weeks[case.baseline]) for case in cases)
    count = " to ".join(map(str, dict.fromkeys([weeks[0], weeks[-1]])))
    method = (
        f"The last {count} weeks were replayed. Each schedule was made from earlier weeks alone, "
        "and then met the customers who really came. A method is an approach to scheduling with a "
        "forecast and a goal: mean averages the recent weeks, and auto follows level, trend and "
        "cycles. The goal is the least cost, unless another is named. Cost "
        "is in hours of wages: those paid, plus your price for each customer whom the wait leaves "
        "dissatisfied."
    )
    few = "So few weeks cannot tell close methods apart. A longer history would."
    return Opening(_headline(cases), [*on_goals(cases), method], [few] * (weeks[0] < 8))


def on_goals(cases: Sequence[ReplayCase]) -> list[str]:
    """A sentence on each goal that the default was given, or else on the first method with one."""
    with_goals = [method for method in shared_methods(cases) if method.goal]
    chosen = [method for method in with_goals if method[:2] == DEFAULT[:2]] or with_goals[:1]
    return [sentence for method in chosen if (sentence := _on_goal(cases, method))]


def _headline(cases: Sequence[ReplayCase]) -> str:
    """The default's saving with its interval. The best of many would be flattered by chance."""
    baseline, methods = cases[0].baseline, shared_methods(cases)
    saved = {
        method: _mean_saving(cases, method, "total_cost")
        for method in methods
        if method != baseline
    }
    if not saved:
        return f"There is no other method to compare {baseline} with."
    if DEFAULT in saved:
        return (
            f"The default, {DEFAULT}, would have cost {_compared(saved[DEFAULT], cases, 'less')}."
        )
    best = max(saved, key=lambda method: saved[method].value)
    chosen = f" It is the best of {len(saved)} in hindsight, which flatters it." * (len(saved) > 1)
    return f"{best} would have cost {_compared(saved[best], cases, 'less')}.{chosen}"


def _on_goal(cases: Sequence[ReplayCase], method: Method) -> str:
    """How often a method with a goal kept the promise, and on how many hours."""
    shares = tables.kept_shares(cases)
    kept, base = shares[str(method)], shares.get(str(cases[0].baseline))
    if pd.isna([kept, base]).any() or method == cases[0].baseline:
        return ""
    promises = {str(case.promise) for case in cases}
    return (
        f"{method} kept {promises.pop() if len(promises) == 1 else 'the promise'} in {kept:.0%} of "
        f"the weeks, and {cases[0].baseline} in {base:.0%}. Its paid hours were "
        f"{_compared(_mean_saving(cases, method, 'paid_hours'), cases, 'fewer')}."
    )


def _mean_saving(cases: Sequence[ReplayCase], method: Method, column: str) -> Estimate:
    saved = [
        saving(tables.mean(case, method, column), tables.mean(case, case.baseline, column))
        for case in cases
    ]
    return mean_over_series(saved, [tuple(case.weeks[method].index) for case in cases])


def _compared(saved: Estimate, cases: Sequence[ReplayCase], less: str) -> str:
    """Like `4.2% less than MDL1/mean (95% interval: 1.0% more to 9.4% less)`."""

    def spell(percent: float) -> str:
        return f"{abs(percent):.1f}% {less if percent >= 0 else 'more'}"

    text = f"{spell(saved.value)} than {cases[0].baseline}"
    text += f", on average over {len(cases)} cases" * (len(cases) > 1)
    if pd.isna(margin := saved.margin()):
        return f"{text} (one week gives no interval)"
    return f"{text} (95% interval: {spell(saved.value - margin)} to {spell(saved.value + margin)})"


def sections(study: Study, cases: Sequence[ReplayCase]) -> list[Section]:
    """A section for each case, after an overview if there are several. The main table is first."""
    names = ["savings"] if len(cases) == 1 else [f"savings{n + 1}" for n in range(len(cases))]
    each = [
        Section(
            case.name, [tables.ranking(case, name), *charts(study, case, name[len("savings") :])]
        )
        for case, name in zip(cases[:MOST_CASES], names, strict=False)
    ]
    gains: list[Part] = [table] if (table := tables.gains(cases)) else []
    if len(cases) == 1:
        return [Section("Week by week", each[0].parts + gains)]
    overall: list[Part] = [tables.overview(cases), *gains, tables.promises(cases)]
    return sections_of({"Savings": overall}) + each


def charts_alone(study: Study, cases: Sequence[ReplayCase]) -> list[Section]:
    """A section of figures for each case, where none has two methods to compare."""
    if len(cases) == 1:
        return [Section("Week by week", [*charts(study, cases[0])])]
    return [
        Section(case.name, [*charts(study, case, str(n))])
        for n, case in enumerate(cases[:MOST_CASES], 1)
    ]


def charts(study: Study, case: ReplayCase, suffix: str = "") -> Iterator[ReportFigure]:
    """A case's figures: its weekly costs, and its cheapest method's forecast against the counts."""
    best = case.cheapest
    goals = sorted((m for m in case.weeks if m.goal), key=lambda m: m[:2] != DEFAULT[:2])
    drawn = [
        m
        for m in dict.fromkeys([case.baseline, *_ALWAYS_DRAWN, best, *goals[:1]])
        if m in case.weeks
    ]
    costs = pd.DataFrame({str(method): case.weeks[method].total_cost for method in drawn})
    # An approach keeps its color, unless it is drawn with two forecasts.
    keys = [
        m.approach if all(o.approach != m.approach for o in drawn[:n]) else str(m)
        for n, m in enumerate(drawn)
    ]
    colors = dict(zip(costs, palette(keys).values(), strict=True))
    draw = partial(weekly_costs_figure, costs, colors)
    yield ReportFigure(f"weekly_costs{suffix}", "The cost of each week", draw)

    periods = study.artifacts.table(run := case.runs[best][0], "forecasts.csv")
    if periods is not None:
        periods["arrivals"] = pd.to_numeric(periods.arrivals, errors="coerce")
        seen = periods.dropna()
        inside = seen.arrivals.between(seen.low.round(), seen.high.round()).mean()
        hours = study.artifacts.period_hours(run)
        draw = partial(forecast_figure, case.weeks[best], periods, hours, colors[str(best)])
        note = (
            "Below are the last days. The band is meant to hold 90% of the counts, and over "
            f"all the replayed weeks it held {inside:.0%}."
        )
        yield ReportFigure(
            f"forecast{suffix}", f"The {best.forecast} forecast, and who came", draw, note
        )
