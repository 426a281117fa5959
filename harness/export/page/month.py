"""The grid of a ward's month: what stands for each shift, and the counts and hours around it."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from harness.export.briefing import Briefing, WeekBriefing
from harness.export.page.grid import Tag, tags_of
from models.teams.limits.skills import matching
from models.work.dates import spans_text

_MOST_WEEKS, _SHEET_WEEKS = 5, 4  # on one sheet, and on each of several
_CELL_CHARACTERS = 5

# Sizes in print: the room for the grid on A4 or US Letter on its side, and the least and the most
# size of its text. A grid that is too long for the least runs on.
_GRID_PIXELS, _FONT_PIXELS = (980, 560), (7.5, 11)
_ROW_EMS, _DAY_EMS, _BESIDE_EMS, _HEADER_ROWS = 1.8, 2.95, 22.5, 2


class Headcount(NamedTuple):
    """The people on a shift on one date, or those of them with a role."""

    staffed: int
    needed: int


class Month:
    """What the grid shows besides each person's shifts."""

    def __init__(self, briefing: Briefing) -> None:
        skills = {line.name: line.skills for line in briefing.view.lines}
        covers = [cover for week in briefing.weeks for cover in week.shifts]
        covers.sort(key=lambda cover: cover.shift.start.time())
        self.times = defaultdict[str, dict[str, None]](dict)  # by shift, in order of starting
        self.counts = defaultdict[tuple[str, str], dict[date, Headcount]](dict)  # by shift and role
        for name, shift, needed, people in covers:
            self.times[name][spans_text((shift.start, shift.end))] = None
            self.counts[name, ""][shift.day] = Headcount(len(people), needed)
            for role, least in briefing.on_duty.items():
                holders = sum(bool(matching(role, skills[who])) for who in people)
                self.counts[name, role][shift.day] = Headcount(holders, min(least, needed))
        self.tags = shift_tags([*self.times])
        self.sheets = _sheets(briefing.weeks)
        lacking = (
            (name, day)
            for (name, _), counts in self.counts.items()
            for day, count in counts.items()
            if count.staffed < count.needed
        )
        self.short = len({*lacking})  # how many shifts lack people or a role
        height = _ROW_EMS * (len(skills) + len(self.counts) + _HEADER_ROWS)
        width = _DAY_EMS * len(self.sheets[0]) + _BESIDE_EMS
        font = min(max(_GRID_PIXELS[1] / height, _FONT_PIXELS[0]), _GRID_PIXELS[0] / width)
        self.font_pixels = round(min(font, _FONT_PIXELS[1]), 1)


def shift_tags(names: Sequence[str]) -> dict[str, Tag]:
    """Each shift's name if that fits a cell, or else its initials if no two have the same."""
    texts = [
        name if len(name) <= _CELL_CHARACTERS else "".join(word[0] for word in name.upper().split())
        for name in names
    ]
    tags = tags_of(names)
    if len({text.casefold() for text in texts}) < len(names):
        return tags
    return {name: tags[name]._replace(text=text) for name, text in zip(names, texts, strict=True)}


def _sheets(weeks: Sequence[WeekBriefing]) -> list[list[date]]:
    size = _SHEET_WEEKS if len(weeks) > _MOST_WEEKS else _MOST_WEEKS
    return [
        [day for week in weeks[first : first + size] for day in week.view.days]
        for first in range(0, len(weeks), size)
    ]
