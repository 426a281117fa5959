"""Building model objects from config nodes. Within a process, equal nodes share one object."""

import json
import re
from collections.abc import Callable
from functools import lru_cache
from typing import Any, TypeVar

from hydra.errors import InstantiationException
from hydra.utils import instantiate

from harness.config.catalog import Config
from harness.config.references import escaped
from harness.config_terms import naming_config_keys
from harness.settings import build_contracts
from models import InputError, Week, generate_tours
from models.work.tours import Tours

T = TypeVar("T")

_GIVEN = "harness.readers.roster.given.GivenRoster"
# Where the classes that released configs name as `_target_` are now.
MOVED_TARGETS = {
    "harness.history.HistoryFile": "harness.readers.history.HistoryFile",
    "harness.roster.GivenRoster": _GIVEN,
    "harness.run.planning.given.GivenRoster": _GIVEN,
}

_CLEARERS: list[Callable[[], None]] = []


def shared(size: int) -> Callable[[Callable[..., T]], Callable[..., T]]:
    """Like `lru_cache`, for functions of config nodes."""

    def decorate(function: Callable[..., T]) -> Callable[..., T]:
        cached = lru_cache(size)(lambda text: function(*json.loads(text)))
        _CLEARERS.append(cached.cache_clear)
        return lambda *nodes: cached(json.dumps(nodes))

    return decorate


def forget() -> None:
    """Empty every shared cache, since the files that the nodes name may have changed."""
    for clear in _CLEARERS:
        clear()


def build(node: Config, key: str = "mdl") -> Any:
    """The object that a node's `_target_` names. Errors name its arguments as parts of `key`."""
    try:
        return _instantiate(node)
    except InstantiationException as error:
        cause = error.__cause__ or error
        if isinstance(cause, InputError):
            # Hydra tells only in its message which of the nested nodes it was building.
            nested = re.findall(r"\nfull_key: (\S+)$", str(error))
            with naming_config_keys(".".join([key, *nested])):
                raise cause from None
        raise InputError(f"Cannot build {node['_target_']}: {cause}") from error


@shared(256)
def _instantiate(node: Config) -> Any:
    # Hydra resolves a node, and then resolves each of its values again as it reads them.
    return instantiate(_with_present_targets(escaped(escaped(node))), _convert_="all")


def _with_present_targets(node: Any) -> Any:
    if not isinstance(node, dict):
        return node
    return {
        key: MOVED_TARGETS.get(value, value) if key == "_target_" else _with_present_targets(value)
        for key, value in node.items()
    }


def opening_hours(config: Config) -> Config:
    """The `week` node, with any day whose hours are `data` filled in from the arrivals."""
    week = config["week"]
    hours = week.get("hours")
    days = hours.values() if isinstance(hours, dict) else [hours]
    if "data" not in days:
        return week
    arrivals = build(config["arrivals"], "arrivals")
    if not hasattr(arrivals, "opening_hours"):
        raise InputError("week=data finds the hours in a file, so it needs arrivals=file.")
    found = arrivals.opening_hours(week.get("period_minutes", 60))
    stated = {k.title(): v for k, v in hours.items() if v != "data"} if hours != "data" else {}
    return week | {"hours": found | stated}


@shared(16)
def build_week(node: Config) -> Week:
    try:
        with naming_config_keys("week"):
            return Week.from_hours(**node)
    except TypeError as error:
        raise InputError("A week takes hours, period_minutes and minimum_staff.") from error


@shared(16)
def build_tours(week: Config, rules: Config) -> Tours:
    if not rules or not isinstance(rules, dict):
        raise InputError("tours needs at least one contract, as a name with its rules.")
    with naming_config_keys():
        return generate_tours(build_week(week), build_contracts(rules))


def given_path(config: Config) -> str | None:
    """The roster or the solution that `mdl=given` names. None for any other approach."""
    target = config["mdl"].get("_target_")
    return str(config["mdl"]["path"]) if MOVED_TARGETS.get(target, target) == _GIVEN else None
