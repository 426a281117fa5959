"""A refused wish comes with its reason, and with what granting it would cost."""

import pytest

DAYS = "Mon", "Tue", "Wed", "Thu", "Fri"


@pytest.fixture
def refusals(desk):
    """One person is needed from 09:00 to 17:00 on weekdays, and Ash wishes to have Tuesday off."""

    def plan(team, *more_wishes, shortage_cost=10):
        needs = desk.file("day,start,end,people", *(f"{day},09:00,17:00,1" for day in DAYS))
        wishes = [f"{name},2027-01-05,,,prefer off" for name in ("Ash", *more_wishes)]
        site = f"instance=requirements instance.path={needs} instance.shortage_cost={shortage_cost}"
        rules = "tours.full_time.breaks=[] tours.full_time.shift_hours=8 comfort=none wage=10"
        people = desk.team("name,min_hours,wage", *team)
        briefing = desk.plan(*site.split(), *rules.split(), *people, desk.events(*wishes))
        return briefing.weeks[0].refused_wishes

    return plan


def test_a_wish_that_their_own_hours_rule_out_names_them(refusals):
    [text] = refusals(["Ash,40,10"])
    assert "cannot be granted, because of min_hours" in text


def test_a_wish_that_a_dearer_person_would_cover_costs_the_difference(refusals):
    [text] = refusals(["Ash,0,10", "Birch,0,30"])
    assert f"would cost {8 * (30 - 10):.2f} more in pay" in text


def test_a_wish_that_nobody_would_cover_costs_its_hours(refusals):
    [text] = refusals(["Ash,0,10"])
    assert "would cost 8 more hours short, less 80.00 saved in pay" in text


def test_of_two_who_wish_the_same_the_other_is_named(refusals):
    [text] = refusals(["Ash,0,10", "Birch,0,10"], "Birch")
    other = "Birch" if text.startswith("Ash") else "Ash"
    assert f"A wish of {other} would be refused instead" in text
