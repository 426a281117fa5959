"""The layout of the grid that staff read: the tags of queues, each cell, and the printed sheet."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from harness.export.agenda import QUEUE, Item, agenda_of
from harness.export.briefing import WeekBriefing
from models import DatedShift
from models.work.dated_shift import minutes_from

_COLORS = 8  # the classes q0 to q7 of the style sheet
_TAG_CHARACTERS = 3

# Sizes in print, in CSS pixels. Heights are inside the margins, on the lesser of A4 and US Letter.
_HEADINGS_HEIGHT, _BANNER_HEIGHT = 135, 35  # all that is always around a grid, and each addition
_PAPERS = {  # the height, and the least and the most size of print; the most is what a cell holds
    "landscape": (718, 9, 12),
    "portrait": (980, 8, 9),
}
_RUNNING_ON_FONT = 10
_ROW_EMS, _LINE_EMS = 1.62, 1.05  # a row of one line, and each further line in it
_NAME_CHARACTERS = 16  # on one line


class Tag(NamedTuple):
    """What stands for a queue in a cell. The text alone is enough, for printers with no color."""

    text: str
    color: int


def tags_of(queues: Sequence[str]) -> dict[str, Tag]:
    """The first few letters of each queue's name if they tell the queues apart, or else numbers."""
    texts = [name[:_TAG_CHARACTERS].strip() for name in queues]
    if len({text.casefold() for text in texts}) < len(queues):
        texts = [str(number) for number in range(1, len(queues) + 1)]
    return {name: Tag(texts[place], place % _COLORS) for place, name in enumerate(queues)}


class ShiftCell(NamedTuple):
    """What is written of one shift, besides its times."""

    queue: str | None  # if the whole shift is on one of several queues
    details: list[Item]  # a line for each


def cell_of(shift: DatedShift) -> ShiftCell:
    """Stays on queues get lines of their own only in a shift that changes queue."""
    agenda, queues = agenda_of(shift), {queue for *_, queue in shift.activities}
    if len(queues) == 1:
        return ShiftCell(queues.pop(), [item for item in agenda if item.kind != QUEUE])
    return ShiftCell(None, agenda)


class Track(NamedTuple):
    """The minutes of the day that the bar under each shift spans, the same in every cell."""

    first: int
    last: int

    @classmethod
    def of(cls, shifts: Sequence[DatedShift]) -> "Track":
        return cls(
            min((minutes_from(shift.day, shift.start) for shift in shifts), default=0),
            max((minutes_from(shift.day, shift.end) for shift in shifts), default=1),
        )

    def stretches(self, shift: DatedShift) -> list[tuple[float, float, str]]:
        """The left edge and the width of each stay, in percent, and its queue if it has one."""
        scale = 100 / (self.last - self.first)
        return [
            (
                round(scale * (minutes_from(shift.day, start) - self.first), 1),
                round(scale * (end - start).total_seconds() / 60, 1),
                queue,
            )
            for start, end, queue in shift.activities or [(shift.start, shift.end, "")]
        ]


class PrintLayout(NamedTuple):
    """How the grids are printed."""

    orientation: str
    font_pixels: float


def sheet_for(weeks: Sequence[WeekBriefing]) -> PrintLayout:
    """The largest print at which each week fits one sheet. A grid too long for that runs on."""
    sizes = [(_height_around(week), _height_in_ems(week) or 1) for week in weeks]
    for orientation, (height, least, most) in _PAPERS.items():
        if (font := min((height - around) / ems for around, ems in sizes)) >= least:
            return PrintLayout(orientation, round(min(font, most), 1))
    return PrintLayout("landscape", _RUNNING_ON_FONT)


def _height_around(week: WeekBriefing) -> int:
    alarm = week.breaches or week.staffing_warning or week.unfilled_roles
    additions = alarm, week.notes, week.changes, len(week.coverage) > 1
    return _HEADINGS_HEIGHT + _BANNER_HEIGHT * sum(map(bool, additions))


def _height_in_ems(week: WeekBriefing) -> float:
    changed = {change.name for change in week.changes}  # their cells say what they were before
    ems = 0.0
    for line in week.view.lines:
        # A meeting may take two lines, and the contract is under the name.
        cells = (len(cell_of(shift).details) + len(shift.meetings) for shift in line.shifts)
        name = math.ceil(len(str(line.name)) / _NAME_CHARACTERS)
        ems += _ROW_EMS + _LINE_EMS * (max([name, *cells]) + (line.name in changed))
    return ems
