"""Leave as a manager means it, and the truth about a week that falls short."""

import pytest

from models import InputError
from tests.harness.run.sites import EVERY_DAY, hours_of, shifts_of, text_of
from tests.support import same

pytestmark = pytest.mark.slow  # each is a whole run

LIMITS = "name,min_hours,max_hours,Mon,Tue,Wed,Thu,Fri,leave"
SPARE = "B01,,40,,,,,,", "B02,,40,,,,,,", "B03,,40,,,,,,"


@pytest.mark.parametrize("settings", [[], ["week.minimum_staff=2"], ["comfort=none"]])
def test_two_people_never_take_their_break_together(desk, settings):
    briefing = desk.plan(*desk.history(per_hour=45), *desk.people(2), *settings)
    [coverage] = briefing.weeks[0].coverage.values()
    assert (coverage.staff.min(), hours_of(briefing)) == (1, [40, 40])


@pytest.mark.parametrize(
    ("days", "person", "hours"),
    [
        (EVERY_DAY, "A01,40,40,,,,,,2027-01-04..2027-01-05", 24),
        (EVERY_DAY, "A01,24,24,,,,,,2027-01-06", 16),
        (EVERY_DAY, "A01,40,40,,,,,,2027-01-04..2027-01-10", 0),
        (range(5), "A01,40,40,,,,,,2027-01-09..2027-01-17", 40),
        (EVERY_DAY, "A01,16,16,no,no,no,no,no,2027-01-09..2027-01-10", 0),
        (EVERY_DAY, "A01,16,16,no,no,no,no,no,2027-01-10", 8),
        (EVERY_DAY, "A01,16,16,no,no,no,no,no,2027-01-05", 16),
    ],
)
def test_leave_counts_as_worked_if_the_day_could_have_been(desk, days, person, hours):
    briefing = desk.plan(*desk.history(days, per_hour=60), *desk.team(LIMITS, person, *SPARE))
    assert hours_of(briefing)[0] == hours


def test_leave_is_not_worked_back_by_someone_with_no_limit_on_hours(desk):
    site, team = desk.history(EVERY_DAY), desk.team("name,leave", "A01,2027-01-04..2027-01-05")
    assert hours_of(desk.plan(*site, *team)) == [24]
    assert hours_of(desk.plan(*site, *team, "staff.leave_counts_as_worked=false")) == [40]


def test_a_holiday_lowers_what_is_owed_but_a_usual_closure_excuses_nothing(desk):
    briefing = desk.plan(*desk.history(), *desk.people(3, "40,40"), "week.hours.mon=closed")
    assert hours_of(briefing) == [32] * 3
    assert "leaves A01, A02 and A03 only 32 paid hours" in text_of(briefing)
    with pytest.raises(InputError, match=r"A01 has min_hours 40, .* because of availability"):
        desk.plan(*desk.history(), *desk.team(LIMITS, "A01,40,40,no,,,,,"))


def test_hours_that_no_shifts_add_up_to_are_explained(desk):
    with pytest.raises(InputError, match="pay 8 hours, so only 32 or 40 can be reached"):
        desk.plan(*desk.history(), *desk.people(2, "37.5,37.5"))


def test_a_limit_that_bars_everyone_from_a_day_is_named_before_a_hire(desk):
    text = text_of(desk.plan(*desk.history(range(6), Sat=range(8, 16)), *desk.people(4, "40,40")))
    assert "On Sat 2027-01-09" in text
    assert text.index("4 people are ruled out by min_hours") < text.index("Ease those limits first")
    assert "too small" not in text


def test_someone_whom_no_shift_fits_is_named_with_the_limit(desk):
    team = desk.team(LIMITS, "A01,,," + "09:00-15:00," * 5, *SPARE)
    text = text_of(desk.plan(*desk.history(), *team))
    assert "A01 gets no hours: no shift of full_time fits their availability." in text


def test_the_service_and_the_wage_bill_are_those_of_the_week_handed_over(desk):
    site = *desk.history(per_hour=40), "wage=13", "overtime_wage=0"
    away = [f"A{number},,40,,,,,,2027-01-04..2027-01-10" for number in range(3)]
    full, thin = (
        desk.plan(*site, *desk.team(LIMITS, *rows)) for rows in (SPARE, [SPARE[0], *away])
    )
    assert thin.metrics["roster_wage_bill"] == same(40 * 13)
    assert thin.metrics["roster_service_level"] == 0  # one person, at a load of two
    assert full.metrics["roster_service_level"] > 0.4


def test_the_solvers_charges_are_never_shown_as_money(desk):
    site = *desk.history(per_hour=18), *desk.people(2), "wage=13"
    advice = []
    for minimum in 1, 2:
        briefing = desk.plan(*site, f"week.minimum_staff={minimum}")
        [saving] = briefing.weeks[0].savings.values()
        advice.append((saving.charges, saving.expected_cost - saving.charges))
    assert [charges for charges, _ in advice] == [0, 10 * 40]  # ten breaks, at one tour's wage
    assert advice[1][1] == pytest.approx(advice[0][1], rel=0.02)
    assert f"save {13 * advice[1][1]:,.2f} on full_time" in text_of(briefing)


def test_a_meeting_in_an_edited_roster_is_paid_and_serves_nobody(desk):
    site = *desk.history(), *desk.people(1), "mdl=given"
    cells = "08:00-17:00 break 12:00-13:00", "08:00-17:00 break 12:00-13:00 meeting 10:00-11:00"
    plain, met = (
        desk.plan(*site, f"mdl.path={desk.file('name,Mon,Tue', f'A01,{cell},off')}")
        for cell in cells
    )
    staffed = [next(iter(one.weeks[0].coverage.values())).staff.sum() for one in (plain, met)]
    assert (hours_of(met), staffed) == ([8], [8, 7])
    assert len(shifts_of(met)["A01", 4].meetings) == 1


def test_a_shift_from_a_file_is_paid_in_one_way_with_a_team_and_without(desk):
    roster = desk.file("name,Mon,Tue", "A01" + ",09:00-17:00 (30 min break)" * 2)
    site = *desk.history(), "mdl=given", f"mdl.path={roster}"
    assert hours_of(desk.plan(*site)) == hours_of(desk.plan(*site, *desk.people(1))) == [15]


def test_our_own_roster_with_a_paid_break_and_a_closure_rescores_at_its_hours(desk):
    site = desk.history(hours=[8, 9, 10, 11, 13, 14, 15, 16])
    site.append("tours.full_time.breaks=[{minutes:60,after_hours:4,paid:true}]")
    made = desk.plan(*site)
    again = desk.plan(*site, "mdl=given", f"mdl.path={desk.published(made)}")
    assert again.view.paid_hours == made.view.paid_hours == 40 * len(made.view.lines)
