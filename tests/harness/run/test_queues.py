"""Several queues, skills and roles."""

from datetime import timedelta

import numpy as np
import pytest

from models import InputError
from tests.harness.run.sites import EVERY_DAY, shifts_of, text_of

pytestmark = pytest.mark.slow  # each is a whole run

LINES = {"sales": 30, "support": 12}
SKILLED = (
    "name,max_hours,skills",
    "A,40,sales",
    "B,40,Support",
    "C,40,",
    "D,40,sales;support",
    "E,40,",
)


def stays_of(briefing):
    return [stay for line in briefing.view.lines for one in line.shifts for stay in one.activities]


def assert_stays_fill_the_shifts(briefing, least_minutes):
    for line in briefing.view.lines:
        for shift in line.shifts:
            edges = [shift.start, *(time for span in shift.breaks for time in span), shift.end]
            stretches = set(zip(edges[::2], edges[1::2], strict=True))
            worked = sum((end - start for start, end in stretches), timedelta())
            assert sum((end - start for start, end, _ in shift.activities), timedelta()) == worked
            for start, end, _ in shift.activities:
                assert end - start >= timedelta(minutes=least_minutes) or (start, end) in stretches


@pytest.mark.parametrize("hours", [range(8, 17), range(24)], ids=["by day", "always"])
@pytest.mark.parametrize("mdl", ["6", "9"])
def test_without_a_team_everyone_can_do_everything(desk, hours, mdl):
    site = desk.history(EVERY_DAY, hours, queues=LINES)
    briefing = desk.plan(*site, f"mdl={mdl}", "min_stay_minutes=120")
    assert_stays_fill_the_shifts(briefing, 120)
    for name, coverage in briefing.weeks[0].coverage.items():
        on_it = sum(
            (end - start).seconds / 3600 for start, end, at in stays_of(briefing) if at == name
        )
        assert (on_it, coverage.staff.min() >= 1) == (coverage.staff.sum(), True)
    assert briefing.metrics["roster_lower_bound"] <= briefing.metrics["roster_expected_cost"] + 1e-6


def test_people_serve_only_the_queues_that_they_have_the_skill_for(desk):
    run = desk.run(*desk.history(queues=LINES), *desk.team(*SKILLED), "week.period_minutes=30")
    briefing = run.briefing()
    served = {
        line.name: {queue for shift in line.shifts for _, _, queue in shift.activities}
        for line in briefing.view.lines
    }
    assert (served["A"], served["B"]) == ({"sales"}, {"support"})
    assert_stays_fill_the_shifts(briefing, 60)
    metrics = run.score().metrics
    for name in LINES:  # the replay has the same steady demand
        expected = briefing.metrics[f"roster_service_level.{name}"]
        assert metrics[f"service_level.{name}"] == pytest.approx(expected, abs=0.15)


def test_a_roster_with_queues_is_scored_and_repaired_with_its_own_activities(desk):
    site = *desk.history(queues=LINES), *desk.team(*SKILLED)
    first = desk.plan(*site)
    path = desk.published(first)
    assert shifts_of(desk.plan(*site, "mdl=given", f"mdl.path={path}")) == shifts_of(first)
    repaired = desk.plan(*site, f"staff.published={path}", "staff.from=2027-01-06")
    assert shifts_of(repaired) == shifts_of(first)


def test_a_queue_has_its_own_cost_and_service_time(desk):
    site = desk.history(queues={"a": 30, "b": 30, "c": 30})
    own = "+queues.b.cst=20", "+queues.c.tim=6"
    targets = [one.needed[0] for one in desk.plan(*site, *own).weeks[0].coverage.values()]
    assert targets[0] < min(targets[1:])


def test_a_queue_too_small_to_staff_is_named_with_a_way_to_join_it(desk):
    site = desk.history(queues=LINES | {"new accounts": 1})
    [note] = [note for note in desk.run(*site).notes if "Too small" in note]
    assert "new accounts" in note
    assert desk.run(*site, note.split('"')[1]).site.queue_names == ("sales", "support")


def test_a_keyholder_is_on_duty_in_every_open_period(desk):
    rows = [f"K{n},40,keyholder" for n in range(4)] + [f"A{n},40," for n in range(5)]
    site = *desk.history(EVERY_DAY, range(8, 18)), *desk.team("name,max_hours,skills", *rows)
    briefing = desk.plan(*site, "+staff.on_duty.keyholder=1")
    on_duty = np.zeros((7, 24), int)
    for (name, day), shift in shifts_of(briefing).items():
        on_duty[day - 4, shift.start.hour : shift.end.hour] += name[0] == "K"
        on_duty[day - 4, shift.breaks[0][0].hour] -= name[0] == "K"
    assert on_duty[:, 8:18].min() >= 1
    assert not briefing.view.has_queues
    assert "on_duty.keyholder=3 is not met for" in text_of(
        desk.plan(*site, "+staff.on_duty.keyholder=3")
    )


@pytest.mark.parametrize(
    ("skills", "settings", "message"),
    [
        (
            "sails",
            [],
            "A has the skill sails, which is no queue and no role. Those are: sales, sup",
        ),
        ("sales", [], "Nobody has the skill for the queue support"),
        ("", ["+staff.on_duty.keyholder=1"], "Nobody has the skill keyholder"),
        ("", ["+queues.billing.cst=2"], "queues.billing names no queue"),
        ("", ["feedback=0.3"], "for one queue"),
    ],
)
def test_a_skill_or_a_queue_that_matches_nothing_is_refused(desk, skills, settings, message):
    with pytest.raises(InputError, match=message):
        desk.run(*desk.history(queues=LINES), *desk.team("name,skills", f"A,{skills}"), *settings)
