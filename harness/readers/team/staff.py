"""All the files of `staff=file`: the team, its events, and its earlier and published rosters."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from typing import Any

from harness.readers.instances.requirements import Requirement
from harness.readers.team.events import read_events
from harness.readers.team.reading import TeamFile, read_team
from harness.readers.team.shifts import with_previous, with_published
from harness.settings import from_settings, moment_setting
from models import Contract, InputError, Team, Week
from models.teams.limits.policy import Policy
from models.wording import counted
from models.work.dates import UNDATED


@dataclass(frozen=True)
class StaffSettings:
    """The node `staff`, where `from_date` is called `from`. Stored runs get these defaults."""

    path: str
    previous: str | list[str] | None = None
    events: str | None = None
    published: str | None = None
    from_date: str | None = None
    on_duty: dict[str, int] = field(default_factory=dict)
    wish_price: float = Policy.wish_price
    change_price: float = Policy.change_price
    leave_counts_as_worked: bool = False
    sheet: str | None = None
    encoding: str | None = None
    date_format: str | None = None

    @classmethod
    def of(cls, node: Mapping[str, Any]) -> "StaffSettings":
        renamed = {"from_date" if key == "from" else key: value for key, value in node.items()}
        return from_settings(cls, "staff", renamed)


def read_staff(
    settings: StaffSettings,
    contracts: Mapping[str, Contract],
    week: Week,
    start: date | None,
    week_count: int,
    needs: Sequence[Requirement] = (),
) -> tuple[Team, list[str]]:
    """The team for the weeks from `start`, with notes on how its files were read.

    Its rosters may go by the names of the shifts in `needs`.
    """
    file = TeamFile(settings.path, None, settings.sheet, settings.encoding, settings.date_format)
    team, notes = read_team(file, contracts, start)
    if (path := settings.events) is not None:
        names = [person.name for person in team.people]
        events, more = read_events(str(path), names, settings.date_format, settings.encoding)
        team = replace(team, events=tuple(events))
        notes += [f"Read {path}: {counted(len(events), 'event')}", *more]
    first_day = start or UNDATED
    if settings.previous is not None:
        paths = settings.previous if isinstance(settings.previous, list) else [settings.previous]
        team = with_previous(
            team, [*map(str, paths)], contracts, week, first_day, notes, settings.date_format, needs
        )
    changes_from = moment_setting("staff.from", settings.from_date)
    if settings.published is not None:
        dates = first_day, first_day + timedelta(weeks=week_count, days=-1)
        team = with_published(
            team,
            settings.published,
            changes_from,
            contracts,
            week,
            dates,
            notes,
            settings.date_format,
            needs,
        )
    elif changes_from:
        raise InputError("staff.from needs staff.published: the shifts.csv that is to be repaired.")
    return team, notes
