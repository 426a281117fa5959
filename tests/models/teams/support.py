"""What the tests of teams share."""

from models.teams.conflicts import with_feasible_minimums
from models.teams.limits.week import TeamWeek

QUICK = 0.1  # an effort


def check_team(week, contracts, team, first_day):
    """Raise an `InputError` unless everyone has a legal week."""
    return with_feasible_minimums(TeamWeek(week, first_day, contracts, team))
