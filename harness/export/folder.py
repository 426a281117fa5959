"""The files of an exported roster."""

import csv
from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from functools import partial
from pathlib import Path
from typing import NamedTuple
from zoneinfo import ZoneInfo

from harness.export.briefing import Briefing
from harness.export.earlier import Edition, Ledger, Mark, Sent
from harness.export.forecast import forecast_csv
from harness.export.page import roster_page
from harness.export.staff_page import staff_page
from harness.export.tables import activities_csv, roster_csv, roster_workbook, shifts_csv
from harness.export.view import RosterView
from models.work.dates import is_dated

FILE_NAMES = (
    *("roster.html", "staff.html", "roster.csv", "roster.xlsx"),
    *("shifts.csv", "activities.csv", "forecast.csv", "calendars"),
)


class Origin(NamedTuple):
    """Where a roster comes from, which tells whose calendars it follows."""

    rosters: Path  # holds the folders of earlier rosters
    experiment: str = ""
    team_file: str = ""
    published: Path | None = None
    experiment_of: Callable[[str], str | None] = lambda _: None  # by the name of a run's folder


def files_of(
    briefing: Briefing, origin: Origin, zone: ZoneInfo | None, dated_workbook: bool
) -> dict[str, bytes]:
    """The content of each of a roster's files, by file name."""
    view = briefing.view
    files = {"roster.html": roster_page(briefing)}
    if view.is_named:
        files["staff.html"] = staff_page(briefing, zone)
    files |= {
        "roster.csv": roster_csv(view),
        "roster.xlsx": roster_workbook(view, dated_workbook),
        "shifts.csv": shifts_csv(view),
        "forecast.csv": forecast_csv(briefing),
    }
    if view.has_queues:
        files["activities.csv"] = activities_csv(view)
    if view.is_named and is_dated(view.first_day):
        from harness.export.calendars import calendars  # icalendar is slow to import

        by_name = calendars(view, datetime.now(UTC), zone, ledger_of(view, origin, zone))
        files |= {f"calendars/{name}": content for name, content in by_name.items()}
    return files


def ledger_of(view: RosterView, origin: Origin, zone: ZoneInfo | None) -> Ledger:
    """What this team was told before, from earlier rosters' folders and the published roster."""

    def experiment_of(folder: Path) -> str:
        return origin.experiment_of(folder.name) or origin.experiment

    found = [*origin.rosters.glob("*/calendars"), *origin.rosters.glob("current/*/calendars")]
    folders = dict.fromkeys(sorted(path.parent.resolve() for path in found), False)
    if origin.published and origin.published.with_name("roster.html").exists():
        folders[origin.published.parent.resolve()] = True
    editions = [
        Edition.read(folder / "calendars", zone, partial(experiment_of, folder), is_published)
        for folder, is_published in folders.items()
    ]
    published = [*_as_exported(origin.published)] if origin.published else []
    published = published or [
        Sent(str(line.name), shift.start, shift.end)
        for line in view.lines
        for shift in line.published
    ]
    names = [str(line.name) for line in view.lines]
    mark = Mark.of(origin.experiment, origin.team_file)
    return Ledger.of(names, mark, [one for one in editions if one.events], published)


def _as_exported(path: Path) -> Iterator[Sent]:
    """The shifts of a `shifts.csv`, under the names as they were spelled in its events' ids."""
    with suppress(OSError, ValueError, KeyError, csv.Error):
        rows = csv.DictReader(path.read_text("utf-8-sig").splitlines())
        yield from [_shift_in(row) for row in rows]


def _shift_in(row: dict[str, str]) -> Sent:
    start, end = (datetime.fromisoformat(f"{row['date']} {row[key]}") for key in ("start", "end"))
    name = row["employee"].strip()
    name = name[1:] if name.startswith(("'=", "'+", "'-", "'@")) else name
    return Sent(name, start, end + timedelta(end <= start))
