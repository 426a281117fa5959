"""The nights on which the clocks change."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import UTC, datetime, time, timedelta
from zoneinfo import ZoneInfo

from harness.export.briefing import Briefing
from harness.export.view import RosterView
from models.wording import counted
from models.work.dates import day_text, is_dated

_STEP = timedelta(minutes=15)  # every zone changes on a quarter of an hour


def with_clock_changes(briefing: Briefing, zone: ZoneInfo | None) -> Briefing:
    """The same briefing, with a note in each week in which the clocks change."""
    weeks = [
        replace(week, notes=[*clock_changes(week.view, zone), *week.notes])
        for week in briefing.weeks
    ]
    return replace(briefing, weeks=weeks)


def clock_changes(view: RosterView, zone: ZoneInfo | None) -> Iterator[str]:
    """A sentence or two on each change in these dates, or in a shift of their last night."""
    if not (zone and is_dated(view.first_day)):
        return
    shifts = [shift for line in view.lines for shift in line.shifts]
    first = datetime.combine(view.first_day, time())
    last = max([first + timedelta(len(view.days)), *(shift.end for shift in shifts)])
    instant = first.replace(tzinfo=zone).astimezone(UTC)
    while (before := instant.astimezone(zone).replace(tzinfo=None) + _STEP) <= last:
        instant += _STEP
        if (after := instant.astimezone(zone).replace(tzinfo=None)) != before:
            way, length = ("forward", "shorter") if after > before else ("back", "longer")
            text = (
                f"The clocks go {way} from {before:%H:%M} to {after:%H:%M} on {day_text(before)}."
            )
            if any(shift.start < before <= shift.end for shift in shifts):
                hours = counted(abs(after - before) / timedelta(hours=1), "hour")
                text += f" A shift across it is {hours} {length} than its times and hours show."
            yield text
