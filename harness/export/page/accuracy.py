"""The chart of the service that was predicted for past days, against what happened."""

from typing import TYPE_CHECKING

import numpy as np

from harness.export.html.chart import Chart, Dot, Panel, Polyline, date_ticks
from models.simulation.rerun import IN_TIME, WAITED

if TYPE_CHECKING:
    from models.simulation.validation import Comparison


def accuracy_chart(days: "Comparison", answer_seconds: float) -> Chart | None:
    """Of the service level, or else of the mean wait. None if the file has neither."""
    if days.errors(IN_TIME):
        measure, scale, unit, what = IN_TIME, 100, "%", f"Answered within {answer_seconds:g} s"
    elif days.errors(WAITED):
        measure, scale, unit, what = WAITED, 60, " s", "Mean wait"
    else:
        return None
    dates, xs = days.days.astype("datetime64[D]"), (days.days - days.days[0]).tolist()
    predicted, actual = scale * days.predicted[measure], scale * days.actual[measure]
    dots = [
        Dot(x, real, f"{day}: {real:.0f}{unit}, predicted {ours:.0f}{unit}", "actual")
        for x, day, ours, real in zip(xs, dates, predicted, actual, strict=True)
        if np.isfinite(real)
    ]
    line = Polyline([*zip(xs, predicted, strict=True)], "predicted")
    ticks = date_ticks(dates[0].item(), xs[-1] + 1)
    return Chart(
        f"{what}, by date",
        [Panel((-1, xs[-1] + 1), ticks, lines=[line], dots=dots)],
        {"actual": "Actual", "predicted": "Predicted, from the day's real customers and agents"},
        range(0, 101, 20) if measure == IN_TIME else (),
        y_unit=unit,
        kind="plot",
    )
