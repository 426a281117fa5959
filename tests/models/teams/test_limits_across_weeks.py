"""Limits on nights, weekends, company and four weeks' hours, when weeks are rostered one by one."""

import random
from dataclasses import replace
from datetime import date, datetime, timedelta
from itertools import product

import numpy as np
import pytest

import models as m
from harness.export.view import RosterView
from models.referee.people import broken_limits
from models.referee.rosters import judge_roster
from models.rostering.instance import OFF, ShiftOption
from models.teams.changes import changes_of
from models.teams.limits.rules import rules_for
from models.work.tours import Shift

MONDAY = date(2027, 2, 1)
WEEK = m.Week.from_hours("00:00-24:00")
CONTRACT = m.Contract(8, 5, starts=[6, 14, 22], rest_hours=11)
FACILITY = m.Facility(m.Exponential(5), m.Logistic(steepness=2), dissatisfaction_cost=1)


def shift(day, hour=6, hours=8):
    return m.DatedShift.of(Shift(60 * hour, 60 * (hour + hours)), MONDAY + timedelta(day), hours)


def planned(team, weeks=1, contract=CONTRACT, week=WEEK, queues="a", comfort=None):
    tours = m.generate_tours(week, {"any": m.Contract(8, 7, fit_to_hours=True)})
    demand = {queue: m.Problem(tours, np.ones(len(week)), FACILITY) for queue in queues}
    staff = m.Staff(team, {"own": contract}, MONDAY, m.Policy(comfort or m.Comfort()))
    return m.plan([demand] * weeks, staff=staff, monitor=m.Monitor(effort=0.02)).weeks


def shifts_of(weeks):
    names = [person.name for person in weeks[0].roster.team.people]
    return {
        name: [own for week in weeks for own in week.roster.shifts[place]]
        for place, name in enumerate(names)
    }


def breaches(people, shifts, contract=CONTRACT, **others):
    return broken_limits(m.Roster(m.Team(people), MONDAY, shifts, **others), WEEK, {"c": contract})


def test_the_rules_and_the_referee_agree_on_drawn_weeks():
    draw, contract, verdicts = random.Random(0), m.Contract(8, 7, max_days_in_a_row=99), set()
    options = [shift(day, hour) for day, hour in product(range(7), (14, 22))]
    catalog = [ShiftOption(own.counted_from(MONDAY), 480) for own in options]
    for _ in range(300):
        weekend = draw.choice([("Sat", "Sun"), ("Sun", "Mon"), ("Fri",)])
        previous = [
            shift(day, draw.choice([14, 22])) for day in range(-28, 0) if draw.random() < 0.3
        ]
        person = m.Person(
            "A",
            previous=previous,
            max_nights_in_a_row=draw.choice([None, 1, 2]),
            days_off_after_nights=draw.randrange(4),
            max_weekends=draw.choice([None, 1, 2, 3]),
        )
        line = [draw.choice([OFF, OFF, OFF, 2 * day, 2 * day + 1]) for day in range(7)]
        employee = m.Employee(
            "A",
            previous=[own.counted_from(MONDAY) for own in previous],
            rules=rules_for(person, MONDAY, 7, weekend, previous),
        )
        instance = m.RosterInstance([m.CoverRow("q", np.zeros((192, 2)))], catalog, [employee], 7)
        is_illegal = bool(judge_roster(instance, m.RosterSolution(np.array([line]))).breaches)
        shifts = [options[at] for at in line if at != OFF]
        assert bool(breaches([person], [shifts], contract, weekend=weekend)) == is_illegal
        verdicts.add(is_illegal)
    assert verdicts == {True, False}


def test_the_referee_names_company_and_hours():
    people = [
        m.Person("A", not_with=["B"]),
        m.Person("B", hours_in_4_weeks=80, previous=[shift(-7)]),
        m.Person("C", only_with=["A"]),
    ]
    shifts = [[shift(0)], [shift(0, 12)], [shift(0, 8)]]
    assert breaches(people, shifts, m.Contract(8), cycle=(MONDAY - timedelta(7), 2)) == [
        "A works Mon 2027-02-01 06:00-14:00 with B, against not_with.",
        "B has 16 paid hours in the 2 weeks from 2027-01-25, and hours_in_4_weeks asks for 40 to "
        "within 4.",
        "C works Mon 2027-02-01 08:00-16:00 without A, against only_with.",
    ]


def test_a_handover_between_named_shifts_is_not_working_together():
    contract = m.Contract(8, named_shifts=[("Early", 360, 840), ("Late", 720, 1200)])
    people = [m.Person("A", not_with=["B"]), m.Person("B")]
    assert breaches(people, [[shift(0)], [shift(0, 12)]], contract) == []
    assert len(breaches(people, [[shift(0)], [shift(0)]], contract)) == 1
    assert "only shifts are Early and Late" in breaches(people, [[shift(0, 7)], []], contract)[0]


@pytest.mark.slow
def test_four_weeks_keep_every_limit_and_so_does_their_repair():
    limits = {"max_nights_in_a_row": 3, "days_off_after_nights": 2, "max_weekends": 2}
    hours = [152, 152, 152, 120, 120, 120, 88, 88]
    people = [m.Person(f"P{at}", hours_in_4_weeks=own, **limits) for at, own in enumerate(hours)]
    people[3] = replace(people[3], not_with=["P4"])
    people[7] = replace(people[7], only_with=["P0"])
    weeks = planned(m.Team(people), 4)
    published = shifts_of(weeks)
    assert [8 * len(own) for own in published.values()] == hours
    for week in weeks:
        assert any(own.is_weekend for line in week.roster.shifts for own in line)

    lost = next(own for own in published["P1"] if own.day > MONDAY + timedelta(7))
    team = m.Team(people, [m.Event("sick", lost.day, None, "P1")], published=published)
    repair = planned(replace(team, changes_from=lost.day), 4)
    repaired = shifts_of(repair)
    assert [8 * len(own) for own in repaired.values()] == [152, 144, *hours[2:]]
    for own in repaired.values():
        assert len({one.day.isocalendar().week for one in own if one.is_weekend}) <= 2
    assert not any(week.breaches for week in (*weeks, *repair))


def test_hours_are_worked_ahead_of_unpaid_days_off():
    events = [m.Event("day off", MONDAY + timedelta(day), None, "A") for day in range(21, 28)]
    weeks = planned(m.Team([m.Person("A", hours_in_4_weeks=120)], events), 4)
    assert [len(week.roster.shifts[0]) for week in weeks] == [5, 5, 5, 0]


def test_a_week_of_leave_takes_a_quarter_off_four_weeks_hours():
    person = m.Person(
        "A", hours_in_4_weeks=128, leave=[MONDAY + timedelta(n) for n in range(7, 14)]
    )
    assert len(shifts_of(planned(m.Team([person]), 4))["A"]) == 12


def test_a_repair_counts_the_weekends_that_are_published_later():
    people = [m.Person("A"), m.Person("B", max_weekends=1)]
    published = {"A": [shift(5)], "B": [shift(0), shift(19)]}
    team = m.Team(people, [m.Event("sick", MONDAY + timedelta(5), None, "A")], published=published)
    assert not any(own.is_weekend for own in shifts_of(planned(team))["B"])


@pytest.mark.parametrize(
    ("people", "words"),
    [
        ([m.Person("A", hours_in_4_weeks=200)], "A has hours_in_4_weeks 200.*days of contract"),
        (
            [m.Person("A", hours_in_4_weeks=160, max_weekends=1, availability={"Wed": []})],
            "A has hours_in_4_weeks 160.*max_weekends",
        ),
        (
            [m.Person("A", min_hours=40, only_with=["B"]), m.Person("B", max_hours=16)],
            "A has min_hours 40.*only_with",
        ),
        (
            [m.Person("A", min_hours=8, not_with=["B"], only_with=["B"]), m.Person("B")],
            "not_with of A and B",
        ),
    ],
)
def test_contradictions_name_the_rule_and_the_people(people, words):
    with pytest.raises(m.InputError, match=words):
        planned(m.Team(people), 4)


@pytest.mark.parametrize("span", [None, (22 * 60, 30 * 60)])
def test_a_sick_night_is_one_night_off_and_counts_as_worked(span):
    people = [m.Person("A", min_hours=24, max_hours=24), m.Person("B", max_hours=16)]
    published = {"A": [shift(day, 22) for day in (0, 1, 2)], "B": [shift(3, 22), shift(4, 22)]}
    team = m.Team(people, [m.Event("sick", MONDAY + timedelta(1), span, "A")], published=published)
    assert shifts_of(planned(team))["A"] == [shift(0, 22), shift(2, 22)]


def test_nothing_that_began_before_the_time_of_a_repair_changes():
    people = [m.Person("A"), m.Person("B")]
    published = {"A": [shift(1, 22)], "B": [shift(1, 6)]}
    events = [m.Event("sick", MONDAY + timedelta(1), None, name) for name in "AB"]
    team = m.Team(people, events, published=published, changes_from=datetime(2027, 2, 2, 17))
    [week] = planned(team)
    assert [(own.name, own.after) for own in changes_of(week.week, week.roster)] == [("A", None)]


def test_a_break_on_duty_is_cover_and_is_unpaid():
    contract = m.Contract(8, 7, [m.Break(30, 4, on_duty=True)], starts=[6, 14, 22])
    tours = m.generate_tours(WEEK, {"own": contract})
    assert (tours.cover.sum(axis=0) == 1).all()
    assert {tour.paid_hours for tour in tours} == {7 * 7.5}
    person = m.Person("A", min_hours=15, max_hours=15)
    assert breaches([person], [[shift(0), shift(1)]], contract) == []


def test_nights_that_pass_the_end_of_the_week_keep_their_own_queues():
    published = {"A": [shift(0, 6), shift(6, 22)]}
    [week] = planned(m.Team([m.Person("A")], published=published), queues="ab")
    assigned = [own.shift for own in week.queue_schedule.assignments]
    assert assigned == list(week.schedule.tours[0].shifts)
    assert len(RosterView.anonymous(week.queue_schedule, MONDAY).lines[0].shifts) == 2


@pytest.mark.parametrize("longest_run", [None, 7])
def test_people_on_five_days_take_turns_at_weekends_or_are_told_why_not(longest_run):
    people = [m.Person(name, min_hours=40, max_hours=40) for name in "ABCD"]
    contract = m.Contract(8, 5, starts=[9], max_days_in_a_row=longest_run)
    comfort = m.Comfort(single_day_off=2, split_weekend=1.5, weekend_turn=0.75)
    if not longest_run:  # and nothing to make them split a weekend
        comfort = m.Comfort(split_weekend=50)
    weeks = planned(m.Team(people), 4, contract, m.Week.from_hours("09:00-17:00"), comfort=comfort)
    always = [
        name
        for name, own in shifts_of(weeks).items()
        if len({one.day.isocalendar().week for one in own if one.is_weekend}) == 4
    ]
    notes = " ".join(weeks[-1].week.notes)
    assert bool(always) == ("+tours.own.max_days_in_a_row=7" in notes) == (not longest_run)
