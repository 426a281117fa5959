"""Planning a week as often as it takes to meet a goal."""

from collections.abc import Callable
from dataclasses import replace
from itertools import count
from typing import TypeVar

from models.goals.budget import BudgetGoal
from models.goals.goal import Goal, outlooks_of
from models.goals.price_search import USUAL_TRIALS
from models.monitor import Monitor
from models.plans.result import Problems, WeekPlan
from models.plans.stopwatch import timed
from models.wording import counted
from models.work.dates import day_text

P = TypeVar("P", bound=WeekPlan)

LAST_PLAN = 0.8  # of the time that a goal's trials leave. The rest is for its frontier.


def toward_goal(
    goal: Goal,
    plan_week: Callable[[Problems, Monitor], P],
    problems: Problems,
    monitor: Monitor,
    is_team: bool,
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

    outcome, seconds = timed(
        lambda: goal.pursue(outlooks_of(problems, goal), trial, is_team=is_team)
    )
    plan, price = outcome.best.plan, outcome.best.price
    if is_team or not outcome.binds:  # the price rose to get past limits, and values no customer
        ideal = goal.ideal(outcome.best.outlooks, plan.paid_hours)
        plan = replace(plan, problems=ideal.problems, monitor=Monitor(effort=plan.monitor.effort))
        price = ideal.price
    return replace(
        plan,
        seconds=seconds,
        outcome=outcome,
        price=price,
        chance=outcome.chance,
        meets_goal=outcome.is_met,
    )


def at_goal_price(goal: Goal, problems: Problems, paid_hours: float) -> Problems:
    """Curves that stand for a goal without any search, for a plan of about so many hours."""
    return goal.ideal(outlooks_of(problems, goal), paid_hours).problems


def measured_against(goal: Goal, plan: P) -> P:
    """A plan that no search for the goal made, with its chance and whether it meets the goal."""
    outlooks = outlooks_of(plan.problems, goal)
    levels = [outlook.drawn_levels(plan.staff[name]) for name, outlook in outlooks.items()]
    chance = min(float((drawn >= goal.share).mean(axis=0).min()) for drawn in levels)
    is_met, breaches = goal.is_met(chance, plan.paid_hours), [*plan.breaches]
    if isinstance(goal, BudgetGoal) and not is_met:
        excess = counted(round(plan.paid_hours - goal.hours, 2), "hour")
        week = f" from {day_text(plan.roster.first_day)}" if plan.roster else ""
        breaches.append(f"The week{week} is {excess} over the budget of {goal.hours:,g}.")
    return replace(plan, chance=chance, meets_goal=is_met, breaches=breaches)
