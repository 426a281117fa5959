"""Whole set-ups, drawn from a seed, always get a legal roster, and then a legal repair.

`python -m tests.models.plans.test_drawn_setups 0 1000` tries a range of seeds.
"""

import random
import sys
import traceback
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from functools import cache

import numpy as np
import pytest

import models as m
from models.plans.staff import first_week
from models.referee.people import broken_limits
from models.referee.rosters import judge_roster
from models.teams.changes import changes_of
from models.week import DAYS
from models.work.events import KINDS

HOURS = "09:00-17:00", "08:00-19:00", "18:00-02:00", "00:00-24:00"
CONTRACTS = (
    m.Contract(8, 5, rest_hours=11, fit_to_hours=True, step_minutes=120, max_days_in_a_row=7),
    m.Contract(7, 5, [m.Break(60, 3, 4)], rest_hours=12, fit_to_hours=True, starts=[2, 6, 12, 19]),
    m.Contract(
        [4, 6],
        4,
        [m.Break(30, 3, on_duty=True)],
        consecutive_days_off=True,
        fit_to_hours=True,
        step_minutes=180,
    ),
)
ACROSS_WEEKS = "not_with", "only_with", "max_weekends", "_nights", "hours_in_4_weeks"
COMFORT = m.Comfort(2, 3, 1, 0.75, 1.5, 50, 0.1, 0.75, 0.5, 0.1)
FACILITY = m.Facility(m.Exponential(5), m.Logistic(steepness=2), dissatisfaction_cost=1)


@cache
def problem(hours, rate):
    week = m.Week.from_hours(hours)
    tours = m.generate_tours(week, {"any": m.Contract(8, 7, fit_to_hours=True)})
    return m.Problem(tours, rate * (1.5 + np.sin(np.arange(len(week)))), FACILITY)


def drawn_event(draw, people, dates):
    kind, start = draw.choice(KINDS), 30 * draw.randrange(16, 40)
    span = draw.choice([None, (start, start + draw.choice([60, 90, 240]))])
    name = None if kind == "closed" or draw.random() < 0.1 else draw.choice(people).name
    return m.Event(kind, draw.choice(dates if draw.random() < 0.9 else DAYS), span, name)


def drawn_person(draw, name, skills, dates):
    least, most = draw.choice([(0, None), (0, 24), (12, 32), (20, None), (24, 24)])
    return m.Person(
        name,
        draw.choice(["0", "1", "2"]),
        least,
        most,
        max_nights=draw.choice([None, None, None, 4]),
        availability=draw.choice([{}, {draw.choice(DAYS): draw.choice([[], [(600, 1200)]])}]),
        skills=skills,
        wage=draw.choice([None, 10, 20]),
        **draw.choice([{}] * 6 + [{"first_day": dates[2]}, {"last_day": draw.choice(dates)}]),
    )


def with_ward_limits(draw, person, others):
    options = {
        "hours_in_4_weeks": [40, 90],
        "max_nights_in_a_row": [1, 3],
        "days_off_after_nights": [1, 2],
        "max_weekends": [0, 1, 2],
        draw.choice(["not_with", "only_with"]): [[other.name] for other in others],
    }
    drawn = {name: draw.choice(own) for name, own in options.items() if own and draw.random() < 0.4}
    return replace(person, **drawn)


def check(seed):
    """Returns how many of the seed's three plans were made: limits that contradict are refused."""
    draw = random.Random(seed)
    hours, weeks = draw.choice(HOURS), draw.choice([1, 1, 2, 4])
    queues = draw.choice(["a", "a", "ab"])
    roles = draw.choice([{}, {}, {"key": 1}])
    dates = [date(2027, 1, 4) + timedelta(seed % 7 + day) for day in range(7 * weeks)]
    skills = [*queues, *roles]
    people = [drawn_person(draw, "P0", skills, dates)] + [
        drawn_person(draw, f"P{number}", draw.sample(skills, draw.randint(0, 1)), dates)
        for number in range(1, draw.randint(2, 4))
    ]
    if seed % 3:
        people = [with_ward_limits(draw, own, people[:at]) for at, own in enumerate(people)]
    events = [drawn_event(draw, people, dates) for _ in range(draw.randint(0, 3))]
    weekend = draw.choice([("Sat", "Sun"), ("Fri", "Sat"), ("Sun",)])
    policy = m.Policy(draw.choice([m.Comfort(), COMFORT]), on_duty=roles, weekend=weekend)
    goal = draw.choice([None] * 10 + [m.ServiceGoal(), m.BudgetGoal(80)]) if weeks < 4 else None
    demand = [{queue: problem(hours, draw.choice([1, 6])) for queue in queues}] * weeks
    contracts = {str(number): contract for number, contract in enumerate(CONTRACTS)}

    def refereed(team):
        staff, monitor = m.Staff(team, contracts, dates[0], policy), m.Monitor(effort=0.01)
        try:
            first_week(staff, demand[0]["a"].week, tuple(queues), 60, weeks)
        except m.InputError:
            return None
        try:
            made = m.plan(demand, staff=staff, goal=goal, monitor=monitor)
        except m.InputError as error:
            if weeks > 1 and "previous shifts" in str(error):  # an event clashes with week one
                return None
            if any(rule in str(error) for rule in ACROSS_WEEKS):  # and the error names the limit
                return None
            raise
        for week in made.weeks:
            for breach in broken_limits(week.roster, week.week.week, contracts):
                assert "hours_in_4_weeks" in breach  # which events may put out of reach
                assert week.week.lowered_minimums, breach
            assert not (week.search and judge_roster(*week.search).breaches)
            assert np.isfinite(week.expected_cost)
        return made.weeks

    team = m.Team(people, events, leave_counts_as_worked=draw.random() < 0.8)
    if not (first := refereed(team)):
        return 0
    published = {
        person.name: [shift for week in first for shift in week.roster.shifts[place]]
        for place, person in enumerate(people)
    }
    team = replace(team, published=published, changes_from=draw.choice(dates))
    if not all(published.values()):  # whoever has no shift would pass for a new hire
        team = replace(team, changes_from=None)
    for week in refereed(team) if any(week.paid_hours for week in first[-1:]) else ():
        assert (changes_of(week.week, week.roster), week.search) == ([], None)

    opening = team.changes_from or dates[0]
    news = drawn_event(draw, people, dates[dates.index(opening) :])
    if team.changes_from and seed % 2:
        team = replace(team, changes_from=datetime.combine(opening, time(draw.randrange(24))))
    if not (repaired := refereed(replace(team, events=[*events, news]))):
        return 2
    for week in repaired:
        for change in changes_of(week.week, week.roster):
            assert all(own.start >= team.open_from for own in (change.before, change.after) if own)
    return 3


@pytest.mark.parametrize("seeds", [range(3), pytest.param(range(3, 30), marks=pytest.mark.slow)])
def test_drawn_setups_get_legal_rosters_and_repairs(seeds):
    assert 3 in [check(seed) for seed in seeds]


if __name__ == "__main__":
    for seed in range(*map(int, sys.argv[1:])):
        try:
            print(seed, "plans:", check(seed), flush=True)
        except Exception:
            print(seed, "FAULT", traceback.format_exc(limit=-2), flush=True)
