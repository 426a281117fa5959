"""Planning a week as often as it takes to meet a goal."""

from collections.abc import Callable
from dataclasses import replace
from itertools import count
from typing import TypeVar

from models.goals.goal import Goal, outlooks_of
from models.goals.price_search import USUAL_TRIALS
from models.monitor import Monitor
from models.plans.result import Problems, WeekPlan
from models.plans.stopwatch import timed

P = TypeVar("P", bound=WeekPlan)

LAST_PLAN = 0.8  # of the time that a goal's trials leave. The rest is for its frontier.


def toward_goal(
    goal: Goal,
    plan_week: Callable[[Problems, Monitor], P],
    problems: Problems,
    monitor: Monitor,
    may_fall_short: bool,
) -> P:
    """The plan that best meets a goal.

    The work of the rough trials is always counted. The last plan has most of the time they leave.
    """
    limit, trials = monitor.time_limit, count()
    clock = Monitor(limit)

    def trial(priced: Problems, effort: float) -> P:
        done, seconds = next(trials), None
        if limit and effort >= 1:
            seconds = max(LAST_PLAN * clock.seconds_left, (1 - LAST_PLAN) * limit)

        def advance(part: float) -> None:
            monitor.advance(min((done + part) / (USUAL_TRIALS + 1), 1))

        own = Monitor(seconds, effort=effort * monitor.effort, on_progress=advance)
        return plan_week(priced, own)

    outcome, seconds = timed(lambda: goal.pursue(problems, trial, may_fall_short=may_fall_short))
    return replace(
        outcome.plan,
        seconds=seconds,
        outcome=outcome,
        chance=outcome.chance,
        meets_goal=outcome.is_kept,
    )


def measured_against(goal: Goal, given: P) -> P:
    """A given plan, with its chance of answering the goal's share and whether it meets the goal."""
    outlooks = outlooks_of(given.problems, goal.seconds, goal.window)
    levels = [outlook.drawn_levels(given.staff[name]) for name, outlook in outlooks.items()]
    chance = min(float((drawn >= goal.share).mean(axis=0).min()) for drawn in levels)
    return replace(given, chance=chance, meets_goal=goal.is_met(chance, given.paid_hours))
