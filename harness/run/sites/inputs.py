"""A site's demand, and the settings that are taken from it."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

import numpy as np

from harness.config.catalog import Config
from harness.config.parts import build, build_week, shared
from harness.config_terms import naming_config_keys, with_config_advice
from models import Forecast, History, InputError, MeanForecast
from models.demand.forecasts.forecast import Forecaster
from models.demand.history import Arrivals, Demand
from models.demand.service import Recorded, Service
from models.planning.queue_schedule import ONE_QUEUE
from models.streams import Streams
from models.week import Week

Notes = tuple[str, ...]


@shared(2)
def demands(arrivals: Config, week: Config, seed: int, rep: int) -> dict[str, Demand]:
    """The demand of each queue."""
    source, streams = build(arrivals, "arrivals"), Streams(seed).child(rep)
    sources: dict[str, Arrivals] = source.queues() if arrivals.get("queue") else {}
    if len(sources) < 2:
        sources = {ONE_QUEUE: source}
    return {name: source.demand(build_week(week), streams) for name, source in sources.items()}


@shared(256)
def previews(arrivals: Config, week: Config) -> dict[str, Demand]:
    """One draw of each queue's demand without its future customers, and under "" the whole's."""
    drawn = dict(demands(arrivals, week, 0, 1))
    source = build(arrivals, "arrivals")
    drawn[""] = drawn.get(ONE_QUEUE) or source.demand(build_week(week), Streams())
    return {
        name: replace(demand, future_minutes=np.empty(0), future_service_minutes=None, replay=None)
        for name, demand in drawn.items()
    }


def notes_on(config: Config, drawn: Demand, start: date | None) -> Notes:
    """What the user should know of how the demand was read and forecast."""
    notes = list(drawn.notes)
    if drawn.notes:  # it was read from a file
        history, week = roster_history(drawn, start), build_week(config["week"])
        notes += [f"  {note}" for note in forecast(forecaster(config), history, week).notes]
    if drawn.patience_minutes and config["patience"]["minutes"] == "data":
        notes.append(f"  Patience: mean {drawn.patience_minutes:,.1f} minutes")
    if drawn.abandoned and config["patience"]["minutes"] is None:
        minutes = drawn.patience_minutes
        fix = f"patience=data ({minutes:,.1f} minutes)" if minutes else "patience to minutes"
        notes.append(
            f"  {drawn.abandoned:,.0f} customers hung up or left, but this run assumes that nobody "
            f"does, which overstates waits. Set {fix}."
        )
    return tuple(notes)


def roster_history(demand: Demand, start: date | None) -> History:
    """The newest history, as it stands for planning the week from `start`, if that is given."""
    latest = demand.latest or demand.history
    return latest.for_week_of(int(np.datetime64(start).astype(int))) if start else latest


def forecaster(config: Config) -> Forecaster:
    """The config's forecaster. A stored config with no `forecast` key means the plain mean."""
    return build(config["forecast"], "forecast") if "forecast" in config else MeanForecast()


def forecast(forecaster: Forecaster, history: History, week: Week) -> Forecast:
    """Run a forecaster, which may be the user's own, and word its notes for the command line."""
    made = forecaster(history, week) if callable(forecaster) else None
    if not isinstance(made, Forecast):
        raise InputError(
            "A forecast needs __call__(self, history, week), giving a models.Forecast."
        )
    return replace(made, notes=tuple(map(with_config_advice, made.notes)))


def service(config: Config, history: History, notes: Sequence[str]) -> Service:
    """The configured service times or, with `tim=data`, those recorded in the history."""
    if config["tim"]["minutes"] != "data":
        return build(config["service"], "service")
    if history.service_minutes is None:
        raise InputError(
            "tim=data needs an arrivals file with service times. Give tim a number of minutes. Or, "
            "if a column has the time that an employee spends on a customer, name it with "
            "arrivals.service and its unit with arrivals.service_unit."
            + "".join(f"\n{note}" for note in notes)
        )
    with naming_config_keys():
        return Recorded(history.service_minutes)


def patience(config: Config, demand: Demand, notes: Sequence[str]) -> float | None:
    """The mean patience in minutes, as configured or, with `patience=data`, as estimated."""
    if (setting := config["patience"]["minutes"]) != "data":
        return setting
    if demand.patience_minutes is None:
        raise InputError(
            "patience=data needs an arrivals file with waits and some who gave up. Name their "
            "columns with arrivals.wait and arrivals.abandoned, or give patience a number."
            + "".join(f"\n{note}" for note in notes)
        )
    return demand.patience_minutes
