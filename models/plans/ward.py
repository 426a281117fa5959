"""Planning a ward: four weeks are solved together, and each is then priced and checked as given."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from models.approaches.column_generation.search import improve
from models.checks import CannotSolve, IllegalSchedule, NoSolution
from models.monitor import Monitor, fresh
from models.planning.queue_schedule import QueueSchedule
from models.planning.solver import Solver
from models.plans.people import RosterPlan, ShiftsByName, plan_people, with_closures
from models.plans.refereed import RefereedSolver
from models.plans.refusals import Refusal, refusals_of
from models.plans.result import Problems
from models.plans.staff import WEEK, week_after
from models.plans.stopwatch import Seconds
from models.referee.rosters import judge_roster
from models.teams.limits.skills import rows_of
from models.teams.limits.week import TeamWeek
from models.wards.conflicts import check_counts, why_no_roster
from models.wards.month import WardMonth
from models.wards.needs import Need, ShiftCover, needs_of
from models.week import DAY_MINUTES
from models.work.assignments import Assignment
from models.work.dated_shift import DatedShift
from models.work.dated_week import rotated
from models.work.dates import weekday
from models.work.events import PREFER_OFF
from models.work.roster import wage_in_lhe
from models.work.tours import Schedule, Shift, Tour, Tours

POLISHING_EFFORT = 3  # for a roster that was found without regard to prices


@dataclass(frozen=True, eq=False, kw_only=True)
class WardWeek(RosterPlan):
    """One week of a ward. It answers for the shifts that start in it, and each is a queue."""

    is_solved: bool = False  # or else given, or standing as published

    def __post_init__(self) -> None:
        team, contracts, tours = self.roster.team, self.week.contracts, []
        for person, name, shifts in zip(
            team.people, team.contract_names(contracts), self.roster.shifts, strict=True
        ):
            premium = wage_in_lhe(team, person, contracts[name]) - 1
            paid_hours = sum(shift.paid_hours for shift in shifts)
            tours += [Tour(name, tuple(self._covered(shifts)), paid_hours, premium)] * bool(shifts)
        counts = np.ones(len(tours), dtype=np.int64)
        vars(self)["schedule"] = Schedule(Tours(self.week.week, tours), counts)

    @classmethod
    def from_given(cls, plan: RosterPlan) -> "WardWeek":
        """With the shifts that are short among the breaches."""
        ward = cls(week=plan.week, problems=plan.problems, roster=plan.roster)
        return replace(ward, breaches=[*plan.breaches, *ward.shortfalls(are_hard=True)])

    @cached_property
    def needs(self) -> list[Need]:
        return needs_of(self.problems, self.week.first_day)

    @cached_property
    def cover(self) -> list[ShiftCover]:
        """For each of the `needs`."""
        everyone = [*zip(self.roster.team.people, self.roster.shifts, strict=True)]
        return [
            ShiftCover(
                need.shift.name,
                need.shift,
                need.people,
                tuple(person.name for person, own in everyone if any(map(need.is_met_by, own))),
            )
            for need in self.needs
        ]

    @cached_property
    def queue_schedule(self) -> QueueSchedule:
        names, week = [*self.problems], self.week.week
        assignments = [
            Assignment(times, (names.index(name),) * len(times.working_periods(week)))
            for shifts in (self.roster.shifts if len(names) > 1 else ())
            for times, name in self._covered(shifts).items()
        ]
        return QueueSchedule(self.problems, self.schedule, assignments)

    @cached_property
    def before(self) -> "WardWeek | None":
        published = RosterPlan(week=self.week, problems=self.problems, roster=self.roster).before
        return WardWeek.from_given(published) if published else None

    def shortfalls(self, are_hard: bool) -> Iterator[str]:
        """A sentence for each shift yet to begin that lacks a role, or people whom it must have."""
        for need, cover in zip(self.needs, self.cover, strict=True):
            if need.is_hard != are_hard or need.shift.start < self.week.team.open_from:
                continue
            if are_hard and len(cover.people) < need.people:
                yield f"{need} has {len(cover.people)} of the {need.people} people needed."
            there = [own for own in self.roster.team.people if own.name in cover.people]
            for role, count in self.week.policy.on_duty.items():
                held = sum(bool(rows_of(person, (), [role])) for person in there)
                if held < min(count, need.people):
                    yield f"{need} has {held} with the skill {role}, below on_duty.{role}={count}."

    def refusals(self) -> Iterator[Refusal]:
        """The wishes that are not met. What is in the way of one may lie in another week."""
        for refusal in refusals_of(self):
            if self.is_solved and "taken as it stands" in refusal.reason:
                needed = [
                    cover.name
                    for cover in self.cover
                    if cover.shift.day == refusal.day and refusal.name in cover.people
                    if refusal.wish.kind == PREFER_OFF and len(cover.people) <= cover.needed
                ]
                reason = "it lost to the month's hours and rules, to comfort or to other wishes"
                reason = f"{needed[0]} has nobody to spare, and {reason}" if needed else reason
                if self.week.is_repair:
                    reason = "it would change the published roster"
                refusal = refusal._replace(reason=reason)
            yield refusal

    def _own_bound(self) -> float:
        """Each person needed is missing, or is the cheapest who could work that shift."""
        team, week = self.week.team, self.week
        wage = min(
            wage_in_lhe(team, person, week.contracts[name])
            for person, name in zip(team.people, week.contract_names, strict=True)
        )
        catalog, bound = week.catalog, 0.0
        for need in self.needs:
            start, end, _ = need.shift.counted_from(week.first_day)
            paid = catalog.paid_minutes[(catalog.start == start) & (catalog.end == end)]
            cost = wage * min(paid, default=0) / 60
            bound += need.people * (cost if need.is_hard else min(cost, need.shortage_cost))
        return min(bound, self.expected_cost)

    def _covered(self, shifts: Sequence[DatedShift]) -> dict[Shift, str]:
        """The names of the needs that someone meets, by their times in the repeating week."""
        met = [need.shift for need in self.needs if any(map(need.is_met_by, shifts))]
        times = [rotated(own.counted_from(own.day), weekday(own.day) * DAY_MINUTES) for own in met]
        return dict(sorted(zip(times, (own.name for own in met), strict=True)))


def plan_ward(
    solver: Solver,
    given: ShiftsByName | None,
    first: TeamWeek,
    demand: Sequence[Problems],
    monitor: Monitor,
) -> list[WardWeek]:
    """Each week's plan. A published roster stands unless it breaks a rule.

    The rest of the four weeks is solved again from any week that the last search left illegal, as
    it may where people have weekly limits on their hours.
    """
    if given is not None:
        return [*_as_given(solver, given, first, demand)]
    if first.team.published is not None:
        standing = [*_as_given(solver, first.team.published, first, demand)]
        if not any(map(_is_upset, standing)):
            return standing
    plans: list[WardWeek] = []
    while (done := len(plans)) < len(demand):
        week = week_after(plans[-1].week, plans[-1].roster) if plans else first
        if not week.open_days:
            plans += _as_given(solver, week.team.published or {}, week, [demand[done]])
            continue
        start, count = week.cycle
        rest = demand[done : done + count - (week.first_day - start) // WEEK]
        own = fresh(monitor, part=(done / len(demand), (done + len(rest)) / len(demand)))
        shifts, seconds = _solved(solver, week, rest, own)
        opening, *later = _as_given(solver, shifts, week, rest)
        if opening.breaches and week.team.published is None:
            raise IllegalSchedule(opening.breaches)
        plans.append(replace(opening, monitor=own, seconds=seconds, is_solved=True))
        for plan in later:
            if plan.breaches:
                break
            plans.append(replace(plan, is_solved=True))
    return plans


def _is_upset(plan: WardWeek) -> bool:
    return bool(plan.week.open_days and (plan.breaches or not plan.week.is_repair))


def _as_given(
    solver: Solver, shifts: ShiftsByName, week: TeamWeek, demand: Sequence[Problems]
) -> Iterator[WardWeek]:
    for number, problems in enumerate(demand, start=1):
        plan = plan_people(solver, shifts, week, with_closures(week, problems), Monitor())
        yield WardWeek.from_given(plan)
        week = week_after(week, plan.roster) if number < len(demand) else week


def _solved(
    solver: Solver, first: TeamWeek, demand: Sequence[Problems], monitor: Monitor
) -> tuple[ShiftsByName, Seconds]:
    later = replace(first, lowered_minimums={})
    weeks = [first] + [
        replace(later, first_day=first.first_day + number * WEEK)
        for number in range(1, len(demand))
    ]
    needs = [
        need
        for week, problems in zip(weeks, demand, strict=True)
        for need in needs_of(with_closures(week, problems), week.first_day)
    ]
    month, refereed = WardMonth(weeks, needs), RefereedSolver(solver)
    check_counts(month)
    streams = next(iter(demand[0].values())).streams
    instance = replace(month.instance, streams=streams, monitor=monitor)
    try:
        solution = refereed.roster(instance)
    except NoSolution:  # on a tight ward, prices can lead a search away from the few legal rosters
        try:
            legal = refereed.roster(
                replace(month.unpriced, streams=streams, monitor=monitor.restarted())
            )
        except (NoSolution, CannotSolve) as error:  # a peer may have too little time left
            raise NoSolution(why_no_roster(month)) from error
        polished = improve(instance, legal, POLISHING_EFFORT * monitor.effort)
        solution = legal if judge_roster(instance, polished).breaches else polished
    return month.shifts_of(solution), refereed.seconds
