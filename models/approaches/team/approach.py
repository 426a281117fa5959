"""A roster for a named team, at the least expected cost that its limits allow."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

from models.approaches.team.conflicts import refuse_conflicts
from models.approaches.team.menu import Menu, cost_table
from models.approaches.team.search import Progress, round_work, saving, solve
from models.checks import check_number
from models.planning.problem import Problem
from models.week import Week
from models.work.contracts import Contract
from models.work.roster import DatedWeek, Roster
from models.work.team import Person, Team
from models.work.tours import Schedule

QUICK = 0.1  # an effort that suits planning many weeks in turn
ROUNDS, FEWEST_ROUNDS = 400, 50  # at an effort of 1, and at any
WORK = 3.5e7  # a small team gets as many more rounds as this pays for


@dataclass(frozen=True, eq=False)
class TeamPlan:
    """Costs are in LHE a week, as `Problem.expected_cost` counts them."""

    roster: Roster
    schedule: Schedule
    expected_cost: float
    lower_bound: float  # on every legal roster of this team
    one_more: Mapping[str, float]  # by contract, what a person with no limits is sure to save


def check_team(week: Week, contracts: Mapping[str, Contract], team: Team, first_day: date) -> None:
    """Raise an `InputError` unless everyone has a legal week."""
    refuse_conflicts(Menu(DatedWeek.of(week, first_day, contracts, team), contracts), team)


def plan_team(
    problem: Problem,
    contracts: Mapping[str, Contract],
    team: Team,
    first_day: date,
    *,
    effort: float = 1,
    progress: Progress | None = None,
) -> TeamPlan:
    """Roster the seven days from `first_day`. Time is about in step with `effort`."""
    check_number("effort", effort, above=0)
    menu = Menu(DatedWeek.of(problem.week, first_day, contracts, team), contracts)
    refuse_conflicts(menu, team)
    names, rng = team.contract_names(contracts), problem.streams.rng("team")
    people = [*map(menu.limits, team.people, names)]
    costs = cost_table(problem, menu.dated, team, most_staff=len(team) + 1)
    statement = menu.statement(people, costs)
    rounds = max(round(effort * max(ROUNDS, WORK / round_work(statement))), FEWEST_ROUNDS)
    report = progress or (lambda share: None)
    solution = solve(statement, rounds, rng, report)
    report(0.9)

    one_more = {}
    for name, contract in contracts.items():
        if names.count(name) != contract.max_employees:
            larger = menu.statement([menu.limits(Person("new"), name), *people], costs)
            one_more[name] = saving(larger, solution.cheapest, rounds // 5, rng)
    roster = menu.roster(team, solution.weeks)
    schedule = roster.schedule(problem.week, contracts)
    report(1)
    return TeamPlan(
        roster, schedule, problem.expected_cost(schedule), solution.lower_bound, one_more
    )
