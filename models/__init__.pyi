from .approaches.near_optimal.approach import Hedged, NearOptimal
from .approaches.paper.deviation_costs import DeviationCosts, FixedCosts, SpecificCosts
from .approaches.paper.lp_heuristic import LpHeuristic
from .approaches.service_level import ServiceLevel
from .approaches.tuned.approach import Tuned
from .checks import CannotSolve, IllegalSchedule, InputError, NoSolution
from .demand.customers import Customers
from .demand.forecasts.auto import AutoForecast
from .demand.forecasts.forecast import Forecast, Forecaster
from .demand.forecasts.mean import MeanForecast
from .demand.history import Dates, Demand, History, Replay
from .demand.service import Exponential, Lognormal, Service
from .demand.sinusoid import Sinusoid
from .goals.budget import BudgetGoal
from .goals.service import ServiceGoal
from .monitor import Monitor
from .planning.bound import lower_bound
from .planning.lp import Deviation
from .planning.problem import Approach, Problem
from .planning.solver import Solver
from .plans.plan import plan
from .plans.plan_team import TeamPlan, plan_team
from .plans.result import Plan
from .plans.staff import Staff
from .queueing.cost_curves import CostCurves
from .queueing.dissatisfaction import Curve, Logistic, Points
from .queueing.facility import Absence, Facility
from .referee.rosters import judge_roster
from .referee.verdict import Verdict
from .rostering.family import InstanceFamily
from .rostering.instance import (
    CoverRow,
    Employee,
    RosterInstance,
    RosterSolution,
    SequencePenalties,
    ShiftOption,
)
from .rostering.rules import Count, Pattern, Run
from .simulation.queue import simulate
from .simulation.result import Result
from .streams import Streams
from .teams.limits.policy import Comfort, Policy
from .week import Week
from .work.contracts import Break, Contract, generate_tours
from .work.dated_shift import DatedShift
from .work.events import Event
from .work.roster import Roster, WeeklyLimits
from .work.team import Person, Team
from .work.tours import Schedule, Shift, Tour, Tours

__all__ = [
    "Absence",
    "Approach",
    "AutoForecast",
    "Break",
    "BudgetGoal",
    "CannotSolve",
    "Comfort",
    "Contract",
    "CostCurves",
    "Count",
    "CoverRow",
    "Curve",
    "Customers",
    "DatedShift",
    "Dates",
    "Demand",
    "Deviation",
    "DeviationCosts",
    "Employee",
    "Event",
    "Exponential",
    "Facility",
    "FixedCosts",
    "Forecast",
    "Forecaster",
    "Hedged",
    "History",
    "IllegalSchedule",
    "InputError",
    "InstanceFamily",
    "Logistic",
    "Lognormal",
    "LpHeuristic",
    "MeanForecast",
    "Monitor",
    "NearOptimal",
    "NoSolution",
    "Pattern",
    "Person",
    "Plan",
    "Points",
    "Policy",
    "Problem",
    "Replay",
    "Result",
    "Roster",
    "RosterInstance",
    "RosterSolution",
    "Run",
    "Schedule",
    "SequencePenalties",
    "Service",
    "ServiceGoal",
    "ServiceLevel",
    "Shift",
    "ShiftOption",
    "Sinusoid",
    "Solver",
    "SpecificCosts",
    "Staff",
    "Streams",
    "Team",
    "TeamPlan",
    "Tour",
    "Tours",
    "Tuned",
    "Verdict",
    "Week",
    "WeeklyLimits",
    "generate_tours",
    "judge_roster",
    "lower_bound",
    "plan",
    "plan_team",
    "simulate",
]
