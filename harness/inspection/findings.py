"""What was understood of a file, as sentences, tables and charts."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

_MOST_STEPS = 5  # on a chart's vertical axis


class TextCell(NamedTuple):
    text: str
    kind: str = ""  # a class of the page's styles, like `off`
    spans: Sequence[tuple[int, int]] = ()  # drawn under the text, in minutes after midnight


class TextTable(NamedTuple):
    """A table whose rows are each named by their first cell."""

    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[TextCell]]
    kind: str = "narrow"  # `week` for a grid of days


class Bar(NamedTuple):
    start: float
    width: float
    height: float
    label: str
    kind: str = "counted"  # a class of the page's styles


class Panel(NamedTuple):
    """One plot of a chart, with its bars between 0 and `width`."""

    title: str
    width: float
    bars: Sequence[Bar]
    bands: Sequence[Bar]  # behind the bars and at full height, like the opening hours
    ticks: Mapping[float, str]


class Chart(NamedTuple):
    """Plots side by side, on one vertical axis."""

    title: str
    panels: Sequence[Panel]
    legend: Mapping[str, str]  # by kind of bar or band

    @property
    def levels(self) -> list[float]:
        """Round numbers from 0 to above the tallest bar. A sparse log needs fractions."""
        most = max((bar.height for panel in self.panels for bar in panel.bars), default=0) or 1
        power = 10 ** math.floor(math.log10(most / _MOST_STEPS))
        step = next(d * power for d in (1, 2, 5, 10) if most / (d * power) <= _MOST_STEPS)
        return [step * number for number in range(int(most / step) + 2)]


@dataclass(frozen=True)
class Findings:
    """One section of an inspection. The warnings, notes and columns are also printed."""

    title: str
    notes: Sequence[str]
    figures: Sequence[Chart | TextTable] = ()
    warnings: Sequence[str] = ()
    columns: Mapping[str, str] = field(default_factory=dict)  # what is taken from each
    inferred: Mapping[str, object] = field(default_factory=dict)  # settings, by their dotted keys


def text_table(title: str, headings: Sequence[str], rows: Sequence[Sequence[object]]) -> TextTable:
    """A table of plain text, without the columns that are blank throughout."""
    used = [place for place in range(len(headings)) if any(row[place] != "" for row in rows)]
    cells = [[TextCell(str(row[place])) for place in used] for row in rows]
    return TextTable(title, [headings[place] for place in used], cells)


def day_panel(title: str, bars: Sequence[Bar], bands: Sequence[Bar] = ()) -> Panel:
    """A plot of one day in minutes, which is longer than 24 hours if a bar runs past midnight."""
    width = max([24 * 60, *(bar.start + bar.width for bar in bars)])
    ticks = {60.0 * hour: f"{hour % 24:02d}" for hour in range(0, int(width // 60), 6)}
    return Panel(title, width, bars, bands, ticks)
