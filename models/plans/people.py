"""Planning one week of a named team, and bounding the expected cost of any roster for it."""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import timedelta
from functools import cached_property, partial
from typing import Self

import numpy as np

from models.approaches.column_generation.search import lagrangian_bound, solve
from models.arrays import Bools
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
from models.teams.conflicts import clashing_company
from models.teams.cover.settled import with_settled_queues
from models.teams.instance import instance_of, repair_of, roster_of
from models.teams.limits.closures import closed_periods
from models.teams.limits.pacing import HOURS
from models.teams.limits.week import TeamWeek
from models.teams.penalties.turns import notes_on_weekends
from models.work.dated_shift import DatedShift, minutes_from
from models.work.roster import Roster, assignments_of, dated_week_of
from models.work.team import with_strangers
from models.work.tours import Schedule

COST_ONLY_EFFORT = 0.5  # for the roster without penalties
PROBE_EFFORT = 0.05  # for asking which rules leave no roster
WIDE_GAP = 0.05  # to the bound, past which another is tried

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

    @cached_property
    def before(self) -> "RosterPlan | None":
        """The roster as it was published, on the same curves, if this one repairs or edits one."""
        if self.week.team.published is None:
            return None
        shifts = {person.name: self.week.published(person) for person in self.week.team.people}
        plan = _as_given(shifts, self.week, self.problems)
        return replace(plan, breaches=_breaches(plan))

    @property
    def emptied_by_meetings(self) -> Bools:
        """By open period, whether some queue has nobody on it while people are in a meeting."""
        starts, first_day = self.week.dated.starts, self.week.first_day
        meets = np.zeros(len(starts), dtype=bool)
        for span in {
            span for own in self.roster.shifts for shift in own for span in shift.meetings
        }:
            start, end = (minutes_from(first_day, at) for at in span)
            meets |= (starts < end) & (starts + self.week.week.period_minutes > start)
        return meets & (self.queue_schedule.staff == 0).any(axis=0)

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
            is_short = self.search is not None and self.monitor.effort < COST_ONLY_EFFORT
            is_quick = is_short or self.week.is_repair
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
    breaches = _breaches(plan)
    if breaches and given is None:
        # Hours that the cycle's events have put out of reach are listed, and stop nothing.
        inherited = [*_inherited(plan), *filter(partial(_is_out_of_reach, week), breaches)]
        if new := [breach for breach in breaches if breach not in inherited]:
            raise IllegalSchedule(new)
    if notes := [*notes_on_weekends(week, plan.roster)]:
        plan = replace(plan, week=replace(plan.week, notes=[*week.notes, *notes]))
    return replace(plan, breaches=breaches, seconds=refereed.seconds)


def with_closures(week: TeamWeek, problems: Problems) -> Problems:
    """The problems with no demand while the week's events have the site closed."""
    is_closed = closed_periods(week.team, week.dated, week.dated.starts)
    if not is_closed.any():
        return problems
    return {
        name: replace(own, is_closed=own.is_closed | is_closed) for name, own in problems.items()
    }


def standing_shifts(week: TeamWeek, problems: Problems) -> ShiftsByName | None:
    """The published shifts, unless something has happened that calls for a search."""
    if week.open_days and (not week.is_repair or repair_of(week, problems).upset_days):
        return None
    return {person.name: week.published(person) for person in week.team.people}


def _breaches(plan: RosterPlan) -> list[str]:
    strangers = plan.roster.team.people[len(plan.week.team) :]
    return [
        *(f"{person.name} has shifts, but is not on the team." for person in strangers),
        *broken_limits(plan.roster, plan.week.week, plan.week.contracts),
    ]


def _is_out_of_reach(week: TeamWeek, breach: str) -> bool:
    people = [week.team.people[at] for at, pace in week.paces.items() if not pace.most]
    names = {*week.lowered_minimums, *(person.name for person in people)}
    return HOURS in breach and any(breach.startswith(f"{name} has ") for name in names)


def _inherited(plan: RosterPlan) -> list[str]:
    """What the published roster broke before any event. A repair may leave that as it is."""
    week, team = plan.week, plan.week.team
    if team.published is None:
        return []
    people = [replace(person, leave=(), first_day=None, last_day=None) for person in team.people]
    shifts = [week.published(person) for person in people]
    roster = Roster(replace(team, people=people, events=()), week.first_day, shifts)
    roster = replace(roster, weekend=week.policy.weekend, cycle=week.cycle)
    return broken_limits(roster, week.week, week.contracts)


def _as_given(shifts: ShiftsByName, week: TeamWeek, problems: Problems) -> RosterPlan:
    """The roster is of the week's team, and of anyone else who has shifts.

    A shift that names no queues, and is otherwise as published, has the published ones.
    """
    published, everyone = week.team.published or {}, with_strangers(week.team, shifts)

    def with_queues(name: str) -> list[DatedShift]:
        known = {replace(shift, activities=()): shift for shift in published.get(name, ())}
        return [known.get(shift, shift) for shift in shifts[name]]

    worked = replace(week, team=everyone).as_worked({name: with_queues(name) for name in shifts})
    roster = roster_of(with_settled_queues(worked, problems), None)
    team = replace(everyone, people=roster.team.people)
    return RosterPlan(
        week=replace(week, team=replace(team, people=team.people[: len(week.team)])),
        problems=problems,
        roster=replace(roster, team=team, limits=replace(week, team=team).limits, cycle=week.cycle),
    )


def _solved(
    solver: RefereedSolver, week: TeamWeek, problems: Problems, monitor: Monitor
) -> RosterPlan:
    week = with_settled_queues(week, problems)
    instance = replace(instance_of(week, problems), monitor=monitor)
    try:
        plan = RosterPlan.of(week, problems, instance, solver.roster(instance))
    except NoSolution as error:
        if reason := clashing_company(week, partial(_has_roster, instance)):
            raise NoSolution(reason) from error
        raise
    return _with_published_queues(plan) if week.team.published and len(week.queues) > 1 else plan


def _has_roster(instance: RosterInstance, dropped: Sequence[str]) -> bool:
    """Whether a short search finds one, if the rows of some names have no minimum."""
    rows = [replace(row, minimum=0) if row.name in dropped else row for row in instance.rows]
    with suppress(NoSolution):
        return bool(solve(replace(instance, rows=rows, monitor=Monitor(effort=PROBE_EFFORT))))
    return False


def _with_published_queues(plan: RosterPlan) -> RosterPlan:
    """Give the shifts that stand their published queues, on each day when that costs little.

    A day on which shifts change keeps the solver's queues if they staff more periods, or save the
    price of each change.
    """
    week, changed_days = plan.week, set()
    for change in changes_of(week, plan.roster):
        for shift in filter(
            None, () if change.is_of_queues_alone else (change.before, change.after)
        ):
            changed_days |= {shift.day, (shift.end - timedelta(minutes=1)).date()}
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
            if is_legal and (day not in changed_days or (is_cheap and not is_emptier)):
                plan = rival
    return plan
