"""What a manager is told of the weeks that are handed over."""

from collections.abc import Sequence
from datetime import date
from typing import TYPE_CHECKING

from harness.config.catalog import Config
from harness.export.briefing import Briefing, GoalReport, WeekBriefing
from harness.export.coverage import Coverage
from harness.export.view import RosterView
from harness.run.planner import PlannedWeek
from harness.run.sites.queueing_site import QueueingSite
from harness.run.sites.site import Site
from models import Customers
from models.planning.service import expected_service_level
from models.plans.result import WeekPlan
from models.simulation.queues import simulate_queues
from models.work.dates import UNDATED

if TYPE_CHECKING:
    from harness.run.sites.staff import SiteStaff
    from models.goals.price_search import Outcome

# Overtime is estimated on weeks drawn from the forecast: so many customers, within limits.
OVERTIME_CUSTOMERS, OVERTIME_WEEKS = 50_000, (1, 20)


def briefing_of(site: Site, weeks: Sequence[PlannedWeek], staff: "SiteStaff | None") -> Briefing:
    """The briefing on some weeks in a row."""
    briefings = [_week_briefing(site, week.plan, week.first_day) for week in weeks]
    briefing = Briefing(briefings, site.config["wage"], _answer_seconds(site))
    if staff:
        from harness.run.results.team_briefing import with_team

        return with_team(briefing, weeks, staff)
    return briefing


def _week_briefing(site: Site, plan: WeekPlan, first_day: date | None) -> WeekBriefing:
    day, seconds = first_day or UNDATED, _answer_seconds(site)
    queues = {name: (plan.problems[name], staff) for name, staff in plan.staff.items()}
    return WeekBriefing(
        RosterView.anonymous(plan.queue_schedule, day),
        {name: Coverage(*own, day) for name, own in queues.items()},
        plan.expected_cost,
        plan.lower_bound,
        plan.schedule.labor_cost,
        service_levels={}
        if seconds is None
        else {name: expected_service_level(*own, seconds) for name, own in queues.items()},
        overtime_cost=0 if seconds is None else _overtime_cost(plan),
        breaches=plan.breaches,
        notes=site.notes_from(first_day),
        goal=_goal_report(site.config, plan.outcome) if plan.outcome else None,
    )


def _goal_report(config: Config, outcome: "Outcome") -> GoalReport:
    goal, wage = config["goal"], config["wage"]
    promise = (
        f"{100 * goal['share']:g}% within {goal['seconds']:g} s in a {goal.get('window', 'week')}"
    )
    price = f"{outcome.price * wage:,.2f}" if wage else f"{outcome.price:,.2f} hours' wages"
    implies = f" That is as if each customer who waits longer cost {price}."
    chance = "over 99%" if outcome.chance > 0.99 else f"{outcome.chance:.0%}"
    if "hours" in goal:
        text = (
            f"The roster uses {outcome.plan.paid_hours:,g} of the budget's {goal['hours']:,g} "
            f"hours, and has a chance of {chance} of answering {promise}.{implies}"
        )
    elif outcome.is_kept:
        text = f"The chance of keeping the promise of {promise} is {chance}.{implies}"
    else:
        text = (
            f"The team cannot keep the promise of {promise}. This is its best roster, which lacks "
            f"about {outcome.lacking_hours:,g} hours of work. Its chance is {chance}."
        )
    frontier = [(point.paid_hours, point.service_level) for point in outcome.frontier()]
    return GoalReport(
        text, frontier, None if "hours" in goal else goal["share"], outcome.price, outcome.chance
    )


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
