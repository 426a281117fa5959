"""`staff=file`: a named team with its events and its earlier rosters, for a site's weeks."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from harness.config_terms import naming_config_keys
from harness.readers.team.staff import StaffSettings, read_staff
from harness.run.sites.site import Site, weekend_of
from harness.settings import from_settings
from models import Comfort, InputError, Policy, Staff
from models.plans.staff import first_week, in_any_week
from models.wording import counted
from models.work.dates import UNDATED, is_dated


class SiteStaff(NamedTuple):
    """A team whose limits and events have been checked for every week that is to be rostered."""

    dated: Staff
    any_week: Staff  # as the replay judges it, without what belongs to particular dates
    notes: Sequence[str]  # on its files


@lru_cache(2)
def staff_of(site: Site) -> SiteStaff:
    """Read the team's files. Raises an `InputError` for limits or events that contradict."""
    config, first_day = site.config, site.first_day or UNDATED
    settings, contracts = StaffSettings.of(config["staff"]), site.contracts
    count = site.week_count
    if count > 1 and not is_dated(first_day):
        raise InputError("week.count needs weeks with dates. Set week.start=2027-01-04, say.")
    team, notes = read_staff(settings, contracts, site.week, site.first_day, count, site.needs)
    team = replace(team, wage=config["wage"])
    with naming_config_keys("staff"):
        team = replace(team, leave_counts_as_worked=settings.leave_counts_as_worked)
        on_duty = {str(role): count for role, count in dict(settings.on_duty or {}).items()}
        policy = Policy(
            from_settings(Comfort, "comfort", config.get("comfort") or {}),
            settings.wish_price,
            settings.change_price,
            on_duty,
            site.holidays,
            weekend=weekend_of(config),
        )
    weekly = team.in_any_week().events
    has_dates = len(weekly) < len(team.events) or any(person.leave for person in team.people)
    if has_dates and not is_dated(first_day):
        notes.append(
            "Leave is ignored, as are other dated events: the week has no dates. Set week.start."
        )
        people = [replace(person, leave=frozenset()) for person in team.people]
        team = replace(team, people=people, events=weekly)
    dated = Staff(team, contracts, first_day, policy)
    any_week = in_any_week(dated)
    try:
        for staff, weeks in (any_week, 1), (dated, count):
            first_week(staff, site.week, tuple(site.queue_names), site.min_stay_minutes, weeks)
    except InputError as error:
        raise InputError(f"{settings.path}: {error}") from error
    notes = [f"Team: {counted(len(team), 'person')}", *(f"  {note}" for note in notes)]
    return SiteStaff(dated, any_week, notes)
