"""Showing an experiment's runs in MLflow's UI, with columns for their costs and varying params."""

from collections.abc import Sequence

from analysis.runs import selection
from harness import tracking
from harness.tracking import Store, TrackedRun, ui

_METRICS = "total_cost", "labor_cost", "dissatisfaction_cost", "employees", "service_level"
_OF_SOLVERS = "total_cost", "best_known", "lower_bound", "wall_seconds"


def browse(store: Store, experiment_name: str | None, port: int | None) -> None:
    """Print a link to the runs. If the store is no server, also serve its UI until Ctrl-C."""
    name = selection.experiment(store, experiment_name, tracking.experiments(store))
    experiment = tracking.open_experiment(store, name)
    runs = tracking.runs(store, experiment)
    is_simulated = any(run.params and selection.is_simulated(run) for run in runs)
    path = ui.save_view(
        store, experiment, _factors(runs), _METRICS if is_simulated else _OF_SOLVERS
    )
    if store.is_server:
        print(f"{name}: {str(store).rstrip('/')}{path}")
    else:
        port = ui.free_port(port)
        link = f"{name}: http://{ui.HOST}:{port}{path}\nCtrl-C stops the UI."
        ui.serve(store, port, when_up=lambda: print(link, flush=True))


def _factors(runs: Sequence[TrackedRun]) -> list[str]:
    """The params to show: the approach, and every other one that varies."""
    params = [*map(selection.params, runs)]
    names = sorted({name for of_run in params for name in of_run} - {"mdl"})
    return ["mdl", *(name for name in names if len({of_run.get(name) for of_run in params}) > 1)]
