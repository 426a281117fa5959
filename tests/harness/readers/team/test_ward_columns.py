from datetime import date, datetime

import pytest

from harness.readers.team.reading import TeamFile, read_team
from harness.settings import moment_setting
from models import InputError, Person


@pytest.fixture
def read(tmp_path):
    def read(content):
        (path := tmp_path / "team.csv").write_text(content, "utf-8")
        return read_team(TeamFile(str(path)), ["nurse"])[0].people

    return read


@pytest.mark.parametrize(
    "header",
    [
        "hours_in_4_weeks,max_nights_in_a_row,days_off_after_nights,max_weekends,not_with,only_with",
        "Contracted hours (4 weeks),Max consecutive nights,Rest days after nights,"
        "Max weekends in 4 weeks,Never with,Must work with",
        "Hours per four weeks,Most nights in a row,Days off after night shifts,Maximum weekends,"
        "Cannot work with,Only works with",
    ],
)
def test_limits_across_weeks_and_colleagues_are_read(read, header):
    people = read(
        f'name,{header}\nAnn Lee,112.5,3,2,0,zoe; BOB,\nBob,,,,,-,"Lee, Ann"\nZoë,,,,,,\n'
    )
    limits = {"max_nights_in_a_row": 3, "days_off_after_nights": 2, "max_weekends": 0}
    assert people == [
        Person("Ann Lee", hours_in_4_weeks=112.5, not_with=("Zoë", "Bob"), **limits),
        Person("Bob", only_with=("Ann Lee",)),
        Person("Zoë"),
    ]


@pytest.mark.parametrize(
    ("column", "cell", "fault"),
    [
        ("not_with", "Bobb", "Line 2.*Bobb is not on the team. Is it Bob"),
        ("only_with", "Ann", "names themselves"),
        ("max_weekends", "1.5", "max_weekends of Ann"),
        ("max_weekneds", "1", "meant to be max_weekends"),
    ],
)
def test_a_bad_cell_or_heading_is_named(read, column, cell, fault):
    with pytest.raises(InputError, match=fault):
        read(f"name,{column}\nAnn,{cell}\nBob,\n")


def test_a_repair_may_start_at_a_time_of_day():
    assert moment_setting("staff.from", "2027-02-02") == date(2027, 2, 2)
    for text in "2027-02-02T07:30", "2027-02-02 7:30", "2027-02-02 07:30:00":
        assert moment_setting("staff.from", text) == datetime(2027, 2, 2, 7, 30)
    for text in "2027-02-02T17:00Z", "2027-02-02T25:00", "Tuesday":
        with pytest.raises(InputError, match=r"staff\.from must be a date"):
            moment_setting("staff.from", text)


def test_a_name_that_is_a_link_word_is_no_label_of_opening_hours(read):
    assert [one.name for one in read("name,max_hours\nA,30\nD,30\nDe,12\n")] == ["A", "D", "De"]
