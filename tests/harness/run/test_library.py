"""The library and the command take one path, so the same inputs give the same roster."""

from datetime import date

import pytest

import models as m

GOALS = {
    "goal=cost": None,
    "goal=service": m.ServiceGoal(),
    "goal=budget goal.hours=120": m.BudgetGoal(120),
}


@pytest.mark.parametrize("settings", GOALS)
def test_the_library_and_the_command_give_the_same_roster(desk, settings):
    history, team = desk.history(hours=range(8, 19), per_hour=5), desk.people(4)
    run = desk.run(*history, *team, "tours=paper", "comfort=none", *settings.split())
    [command] = (week.plan for week in run.weeks)

    monday = date(2027, 1, 4)
    people = m.Team([m.Person(f"A0{number}", max_hours=40) for number in range(1, 5)])
    contracts = {"full_time": m.Contract(9, days=5, breaks=[m.Break(60, 4)])}
    library = m.plan(
        run.site.problems_from(monday),
        staff=m.Staff(people, contracts, monday),
        goal=GOALS[settings],
        monitor=m.Monitor(effort=1 / 20),
    )
    assert any(library.roster.shifts)
    assert library.roster.shifts == command.roster.shifts
    assert library.expected_cost == pytest.approx(command.expected_cost, rel=1e-9)
