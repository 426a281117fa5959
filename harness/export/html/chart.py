"""A chart as data, in its own units. `templates/chart.jinja` draws it, with no script.

The `kind` of a mark is its class in the page's styles, and its `label` is its tooltip.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import NamedTuple

Point = tuple[float, float]

_MOST_STEPS = 6  # between the ticks of an axis


class Bar(NamedTuple):
    start: float
    width: float
    top: float
    label: str
    kind: str = "counted"
    bottom: float = 0


class Dot(NamedTuple):
    x: float
    y: float
    label: str
    kind: str


class Polyline(NamedTuple):
    """A line through points in order of x. A point whose y is NaN leaves a gap."""

    points: Sequence[Point]
    kind: str
    step: float = 0  # for a step function: how long each y holds, with a gap if no point follows

    @property
    def path(self) -> str:
        """The line as an SVG path."""
        moves, end = [], None
        for x, y in self.points:
            if math.isnan(y):
                end = None
                continue
            is_joined = x == end if self.step else end is not None
            moves.append(f"{'L' if is_joined else 'M'}{x:.7g} {y:.5g}h{self.step:g}")
            end = x + self.step
        return "".join(moves)


@dataclass(frozen=True)
class Panel:
    """One plot of a chart, with its own x axis. One with no title takes the chart's whole width."""

    span: tuple[float, float]  # the ends of the x axis
    ticks: Mapping[float, str]
    title: str = ""
    note: str = ""  # in small print after the title
    bands: Sequence[Bar] = ()  # behind the rest and at full height, like the opening hours
    bars: Sequence[Bar] = ()
    lines: Sequence[Polyline] = ()
    dots: Sequence[Dot] = ()

    def heights(self) -> list[float]:
        """The y of every bar, point and dot."""
        on_lines = [y for line in self.lines for _, y in line.points if not math.isnan(y)]
        return [*(bar.top for bar in self.bars), *on_lines, *(dot.y for dot in self.dots)]


@dataclass(frozen=True)
class Chart:
    """Up to seven panels side by side, on one y axis."""

    title: str
    panels: Sequence[Panel]
    legend: Mapping[str, str] = field(default_factory=dict)  # by kind of mark
    y_ticks: Sequence[float] = ()  # by default, round numbers from 0 to above the highest mark
    y_unit: str = ""  # written after each tick
    x_title: str = ""
    kind: str = ""  # `plot` for one panel of points on a full grid

    @property
    def levels(self) -> Sequence[float]:
        """The ticks of the y axis, which runs from the first to the last."""
        heights = (height for panel in self.panels for height in panel.heights())
        return self.y_ticks or round_ticks(0, max(heights, default=0))

    def shape_of(self, kind: str) -> str:
        """How the legend shows a kind of mark: as a `line`, a `dot` or a `bar`."""
        if any(line.kind == kind for panel in self.panels for line in panel.lines):
            return "line"
        is_dot = any(dot.kind == kind for panel in self.panels for dot in panel.dots)
        return "dot" if is_dot else "bar"


def round_ticks(least: float, most: float, finest: float = 0) -> list[float]:
    """A few numbers at a round step of at least `finest`, from `least` or below to above `most`."""
    rough = max((most - least) / _MOST_STEPS, finest) or 1
    power = 10 ** math.floor(math.log10(rough))
    step = next(digit * power for digit in (1, 2, 5, 10) if digit * power >= rough)
    return [step * n for n in range(math.floor(least / step), math.floor(most / step) + 2)]


def hour_ticks(first: float, last: float) -> dict[float, str]:
    """A few whole hours on an x axis of minutes after midnight."""
    step = next((hours for hours in (1, 2, 3, 4) if last - first <= 4 * 60 * hours), 6)
    # A label at the very end would run into the next panel's first.
    hours = range(math.ceil(first / 60), math.ceil(last / 60 - step / 2), step)
    return {60 * hour: f"{hour % 24:02d}" for hour in hours}


def date_ticks(first: date, days: int) -> dict[float, str]:
    """A few dates on an x axis of days after the first."""
    step = math.ceil(days / _MOST_STEPS)
    return {day: str(first + timedelta(day)) for day in range(0, days - step // 2, step)}
