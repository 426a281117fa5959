"""Choosing the experiment to report on, and reading its runs' params."""

from collections.abc import Collection, Mapping
from contextlib import suppress
from typing import Any

from harness import tracking
from harness.tracking import Store, TrackedRun
from harness.tracking.experiment_lookup import refuse_deleted
from models import InputError

# What a run did if it was stored before these groups existed.
_IMPLIED_PARAMS = {
    "forecast": "mean",
    "staff": "anyone",
    "instance": "queue",
    "comfort": "none",
    "overhead": "0",
    "goal": "cost",
}


def experiment(store: Store, name: str | None, names: Collection[str]) -> str:
    """The experiment that was named, or else the user's latest. It must be one of `names`."""
    chosen = name or tracking.latest_experiment(store)
    if chosen and chosen in names:
        return chosen
    if chosen or not names:
        refuse_deleted(store, chosen)
    if chosen:
        problem = f"The experiment {chosen!r} has no runs in {store}."
    elif names:
        problem = f"There are no runs of yours in {store}. Give an experiment_name."
    else:
        problem = f"There are no runs in {store}."
    raise InputError(f"{problem} {listing(names)}")


def listing(names: Collection[str]) -> str:
    """A sentence that lists the experiments which have runs."""
    return f"These have runs: {', '.join(names)}." if names else "No experiment has any runs."


def params(run: TrackedRun) -> dict[str, str]:
    """A run's params, with the implied option of each group that is newer than the run."""
    return {**run.params} | {k: v for k, v in _IMPLIED_PARAMS.items() if k not in run.params}


def is_simulated(run: TrackedRun) -> bool:
    """Whether a run's instance has customers who queue, and so is judged by simulation."""
    is_named = params(run)["instance"] != "queue" or "instance._target_" in run.params
    return not is_named or "service_level" in run.metrics


def has_queues(run: TrackedRun) -> bool:
    """Whether a run simulated several queues."""
    return any(name.startswith("service_level.") for name in run.metrics)


def time_limit(settings: Mapping[str, Any]) -> float | None:
    """The seconds that a run's params or its config allow for a schedule, if they set a limit."""
    with suppress(KeyError, TypeError, ValueError):
        return float(settings["time_limit"])
    return None
