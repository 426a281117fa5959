"""`plan_team`: a short call of `plan` for one week of a named team at one queue."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from datetime import date
from typing import cast

from models.approaches.near_optimal.approach import NearOptimal
from models.monitor import Monitor
from models.planning.problem import Problem
from models.plans.advice import savings_of_one_more
from models.plans.people import RosterPlan
from models.plans.plan import plan
from models.plans.staff import Staff
from models.teams.limits.policy import Comfort, Policy
from models.work.contracts import Contract
from models.work.roster import Roster
from models.work.team import Team
from models.work.tours import Schedule

SOLVING_SHARE = 0.9  # of the progress that is shown. The rest is for the bound and the advice.


@dataclass(frozen=True, eq=False)
class TeamPlan:
    """A team's roster with its costs, which are in labor-hour equivalents a week.

    Parameters
    ----------
    roster
        Each person's shifts, with dates.
    schedule
        The same staffing and wages without names or dates, for `simulate`.
    expected_cost
        As `Problem.expected_cost` counts it, so without the prices of comfort and wishes.
    lower_bound
        No legal roster has a lower expected cost, unless it leaves the site empty for longer.
    one_more
        By contract, what one more person with no limits of their own is sure to save.
    """

    roster: Roster
    schedule: Schedule
    expected_cost: float
    lower_bound: float
    one_more: Mapping[str, float]


def plan_team(
    problem: Problem,
    contracts: Mapping[str, Contract],
    team: Team,
    first_day: date,
    *,
    effort: float = 1,
    progress: Callable[[float], object] | None = None,
    comfort: Comfort | None = None,
) -> TeamPlan:
    """Roster a named team for seven days, at the least expected cost that its limits allow.

    This is `plan` with `NearOptimal`, so it allows for the forecast's errors only if the problem
    `is_hedged`.

    Parameters
    ----------
    problem
        The week's forecast and costs. Its random streams seed the search.
    contracts
        The work rules by name. The first is for people who name none.
    team
        The people, with their limits and events.
    first_day
        The first date, which may be any day of the week.
    effort
        Scales the work of the search, and so its time.
    progress
        Is called with the share of the work that is done, from 0 to 1.
    comfort
        The prices of patterns that are hard to live. By default there are none.

    Returns
    -------
    plan
        The roster, its expected cost and a lower bound.

    Raises
    ------
    InputError
        If someone's limits or events contradict each other. It names the person and the rule.
    """
    report = progress or (lambda done: None)
    monitor = Monitor(effort=effort, on_progress=lambda done: report(SOLVING_SHARE * done))
    people = [replace(person, skills=()) for person in team.people]  # no queue or role needs them
    staff = Staff(replace(team, people=people), contracts, first_day, Policy(comfort or Comfort()))
    made = cast(RosterPlan, plan(problem, NearOptimal(), staff=staff, monitor=monitor))
    savings = {name: saving.expected_cost for name, saving in savings_of_one_more(made).items()}
    everyone = [*team.people, *made.roster.team.people[len(team) :]]  # with any leavers
    roster = replace(made.roster, team=replace(team, people=everyone))
    result = TeamPlan(roster, made.schedule, made.expected_cost, made.lower_bound, savings)
    report(1)
    return result
