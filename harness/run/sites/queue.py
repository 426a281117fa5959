"""One queue of a site: its customers, its costs, and the problem that each week poses."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from harness.config.catalog import Config
from harness.config.parts import build
from harness.config_terms import naming_config_keys
from harness.run.sites import inputs
from harness.run.sites.overhead import Overhead
from harness.run.sites.site import planning_streams
from harness.settings import from_settings
from models import Absence, Customers, Demand, Facility, History, Problem, Tours
from models.arrays import Floats
from models.checks import check_number
from models.demand.customers import ForecastError
from models.simulation.weeks import EvaluationWeeks


@dataclass(frozen=True, eq=False)
class SiteQueue:
    """What is worked out for a week is kept, since every approach of a sweep asks for it."""

    name: str
    config: Config  # with this queue's own `cst`, `tim`, `patience` and `overhead`
    tours: Tours
    facility: Facility  # with the true costs
    overhead: Overhead
    forecast_error: ForecastError
    notes: Sequence[str]  # on the file, which errors repeat
    _problems: dict[History, Problem] = field(default_factory=dict)

    @classmethod
    def of(
        cls, name: str, config: Config, tours: Tours, preview: Demand, notes: Sequence[str]
    ) -> "SiteQueue":
        """Build and check the queue, given a draw of its demand."""
        with naming_config_keys():
            facility = Facility(
                service=inputs.service(config, preview.history, notes),
                curve=build(config["cdc"], "cdc"),
                dissatisfaction_cost=config["cst"]["lhe"],
                charge_zero_wait=config["charge_zero_wait"],
                handover=config["handover"],
                overtime_wage=config["overtime_wage"],
                patience_minutes=inputs.patience(config, preview, notes),
                absence=from_settings(Absence, "absence", config["absence"]),
            )
        check_number("planning_cst", config["planning_cst"]["lhe"], above=0)
        error = from_settings(ForecastError, "forecast_error", config["forecast_error"])
        overhead = Overhead.of(config, preview, notes)
        facility = overhead.as_it_was(facility, preview.future_weeks)
        return cls(name, config, tours, facility, overhead, error, notes)

    @property
    def demand(self) -> Demand:
        keys = "arrivals", "week", "seed", "rep"
        return inputs.demands(*(self.config[key] for key in keys))[self.name]

    @cached_property
    def evaluation_weeks(self) -> EvaluationWeeks:
        """The weeks that judge a schedule."""
        demand, service = self.demand, self.facility.service
        expected = Customers.future(demand, service)
        customers = self.forecast_error.apply(expected, self.tours.week, demand.rates, service)
        return EvaluationWeeks(
            demand, customers, self.facility, self.config["service_level"]["seconds"]
        )

    def problem_after(self, history: History, factors: Floats | None = None) -> Problem:
        """The week that follows a history, with any known changes as factors on its forecast."""
        if factors is not None:
            return self._problem(history, factors)
        if history not in self._problems:
            self._problems[history] = self._problem(history, 1)
        return self._problems[history]

    def at_true_cost(self, problem: Problem) -> Problem:
        """The planner may have assumed another cost of a dissatisfied customer."""
        true_cost = self.facility.dissatisfaction_cost
        if problem.facility.dissatisfaction_cost == true_cost:
            return problem
        return replace(problem, facility=replace(problem.facility, dissatisfaction_cost=true_cost))

    def _problem(self, history: History, factors: Floats | float) -> Problem:
        # The facility is as a planner would estimate it, having seen only this history.
        from_data = self.config["patience"]["minutes"] == "data"
        facility = replace(
            self.facility,
            service=inputs.service(self.config, history, self.notes),
            dissatisfaction_cost=self.config["planning_cst"]["lhe"],
            patience_minutes=(history if from_data else self.facility).patience_minutes,
        )
        forecast = inputs.forecast(inputs.forecaster(self.config), history, self.tours.week)
        # The history has none of the errors that `forecast_error` adds, so their size is given.
        return Problem.from_forecast(
            self.tours,
            forecast,
            self.overhead.as_known(facility, history),
            planning_streams(self.config),
            factors=factors,
            day_spread=self.forecast_error.cv,
        )
