"""Planning one week of a named team, and bounding the expected cost of any roster for it."""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from typing import Self

from models.approaches.column_generation.search import lagrangian_bound, solve
from models.checks import IllegalSchedule, NoSolution
from models.monitor import Monitor, fresh
from models.planning.queue_schedule import QueueSchedule
from models.planning.solver import Solver
from models.plans.refereed import RefereedSolver
from models.plans.result import Problems, WeekPlan, believed_bound
from models.referee.people import broken_limits
from models.referee.rosters import judge_roster
from models.referee.verdict import Verdict
from models.rostering.instance import RosterInstance, RosterSolution
from models.teams.changes import changes_of
from models.teams.cover.settled import with_settled_queues
from models.teams.instance import instance_of, roster_of
from models.teams.limits.week import TeamWeek
from models.work.dated_shift import DatedShift
from models.work.roster import Roster, assignments_of, dated_week_of
from models.work.team import with_strangers
from models.work.tours import Schedule

COST_ONLY_EFFORT = 0.5  # for the roster without penalties
WIDE_GAP = 0.05  # to the bound, past which another is tried
# A repair that makes more changes than this for each that an event forces is solved again, at a
# price of a change that is so many times higher, at most so often.
MOST_CHANGES, PRICE_RISE, MOST_RETRIES = 4, 3, 4

ShiftsByName = Mapping[str, Sequence[DatedShift]]


@dataclass(frozen=True, eq=False, kw_only=True)
class RosterPlan(WeekPlan):
    """A team's week with its roster."""

    week: TeamWeek
    roster: Roster
    schedule: Schedule = field(init=False)
    search: tuple[RosterInstance, RosterSolution] | None = None  # if a solver made the roster

    def __post_init__(self) -> None:
        vars(self)["schedule"] = self.roster.schedule(self.week.week, self.week.contracts)

    @classmethod
    def of(
        cls, week: TeamWeek, problems: Problems, instance: RosterInstance, solution: RosterSolution
    ) -> "RosterPlan":
        return cls(
            week=week,
            problems=problems,
            roster=roster_of(week, solution),
            search=(instance, solution),
            monitor=instance.monitor,
        )

    @cached_property
    def queue_schedule(self) -> QueueSchedule:
        week, roster = self.week, self.roster
        dated, has_queues = dated_week_of(roster, week.week, week.contracts), len(week.queues) > 1
        assignments = assignments_of(roster, dated, week.queues) if has_queues else ()
        return QueueSchedule(self.problems, self.schedule, assignments)

    def repriced(self, problems: Problems) -> Self:
        return replace(super().repriced(problems), search=None)

    @cached_property
    def verdict(self) -> Verdict | None:
        """The referee's, on all that the solver minimized."""
        return self.search and judge_roster(*self.search)

    @property
    def solver_gap(self) -> float:
        """How far the roster is above its solver's bound, with its penalties. Perhaps infinite."""
        cost = self.verdict.cost if self.verdict else math.inf
        return cost - believed_bound(self.monitor, cost)

    @cached_property
    def cost_only(self) -> "RosterPlan":
        """The week as our solver rosters it on cost alone, or this one if it finds nothing."""
        if self.week.open_days:
            is_quick = self.search is not None and self.monitor.effort < COST_ONLY_EFFORT
            instance = replace(
                instance_of(self.week, self.problems, is_cost_only=True),
                monitor=Monitor(effort=COST_ONLY_EFFORT / (2 if is_quick else 1)),
            )
            with suppress(NoSolution):
                return RosterPlan.of(self.week, self.problems, instance, solve(instance))
        return self

    @property
    def _solver_bound(self) -> float:
        """A bound on penalties too is none on the cost, and that of a short search is weak."""
        is_of_use = self.monitor.effort >= COST_ONLY_EFFORT and not self.week.has_penalties
        return self.expected_cost - self.solver_gap if is_of_use else -math.inf

    def _own_bound(self) -> float:
        if not self.week.open_days:
            return self.expected_cost
        proof = self if self._solver_bound > -math.inf else self.cost_only
        bound = proof.expected_cost - proof.solver_gap
        if bound < (1 - WIDE_GAP) * self.expected_cost and proof.search:
            # The multipliers never rise to the charge for a vacancy that cannot be avoided.
            free = instance_of(self.week, self.problems, is_cost_only=True, charges_vacancies=False)
            cost = judge_roster(free, proof.search[1]).cost
            bound = max(
                bound, proof.expected_cost - cost + lagrangian_bound(free, COST_ONLY_EFFORT)
            )
        return max(bound, 0)


def plan_people(
    solver: Solver, given: ShiftsByName | None, week: TeamWeek, problems: Problems, monitor: Monitor
) -> RosterPlan:
    """Cost a week, solve it or take it as given, and have both referees check it."""
    refereed = RefereedSolver(solver)
    problems = refereed.costing(problems)
    if given is None:
        plan = _solved(refereed, week, problems, fresh(monitor))
    else:
        plan = _as_given(given, week, problems)
    breaches = [
        f"{person.name} has shifts, but is not on the team."
        for person in plan.roster.team.people[len(week.team) :]
    ]
    breaches += broken_limits(plan.roster, week.week, week.contracts)
    if breaches and given is None and week.team.published is None:  # whose shifts may stand
        raise IllegalSchedule(breaches)
    return replace(plan, breaches=breaches, seconds=refereed.seconds)


def _as_given(shifts: ShiftsByName, week: TeamWeek, problems: Problems) -> RosterPlan:
    """The roster is of the week's team, and of anyone else who has shifts."""
    all_past = replace(with_strangers(week.team, shifts), published=shifts, changes_from=date.max)
    roster = roster_of(with_settled_queues(replace(week, team=all_past), problems), None)
    team = replace(roster.team, published=None, changes_from=None)
    return RosterPlan(
        week=replace(week, team=replace(team, people=team.people[: len(week.team)])),
        problems=problems,
        roster=replace(roster, team=team, limits=replace(week, team=team).limits),
    )


def _solved(
    solver: RefereedSolver, week: TeamWeek, problems: Problems, monitor: Monitor
) -> RosterPlan:
    week = with_settled_queues(week, problems)
    if not week.open_days:
        return RosterPlan(week=week, problems=problems, roster=roster_of(week, None))
    for _ in range(1 + MOST_RETRIES):
        instance = replace(instance_of(week, problems), monitor=monitor)
        plan = RosterPlan.of(week, problems, instance, solver.roster(instance))
        changes = [
            change for change in changes_of(week, plan.roster) if not change.is_of_queues_alone
        ]
        forced, price = sum(change.is_forced for change in changes), week.policy.change_price
        if not forced or len(changes) <= (1 + MOST_CHANGES) * forced or not price:
            break
        policy = replace(week.policy, change_price=PRICE_RISE * price)
        week, monitor = replace(week, policy=policy), monitor.restarted()
    return _with_published_queues(plan) if week.team.published and len(week.queues) > 1 else plan


def _with_published_queues(plan: RosterPlan) -> RosterPlan:
    """Give the shifts that stand their published queues, on each day when that costs little.

    A day keeps the solver's queues if they staff more periods, or save the price of each change.
    """
    week = plan.week
    for day in plan.roster.dates:
        kept, count = [list(own) for own in plan.roster.shifts], 0
        for change in changes_of(week, plan.roster):
            if change.day == day and change.before and change.is_of_queues_alone:
                own = kept[[person.name for person in week.team.people].index(change.name)]
                own[[shift.day for shift in own].index(day)], count = change.before, count + 1
        if count:
            rival = replace(plan, roster=replace(plan.roster, shifts=[*map(tuple, kept)]))
            before, after = plan.queue_schedule, rival.queue_schedule
            is_cheap = (
                after.expected_cost - before.expected_cost <= count * week.policy.change_price
            )
            is_emptier = (after.staff == 0).sum() > (before.staff == 0).sum()
            is_legal = all(
                (rival.staff[name] >= problem.hard_minimum).all()
                for name, problem in rival.problems.items()
            )
            if is_cheap and is_legal and not is_emptier:
                plan = rival
    return plan
