"""The default instance: a site whose customers queue, from the paper's demand or from a history."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

import numpy as np

from harness.config.catalog import Config
from harness.config.parts import build, build_tours, opening_hours, shared
from harness.run.sites import inputs
from harness.run.sites.queue import SiteQueue
from harness.run.sites.site import Site, closed_days, planning_streams, split_week_settings
from harness.settings import from_settings
from models import Demand, InputError, Problem, ServiceLevel
from models.arrays import Floats
from models.demand.adjustments import adjustment_factors
from models.planning.queue_schedule import ONE_QUEUE
from models.simulation.feedback import Feedback

# A queue that keeps fewer employees than this busy, on average, is named as too small.
SMALL_QUEUE_LOAD = 0.25
NEAR_WEEKS = 5  # after the history: as far as next month's roster reaches

# The settings that a queue may have of its own, each with the nodes whose number it replaces.
_OWN_SETTINGS = {
    "cst": [("cst", "lhe"), ("planning_cst", "lhe")],
    "tim": [("tim", "minutes"), ("service", "mean_minutes")],
    "patience": [("patience", "minutes")],
    "overhead": [("overhead", "seconds")],
}


@dataclass(frozen=True, eq=False)
class QueueingSite(Site):
    queues: Mapping[str, SiteQueue]
    service_level: ServiceLevel
    feedback: Feedback
    start: date | None  # as `week.start` names it
    input_metrics: Mapping[str, float]  # on the file that was read, if one was
    warnings: Sequence[str]  # on the file, which the roster repeats
    _problems: dict[date | None, dict[str, Problem]] = field(default_factory=dict)

    @property
    def queue_names(self) -> Sequence[str]:
        return tuple(self.queues)

    @property
    def demand(self) -> Demand:
        """That of the first queue. All have the same weeks."""
        return next(iter(self.queues.values())).demand

    @property
    def has_history(self) -> bool:
        return self.demand.history.dates is not None

    @property
    def first_day(self) -> date | None:
        """`week.start`, or else the day after a history with dates."""
        dates = inputs.roster_history(self.demand, self.start).dates
        return np.datetime64(dates.planned_day, "D").item() if dates else self.start

    def problems_from(self, first_day: date | None) -> dict[str, Problem]:
        """Each is forecast from the newest history, or from the part of it before that date."""
        start = self.start if first_day == self.first_day else first_day
        if first_day not in self._problems:
            self._problems[first_day] = {
                name: queue.problem_after(
                    inputs.roster_history(queue.demand, start), self._adjusted(name, first_day)[0]
                )
                for name, queue in self.queues.items()
            }
        return self._problems[first_day]

    def notes_from(self, first_day: date | None) -> Sequence[str]:
        return [
            *self.warnings,
            *self._far_ahead(first_day),
            *dict.fromkeys(
                note for name in self.queues for note in self._adjusted(name, first_day)[1]
            ),
        ]

    def _far_ahead(self, first_day: date | None) -> Iterator[str]:
        """A warning for a week that lies long after the history."""
        dates = (self.demand.latest or self.demand.history).dates
        if dates and first_day:
            weeks = (first_day - np.datetime64(dates.planned_day, "D").item()).days // 7
            if weeks > NEAR_WEEKS:
                yield (
                    f"This week starts {weeks} weeks after the history ends. The forecast's errors "
                    "were measured one week ahead, so the service and any chance shown are less "
                    "sure than they look. Give a newer history if you have one."
                )

    def _adjusted(self, queue: str, first_day: date | None) -> tuple[Floats | None, list[str]]:
        """The factors of `arrivals.adjust` on a queue's forecast, and a sentence for each."""
        if not self.config["arrivals"].get("adjust"):
            return None, []
        if first_day is None:
            raise InputError(
                "arrivals.adjust needs a week with dates. Set week.start=2027-01-04, say."
            )
        changes = build(self.config["arrivals"], "arrivals").adjustments
        return adjustment_factors(
            changes, self.week, first_day, None if queue == ONE_QUEUE else queue
        )


@shared(2)
def queueing_site(config: Config) -> QueueingSite:
    """Build and check the site. Configs that are equal give the same object."""
    planning_streams(config)
    config["week"], start, count = split_week_settings(config)
    holidays = closed_days(config["week"].get("hours"))
    config["week"] = opening_hours(config)
    tours = build_tours(config["week"], config["tours"])
    previews = dict(inputs.previews(config["arrivals"], config["week"]))
    whole = previews.pop("")
    notes = inputs.notes_on(config, whole, start)
    own_configs = _own_configs(config, previews, whole)
    queues = {
        name: SiteQueue.of(name, own_configs[name], tours, preview, notes)
        for name, preview in previews.items()
    }
    feedback = from_settings(Feedback, "feedback", config["feedback"])
    if len(queues) > 1:
        if feedback.strength or config["handover"] == "headcount":
            raise InputError(
                "feedback and handover=headcount are for one queue. Leave out arrivals.queue."
            )
        notes += tuple(_notes_on_queues(queues, previews))
    service_level = from_settings(ServiceLevel, "service_level", config["service_level"])
    return QueueingSite(
        config,
        count,
        tours,
        notes,
        holidays,
        queues,
        service_level,
        feedback,
        start,
        whole.metrics,
        whole.warnings,
    )


def _own_configs(
    config: Config, previews: Mapping[str, Demand], whole: Demand
) -> dict[str, Config]:
    """Each queue's config, with what `queues.<name>` sets for it."""
    settings, configs = config.get("queues") or {}, {}
    known, by_name = [name for name in previews if name != ONE_QUEUE], dict[str, Config]()
    for typed, own in settings.items():
        from models.teams.limits.skills import matching  # the paper's runs do without teams

        if not (names := matching(str(typed), known)):
            choices = f"The queues are {', '.join(known)}." if known else "Set arrivals.queue."
            raise InputError(f"queues.{typed} names no queue. {choices}")
        by_name |= dict.fromkeys(names, own)
    for name, preview in previews.items():
        own, configs[name] = by_name.get(name, {}), dict(config)
        if not isinstance(own, dict) or not set(own) <= set(_OWN_SETTINGS):
            raise InputError(
                f"queues.{name} takes {', '.join(_OWN_SETTINGS)}, as in +queues.{name}.cst=5."
            )
        if config["patience"]["minutes"] == "data" and not preview.patience_minutes:
            own = {"patience": whole.patience_minutes or "data"} | own  # nobody left this queue
        for key, value in own.items():
            for node, number in _OWN_SETTINGS[key]:
                configs[name][node] = config.get(node, {}) | {number: value}
    return configs


def _notes_on_queues(
    queues: Mapping[str, SiteQueue], previews: Mapping[str, Demand]
) -> Iterator[str]:
    """Each queue's own figures, and which are too small to be staffed alone."""
    loads = {}
    for name, queue in queues.items():
        minutes, patience = queue.facility.service.mean_minutes, queue.facility.patience_minutes
        loads[name] = (
            previews[name].history.forecast.mean()
            * queue.facility.busy_minutes
            / queue.tours.week.period_minutes
        )
        waiting = f", patience {patience:,.1f}" if patience else ""
        yield (
            f"  Queue {name}: keeps {loads[name]:,.2f} employees busy (tim {minutes:,.1f}{waiting}"
            f", cst {queue.facility.dissatisfaction_cost:g})"
        )
    largest = max(loads, key=loads.__getitem__)
    if small := [
        name for name, load in loads.items() if load < SMALL_QUEUE_LOAD and name != largest
    ]:
        joins = ",".join(f"{_key(name)}:{_key(largest)}" for name in small)
        yield (
            f"  Too small to staff alone, as each needs someone on it in every open period: "
            f'{", ".join(small)}. To join them to {largest}, set "++arrivals.join={{{joins}}}"'
        )


def _key(name: str) -> str:
    """A queue's name as a key or a value on Hydra's command line."""
    return "".join(
        char if char.isalnum() or char in "_-./" else "\\ " if char == " " else "" for char in name
    )
