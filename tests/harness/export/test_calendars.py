"""Each person's calendar file, against RFC 5545."""

import re
import shutil
import unicodedata
import uuid
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from icalendar import Calendar

from harness.export.calendars import calendars
from harness.export.file_names import file_stems
from harness.export.folder import Origin, ledger_of
from harness.export.tables import shifts_csv
from harness.export.view import RosterView
from models import DatedShift
from tests.harness.export.rosters import MONDAY, NAMES, four_weeks, shift, view_of

NOW, LONDON = datetime(2027, 3, 1, tzinfo=UTC), ZoneInfo("Europe/London")


def events(view, now=NOW, **options):
    [content] = calendars(view, now, **options).values()
    return {event.start.day: event for event in Calendar.from_ical(content).events}


class Office:
    """An output folder, and the calendars of those who import every file that it hands out."""

    def __init__(self, folder):
        self.rosters, self.events, self.count, self.experiments = folder, {}, 0, {}

    def publish(self, view, experiment="shop", zone=None, team="team.csv", published=None):
        self.count += 1
        origin = Origin(self.rosters, experiment, team, published, self.experiments.get)
        now, ledger = NOW + timedelta(seconds=self.count), ledger_of(view, origin, zone)
        return self._send(view, calendars(view, now, zone, ledger))

    def publish_as_released(self, view, experiment="shop"):
        """With no mark, and ids from the date and the name alone."""
        self.count += 1
        files = calendars(view, NOW + timedelta(seconds=self.count))
        self.experiments[str(self.count)] = experiment
        return self._send(view, {n: re.sub(rb"X-TOUR.*\n", b"", one) for n, one in files.items()})

    def _send(self, view, files):
        (folder := self.rosters / str(self.count) / "calendars").mkdir(parents=True)
        folder.with_name("shifts.csv").write_bytes(shifts_csv(view))
        folder.with_name("roster.html").touch()
        for name, content in files.items():
            (folder / name).write_bytes(content)
            self.events |= {event.uid: event for event in Calendar.from_ical(content).events}
        return folder.parent

    @property
    def shifts(self):
        """The name, the day from Monday and the hour of each event that stands."""
        return sorted(
            (event["summary"][7:], (event.start.date() - MONDAY).days, event.start.hour)
            for event in self.events.values()
            if event["status"] == "CONFIRMED"
        )


@pytest.fixture
def office(tmp_path):
    return Office(tmp_path / "rosters")


def test_names_stay_text():
    names = [*NAMES, "CORP\\Nancy", "corp\\nancy", "a_x0041_b"]
    files = calendars(view_of(shift(0, 9), names=names), NOW)
    titles = [Calendar.from_ical(one).events[0]["summary"] for one in files.values()]
    assert titles == [f"Shift: {name}" for name in names]
    assert b"SUMMARY:Shift: CORP\\\\Nancy\r\n" in b"".join(files.values())  # section 3.3.11


def test_the_first_teams_ids_are_those_of_the_releases(office):
    office.publish(view_of(shift(0, 9)))
    namespace = uuid.UUID("6f1d0c1e-52b7-4a43-9a55-0f3c8f6a7b21")
    assert [*office.events] == [str(uuid.uuid5(namespace, "2027-03-22 0 A01"))]


def test_file_names_are_safe_and_distinct_on_any_system():
    names = [*NAMES, "A01", "a01", "a/b", "a:b", "a b", "CON", "nul", "..", "?", "\xe9", "e\u0301"]
    names += ["名" * 300, "名" * 301]
    stems = file_stems(names)
    assert len({unicodedata.normalize("NFD", stem).casefold() for stem in stems}) == len(names)
    for stem in stems:
        assert 0 < len(stem.encode()) < 240
        assert not set(stem) & set('<>:"/\\|?*. ')
        assert stem.upper() not in ("CON", "NUL")
    assert file_stems(["A01", "Ωμέγα 名"]) == ["A01", "Ωμέγα_名"]


@pytest.mark.parametrize("zone", [None, LONDON, ZoneInfo("Pacific/Auckland")])
def test_importing_again_moves_a_shift_and_cancels_one_that_is_dropped(office, zone):
    folder = office.publish(view_of(shift(0, 9), shift(2, 9)), zone=zone)
    cut = calendars(view_of(shift(4, 9)), NOW)["A01.ics"][:-40]
    (folder / "calendars" / "cut.ics").write_bytes(cut)
    monday, wednesday = office.events.values()
    office.publish(view_of(shift(0, 12), shift(3, 9)), zone=zone)
    moved, dropped, added = office.events.values()
    assert (moved.start, moved["status"]) == (monday.start + timedelta(hours=3), "CONFIRMED")
    assert (dropped.start, dropped["status"]) == (wednesday.start, "CANCELLED")
    assert added.start == monday.start + timedelta(3)
    assert moved.sequence > monday.sequence


def test_a_calendar_has_all_the_weeks_with_each_shifts_queues_and_meetings():
    view = RosterView.joined(four_weeks(["A01"], queues=("sales, new", "help")))
    found = Calendar.from_ical(calendars(view, NOW)["A01.ics"]).events
    days = [MONDAY + timedelta(7 * week + day) for week in range(4) for day in (0, 2, 6)]
    assert [event.start.date() for event in found] == days
    assert found[0]["description"].splitlines() == [
        "sales, new 08:00-09:00",
        "Meeting 09:00-10:00",
        "sales, new 10:00-12:00",
        "Break 12:00-13:00",
        "help 13:00-17:00",
    ]


@pytest.mark.parametrize(
    ("zone", "start", "end", "expected"),
    [
        ("Europe/London", "2027-03-27 22:00", "2027-03-28 07:00", "0327T2200 0328T0600"),
        ("Europe/London", "2027-10-30 22:00", "2027-10-31 07:00", "1030T2100 1031T0700"),
        # The two examples of section 3.3.5: a time that is repeated, and one that is skipped.
        ("America/New_York", "2007-11-04 01:30", "2007-11-04 09:00", "1104T0530 1104T1400"),
        ("America/New_York", "2007-03-11 02:30", "2007-03-11 09:00", "0311T0730 0311T1300"),
        ("America/New_York", "2007-03-11 02:30", "2007-03-11 03:00", "0311T0730 0311T0800"),
        # Morocco keeps UTC in Ramadan, and is an hour ahead outside it.
        ("Africa/Casablanca", "2025-03-10 09:00", "2025-03-10 17:00", "0310T0900 0310T1700"),
        ("Africa/Casablanca", "2025-04-14 09:00", "2025-04-14 17:00", "0414T0800 0414T1600"),
    ],
)
def test_times_are_in_utc_and_keep_to_the_clock_on_the_wall(zone, start, end, expected):
    one = DatedShift(datetime.fromisoformat(start), datetime.fromisoformat(end))
    text = calendars(replace(view_of(one), first_day=one.day), NOW, ZoneInfo(zone))["A01.ics"]
    for name, time in zip(("DTSTART", "DTEND"), expected.split(), strict=True):
        assert f"{name}:{one.day.year}{time}00Z" in text.decode().splitlines()
    assert b"TZID" not in text


def test_a_cancellation_names_no_zone_though_the_published_shift_did(office):
    path = office.publish_as_released(view_of(shift(6, 9))) / "calendars/A01.ics"
    for name in b"DTSTART", b"DTEND":
        path.write_bytes(path.read_bytes().replace(name, name + b";TZID=Europe/London"))
    text = (office.publish(view_of()) / "calendars/A01.ics").read_bytes()
    assert b"STATUS:CANCELLED" in text
    assert b"DTSTART:20270328T080000Z" in text
    assert b"TZID" not in text


@pytest.mark.parametrize("leaver", ["a01", *NAMES, "CORP\\Nancy", "Dr: " + "long " * 30 + "name"])
def test_a_leavers_coming_shifts_are_cancelled_and_the_worked_ones_stay(leaver, office):
    office.publish(view_of(shift(0, 9), shift(2, 9), names=["A01", leaver]), zone=LONDON)
    after = replace(view_of(shift(0, 9)), changes_from=MONDAY + timedelta(1))
    for _ in "first", "second":  # the first cancellation may never have been sent
        office.events.clear()
        office.publish(after, zone=LONDON, team="after.csv")
        assert office.shifts == sorted([("A01", 0, 9), (leaver, 0, 9)])
        assert len(office.events) == 4
    later = office.publish(view_of(shift(7, 9), week=1))
    assert [path.name for path in later.glob("calendars/*")] == ["A01.ics"]


@pytest.mark.parametrize("released", [0, 1, 2])
@pytest.mark.parametrize(("experiment", "others"), [("cafe", []), ("shop", ["Bo", "Cy"])])
def test_two_teams_leave_each_others_events_alone(office, experiment, others, released):
    def at_the_cafe(*shifts):
        return RosterView(
            [*view_of(*shifts).lines, *view_of(shift(5, 8), names=others).lines], MONDAY
        )

    (office.publish_as_released if released else office.publish)(view_of(shift(0, 6), shift(1, 6)))
    if released == 2:
        office.publish_as_released(at_the_cafe(shift(0, 15), shift(2, 15)), experiment)
    else:
        office.publish(at_the_cafe(shift(0, 15), shift(2, 15)), experiment, team="cafe.csv")
    office.publish(view_of(shift(0, 5), shift(3, 6)))
    office.publish(at_the_cafe(shift(0, 14), shift(3, 15)), experiment, team="cafe.csv")
    own = [when for name, *when in office.shifts if name == "A01"]
    assert own == [[0, 5], [0, 14], [3, 6], [3, 15]]


@pytest.mark.parametrize("released", [False, True])
@pytest.mark.parametrize("kept", ["in place", "moved", "shifts.csv alone"])
@pytest.mark.parametrize("name", ["Pat O'Neil", "PAT O\u2019NEIL"])
def test_a_repair_updates_the_published_events_however_it_spells(office, name, kept, released):
    publish = office.publish_as_released if released else office.publish
    folder = publish(view_of(shift(0, 9), shift(2, 9), names=["Pat O'Neil", "Leaver"]))
    if kept != "in place":
        folder = folder.rename(office.rosters.with_name("sent"))
    if kept == "shifts.csv alone":
        shutil.rmtree(folder / "calendars")
    office.publish(view_of(shift(0, 12), names=[name]), published=folder / "shifts.csv")
    assert office.shifts == [(name, 0, 12)]


def test_a_repair_in_another_experiment_carries_the_teams_events_on(office, tmp_path):
    copy = shutil.copy(office.publish(view_of(shift(0, 9))) / "shifts.csv", tmp_path / "sent.csv")
    office.publish(view_of(shift(0, 10), shift(1, 9)), "repair", published=copy)
    assert office.shifts == [("A01", 0, 10), ("A01", 1, 9)]
    office.publish(view_of(shift(0, 11)))
    assert office.shifts == [("A01", 0, 11)]


@pytest.mark.parametrize("zone", [None, LONDON])
def test_someone_with_nothing_to_work_or_cancel_gets_no_empty_calendar(zone):
    view = RosterView([*view_of(shift(0, 9)).lines, *view_of(names=["away"]).lines], MONDAY)
    assert [*calendars(view, NOW, zone)] == ["A01.ics"]
