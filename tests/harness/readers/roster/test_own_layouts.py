"""Rosters whose reading must agree with the rest of the file, or else stop."""

import datetime as dt

import pytest

from models import InputError

START = dt.date(2027, 1, 25)
WEEK = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]


def worked(roster):
    return [
        (person.name, duty.date and duty.date.day, duty.shift.working_minutes / 60)
        for person in roster.people
        for duty in person.duties
    ]


@pytest.mark.parametrize(
    "key",
    [
        [["Day 1 = 06:00-12:00"], ["Day 2 = 07:00-15:00"], ["Day 3 = 08:00-17:00"]],
        [["Day 1: 06:00-12:00, Day 2: 07:00-15:00"]],
        [["Day 1 - 06:00-12:00"], ["Day 2 - 07:00-15:00"]],
        [["Day 1 06:00-12:00"], ["Day 2 (07:00-15:00)"]],
        [["Day 1", "06:00", "12:00"], ["Day 2", "07:00", "15:00"]],
    ],
)
def test_a_code_may_end_in_a_number(read, key):
    roster = read([["name", *WEEK[:3]], ["Ann", "Day 1", "off", "Day 2"], [], *key])
    assert worked(roster) == [("Ann", None, 6), ("Ann", None, 8)]


@pytest.mark.parametrize(
    ("labels", "start", "expected"),
    [
        (("W1", "W2"), START, (26, 6)),
        (("W1", "W2"), dt.date(2027, 1, 11), (12, 8)),
        (("Week 3", "Week 4"), START, (26, 8)),
        (("53", "1"), dt.date(2027, 1, 4), (5, 8)),
    ],
)
@pytest.mark.parametrize("is_grid", [False, True])
def test_week_start_chooses_among_numbered_weeks(read, labels, start, expected, is_grid):
    header = ["name", "week", *(["Tue", "Wed"] if is_grid else ["day", "shift"])]
    rows = [
        ["Ann", label, *([shift, "off"] if is_grid else ["Tue", shift])]
        for label, shift in zip(labels, ("09:00-15:00", "09:00-17:00"), strict=True)
    ]
    assert worked(read([header, *rows], first_day=start)) == [("Ann", *expected)]


@pytest.mark.parametrize("title", ["January 2027", "Rota 25th Jan to 7th Feb", "Januar"])
def test_a_month_above_its_days_dates_them(read, title):
    days = [START + dt.timedelta(n) for n in range(14)]
    shifts = ["09:00-17:00" if day.day in (26, 2) else "off" for day in days]
    rows = [["", title], ["Name", *(day.day for day in days)], ["", *WEEK * 2], ["Ann", *shifts]]
    assert worked(read(rows, first_day=days[7])) == [("Ann", 2, 8)]


def test_a_shift_that_ends_on_the_next_date_is_not_cut_short(read):
    def roster(end):
        return read([["name", "start", "end"], ["Ann", "2027-01-25 08:00", f"2027-01-26 {end}"]])

    assert worked(roster("08:00")) == [("Ann", 25, 24)]
    assert worked(roster("07:00")) == [("Ann", 25, 23)]
    with pytest.raises(InputError, match="at most 24 hours"):
        roster("10:00")


def test_totals_are_no_legend_and_are_compared_with_the_hours(read):
    rows = [
        ["", "Mon", "", "", "Tue", "", "", "Total"],
        ["", *["Start", "Finish", "Length"] * 2, ""],
        ["Ann", 900, 1730, 8, 900, 1730, 8, 16],
        ["Bo", 900, 1300, 4, "-", "-", 0, 4],
        ["", "TOTAL", "", 12, "", "", 8, 20],
    ]
    roster = read(rows)
    assert worked(roster) == [("Ann", None, 8.5), ("Ann", None, 8.5), ("Bo", None, 4)]
    assert "differ from those read: Ann has 16 and not 17. " in roster.notes[0]


def calendar(form):
    rows = [["Shifts 2027"], [day for day in WEEK for _ in range(2)]]
    for week in range(2):
        days = [START + dt.timedelta(7 * week + n) for n in range(7)]
        pairs = [("10:00-16:00" * (day.day in (26, 28, 5)), form.format(day)) for day in days]
        rows += [[f"Week {week + 4}"] * 14, [cell for pair in pairs for cell in pair], []]
    return rows


@pytest.mark.parametrize("form", ["{0.day}/{0.month}", "{0:%b} {0.day}", "{0}"])
def test_a_personal_calendar_is_one_person(read, form):
    assert worked(read(calendar(form), first_day=START)) == [("", 26, 6), ("", 28, 6)]


@pytest.mark.parametrize(
    "rows",
    [
        calendar("{0.day}"),
        [WEEK[:3], ["8:00-10:00"] * 3, ["Ann", "Bo", "Ann"], ["Cy", "Cy", "Bo"]],
        [["", *WEEK[:3]], ["Ann", *"MAN"], ["", 0, "M", 0], ["Bo", *"ANM"], ["", "A", 0, 0]],
        [["Wer", "Wo"], ["Ann", "Bar"]],
    ],
)
def test_an_unknown_layout_gets_a_template_that_can_be_read(read, rows):
    with pytest.raises(InputError, match="template") as stop:
        read(rows, first_day=START)
    template = [line.strip().split(",") for line in str(stop.value).splitlines()[-2:]]
    assert worked(read(template)) == [("Ann", 4, 7.5)]


def test_a_date_format_settles_dates_that_it_fits(read):
    for written in "1/9/2027", "2027-01-09":
        rows = [["name", "date", "start", "end"], ["Ann", written, "09:00", "17:00"]]
        assert worked(read(rows, date_format="%m/%d/%Y")) == [("Ann", 9, 8)]
