"""The chart of expected service against paid hours, and the price of one more point of service."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from harness.export.html.chart import Chart, Dot, Panel, Point, Polyline, round_ticks

ONE_POINT = 0.01


class Frontier(NamedTuple):
    """The plans that were tried, with the roster among them."""

    points: Sequence[Point]  # paid hours and the share answered in time, in order of hours
    roster: Point
    promise: float | None

    def chart(self, answer_seconds: float) -> Chart:
        """Its axes start short of the first point, and the y axis stops at 100%."""
        hours, level = self.roster
        dots = [Dot(x, 100 * y, f"{x:,g} hours, {y:.1%}", "plan") for x, y in self.points]
        lines = [Polyline([(dot.x, dot.y) for dot in dots], "plans")]
        own = f"This roster: {hours:,g} hours, and {level:.1%} expected within {answer_seconds:g} s"
        dots.append(Dot(hours, 100 * level, own, "roster"))
        legend = {"roster": own, "plans": "Other plans, made roughly"}
        xs = [dot.x for dot in dots]
        ticks = round_ticks(max(min(xs) - 1, 0), max(xs), finest=1)
        span = ticks[0], ticks[-1]
        if self.promise:
            lines.append(Polyline([(x, 100 * self.promise) for x in span], "promise"))
            legend["promise"] = f"The promise: {100 * self.promise:g}%"
        panel = Panel(span, {x: f"{x:,}" for x in ticks}, lines=lines, dots=dots)
        ys = panel.heights()
        return Chart(
            "Expected service against paid hours",
            [panel],
            legend,
            round_ticks(max(min(ys) - 1, 0), min(max(ys), 99.9), finest=1),
            y_unit="%",
            x_title="Paid hours in the week",
            kind="plot",
        )

    @property
    def hours_for_one_point(self) -> float | None:
        """The further paid hours at which the line is one point higher, if it gets that high."""
        hours, levels = np.transpose(self.points)
        levels = np.maximum.accumulate(levels)
        wanted = np.interp(self.roster[0], hours, levels) + ONE_POINT
        if wanted > levels[-1]:
            return None
        return float(np.interp(wanted, levels, hours) - self.roster[0])
