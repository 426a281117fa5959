"""All of a run but its approach, built from its config and checked."""

from dataclasses import dataclass, replace

from harness.config.catalog import Config
from harness.config.jobs import scenario_part
from harness.config.parts import build, build_tours, build_week, opening_hours, shared
from harness.settings import from_settings
from models import Absence, Facility, InputError, ServiceLevel
from models.checks import check_number
from models.demand.customers import ForecastError
from models.demand.forecasts.forecast import Forecaster
from models.demand.forecasts.mean import MeanForecast
from models.demand.history import Arrivals, Demand, History
from models.demand.service import Recorded, Service
from models.simulation.feedback import Feedback
from models.streams import Streams
from models.work.tours import Tours


@dataclass(frozen=True, eq=False)
class Scenario:
    """The approaches of a sweep share one, and so share the stages that come before them."""

    config: Config
    tours: Tours
    facility: Facility  # with the true costs
    forecaster: Forecaster
    service_level: ServiceLevel
    forecast_error: ForecastError
    feedback: Feedback
    notes: tuple[str, ...]  # on the demand

    @property
    def demand(self) -> Demand:
        return _demand(*(self.config[key] for key in ("arrivals", "week", "seed", "rep")))

    @property
    def planning_streams(self) -> Streams:
        return Streams(self.config["seed"]).child(self.config["rep"], "planning")

    def assumed_facility(self, history: History) -> Facility:
        """What a planner who has seen only this history takes the facility to be."""
        return replace(
            self.facility,
            service=_service(self.config, history, self.notes),
            dissatisfaction_cost=self.config["planning_cst"]["lhe"],
        )


def scenario_of(config: Config) -> Scenario:
    return _scenario(scenario_part(config))


@shared(2)
def _scenario(config: Config) -> Scenario:
    for key in "seed", "rep":
        check_number(key, config[key], whole=True)
    if config["wage"] is not None:
        check_number("wage", config["wage"], above=0)
    config["week"] = opening_hours(config)
    tours = build_tours(config["week"], config["tours"])
    # Any draw of the demand shows whether it can be had, and what is worth saying about it.
    notes, recorded = _preview(config["arrivals"], config["week"])
    facility = Facility(
        service=_service(config, recorded, notes),
        curve=build(config["cdc"]),
        dissatisfaction_cost=config["cst"]["lhe"],
        charge_zero_wait=config["charge_zero_wait"],
        handover=config["handover"],
        overtime_wage=config["overtime_wage"],
        patience_minutes=config["patience"]["minutes"],
        absence=from_settings(Absence, "absence", config["absence"]),
    )
    check_number("planning_cst", config["planning_cst"]["lhe"], above=0)
    return Scenario(
        config,
        tours,
        facility,
        MeanForecast(),
        from_settings(ServiceLevel, "service_level", config["service_level"]),
        from_settings(ForecastError, "forecast_error", config["forecast_error"]),
        from_settings(Feedback, "feedback", config["feedback"]),
        notes,
    )


def _service(config: Config, history: History, notes: tuple[str, ...]) -> Service:
    if config["tim"]["minutes"] != "data":
        return build(config["service"])
    if history.service_minutes is None:
        raise InputError(
            "tim=data needs an arrivals file with service times. Name their column with "
            "arrivals.service and their unit with arrivals.service_unit, or give tim a number."
            + "".join(f"\n{note}" for note in notes)
        )
    return Recorded(history.service_minutes)


@shared(2)
def _demand(arrivals: Config, week: Config, seed: int, rep: int) -> Demand:
    source: Arrivals = build(arrivals)
    return source.demand(build_week(week), Streams(seed).child(rep))


@shared(256)
def _preview(arrivals: Config, week: Config) -> tuple[tuple[str, ...], History]:
    demand = _demand(arrivals, week, 0, 1)
    return demand.notes, demand.history
