"""What was understood of a file, as sentences, tables and charts."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from harness.export.html.chart import Bar, Chart, Panel, hour_ticks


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


@dataclass(frozen=True)
class Findings:
    """One section of an inspection. The warnings, notes and columns are also printed."""

    title: str
    notes: Sequence[str]
    figures: Sequence[Chart | TextTable] = ()
    warnings: Sequence[str] = ()
    columns: Mapping[str, str] = field(default_factory=dict)  # what is taken from each
    inferred: Mapping[str, object] = field(default_factory=dict)  # settings, by their dotted keys

    @property
    def charts(self) -> list[Chart]:
        return [figure for figure in self.figures if isinstance(figure, Chart)]

    @property
    def tables(self) -> list[TextTable]:
        """Those that have rows."""
        return [figure for figure in self.figures if isinstance(figure, TextTable) and figure.rows]


def text_table(title: str, headings: Sequence[str], rows: Sequence[Sequence[object]]) -> TextTable:
    """A table of plain text, without the columns that are blank throughout."""
    used = [place for place in range(len(headings)) if any(row[place] != "" for row in rows)]
    cells = [[TextCell(str(row[place])) for place in used] for row in rows]
    return TextTable(title, [headings[place] for place in used], cells)


def day_panel(title: str, bars: Sequence[Bar], bands: Sequence[Bar] = ()) -> Panel:
    """A plot of one day in minutes, which is longer than 24 hours if a bar runs past midnight."""
    span = 0, max([24 * 60, *(bar.start + bar.width for bar in bars)])
    return Panel(span, hour_ticks(*span), title, bands=bands, bars=bars)
