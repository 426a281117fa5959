from datetime import date

import pytest

from harness.readers.team.events import read_events
from models import InputError
from models.work.events import Event

NAMES = ["Ann Lee", "Zoë", "007"]
HEADER = "employee,date,start,end,kind\n"


def january(day):
    return date(2027, 1, day)


@pytest.fixture
def read(tmp_path):
    def read(content, **settings):
        (tmp_path / "events").write_text(content, "utf-8")
        return read_events(str(tmp_path / "events"), NAMES, **settings)

    return read


AWAY = [Event("leave", january(day), None, "Zoë") for day in (5, 6, 7)]
TRAINING = Event("meeting", january(8), (600, 720), "Ann Lee")


@pytest.mark.parametrize(
    "content",
    [
        HEADER + "Zoë,2027-01-05..2027-01-07,,,leave\nAnn Lee,2027-01-08,10:00,12:00,meeting\n",
        "Away\n\nType;Name;When;Time\nHoliday;zoe;5 Jan 2027, 6 Jan 2027 to 7 Jan 2027;all day\n"
        "Training;Lee, Ann;Fri 8 Jan 2027;10am-noon\n",
        "Who,Start date,End date,Start time,End time,Leave type\n"
        "ZOË,2027-01-05,2027-01-07,,,Annual leave\nAnn Lee,2027-01-08,2027-01-08,10,12,Course\n",
        "name,from,to,reason\nZoë,2027-01-05,2027-01-07,PTO\n"
        "Ann Lee,2027-01-08 10:00,2027-01-08 12:00,Team meeting\n",
        "name,2027-01-05,2027-01-06,2027-01-07,2027-01-08\nZoë,AL,AL,vacation,\n"
        "Ann Lee,,,-,Training 10:00-12:00\n",
    ],
    ids=["documented", "typed", "first and last dates", "moments", "a grid"],
)
def test_events_read_the_same_however_laid_out(read, content):
    assert read(content) == ([*AWAY, TRAINING], [])


def test_a_weekday_is_every_week_and_no_name_is_everyone(read):
    events, _ = read(HEADER + ",Mon-Tue,09:00,09:30,meeting\n7,weekends,22:00,06:00,shift\n")
    assert events == [
        *(Event("meeting", day, (540, 570)) for day in ("Mon", "Tue")),
        *(Event("shift", day, (1320, 1800), "007") for day in ("Sat", "Sun")),
    ]


@pytest.mark.parametrize(
    ("word", "kind"),
    [
        ("Sick leave", "sick"),
        ("day off", "day off"),
        ("Day off request", "prefer off"),
        ("prefer_on", "prefer on"),
        ("Fixed shift", "shift"),
        ("1:1", "meeting"),
        ("Urlaub", "leave"),
    ],
)
def test_the_usual_words_for_each_kind(read, word, kind):
    assert read(HEADER + f"Zoë,Mon,09:00,17:00,{word}\n")[0][0].kind == kind


def test_a_header_alone_is_no_events(read):
    assert read(HEADER) == ([], [])


def test_a_declined_request_is_left_out_and_named(read):
    events, notes = read("name,date,kind,status\nZoë,Mon,leave,Declined\nZoë,Tue,leave,approved\n")
    assert events == [Event("leave", "Tue", None, "Zoë")]
    assert "line 2" in notes[0]


def test_an_unclear_order_of_day_and_month_needs_a_format(read):
    content = HEADER + "Zoë,05/01/2027,,,leave\n"
    with pytest.raises(InputError, match=r"staff\.date_format=%d/%m/%Y"):
        read(content)
    assert read(content, date_format="%d/%m/%Y")[0] == AWAY[:1]


def test_all_the_faults_are_named_at_once(read):
    rows = {
        "Anne Lee,Mon,,,leave": "not on the team. Is it Ann Lee",
        "Zoë,Mon,,,party": "'party' is not a kind of event",
        "Zoë,every other Monday,,,leave": "not a day",
        "Zoë,Tue 5 Jan,,,leave": "not a day",
        "Zoë,Mon,10:00,,leave": "not a span",
        "Zoë,Mon,morning,,leave": "not a span",
        "Zoë,Mon,,,half day leave": "not a kind",
        "Zoë,Mon,,,leave cancelled": "not a kind",
        "Zoë,,,,leave": "no date",
    }
    with pytest.raises(InputError) as error:
        read(HEADER + "\n".join(rows))
    for line, message in enumerate(rows.values(), start=2):
        assert error.match(f"Line {line}: .*{message}")


@pytest.mark.parametrize(
    "content",
    [
        "Name,First day,Last day,Days,Type\nZoë,2027-01-05,2027-01-07,3,Holiday\n",
        "Date requested,Name,Dates,Type\n2026-12-01,Zoë,2027-01-05..2027-01-07,Holiday\n",
    ],
)
def test_the_dates_of_an_event_are_told_from_other_columns_of_days(read, content):
    assert read(content)[0] == AWAY


@pytest.mark.parametrize(
    ("heading", "cell"), [("Half day", "pm"), ("Days", "3"), ("Return date", "2027-01-08")]
)
def test_a_column_that_may_change_the_days_is_refused(read, heading, cell):
    with pytest.raises(InputError, match=f"Date and {heading} all give days"):
        read(f"Name,Date,{heading},Type\nZoë,2027-01-05,{cell},Holiday\n")


def test_an_hour_that_could_be_night_or_afternoon_is_refused(read):
    with pytest.raises(InputError, match="Add am or pm"):
        read(HEADER + "Zoë,Mon,2:00,4:00,meeting\n")


@pytest.mark.parametrize("said", ["off", "Day Off", "rest day", "RDO", "frei", "Repos"])
def test_a_day_off_is_not_leave(read, said):
    assert read(f"{HEADER}Zoë,2027-01-05,,,{said}\n")[0] == [
        Event("day off", january(5), None, "Zoë")
    ]


@pytest.mark.parametrize(
    "content",
    [
        HEADER + ",2027-01-05,,,closed\n",
        HEADER + "Shop,2027-01-05,,,Store closed\n",
        "date,kind\n2027-01-05,Geschlossen\n",
        "date,type,occasion\n2027-01-05,closed for stocktaking,Audit\n",
        "name,2027-01-04,2027-01-05,2027-01-06\nZoë,,closed,\nAnn Lee,,closed,\n",
    ],
)
def test_a_closure_needs_no_employee(read, content):
    assert read(content)[0] == [Event("closed", january(5))]


def test_one_person_cannot_close_the_site(read):
    with pytest.raises(InputError, match="only Zoë has `closed`"):
        read(HEADER + "Zoë,2027-01-05,,,closed\n")


@pytest.mark.parametrize(
    ("other", "span"), [("22:00,6:00", (60, 360)), ("9:00,11:00", (780, 1080))]
)
def test_the_file_shows_its_clock(read, other, span):
    events, _ = read(f"{HEADER}Zoë,2027-01-05,1:00,6:00,leave\n007,2027-01-05,{other},shift\n")
    assert events[0].span == span


@pytest.mark.parametrize(
    "content",
    [
        "name,date,month,year,type\n" + "".join(f"Zoë,{d}.0,1.0,2027.0,leave\n" for d in (5, 6, 7)),
        "Jahr;Monat;Tag;Name;Art\n" + "".join(f"27;Januar;{d};Zoë;Urlaub\n" for d in (5, 6, 7)),
        "name,type,Start Date,End Date\nZoë,Leave,2027-01-05 08:30:00,2027-01-07 16:30:00\n",
        "name,type,from,to\nZoë,Leave,2027-01-05T00:00:00,2027-01-07T23:59:00\n",
        "name,type,start date,start time,end date,end time\nZoë,AL,2027-01-05,9am,2027-01-07,5pm\n",
    ],
)
def test_leave_may_have_its_dates_in_parts_or_with_times(read, content):
    assert read(content)[0] == AWAY


@pytest.mark.parametrize(
    ("times", "spans"),
    [
        ("2027-01-05 13:00,2027-01-07 12:00", [(780, 1440), None, (0, 720)]),
        ("2027-01-05 22:00,2027-01-06 06:00", [(1320, 1800)]),
        ("2027-01-05 09:00,2027-01-06 17:00", [None, None]),
    ],
)
def test_leave_over_several_days_keeps_its_half_days(read, times, spans):
    assert [event.span for event in read(f"name,type,from,to\nZoë,leave,{times}\n")[0]] == spans
