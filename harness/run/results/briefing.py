"""What a manager is told of the weeks that are handed over."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from typing import TYPE_CHECKING

from harness.config.catalog import Config
from harness.export.briefing import Briefing, GoalReport, WeekBriefing
from harness.export.coverage import Coverage
from harness.export.view import RosterView
from harness.run.planner import PlannedWeek
from harness.run.results.accuracy import accuracy_sentences, compared
from harness.run.results.totals import service_levels
from harness.run.sites.queueing_site import QueueingSite
from harness.run.sites.site import Site
from models import Customers
from models.plans.result import WeekPlan
from models.simulation.queues import simulate_queues
from models.work.dates import UNDATED

if TYPE_CHECKING:
    from harness.run.sites.staff import SiteStaff

# Overtime is estimated on weeks drawn from the forecast: so many customers, within limits.
OVERTIME_CUSTOMERS, OVERTIME_WEEKS = 50_000, (1, 20)


def briefing_of(site: Site, weeks: Sequence[PlannedWeek], staff: "SiteStaff | None") -> Briefing:
    """The briefing on some weeks in a row."""
    briefings = [_week_briefing(site, week.plan, week.first_day) for week in weeks]
    briefing = Briefing(briefings, site.config["wage"], _answer_seconds(site))
    if isinstance(site, QueueingSite):
        briefing = replace(briefing, accuracy=accuracy_sentences(site), validation=compared(site))
    if staff:
        from harness.run.results.team_briefing import with_team

        return with_team(briefing, weeks, staff)
    return briefing


def _week_briefing(site: Site, plan: WeekPlan, first_day: date | None) -> WeekBriefing:
    day, seconds = first_day or UNDATED, _answer_seconds(site)
    goal = site.config.get("goal") if plan.chance is not None else None
    return WeekBriefing(
        RosterView.anonymous(plan.queue_schedule, day),
        {name: Coverage(plan.problems[name], staff, day) for name, staff in plan.staff.items()},
        plan.expected_cost,
        plan.lower_bound,
        plan.schedule.labor_cost,
        service_levels=service_levels(plan, seconds),
        overtime_cost=0 if seconds is None else _overtime_cost(plan),
        breaches=plan.breaches,
        notes=site.notes_from(first_day),
        goal=goal and _goal_report(goal, plan, site.config["wage"]),
    )


def _goal_report(goal: Config, plan: WeekPlan, wage: float | None) -> GoalReport:
    outcome, chance = plan.outcome, plan.chance or 0
    window, odds = goal.get("window", "week"), "over 99%" if chance > 0.99 else f"{chance:.0%}"
    promise = f"{100 * goal['share']:g}% within {goal['seconds']:g} s in a {window}"
    if "hours" in goal:
        text = (
            f"The roster uses {plan.paid_hours:,g} of the budget's {goal['hours']:,g} hours, and "
            f"has a chance of {odds} of answering {promise}."
        )
        if outcome and not outcome.binds:
            text += " The budget does not bind: no more hours could be put to use."
    elif plan.meets_goal or not outcome:
        text = f"The chance of keeping the promise of {promise} is {odds}."
        if not plan.meets_goal:
            text += f" That is below the {goal.get('confidence', 0.9):.0%} asked for."
    else:
        text = (
            f"The team cannot keep the promise of {promise}. This is the roster with the best "
            f"service that was found, and its chance is {odds}."
        )
    if any(any(problem.facility.overhead_errors_seconds) for problem in plan.problems.values()):
        text += " The chance allows for how far off our predictions have been here."
    if outcome and outcome.binds and not plan.roster:
        price = outcome.best.price
        money = f"{price * wage:,.2f}" if wage else f"{price:,.2f} hours' wages"
        text += f" That is as if each customer who waits longer cost {money}."
    points = outcome.frontier() if outcome else ()
    frontier = [(point.paid_hours, point.service_level) for point in points]
    share = None if "hours" in goal else goal["share"]
    return GoalReport(text, frontier, share, plan.price, chance, plan.meets_goal)


def _answer_seconds(site: Site) -> float | None:
    return site.service_level.seconds if isinstance(site, QueueingSite) else None


def _overtime_cost(plan: WeekPlan) -> float:
    """The expected pay for finishing with customers after a shift, or into a break."""
    problems = plan.problems
    facilities = [problem.facility for problem in problems.values()]
    if not facilities[0].overtime_wage:
        return 0
    weekly = sum(problem.arrivals.sum() for problem in problems.values())
    weeks = int(min(max(OVERTIME_CUSTOMERS / (weekly + 1), OVERTIME_WEEKS[0]), OVERTIME_WEEKS[1]))
    customers = [
        Customers.poisson(
            problem.week,
            problem.arrivals,
            problem.facility.service,
            weeks,
            problem.streams.child("overtime", name),
        )
        for name, problem in problems.items()
    ]
    result = simulate_queues(plan.queue_schedule, customers, facilities, 0)[0]
    return float(result.overtime_hours.mean() * facilities[0].overtime_wage)
