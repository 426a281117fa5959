from datetime import date

import pytest

from harness.readers.instances.requirements import Requirement, read_requirements
from models import InputError

HEADER = "day,start,end,required\n"
NEEDS = {(day, hour, 3 if hour == 13 else 2) for day in ("Mon", "Tue") for hour in (11, 12, 13)}


@pytest.fixture
def read(tmp_path):
    def read(content, **settings):
        (tmp_path / "needs").write_text(content, "utf-8")
        return read_requirements(str(tmp_path / "needs"), **settings)

    return read


def by_hour(found):
    return {(r.day, hour, r.people) for r in found for hour in range(r.start // 60, r.end // 60)}


@pytest.mark.parametrize(
    "content",
    [
        HEADER + "Mon,11:00,13:00,2\nMon,13:00,14:00,3\nTue,11:00,13:00,2\nTue,13:00,14:00,3\n",
        "Cover\n\nDays;Time;Staff needed\nMon-Tue;11am-1pm;2\n;1pm-2pm;3\nSun;11-2;closed\n",
        "weekday,hour,agents\n" + "".join(f"{d},{h},{n}\n" for d, h, n in sorted(NEEDS)),
        "time,Mon,Tue,Sun\n11:00,2,2,\n12:00,2,2,-\n13:00,3,3,\nTotal,7,7,0\n",
        "from,to,Mon-Tue,Sun\n11:00,13:00,2,\n13:00,14:00,3,\n",
        ",11:00-13:00,13:00-14:00,Total\nMonday,2,3,5\nTuesday,2,3,5\n",
        "day,hour ending,staff\nMon-Tue,12:00,2\nMon-Tue,13:00,2\nMon-Tue,14:00,3\n",
        "Day,11,12,1\nMonday,2,2,3\nTuesday,2,2,3\n",
        "Day,11am,12pm,1pm\nMon-Tue,2,2,3\nSun,,,\n",
    ],
)
def test_requirements_read_the_same_however_laid_out(read, content):
    found, _ = read(content)
    assert by_hour(found) == NEEDS
    assert {one.queue for one in found} == {""}


def test_dates_queues_and_nights_are_kept(read):
    assert read("date,role,start,end,required\n2027-01-04,Till,22:00,06:00,0\n") == (
        [Requirement(date(2027, 1, 4), 1320, 1800, 0, "Till", 2)],
        [],
    )


def test_each_column_of_numbers_is_a_queue(read):
    found, _ = read("day,start,end,Bar,Kitchen,Total\nMon,09:00,17:00,1,2,3\n")
    assert [(one.queue, one.people) for one in found] == [("Bar", 1), ("Kitchen", 2)]


def test_no_days_means_every_day_and_fractions_round_up(read):
    found, notes = read("start,end,required\n09:00,17:00,2.1\n")
    assert (len({one.day for one in found}), {one.people for one in found}) == (7, {3})
    assert "every day" in notes[0]
    assert "rounded up" in notes[1]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (
            HEADER + "Mon-Fri,09:00,13:00,2\nTue,12:00,17:00,1\n",
            "Lines 2 and 3 both cover Tue 12:00",
        ),
        (HEADER + "Sun,05:00,13:00,2\nSat,22:00,06:00,1\n", "Lines 3 and 2 both cover Sun"),
        (HEADER + "Mon,09:00,13:00,-2\nTue,09:00,,1\n", "(?s)Line 2: '-2'.*Line 3: '09:00'"),
        (HEADER + "Mon,09:00,13:00,2\nMnd,09:00,13:00,2\n", "Line 3: 'Mnd' is not a day"),
        ("day,start,required\nMon,06:00,1\nMon,09:00,2\nMon,17:00,1\n", "no regular step"),
        ("day,time,calls\nMon,09:00,120\nMon,10:00,90\n", "needs a header like"),
        ("period,required\n1,3\n2,4\n", "numbers, but no times"),
        (HEADER, "no requirements"),
    ],
)
def test_a_table_that_would_be_misread_is_refused(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


@pytest.mark.parametrize(
    "content",
    [
        "queue,day,09:00,10:00\nTill,Mon,1,2\nBar,Mon,3,4\n",
        "Role,Time,Mon\nTill,9-10,1\n,10-11,2\nBar,9-10,3\n,10-11,4\n",
    ],
)
def test_a_grid_may_have_queues(read, content):
    found = {(one.queue, one.day, one.start // 60, one.people) for one in read(content)[0]}
    assert found == {
        ("Till", "Mon", 9, 1),
        ("Till", "Mon", 10, 2),
        ("Bar", "Mon", 9, 3),
        ("Bar", "Mon", 10, 4),
    }


def test_times_with_two_digits_are_taken_as_written(read):
    [one], _ = read(HEADER + "Mon,06:00,02:00,1\n")
    assert (one.start, one.end) == (6 * 60, 26 * 60)


def test_one_column_may_give_both_date_and_time(read):
    found, _ = read("datetime,required\n2027-01-04,1\n2027-01-04 01:00,2\n2027-01-04 02:00,3\n")
    assert by_hour(found) == {(date(2027, 1, 4), hour, hour + 1) for hour in range(3)}


@pytest.mark.parametrize(
    "content",
    [
        "Mon 11-13,Mon 13-14,Tue 11-13,Tue 13-14\n2,3,2,3\n",
        "Cover\n,Mo 11:00-13:00,Mo 13:00-14:00,Di 11:00-13:00,Di 13:00-14:00\nBedarf,2,3,2,3\n",
        "".join(f"{day} {hour}:00;{people}\n" for day, hour, people in sorted(NEEDS)),
        "".join(f"{day} {hour},{people}\n" for day, hour, people in sorted(NEEDS)),
        "day,start,end,Till staff\nMon-Tue,11:00,13:00,2\nMon-Tue,13:00,14:00,3\n",
        "Slot,Staff\nMon-Tue 11am-1pm,2\nMon-Tue 1pm-2pm,3\n",
        "When,When,When,Count\nday,start,end,required\nMon-Tue,11:00,13:00,2\nMon-Tue,13:00,14:00,3\n",
        "Paiva,start,end,required\nMon-Tue,11:00,13:00,2\nMon-Tue,13:00,14:00,3\n",
    ],
)
def test_days_are_found_wherever_they_are_written(read, content):
    assert by_hour(read(content)[0]) == NEEDS


@pytest.mark.parametrize(
    "header",
    [
        "Time,Staff\n",
        "Interval,FTE\n",
        "Start,Agents\n",
        "ds,need\n",
        "Details,Values\nTime,Staff\n",
        "",
    ],
)
def test_timestamps_keep_their_dates(read, header):
    rows = [(date(2027, 1, day), hour, day) for day in (4, 5) for hour in (9, 10)]
    found, _ = read(header + "".join(f"{day} {hour:02}:00,{n}\n" for day, hour, n in rows))
    assert by_hour(found) == {*rows}


@pytest.mark.parametrize(
    "names",
    [
        ("Agents", "Agents with absence"),
        ("Net FTE", "Gross FTE"),
        ("Staff", "Staff (30% shrinkage)"),
    ],
)
def test_two_versions_of_one_need_are_not_queues(read, names):
    content = f"day,start,end,{','.join(names)}\nMon,09:00,10:00,4,6\nMon,10:00,11:00,2,3\n"
    with pytest.raises(InputError, match=r"Which column .*instance\.column="):
        read(content)
    for name, people in zip(names, ([4, 2], [6, 3]), strict=True):
        assert [need.people for need in read(content, column=name)[0]] == people


@pytest.mark.parametrize(
    "content",
    [
        "day,shift,start,end,required\nMon-Tue,Day,07:00,19:30,3\nMon-Tue,Night 2,19:00,07:30,2\n",
        "Shift name;Time;Staff;Day\nDay;7am-7:30pm;3;Mon-Tue\nNight 2;7pm-7:30am;2;Mon\n"
        "NIGHT 2;7pm-7:30am;2;Tue\n",
        "shift,Mon,Tue\nDay 07:00-19:30,3,3\nNight 2 (19:00 - 07:30),2,2\n",
        "shift,start,end,Mon,Tue\nDay,07:00,19:30,3,3\nNight 2,19:00,07:30,2,2\n",
        "day,Day 07:00-19:30,Night 2 19:00-07:30\nMon,3,2\nTue,3,2\n",
    ],
)
def test_named_shifts_may_overlap_however_laid_out(read, content):
    found, _ = read(content)
    shifts = ("Day", 420, 1170, 3), ("Night 2", 1140, 1890, 2)
    assert {(r.day, r.shift, r.start, r.end, r.people) for r in found} == {
        (day, *shift) for day in ("Mon", "Tue") for shift in shifts
    }


@pytest.mark.parametrize(
    "content",
    [
        "day,shift,start,end,required\nMon,Day,08:00,12:00,2\nMon,Day,12:00,16:00,3\n",
        "day,shift,start,end,required\nMon,Day,08:00,12:00,2\nMon,,12:00,16:00,3\n",
        "day,shift,start,end,required\nMon,Morning,08:00,12:00,2\nMon,Lunch,12:00,14:00,3\n",
        "day,note,start,end,required\nMon,Quiet,08:00,12:00,2\nMon,Busy,12:00,16:00,3\n",
        "day,shift,required\nMon,08:00-12:00,2\nMon,12:00-16:00,3\n",
        "time,Mon,Tue\nMorning 08:00-12:00,2,\nAfternoon 12:00-16:00,3,\n",
    ],
)
def test_labels_of_times_are_no_shifts(read, content):
    found, _ = read(content)
    assert [(r.shift, r.start, r.people) for r in found] == [("", 480, 2), ("", 720, 3)]


@pytest.mark.parametrize(
    ("name", "fault"), [("Day", "both give Day on Mon"), ("", "Line 3 names no shift")]
)
def test_overlapping_shifts_need_names_of_their_own(read, name, fault):
    with pytest.raises(InputError, match=fault):
        read(f"day,shift,start,end,required\nMon,Day,07:00,15:00,2\nMon,{name},14:00,22:00,3\n")


def test_shifts_that_do_not_overlap_are_labels_without_a_team(read):
    content = "day,shift,start,end,required\nMon,Early,06:00,14:00,2\nMon,Late,14:00,22:00,3\n"
    assert [r.shift for r in read(content)[0]] == ["Early", "Late"]
    assert [r.shift for r in read(content, has_team=False)[0]] == ["", ""]
