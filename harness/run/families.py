"""A run on an instance of a family, such as one of a published benchmark."""

from dataclasses import replace
from typing import TYPE_CHECKING, cast

from harness.config.catalog import Config
from harness.config.parts import build, given_path, shared
from harness.progress import progress_bar
from harness.run.compute import Computation, Score
from harness.run.planner import naming_approach, solver_of
from harness.run.programs.solver import Command, ProgramSolver
from harness.run.results import artifacts, metrics
from harness.run.sites.site import planning_streams
from models import InputError, InstanceFamily, Monitor, RosterInstance, plan
from models.plans.refereed import check_solver
from models.wording import counted

if TYPE_CHECKING:
    from models.plans.instances import InstancePlan


class FamilyComputation(Computation):
    """Its score is the instance's own cost, as the referee works it out."""

    def __init__(self, family: InstanceFamily, config: Config) -> None:
        self.family, self.config, self.given = family, config, given_path(config)
        self.solver, self.monitor = solver_of(config), Monitor(config.get("time_limit"))
        self.instance = _instance_of({key: config[key] for key in ("instance", "seed", "rep")})
        if isinstance(self.solver, Command):
            self.solver = ProgramSolver(self.solver, family, config)
        with naming_approach(config):
            self.notes = () if self.given else check_solver(self.solver, None, has_people=True)

    def score(self) -> Score:
        given = self.family.read_solution(self.given) if self.given else None
        title = f"Rostering {counted(len(self.instance.people), 'person')}"
        with progress_bar(title) as show, naming_approach(self.config):
            monitor = Monitor(self.monitor.time_limit, on_progress=show)
            made = cast(
                "InstancePlan", plan(self.instance, self.solver, given=given, monitor=monitor)
            )
        tracked = {
            "total_cost": made.expected_cost,
            "lower_bound": made.lower_bound,
            **self.family.known_costs(),
            **metrics.of_search(made.monitor, made.seconds),
        }
        if self.given:
            tracked["breaches"] = len(made.breaches)
        files = {**self.family.write_solution(made.solution), **artifacts.of_search(made.monitor)}
        if isinstance(self.solver, ProgramSolver):
            tracked |= self.solver.metrics
            files["output.txt"] = self.solver.report.output
        return Score(tracked, files, made.monitor, made.breaches)


@shared(1)
def _instance_of(config: Config) -> RosterInstance:
    instance = build(config["instance"], "instance").instance()
    if not isinstance(instance, RosterInstance):
        raise InputError(
            f"The instance() of {config['instance']['_target_']} must return a "
            "models.RosterInstance."
        )
    return replace(instance, streams=planning_streams(config))
