"""A team's week stated as a `RosterInstance`, and a solution of that read back as a roster."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from models.arrays import Floats, Ints
from models.planning.problem import Problem
from models.rostering.instance import OFF, CoverRow, Employee, RosterInstance, RosterSolution
from models.teams.cover.rows import PERIOD_DAYS, cover_rows, periods_by_time
from models.teams.cover.settled import company_rows, settled_staff
from models.teams.limits.closures import closed_periods
from models.teams.limits.policy import Comfort
from models.teams.limits.skills import rows_of
from models.teams.limits.week import TeamWeek
from models.teams.penalties.comfort import ComfortPenalties
from models.teams.penalties.turns import turns_at_weekends
from models.teams.penalties.wishes import wish_penalties
from models.teams.repair import Repair
from models.week import DAY_MINUTES, DAYS
from models.work.assignments import with_activities
from models.work.dates import weekend_days
from models.work.roster import Roster, wage_in_lhe

FAIRNESS_SHARE = 0.001  # of the cost of staffing every target, which may go on sharing burdens


def instance_of(
    week: TeamWeek,
    problems: Mapping[str, Problem],
    is_cost_only: bool = False,
    charges_vacancies: bool = True,
) -> RosterInstance:
    """The week on its queues' cost curves. Its settled shifts must have their queues.

    A cost-only instance has the same shifts and limits, but no penalties, and only the roster's
    own 168 hours. So its costs differ from the expected costs by a constant, and by any charges
    for a queue or a role with nobody on it.
    """
    step, periods = week.week.period_minutes, _periods(week, is_cost_only)
    rows = cover_rows(
        problems,
        week.policy.on_duty,
        periods,
        settled_staff(week),
        len(week.team),
        charges_vacancies,
    )

    # The cost curves pay for each period that is served, so a shift costs the rest of its wage.
    before = np.cumsum(np.append(0, periods >= 0)).tolist()
    all_edges = (candidate.option(step).shift.edges for candidate in week.catalog.candidates)
    served = [
        sum(
            before[b // step] - before[a // step]
            for a, b in zip(edges[::2], edges[1::2], strict=True)
        )
        for edges in all_edges
    ]
    priced_hours = np.array(served) * week.week.period_hours
    people = [_with_wage(week, place, priced_hours) for place in range(len(week.team))]
    if not is_cost_only:
        comfort = _comfort_penalties(week)
        people = [_with_penalties(week, *placed, comfort) for placed in enumerate(people)]
    if week.is_repair and not is_cost_only:
        repair = repair_of(week, problems)
        rows = [repair.row(*placed) for placed in enumerate(rows)]
        people = [repair.employee(at, own, _wages(week, at)) for at, own in enumerate(people)]

    ideal_cost = sum(
        problem.curves.at(problem.curves.target).sum() for problem in problems.values()
    )
    is_new = not week.is_repair  # a repair makes no change for fairness alone
    instance = _on_open_days(week, rows, people)
    return replace(
        instance,
        fairness_budget=FAIRNESS_SHARE * ideal_cost * (is_new and not is_cost_only),
        streams=next(iter(problems.values())).streams,
    )


def repair_of(week: TeamWeek, problems: Mapping[str, Problem]) -> Repair:
    """For a week that has a published roster, and some open days."""
    return Repair(week, problems, _periods(week), unpriced_instance(week))


def unpriced_instance(week: TeamWeek) -> RosterInstance:
    """The week's shifts and limits with no costs at all, for asking what the limits allow."""
    free = np.zeros((PERIOD_DAYS * DAY_MINUTES // week.week.period_minutes, 2))
    rows = [CoverRow(queue, free) for queue in week.queues]
    rows += [CoverRow(role, free, is_role=True) for role in week.policy.on_duty]
    return _on_open_days(week, rows, week.employees)


def roster_of(week: TeamWeek, solution: RosterSolution | None) -> Roster:
    """The shifts that are past, and those of a solution. A week that is wholly past has none."""
    step, everyone = week.week.period_minutes, []
    for place, person in enumerate(week.team.people):
        shifts = week.past(person)
        for chosen in () if solution is None else solution.shifts[place]:
            if chosen != OFF:
                shifts.append(week.catalog.candidates[chosen].dated(week.first_day))
                if len(week.queues) > 1 and solution is not None:
                    times = shifts[-1].serving_from(week.first_day).period_starts(step)
                    periods = (times - week.open_days.start * DAY_MINUTES) // step
                    queues = rows_of(person, week.queues, ())[:1] * len(periods)
                    if solution.tasks is not None:
                        queues = [week.queues[task] for task in solution.tasks[place, periods]]
                    shifts[-1] = with_activities(shifts[-1], queues, step)
        begun = {own.day: own for own in week.published(person) if own.start < week.team.open_from}
        for at, shift in enumerate(shifts):  # a shift that has begun keeps its queues
            if shift.day in begun and (begun[shift.day].activities or not shift.activities):
                shifts[at] = begun[shift.day] if at >= len(week.past(person)) else shift
        everyone.append(tuple(shifts))
    return Roster(
        week.team,
        week.first_day,
        everyone,
        week.limits,
        week.dated.avoids_small_hours,
        week.policy.weekend,
        week.shut_days,
        week.cycle,
    )


def _periods(week: TeamWeek, is_cost_only: bool = False) -> Ints:
    """As `periods_by_time`, with no costs in a closure."""
    dated, is_longer = week.dated, week.staffs_first_night and not is_cost_only
    periods = periods_by_time(dated, dated.earliest_takeover if is_longer else dated.takeover)
    starts = np.arange(len(periods)) * week.week.period_minutes
    return np.where(closed_periods(week.team, dated, starts), -1, periods)


def _on_open_days(
    week: TeamWeek, rows: Sequence[CoverRow], people: Sequence[Employee]
) -> RosterInstance:
    """The instance whose first day is the week's first open one."""
    step, first = week.week.period_minutes, week.open_days.start
    later = slice(first * DAY_MINUTES // step, None)
    options = [candidate.option(step) for candidate in week.catalog.candidates]
    if first:
        options = [
            option._replace(shift=option.shift.moved(-first * DAY_MINUTES)) for option in options
        ]
    # To a solver the weekend ends on a Sunday, so the days are counted from the weekend's last.
    weekend = weekend_days(week.policy.weekend, week.first_day)
    return RosterInstance(
        [
            replace(row, costs=row.costs[later], minimum=np.asarray(row.minimum)[later])
            for row in (*rows, *company_rows(week))
        ],
        options,
        people,
        days=len(week.open_days),
        period_minutes=step,
        min_stay_minutes=week.min_stay_minutes,
        first_weekday=(first - weekend[-1]) % len(DAYS) if weekend else None,
    )


def _wages(week: TeamWeek, place: int) -> Floats:
    """What each shift of the catalog pays one of the team."""
    contract = week.contracts[week.contract_names[place]]
    wage = wage_in_lhe(week.team, week.team.people[place], contract)
    return wage * week.catalog.paid_minutes / 60


def _with_wage(week: TeamWeek, place: int, priced_hours: Floats) -> Employee:
    employee = week.employees[place]
    return replace(
        employee, shift_costs=employee.shift_costs + (_wages(week, place) - priced_hours)
    )


def _comfort_penalties(week: TeamWeek) -> ComfortPenalties | None:
    if week.policy.comfort == Comfort():
        return None
    previous = [shift for person in week.team.people for shift in person.previous]
    staffed_until = max((shift.counted_from(week.first_day).end for shift in previous), default=0)
    is_empty = week.staffs_first_night and staffed_until <= week.dated.earliest_takeover
    return ComfortPenalties(
        week.policy, week.team, week.dated, week.catalog, is_empty, week.open_days.start
    )


def _with_penalties(
    week: TeamWeek, place: int, employee: Employee, comfort: ComfortPenalties | None
) -> Employee:
    """With the prices of the person's wishes and their comfort."""
    person, catalog, policy = week.team.people[place], week.catalog, week.policy
    by_shift, by_day_off = wish_penalties(
        week.team, person, catalog, week.first_day, policy.wish_price
    )
    rules = [*employee.rules, *turns_at_weekends(week, place)]
    if comfort:
        discomfort, sequences, patterns = comfort.of(place, employee)
        by_shift, employee = by_shift + discomfort, replace(employee, sequence_penalties=sequences)
        rules += patterns
    days_off = by_day_off[week.open_days.start :]
    return replace(employee, shift_penalties=by_shift, day_off_penalties=days_off, rules=rules)
