"""Settings that a command gives, and that can have no effect on its runs."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from harness.config.catalog import Config
from harness.config.jobs import OPERATIONAL, Job
from harness.config.parts import build
from models import InputError, Monitor
from models.planning.solver import as_solver

_ALWAYS = {*OPERATIONAL, "instance", "mdl", "seed", "rep", "time_limit"}
_SITE = {
    "tours",
    "staff",
    "wage",
    "week.start",
    "week.count",
    "week.period_minutes",
    "arrivals.timezone",
}
_QUEUE = {
    "week", "arrivals", "forecast", "tim", "service", "cdc", "cst", "planning_cst", "patience",
    "overhead", "absence", "forecast_error", "feedback", "handover", "charge_zero_wait",
    "overtime_wage", "service_level", "goal", "queues",
}  # fmt: skip
_REQUIREMENTS = "harness.run.sites.requirements.RequirementsFile"
_ONLY_MEASURED = (
    "The roster is planned for cost, whatever service_level.share is. To plan for a service level, "
    "set goal=service."
)


def unused_settings(jobs: Sequence[Job], hands_over: bool) -> list[str]:
    """A sentence for each setting that has no effect in all the runs that it was given for."""
    reasons: dict[str, str | None] = {}
    for job in jobs:
        undecided = [key for key in job.asked if reasons.get(key, "") is not None]
        for key in undecided:
            reasons[key] = _why_unused(key, job, hands_over)
    warnings = [f"Warning: {key} has no effect, {why}." for key, why in reasons.items() if why]
    return warnings + [_ONLY_MEASURED] * all(map(_only_measures_share, jobs))


def unused_time_limit(job: Job, monitor: Monitor) -> str:
    """A sentence if the run has a time limit that its approach never asked for, or else ""."""
    if (
        job.config.get("time_limit") is None
        or monitor.was_consulted
        or job.config.get("goal")  # whose chosen plan may be a trial, with no limit of its own
        or _is_passed_on("time_limit", job)
    ):
        return ""
    return f"time_limit has no effect on mdl={job.params.get('mdl')}, which does not ask for it."


def _only_measures_share(job: Job) -> bool:
    """Whether a planner set a service level that the run is measured by, but does not aim at."""
    key = "service_level.share"
    return key in job.asked and "path" in job.config["arrivals"] and not _is_passed_on(key, job)


def _why_unused(key: str, job: Job, hands_over: bool) -> str | None:
    config = job.config
    for unused, why in _unused_in_context(config, hands_over):
        if _is_within(key, unused):
            return why
    is_read = any(_is_within(key, read) for read in _read_by(config))
    sets_other_keys = key in config["factors"] and key not in config  # as an experiment does
    if is_read or sets_other_keys or _is_passed_on(key, job):
        return None
    return "as nothing in this run reads it"


def _read_by(config: Config) -> set[str]:
    """The keys that the harness itself reads in such a run."""
    target = (config.get("instance") or {}).get("_target_")
    if target not in (None, _REQUIREMENTS):
        return _ALWAYS
    has_queues = target or config["arrivals"].get("queue")
    optional = ["comfort"] * bool(config.get("staff")) + ["min_stay_minutes"] * bool(has_queues)
    return _ALWAYS | _SITE | (set() if target else _QUEUE) | set(optional)


def _unused_in_context(config: Config, hands_over: bool) -> Iterator[tuple[str, str]]:
    """Keys that are read, but that the rest of the config leaves with nothing to do."""
    staff, instance = config.get("staff") or {}, config.get("instance") or {}
    if staff or instance.get("_target_") not in (None, _REQUIREMENTS):
        for name in as_solver(build(config["mdl"], "mdl")).tour_settings():
            yield (
                f"mdl.{name}",
                "as it is for interchangeable employees, and these people have names",
            )
    if staff:
        for contract in config["tours"]:
            yield (
                f"tours.{contract}.start_band_minutes",
                "as each of a team's days may start at any allowed time",
            )
        if instance.get("_target_") == _REQUIREMENTS:
            yield from ((key, "as the shifts have names") for key in _unused_by_a_ward(config))
        if staff.get("events") is None:
            yield "staff.wish_price", "as there is no staff.events"
        if staff.get("published") is None:
            yield "staff.change_price", "as there is no staff.published"
    elif not hands_over:
        yield "arrivals.adjust", "as it is for the week that is handed over, and a sweep has none"
    if config["tim"]["minutes"] == "data":
        yield "service", "as tim=data takes the service times from the file"
    if config.get("goal"):
        yield "planning_cst", "as the goal finds its own price"


def _unused_by_a_ward(config: Config) -> Iterator[str]:
    from harness.run.sites.requirements import WardSite, requirements_site

    with suppress(InputError):  # which the run itself reports
        if isinstance(requirements_site(config), WardSite):
            for price in "small_hours", "odd_break", "weekend_turn", "night_turn", "new_pattern":
                yield f"comfort.{price}"
            for rule in "shift_hours", "starts", "step_minutes", "consecutive_days_off":
                yield from (f"tours.{contract}.{rule}" for contract in config["tours"])


def _is_passed_on(key: str, job: Job) -> bool:
    """Whether a node that the run reads refers to the key, perhaps through other nodes."""
    read = {name.split(".")[0] for name in _read_by(job.config)}
    waiting, targets = list(read), set[str]()
    while waiting:
        for target in set(job.references.get(waiting.pop(), ())) - targets:
            targets.add(target)
            waiting.append(target.split(".")[0])
    return any(_is_within(key, target) or _is_within(target, key) for target in targets)


def _is_within(key: str, outer: str) -> bool:
    return f"{key}.".startswith(f"{outer}.")
