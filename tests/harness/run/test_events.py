"""Part days of leave, meetings, fixed shifts, wishes and wages."""

from datetime import datetime

import pytest

from models import InputError
from tests.harness.run.sites import EVERY_DAY, hours_of, shifts_of, text_of

pytestmark = pytest.mark.slow  # each is a whole run


def at(day, hour):
    return datetime(2027, 1, day, hour)


def test_part_of_a_day_off_leaves_the_rest_of_the_shift_and_counts_as_worked(desk):
    events = desk.events("A01,2027-01-05,08:00,12:00,leave", "A02,2027-01-06,14:00,15:00,leave")
    briefing = desk.plan(*desk.history(per_hour=45), *desk.people(3, "40,40"), events)
    shifts = shifts_of(briefing)
    assert (shifts["A01", 5].start >= at(5, 12), shifts["A01", 5].end) == (True, at(5, 17))
    assert any(start <= at(6, 14) < end for start, end in shifts["A02", 6].breaks)
    assert hours_of(briefing)[1:] == [39, 40]
    assert "only" not in text_of(briefing)


def test_a_whole_shift_is_given_where_one_fits_beside_part_of_a_day_off(desk):
    events = desk.events("A01,Tue,08:00,10:00,leave")
    briefing = desk.plan(*desk.history(hours=range(8, 20)), *desk.people(3, "40,40"), events)
    assert (shifts_of(briefing)["A01", 5].start >= at(5, 10), hours_of(briefing)[0]) == (True, 40)


def test_a_meeting_is_inside_a_shift_paid_and_off_the_floor(desk):
    events = desk.events(",2027-01-06,10:00,11:00,meeting", "A03,2027-01-06,,,sick")
    briefing = desk.plan(*desk.history(EVERY_DAY), *desk.people(3), events)
    shifts, [coverage] = shifts_of(briefing), briefing.weeks[0].coverage.values()
    for name in "A01", "A02":
        assert (shifts[name, 6].meetings, shifts[name, 6].paid_hours) == (
            ((at(6, 10), at(6, 11)),),
            8,
        )
    assert ("A03", 6) not in shifts
    assert coverage.staff[coverage.problem.week.labels.index(("Wed", "10:00"))] == 0
    assert "A03 is excused from the meeting 10:00-11:00 on Wed 2027-01-06." in text_of(briefing)


def test_a_fixed_shift_is_worked_whether_or_not_the_contract_has_it(desk):
    events = desk.events("A01,Sat,08:00,17:00,shift", "A02,2027-01-07,10:00,14:00,shift")
    shifts = shifts_of(desk.plan(*desk.history(EVERY_DAY, per_hour=2), *desk.people(5), events))
    assert (shifts["A01", 9].paid_hours, len(shifts["A01", 9].breaks)) == (8, 1)
    assert (shifts["A02", 7].start, shifts["A02", 7].paid_hours) == (at(7, 10), 4)


def test_a_weekly_event_gives_way_to_leave_and_to_a_holiday(desk):
    events = desk.events("A01,Mon,09:00,10:00,meeting", "A01,Tue,,,shift", "A01,2027-01-05,,,leave")
    shifts = shifts_of(desk.plan(*desk.history(), *desk.people(3), events, "week.hours.mon=closed"))
    assert not {("A01", 4), ("A01", 5)} & set(shifts)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (
            ["A01,2027-01-05,08:00,17:00,shift", "A01,2027-01-05,,,leave"],
            "A01 cannot have the shift 08:00-17:00 on Tue 2027-01-05: they have leave then",
        ),
        (
            ["A01,2027-01-05,06:00,15:00,shift", "A01,2027-01-05,18:00,19:00,meeting"],
            "meeting 18:00-19:00 on Tue 2027-01-05: they have the shift 06:00-15:00",
        ),
        (
            [
                "A01,2027-01-05,13:00,22:00,shift",
                "A01,2027-01-06,06:00,15:00,shift",
                "A01,Fri,,,shift",
            ],
            "2027-01-05 and the shift 06:00-15:00 on Wed 2027-01-06, because of rest_hours",
        ),
        ([f"A01,2027-01-0{day},,,shift" for day in range(4, 10)], "max_hours and the contract's"),
        (["A01,2027-01-05,04:00,05:00,meeting"], "A01 .* 2027-01-05: no shift of their contract"),
    ],
)
def test_events_that_contradict_name_the_person_the_date_and_the_rule(desk, rows, message):
    with pytest.raises(InputError, match=message):
        desk.run(*desk.history(EVERY_DAY, range(6, 22)), *desk.people(4), desk.events(*rows))


def test_cheap_wishes_are_met_and_those_that_are_not_are_shared_and_listed(desk):
    wishes = [f"{name},{day},,,prefer off" for name in ("A01", "A02") for day in ("Tue", "Thu")]
    team = desk.team("name,max_hours", "A01,40", "A02,40")
    site = *desk.history(hours=range(8, 12), per_hour=0.5), *team, "comfort=none"
    briefing = desk.plan(*site, desk.events(*wishes, "A02,Mon,,,prefer on"))
    assert ("A02", 4) in shifts_of(briefing)
    assert sorted(wish[:3] for wish in briefing.weeks[0].refused_wishes) == ["A01", "A02"]
    assert "Wishes that are not met:" in text_of(briefing)


def test_whoever_was_refused_a_wish_last_week_has_it_next(desk):
    site = *desk.history(hours=range(8, 12), per_hour=0.5), *desk.people(2), "week.count=2"
    weeks = desk.plan(*site, desk.events(",Wed,,,prefer off")).weeks
    assert sorted(wish[:3] for week in weeks for wish in week.refused_wishes) == ["A01", "A02"]


def test_the_cheaper_person_gets_the_hours_and_the_bill_is_at_each_wage(desk):
    team = desk.team("name,max_hours,wage", "dear,40,20", "cheap,12,10")
    briefing = desk.plan(*desk.history(hours=range(8, 12), per_hour=0.5), *team, "overtime_wage=0")
    assert hours_of(briefing) == [8, 12]
    assert briefing.metrics["roster_wage_bill"] == pytest.approx(8 * 20 + 12 * 10)
