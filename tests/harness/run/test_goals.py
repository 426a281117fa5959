"""A promise of service, a budget and known changes, from the command line to the briefing."""

import pytest

from harness.export.page import roster_page
from models import InputError
from tests.harness.run.sites import text_of
from tests.support import same, tracked

pytestmark = pytest.mark.slow  # each is a whole run


def test_a_promise_is_kept_without_any_cost_of_dissatisfaction(desk):
    site = *desk.history(per_hour=120), "goal=service"
    briefing, dearer = (desk.plan(*site, f"cst={cst}") for cst in (1, 20))
    assert briefing.view.paid_hours == dearer.view.paid_hours
    assert briefing.metrics["roster_service_level"] >= 0.8
    assert briefing.metrics["roster_promise_chance"] >= 0.9
    assert len(briefing.weeks[0].goal.frontier) >= 3


def test_a_replay_says_how_often_the_promise_was_kept(harness, output_dir, desk):
    done = harness(*desk.history(per_hour=120), "goal=service", "service_level.share=0.7")
    metrics = tracked(output_dir)[0].metrics
    assert metrics["promise_kept_share"] == (metrics["service_level"] >= 0.7)
    assert metrics["implied_cst"] > 0
    assert (
        f"At least 70% were answered in time in {metrics['promise_kept_share']:g} of 1 week."
        in done.out
    )
    assert "no effect" not in done.out


def test_a_team_that_cannot_keep_the_promise_is_told_how_many_to_hire(desk):
    site = *desk.history(per_hour=60), "goal=service"
    text = text_of(desk.plan(*site, *desk.people(3)))
    hires = int(text.split("To keep it, hire ")[1].split(" on full_time")[0])
    assert "cannot keep" in text_of(desk.plan(*site, *desk.people(3 + hires - 1)))
    assert "cannot keep" not in text_of(desk.plan(*site, *desk.people(3 + hires)))


def test_each_queue_keeps_the_promise(desk):
    briefing = desk.plan(*desk.history(queues={"a": 90, "b": 20}), "goal=service")
    assert min(map(briefing.service_level, "ab")) >= 0.8


def test_a_budget_is_spent_but_not_exceeded(desk):
    site = *desk.history(per_hour=120), "goal=budget"
    assert desk.plan(*site, "goal.hours=490").view.paid_hours == 480
    with pytest.raises(InputError, match=r"goal\.hours=80 is too small .* 440 paid hours"):
        desk.plan(*site, "goal.hours=80")


def test_a_known_change_scales_the_forecast_of_its_day_and_is_noted(desk):
    changes = desk.file("date,factor", "2027-01-06,2")
    week = desk.plan(*desk.history(), f"arrivals.adjust={changes}").weeks[0]
    [coverage] = week.coverage.values()
    means = [coverage.arrivals[coverage.periods_of(day)].mean() for day in (1, 2)]
    assert means == same([25, 50])
    assert week.notes == ["The forecast is raised by 100% on 2027-01-06."]


def test_a_budget_that_a_team_cannot_spend_shows_no_price_as_a_cost(desk):
    site = *desk.history(per_hour=30), *desk.people(4), "goal=budget", "goal.hours=900", "wage=10"
    briefing = desk.plan(*site)
    assert briefing.view.paid_hours == 4 * 40
    assert "does not bind" in text_of(briefing)
    assert not briefing.weeks[0].staffing_warning  # two of the four are needed at all times
    assert briefing.metrics["roster_expected_cost"] < 10 * 160
    assert b"LHE" not in roster_page(briefing)


def test_a_budget_that_is_too_small_names_one_that_covers_every_week(desk):
    team = desk.team("name,min_hours,leave", "A,40,2027-01-04..2027-01-08", "B,40,", "C,40,")
    site = *desk.history(per_hour=2), *team, "week.count=2", "goal=budget"
    with pytest.raises(InputError, match="week from Mon 2027-01-11 is 120 paid hours"):
        desk.plan(*site, "goal.hours=70")


def test_a_given_roster_gets_its_chance_and_its_hours_over_the_budget(desk):
    site = *desk.history(per_hour=2), *desk.people(2, "40,40")
    given = "mdl=given", f"mdl.path={desk.published(desk.plan(*site))}"
    text = text_of(desk.plan(*site, *given, "goal=budget", "goal.hours=50"))
    assert "is 30 hours over the budget of 50" in text
    assert "keeps every limit" not in text
    assert "The chance of keeping the promise" in text_of(desk.plan(*site, *given, "goal=service"))


def test_a_week_long_after_the_history_gets_a_warning(desk):
    site = *desk.history(), "goal=service"
    assert "after the history ends" not in text_of(desk.plan(*site, "week.start=2027-02-01"))
    assert "22 weeks after the history ends" in text_of(desk.plan(*site, "week.start=2027-06-07"))
