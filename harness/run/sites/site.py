"""A site: opening hours and tour rules, with the cost of each level of staffing in any week."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import TYPE_CHECKING

from harness.config.catalog import Config
from harness.settings import build_contracts, date_setting
from models import Contract, InputError, Problem, Streams, Tours, Week
from models.checks import check_number
from models.week import DAYS

if TYPE_CHECKING:
    from harness.readers.instances.requirements import Requirement


@dataclass(frozen=True, eq=False)
class Site(ABC):
    """All of a run but its approach. The approaches of a sweep share one."""

    config: Config  # whose `week` has the opening hours filled in, and nothing about dates
    week_count: int  # that are handed over
    tours: Tours
    notes: Sequence[str]  # on how its files were read
    holidays: Collection[str]  # the days of the week that are closed, though they are not as a rule

    @property
    def week(self) -> Week:
        return self.tours.week

    @property
    def needs(self) -> Sequence["Requirement"]:
        """The rows of its table of requirements, if those name shifts."""
        return ()

    @property
    def contracts(self) -> dict[str, Contract]:
        return build_contracts(self.config["tours"])

    @property
    @abstractmethod
    def queue_names(self) -> Sequence[str]: ...

    @property
    @abstractmethod
    def first_day(self) -> date | None:
        """The first date of the roster that is handed over, if its week has dates."""

    @property
    def first_days(self) -> list[date | None]:
        """That of each week that is handed over."""
        first = self.first_day
        return [first and first + timedelta(weeks=number) for number in range(self.week_count)]

    @abstractmethod
    def problems_from(self, first_day: date | None) -> dict[str, Problem]:
        """Each queue's problem in a week that is handed over."""

    def notes_from(self, first_day: date | None) -> Sequence[str]:
        """What the page should say of the demand in that week."""
        return ()

    @property
    def has_history(self) -> bool:
        """Whether its demand is forecast from a history with dates."""
        return False

    @property
    def has_staff(self) -> bool:
        """Whether it has a named team."""
        return bool(self.config.get("staff"))

    @property
    def min_stay_minutes(self) -> int:
        return int(self.config.get("min_stay_minutes", 60))


def planning_streams(config: Config) -> Streams:
    """The random numbers of a run's approach."""
    for key in "seed", "rep":
        check_number(key, config[key], whole=True)
    return Streams(config["seed"]).child(config["rep"], "planning")


def split_week_settings(config: Config) -> tuple[Config, date | None, int]:
    """The settings that make a `Week`, then `week.start` and `week.count`. Checks other numbers."""
    week = dict(config["week"])
    start, count = week.pop("start", None), week.pop("count", 1)
    week.pop("weekend", None)
    weekend_of(config)
    check_number("week.count", count, least=1, below=54, whole=True)
    if count > 1 and not config.get("staff"):
        raise InputError("week.count rosters a named team for several weeks. Set staff=file too.")
    check_number("min_stay_minutes", config.get("min_stay_minutes", 60), least=1, whole=True)
    if config["wage"] is not None:
        check_number("wage", config["wage"], above=0)
    return week, date_setting("week.start", start), count


def weekend_of(config: Config) -> tuple[str, ...]:
    """The days that `week.weekend` names."""
    given = config["week"].get("weekend", ["Sat", "Sun"])
    days = [str(day).title()[:3] for day in (given if isinstance(given, list) else [given])]
    if not set(days) <= set(DAYS):
        raise InputError(f"week.weekend must list days of the week, like [Fri,Sat], not {given}.")
    return tuple(dict.fromkeys(days))


def closed_days(hours: object) -> set[str]:
    """The days that a `week.hours` setting calls closed."""
    by_day = hours if isinstance(hours, dict) else {}
    return {day for day in DAYS if str(by_day.get(day.lower(), by_day.get(day))) == "closed"}
