"""A user's program, written against the 65 names that were public at commit 584e7fa.

Run on that commit's library, it printed `program3.json`. Its calls and that file never change.
"""

import json
import math
from datetime import date

import numpy as np

import models as m
from tests.stored import surface

NAMES = """Absence Approach AutoForecast Break CannotSolve Comfort Contract CostCurves CoverRow
    Curve Customers DatedShift Dates Demand Deviation DeviationCosts Employee Event Exponential
    Facility FixedCosts Forecast Forecaster Hedged History InputError InstanceFamily Logistic
    Lognormal LpHeuristic MeanForecast Monitor NearOptimal NoSolution Person Points Problem Replay
    Result Roster RosterInstance RosterSolution Schedule SequencePenalties Service ServiceLevel
    Shift ShiftOption Sinusoid Solver SpecificCosts Streams Team TeamPlan Tour Tours Tuned Verdict
    Week WeeklyLimits generate_tours judge_roster lower_bound plan_team simulate"""
DAY = 24 * 60


class Ward(m.InstanceFamily):
    """Four people, two shifts a day, and a keyholder wanted at all times."""

    def instance(self):
        is_open = np.tile((np.arange(24) >= 6) & (np.arange(24) < 22), 7)
        rows = [
            m.CoverRow("ward", np.outer(is_open, [9, 2, 0, 1]), minimum=is_open.astype(int)),
            m.CoverRow("keys", np.outer(is_open, [0.5, 0, 0]), is_role=True),
        ]
        starts = [day * DAY + 60 * hour for day in range(7) for hour in (6, 14)]
        catalog = [m.ShiftOption(m.Shift(start, start + 480, ()), 480) for start in starts]
        people = [
            m.Employee(
                name,
                max_minutes=5 * 480,
                rest_minutes=11 * 60,
                max_days=5,
                max_nights=0,
                max_days_in_a_row=4,
                required_days=[place],
                rows=["ward", "keys"] if place < 2 else None,
                shift_costs=8,
                sequence_penalties=m.SequencePenalties(single_day_off=1.5, split_weekend=2),
            )
            for place, name in enumerate(["Ann", "Bo", "Cy", "Di"])
        ]
        return m.RosterInstance(rows, catalog, people, days=7, first_weekday=1)


class FixedPattern(m.Solver):
    """Two people share the early shifts and two the late ones."""

    def roster(self, instance):
        day = np.arange(instance.days)
        first_half = np.array([[True], [True], [False], [False]]) == (day < 4)
        solution = m.RosterSolution(np.where(first_half, 2 * day + [[0], [1], [0], [1]], -1))
        instance.monitor.report(cost=m.judge_roster(instance, solution).cost)
        return solution


def results():
    """Figures that must repeat, and the costs of searches, which may fall."""
    instance = Ward().instance()
    fixed = m.judge_roster(instance, FixedPattern().roster(instance))
    found = m.judge_roster(instance, m.NearOptimal().roster(Ward().instance()))
    assert isinstance(found, m.Verdict)
    assert not found.breaches

    week = m.Week.from_hours("08:00-20:00")
    rates = [20, 35, 50, 55, 45, 40, 40, 45, 50, 40, 30, 15] * 7
    contracts = {"full_time": m.Contract(9, days=5, breaks=[m.Break(60, 4)])}
    facility = m.Facility(m.Exponential(5), m.Logistic(steepness=2), dissatisfaction_cost=5)
    problem = m.Problem(m.generate_tours(week, contracts), rates, facility)
    try:
        FixedPattern()(problem)
    except m.CannotSolve:
        takes_tours = False
    else:
        takes_tours = True

    events = [
        m.Event("leave", date(2027, 1, 5), employee="A01"),
        m.Event("shift", "Wed", (9 * 60, 18 * 60), "A02"),
        m.Event("prefer off", "Sat", employee="A03"),
    ]
    people = [m.Person(f"A{number:02}", max_hours=32) for number in range(1, 21)]
    team, shares = m.Team(people, events=events), []
    options = {"effort": 0.2, "progress": shares.append, "comfort": m.Comfort(single_day_off=0.1)}
    plan = m.plan_team(problem, contracts, team, date(2027, 1, 4), **options)
    assert isinstance(plan, m.TeamPlan)
    assert isinstance(plan.roster, m.Roster)
    assert plan.lower_bound <= plan.expected_cost + 1e-6
    assert math.isclose(plan.expected_cost, problem.expected_cost(plan.schedule))
    exact = {
        "fixed": float(fixed.cost),
        "fixed_penalties": float(fixed.penalties),
        "fixed_breaches": len(fixed.breaches),
        "fixed_staff": int(fixed.staff.sum()),
        "reports": len(instance.monitor.trace),
        "takes_tours": takes_tours,
        "target": int(problem.curves.target.sum()),
        "progress": shares[-1],
        "advice": len(plan.one_more),
    }
    return {"exact": exact, "searched": {"ward": float(found.cost), "team": plan.expected_cost}}


if __name__ == "__main__":
    print(json.dumps(surface.record(NAMES) | results(), indent=1))
