"""`overhead`: the seconds for each customer in which an employee is on duty but not free."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from harness.config.catalog import Config
from models import Demand, Facility, History, InputError, Streams
from models.checks import check_number
from models.demand.observed import Observed
from models.simulation.validation import Comparison, Fit, Validation

VALIDATED_WEEKS = 26  # at least, if the file has them


@dataclass(frozen=True, eq=False)
class Overhead:
    """One queue's overhead, as it is set or fitted."""

    config: Config
    seconds: float | None  # None if it is fitted
    validation: Validation | None  # if the file has agents and waits

    @classmethod
    def of(cls, config: Config, demand: Demand, notes: Sequence[str]) -> "Overhead":
        """A stored config with no `overhead` has none, and is not validated."""
        if "overhead" not in config:
            return cls(config, 0, None)
        setting, validation = config["overhead"]["seconds"], None
        if demand.observed and (dates := (demand.latest or demand.history).dates):
            seconds = config["service_level"]["seconds"]
            validation = _validation(demand.observed, dates.planned_day, seconds)
        if setting == "data" and not validation:
            raise InputError(
                "overhead=data needs an arrivals file with dates, service times and waits, and "
                "with each call's agent or each interval's agents on duty. Name the columns with "
                "arrivals.agent, arrivals.wait or arrivals.service_level, or give overhead a "
                "number of seconds." + "".join(f"\n{note}" for note in notes)
            )
        if setting in ("data", "auto"):
            return cls(config, None if validation else 0, validation)
        check_number("overhead", setting, least=0)
        return cls(config, setting, validation)

    def fit_after(self, history: History) -> Fit | None:
        """The fit to the weeks of a history, unless the overhead is set."""
        if self.seconds is None and self.validation and history.dates:
            return self.validation.fit(history.dates.planned_day)
        return None

    def as_known(self, facility: Facility, history: History) -> Facility:
        """The facility as a planner would estimate it, having seen only this history."""
        if not (self.validation and history.dates and (fit := self.fit_after(history))):
            return facility
        day = history.dates.planned_day
        has_promise = self.config.get("goal") and fit.seconds is not None
        errors = self.validation.errors(day) if has_promise else (0, 0)
        return replace(self._fitted(facility, fit, day), overhead_errors_seconds=errors)

    def as_it_was(self, facility: Facility, weeks: int) -> Facility:
        """The facility that judges a replay of the last weeks. No plan is told of it."""
        if self.seconds is not None or not self.validation:
            return replace(facility, overhead_seconds=self.seconds or 0)
        end = self.validation.end_day
        return self._fitted(facility, self.validation.fit(end, max(weeks, 2)), end)

    def compared(self) -> Comparison | None:
        """The predictions of past days beside what happened, if the file tells that."""
        weeks = max(VALIDATED_WEEKS, self.config["arrivals"].get("future_weeks", 0))
        return self.validation.compared(weeks, self.seconds) if self.validation else None

    def _fitted(self, facility: Facility, fit: Fit, day: int) -> Facility:
        """An overhead is fitted together with a patience, which `patience=data` then takes."""
        facility = replace(facility, overhead_seconds=fit.seconds or 0)
        if self.validation and fit.seconds and self.config["patience"]["minutes"] == "data":
            patience = self.validation.patience_before(day) or facility.patience_minutes
            return replace(facility, patience_minutes=patience)
        return facility


@lru_cache(16)  # queues that share their agents share it
def _validation(observed: Observed, end_day: int, answer_seconds: float) -> Validation:
    return Validation(observed, end_day, answer_seconds, Streams().child("validation"))
