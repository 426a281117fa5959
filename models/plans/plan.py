"""`plan`: the one way from demand to a refereed schedule or roster.

The imports are late, so that the paper's path loads nothing of teams, goals or instances.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

from models.approaches.near_optimal.approach import Hedged
from models.checks import InputError, check_number
from models.monitor import Monitor, fresh
from models.planning.problem import Approach, Problem
from models.planning.queue_schedule import ONE_QUEUE
from models.planning.solver import as_solver
from models.plans.result import Plan, Problems, WeekPlan, WeeksInARow
from models.plans.tours import plan_tours
from models.rostering.instance import RosterInstance, RosterSolution
from models.wards.needs import ShiftProblem
from models.work.dated_shift import DatedShift
from models.work.roster import Roster
from models.work.tours import Schedule

if TYPE_CHECKING:
    from models.goals.budget import BudgetGoal
    from models.goals.service import ServiceGoal
    from models.plans.staff import Staff

REPAIR_EFFORT = 0.15  # a repair starts from a good roster, and someone is waiting for it


def plan(
    demand: Problem | Problems | Sequence[Problem | Problems] | RosterInstance,
    solver: Approach | None = None,
    *,
    staff: "Staff | None" = None,
    goal: "ServiceGoal | BudgetGoal | None" = None,
    given: Schedule | Roster | Mapping[str, Sequence[DatedShift]] | RosterSolution | None = None,
    monitor: Monitor | None = None,
    min_stay_minutes: int = 60,
) -> Plan:
    """Schedule or roster some demand, and have the referee check the result.

    Parameters
    ----------
    demand
        One week's `Problem`, or one for each queue by its name. A list of those is weeks in a row,
        each of which follows on from the one before. Or a `RosterInstance`.
    solver
        The approach, by default `Hedged()`. Its `costing` sets the curves on which costs are given.
    staff
        Named people to roster, in place of interchangeable employees on the problem's tours. If
        the team has a published roster, that stands until an event or a limit calls for a repair.
    goal
        A promise of service or a budget, in place of the least expected cost.
    given
        What is to be priced and checked in place of a search: a `Schedule` for tours, a `Roster`
        or shifts by name for a team, or a `RosterSolution`. It is only measured against a goal.
    monitor
        Sets the time limit and the effort for each week, and is told the progress. By default it
        is the demand's own. Each search reports to a copy: see `Plan.monitor`.
    min_stay_minutes
        The shortest stay on one of several queues.

    Returns
    -------
    plan
        The schedule or roster, with its expected cost, a lower bound and any breaches.

    Raises
    ------
    InputError
        If the arguments do not fit together, someone's limits contradict each other, or a goal is
        out of reach. A team that cannot keep a promise gets its best roster instead.
    CannotSolve
        If the solver cannot take this demand.
    NoSolution
        If it finds nothing legal.
    IllegalSchedule
        If it returns something illegal.
    """
    solver = as_solver(Hedged() if solver is None else solver)
    if isinstance(demand, RosterInstance):
        from models.plans.instances import plan_instance

        if staff or goal:
            raise InputError("A RosterInstance has its own people, and takes no staff or goal.")
        return plan_instance(
            solver, _given_as(RosterSolution, given), demand, monitor or demand.monitor
        )

    check_number("min_stay_minutes", min_stay_minutes, least=1, whole=True)
    weeks = _by_week_and_queue(demand)
    first = next(iter(weeks[0].values()))
    monitor, plans = monitor or first.monitor, list[Any]()
    is_ward = isinstance(first, ShiftProblem)
    if is_ward and (goal or not staff):
        raise InputError("Named shifts need staff, and take no goal.")
    if staff:
        from models.plans.people import plan_people, standing_shifts, with_closures
        from models.plans.staff import first_week, week_after

        queues = (ONE_QUEUE,) if is_ward else tuple(weeks[0])
        team_week = first_week(staff, first.week, queues, min_stay_minutes, len(weeks))
        shifts = _given_as(Mapping, _by_name(given) if isinstance(given, Roster) else given)
    if is_ward:
        from models.plans.ward import plan_ward

        plans = plan_ward(solver, shifts, team_week, weeks, monitor)
        return WeeksInARow(plans) if len(plans) > 1 else plans[0]

    for number, problems in enumerate(weeks):
        step: Callable[[Problems, Monitor], WeekPlan]
        kept_hours = None  # of a published roster that is repaired, or stands
        if staff:
            team_week = week_after(team_week, plans[-1].roster) if plans else team_week
            problems = with_closures(team_week, problems)
            settled = standing_shifts(team_week, problems) if shifts is None else shifts
            if shifts is None and (team_week.is_repair or not team_week.open_days):
                published = map(team_week.published, team_week.team.people)
                kept_hours = sum(shift.paid_hours for own in published for shift in own)
            step = partial(plan_people, solver, settled, team_week)
        else:
            step = partial(plan_tours, solver, _given_as(Schedule, given), min_stay_minutes)
        effort = 1 if kept_hours is None else REPAIR_EFFORT
        own = fresh(monitor, effort, part=(number / len(weeks), (number + 1) / len(weeks)))
        if goal is None:
            plans.append(step(problems, own))
            continue
        from models.plans.goals import at_goal_price, measured_against, toward_goal

        if kept_hours is not None:
            priced = at_goal_price(goal, problems, kept_hours)
            plans.append(measured_against(goal, step(priced, own)))
        elif given is None:
            plans.append(toward_goal(goal, step, problems, own, is_team=bool(staff)))
        else:
            plans.append(measured_against(goal, step(problems, own)))
    return WeeksInARow(plans) if len(plans) > 1 else plans[0]


def _by_week_and_queue(demand: Any) -> list[Problems]:
    weeks = demand if isinstance(demand, Sequence) else [demand]
    weeks = [week if isinstance(week, Mapping) else {ONE_QUEUE: week} for week in weeks]
    problems = [problem for week in weeks for problem in week.values()]
    if not problems or not all(isinstance(problem, Problem) for problem in problems):
        raise InputError(
            "demand must be a Problem, Problems by queue, a list of either, or a RosterInstance."
        )
    if any(list(week) != list(weeks[0]) for week in weeks):
        raise InputError("Every week of demand needs the same queues, in the same order.")
    if len({problem.week.is_open.tobytes() for problem in problems}) > 1:
        raise InputError("Every Problem of demand needs the same opening hours and periods.")
    return weeks


def _given_as(kind: type, given: Any) -> Any:
    if given is None or isinstance(given, kind):
        return given
    wanted = "Roster, or shifts by name" if kind is Mapping else kind.__name__
    raise InputError(f"For this demand and staff, given must be a {wanted}.", about=["given"])


def _by_name(roster: Roster) -> dict[str, Sequence[DatedShift]]:
    return {person.name: own for person, own in zip(roster.team.people, roster.shifts, strict=True)}
