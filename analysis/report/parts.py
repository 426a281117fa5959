"""What a report is made of."""

from collections.abc import Callable
from dataclasses import dataclass

from matplotlib.figure import Figure

from analysis.tables.table import Table


@dataclass(frozen=True)
class Chart:
    name: str  # of its files
    title: str
    draw: Callable[[], Figure]
    note: str = ""


Part = Table | Chart


@dataclass(frozen=True)
class Section:
    title: str
    parts: list[Part]

    @property
    def tables(self) -> list[Table]:
        return [part for part in self.parts if isinstance(part, Table)]
