from .approaches.near_optimal.approach import Hedged, NearOptimal
from .approaches.paper.deviation_costs import FixedCosts, SpecificCosts
from .approaches.paper.lp_heuristic import LpHeuristic
from .approaches.service_level import ServiceLevel
from .approaches.team.approach import plan_team
from .approaches.tuned.approach import Tuned
from .checks import InputError
from .demand.customers import Customers
from .demand.forecasts.auto import AutoForecast
from .demand.forecasts.forecast import Forecast
from .demand.forecasts.mean import MeanForecast
from .demand.history import History
from .demand.service import Exponential, Lognormal
from .demand.sinusoid import Sinusoid
from .planning.bound import lower_bound
from .planning.problem import Problem
from .queueing.dissatisfaction import Logistic, Points
from .queueing.facility import Absence, Facility
from .simulation.queue import simulate
from .simulation.result import Result
from .week import Week
from .work.contracts import Break, Contract, generate_tours
from .work.team import Person, Team
from .work.tours import Schedule

__all__ = [
    "Absence",
    "AutoForecast",
    "Break",
    "Contract",
    "Customers",
    "Exponential",
    "Facility",
    "FixedCosts",
    "Forecast",
    "Hedged",
    "History",
    "InputError",
    "Logistic",
    "Lognormal",
    "LpHeuristic",
    "MeanForecast",
    "NearOptimal",
    "Person",
    "Points",
    "Problem",
    "Result",
    "Schedule",
    "ServiceLevel",
    "Sinusoid",
    "SpecificCosts",
    "Team",
    "Tuned",
    "Week",
    "generate_tours",
    "lower_bound",
    "plan_team",
    "simulate",
]
