"""Filling in the staff's page. Its template is given only what all the staff may know."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple
from zoneinfo import ZoneInfo

from harness.export.agenda import agenda_of
from harness.export.briefing import Briefing
from harness.export.clocks import clock_changes
from harness.export.file_names import file_stems
from harness.export.html.environment import templates_beside
from harness.export.view import EmployeeLine
from models.work.dates import day_text, is_dated, spans_text


class ShiftText(NamedTuple):
    """A shift, in words."""

    name: str
    hours: str
    ends_next_day: bool
    agenda: Sequence[tuple[str, str]]  # what, and when


class StaffDay(NamedTuple):
    """One person's date. A day of leave looks like any other day off."""

    duties: Sequence[ShiftText]
    is_changed: bool


def staff_page(briefing: Briefing, zone: ZoneInfo | None = None) -> bytes:
    """The page, as HTML in UTF-8."""
    view = briefing.view
    changed = {(change.name, change.day) for week in briefing.weeks for change in week.changes}
    anchors = file_stems([str(line.name) for line in view.lines])
    people = [
        {
            "name": str(line.name),
            "anchor": f"for-{anchor}",
            "days": {
                day: StaffDay(_duties(line, day), (line.name, day) in changed) for day in view.days
            },
        }
        for line, anchor in zip(view.lines, anchors, strict=True)
    ]
    return (
        templates_beside(__file__)
        .get_template("staff.jinja")
        .render(
            dates=briefing.dates,
            people=people,
            weeks=[week.view.days for week in briefing.weeks],
            notices=[*clock_changes(view, zone)],
            has_changes=bool(changed),
            label=lambda day: f"{day:%a} {day.day} {day:%b}" if is_dated(day) else day_text(day),
        )
        .encode()
    )


def _duties(line: EmployeeLine, day: date) -> list[ShiftText]:
    return [
        ShiftText(
            shift.name,
            spans_text((shift.start, shift.end)),
            shift.end.date() > day,
            [(item.queue or item.kind, spans_text(item[:2])) for item in agenda_of(shift)],
        )
        for shift in line.on(day)
    ]
