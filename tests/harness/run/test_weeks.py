"""Comfort, a month of weeks in a row, and the repair of a published one."""

from datetime import timedelta
from itertools import groupby, pairwise

import pytest

from harness.export.patterns import team_patterns
from models import InputError
from tests.harness.run.sites import EVERY_DAY, shifts_of, text_of

pytestmark = pytest.mark.slow  # each is a whole run


@pytest.fixture
def always(desk):
    """A quiet desk that never closes, and twelve people."""
    return [*desk.history(EVERY_DAY, range(24), per_hour=4), *desk.people(12)]


def test_a_month_keeps_the_limits_of_each_week_and_turns_weekends_and_nights(desk, always):
    briefing = desk.plan(*always, "week.count=4")
    assert all(line.paid_hours <= 40 for week in briefing.weeks for line in week.view.lines)
    for line in briefing.view.lines:
        assert all(b.start - a.end >= timedelta(hours=11) for a, b in pairwise(line.shifts))
        worked = [bool(line.on(day)) for day in briefing.view.days]
        assert max(len([*run]) * works for works, run in groupby(worked)) <= 5
    shares = {name: count.share for name, count in team_patterns(briefing.view).items()}
    assert shares["no_weekend_off"] == 0
    assert max(shares["single_night"], shares["start_change"]) <= 0.15
    assert max(shares["split_weekend"], shares["single_day_off"]) <= 0.25
    nights = [line.nights for line in briefing.view.lines]
    assert max(nights) - min(nights) <= 5
    odd = [
        s
        for line in briefing.view.lines
        for s in line.shifts
        if s.start.hour < 5 or 0 < s.end.hour < 5
    ]
    assert {str(shift.start) for shift in odd} == {"2027-01-04 00:00:00"}  # nobody was there before
    assert all(one.staff.min() >= 1 for week in briefing.weeks for one in week.coverage.values())


def test_weeks_chained_by_hand_are_those_of_week_count(desk, always):
    both, first = desk.plan(*always, "week.count=2"), desk.plan(*always)
    second = desk.plan(*always, "week.start=2027-01-11", f"staff.previous={desk.published(first)}")
    assert shifts_of(both) == shifts_of(first) | shifts_of(second)


def test_comfort_is_left_out_of_the_expected_cost_and_its_own_cost_is_shown(desk, always):
    comfortable, plain = (desk.plan(*always, f"comfort={name}") for name in ("standard", "none"))
    week, metrics = comfortable.weeks[0], comfortable.metrics
    [coverage] = week.coverage.values()
    dissatisfaction = (coverage.problem.curves.at(coverage.staff) - coverage.staff).sum()
    assert week.expected_cost == pytest.approx(
        week.view.paid_hours + dissatisfaction + week.charges
    )
    assert metrics["roster_lower_bound"] <= metrics["roster_expected_cost"] + 1e-6
    assert "Cost of comfort" in text_of(comfortable)
    assert "roster_comfort_cost" not in plain.metrics


def test_small_hours_are_free_where_the_contract_leaves_no_other_way(desk, always):
    fixed = "tours.full_time.starts=[0,8,16]", "tours.full_time.shift_hours=8"
    briefing = desk.plan(*always, *fixed, "tours.full_time.breaks=[]")
    assert briefing.metrics["roster_penalties"] < 50


@pytest.mark.parametrize("settings", [[], ["cst=20"], ["comfort=none"]])
def test_one_sick_day_leaves_the_past_alone_and_moves_few_other_shifts(desk, always, settings):
    first = desk.plan(*always, *settings)
    before = shifts_of(first)
    # Not someone who is at work since the evening before, for that shift stands.
    sick = next(name for name, day in before if day == 6 and (name, 5) not in before)
    repair = f"staff.published={desk.published(first)}", "staff.from=2027-01-06"
    second = desk.plan(*always, *settings, *repair, desk.events(f"{sick},2027-01-06,,,sick"))
    after = shifts_of(second)
    changed = {key for key in {*before, *after} if before.get(key) != after.get(key)}
    assert (sick, 6) in changed - set(after)
    assert min(day for _, day in changed) == 6
    assert len(changed) <= 1 + 4
    assert {(one.name, one.day.day) for one in second.weeks[0].changes} == changed
    assert f"{sick}, Wed 2027-01-06: off (was " in text_of(second)
    assert "keeps every limit" in text_of(second)


def test_a_repair_with_nothing_to_mend_changes_nothing_in_any_week(desk, always):
    first = desk.plan(*always, "week.count=2")
    repair = f"staff.published={desk.published(first)}", "staff.from=2027-01-12"
    second = desk.plan(*always, "week.count=2", *repair)
    assert shifts_of(second) == shifts_of(first)
    assert second.metrics["roster_expected_cost"] == pytest.approx(
        first.metrics["roster_expected_cost"]
    )


def test_the_days_already_worked_count_toward_the_limits(desk):
    rows = [f"A01,2027-01-0{day},08:00,17:00,12:00-13:00" for day in (4, 5, 6, 7)]
    published = desk.file("employee,date,start,end,breaks", *rows)
    repair = f"staff.published={published}", "staff.from=2027-01-08"
    team = desk.team("name,min_hours", "A01,40")
    assert len(shifts_of(desk.plan(*desk.history(EVERY_DAY), *team, *repair))) == 5


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ("staff.from=2027-01-05", "staff.from needs staff.published"),
        ("staff.published={} staff.from=2027-02-01", "is after 2027-01-10"),
        ("staff.published={} week.start=2027-01-18", "has no shift from 2027-01-18"),
        ("week.count=0", "week.count must be a whole number"),
        ("comfort.single_night=-1", "comfort.single_night must be a number"),
    ],
)
def test_settings_that_do_not_fit_are_refused(desk, settings, message):
    published = desk.file("employee,date,start,end", "A01,2027-01-04,08:00,17:00")
    with pytest.raises(InputError, match=message):
        desk.run(*desk.history(), *desk.people(2), *settings.format(published).split())
