"""What further searches tell of a team's roster: whom to hire, and what comfort and wishes cost."""

from bisect import bisect_left
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from math import ceil
from typing import NamedTuple

import numpy as np

from models.approaches.column_generation.search import improve, solve
from models.goals.goal import Goal
from models.goals.service import ServiceGoal
from models.monitor import Monitor
from models.planning.solver import Solver
from models.plans.people import RosterPlan, plan_people
from models.plans.refusals import Refusal, refusals_of
from models.plans.result import Problems
from models.rostering.instance import OFF, RosterSolution
from models.teams.instance import instance_of
from models.teams.limits.catalog import ShiftCatalog
from models.work.contracts import shortest_paid_hours

HIRING_EFFORT = 0.2  # for a roster with one more person, beside that of the roster itself
SMALL_TEAM = 30  # up to this size, a team with one more person is also rostered afresh
MOST_HIRES = 1000
MOST_DOUBLINGS = 3  # of the first guess at how many to hire


class Saving(NamedTuple):
    """What one more person is sure to save in a week, after their wage, in LHE."""

    expected_cost: float
    charges: float  # the part of that which is the charge for going below the minimum: not money


@dataclass(frozen=True)
class Advice:
    """Newcomers are by contract. They have no limits of their own, and can serve every queue."""

    hires: Mapping[str, int] | None = None  # that would keep a promise which the team cannot
    savings: Mapping[str, Saving] = field(default_factory=dict)  # of one more person
    comfort_cost: float | None = None  # the expected cost that is given up for comfort and wishes
    refusals: Sequence[Refusal] = ()


def advice_on(plan: RosterPlan, solver: Solver, goal: Goal | None, monitor: Monitor) -> Advice:
    """Advise on a plan, given the arguments that it was made with."""
    advice = Advice(refusals=refusals_of(plan))
    if plan.search is None or plan.week.team.published is not None:
        return advice
    if goal:  # whose price weighs neither a hire nor comfort
        is_short = plan.outcome and plan.outcome.lacking_hours
        return replace(
            advice, hires=_hires_needed(plan, solver, goal, monitor) if is_short else None
        )
    if plan.week.has_penalties:
        extra = max(plan.expected_cost - plan.cost_only.expected_cost, 0)
        advice = replace(advice, comfort_cost=extra)
    return replace(advice, savings=savings_of_one_more(plan))


def savings_of_one_more(plan: RosterPlan) -> dict[str, Saving]:
    """By contract, for a roster that a solver made."""
    week, before = plan.week, plan.queue_schedule
    if plan.search is None:
        return {}
    effort, savings = HIRING_EFFORT * plan.monitor.effort, {}
    for name, contract in week.contracts.items():
        if week.contract_names.count(name) == contract.max_employees:
            continue
        larger = week.with_newcomers(name, 1)
        instance = replace(instance_of(larger, plan.problems), fairness_budget=0)
        start = _with_one_more(plan.search[1], week.catalog, larger.catalog)
        solutions = [improve(instance, start, effort)]
        if len(week.team) <= SMALL_TEAM and (solutions[0].shifts[-1] != OFF).any():
            solutions.append(solve(replace(instance, monitor=Monitor(effort=effort))))
        schedules = [
            RosterPlan.of(larger, plan.problems, instance, solution).queue_schedule
            for solution in solutions
            if (solution.shifts[-1] != OFF).any()
        ]
        after = min([before, *schedules], key=lambda schedule: schedule.expected_cost)
        savings[name] = Saving(
            before.expected_cost - after.expected_cost, before.charges - after.charges
        )
    return savings


def _with_one_more(
    solution: RosterSolution, catalog: ShiftCatalog, larger: ShiftCatalog
) -> RosterSolution:
    """The same solution in a larger catalog, with a last person who has no shifts."""
    places = np.append(np.flatnonzero(larger.holding(catalog.candidates)), OFF)
    shifts, tasks = places[solution.shifts], solution.tasks
    return RosterSolution(
        np.pad(shifts, [(0, 1), (0, 0)], constant_values=OFF),
        None if tasks is None else np.pad(tasks, [(0, 1), (0, 0)]),
    )


def _hires_needed(plan: RosterPlan, solver: Solver, goal: Goal, monitor: Monitor) -> dict[str, int]:
    """A contract is left out if no number of people on it that was tried is enough."""
    week, outcome, needed = plan.week, plan.outcome, {}
    assert outcome
    assert isinstance(goal, ServiceGoal)

    def is_enough(contract: str, count: int, is_last: bool = False) -> bool:
        larger = week.with_newcomers(contract, count)

        def rostered(priced: Problems, effort: float) -> RosterPlan:
            own = Monitor(
                monitor.time_limit if effort >= 1 else None, effort=effort * monitor.effort
            )
            return plan_people(solver, None, larger, priced, own)

        return goal.is_within_reach(outcome.best.outlooks, rostered, is_last)

    for name, contract in week.contracts.items():
        cap = contract.max_employees
        room = MOST_HIRES if cap is None else cap - week.contract_names.count(name)
        guess = ceil(outcome.lacking_hours / (contract.most_days * shortest_paid_hours(contract)))
        if count := _fewest(partial(is_enough, name), guess, room):
            while count > 1 and is_enough(name, count - 1, is_last=True):
                count -= 1
            needed[name] = count
    return needed


def _fewest(is_enough: Callable[[int], bool], guess: int, most: int) -> int | None:
    """The least count that is enough, by doubling a guess and then bisecting. None if none is."""
    too_few, enough = 0, min(max(guess, 1), most)
    for _ in range(1 + MOST_DOUBLINGS):
        if enough <= too_few:
            return None
        if is_enough(enough):
            return too_few + 1 + bisect_left(range(too_few + 1, enough), True, key=is_enough)
        too_few, enough = enough, min(2 * enough, most)
    return None
