"""How far a run's predictions of service can be relied on: what is tracked, and what is said."""

from collections.abc import Iterator
from statistics import fmean

import numpy as np

from harness.export.csv_text import to_csv
from harness.run.sites.inputs import roster_history
from harness.run.sites.queue import SiteQueue
from harness.run.sites.queueing_site import QueueingSite
from harness.tracking import queue_metric
from models.simulation.rerun import IN_TIME, WAITED
from models.simulation.validation import Comparison
from models.wording import counted, listed

BEST_CASE = (
    "The service shown is a best case, with no time lost between customers: set overhead to the "
    "seconds that wrap-up and short breaks take for each, or to data if your file has agents and "
    "waits."
)


def compared(site: QueueingSite) -> Comparison | None:
    """Over all the site's pools of agents. None if no day could be checked."""
    pools = {queue.overhead.validation: queue.overhead for queue in site.queues.values()}
    found = [own for pool in pools.values() if (own := pool.compared()) and own.calls.size]
    return Comparison.joined(found) if found else None


def validation_files(site: QueueingSite) -> dict[str, str]:
    """`validation.csv`, if there is one. What the file does not record is left blank."""
    if not (days := compared(site)):
        return {}
    columns = {"date": days.days.astype("datetime64[D]"), "calls": [f"{n:g}" for n in days.calls]}
    measures = {"service_level": 1, "abandoned": 1, "wait_seconds": 60}
    for row, (name, scale) in enumerate(measures.items()):
        for side, table in ("predicted", days.predicted), ("actual", days.actual):
            values = (scale * table[row]).round(4)
            columns[f"{side}_{name}"] = ["" if np.isnan(value) else value for value in values]
    return {"validation.csv": to_csv([*columns], zip(*columns.values(), strict=True))}


def overhead_metrics(site: QueueingSite) -> dict[str, float]:
    """What the roster is planned with, and how far off the service level has been."""
    seconds = {name: _planned_seconds(site, queue) for name, queue in site.queues.items()}
    if "overhead" not in site.config or not (site.has_history or any(seconds.values())):
        return {}
    metrics = {"overhead_seconds": fmean(seconds.values())}
    if len(seconds) > 1:
        metrics |= {
            queue_metric("overhead_seconds", name, seconds): seconds[name] for name in seconds
        }
    if (days := compared(site)) and (errors := days.errors(IN_TIME)):
        metrics |= {"validation_bias": errors.bias, "validation_error": errors.mean}
    return metrics


def accuracy_sentences(site: QueueingSite) -> list[str]:
    """What the service shown assumes, and how far off such predictions have been at this site."""
    by_sentence: dict[str, list[str]] = {}
    for name, queue in site.queues.items():
        by_sentence.setdefault(_on_overhead(site, queue), []).append(name)
    sentences = [
        f"{listed(names)}: {text}" if len(by_sentence) > 1 else text
        for text, names in by_sentence.items()
    ]
    return [*sentences, *_on_errors(site, days)] if (days := compared(site)) else sentences


def _planned_seconds(site: QueueingSite, queue: SiteQueue) -> float:
    fit = queue.overhead.fit_after(roster_history(queue.demand, site.start))
    return (fit.seconds if fit else queue.overhead.seconds) or 0


def _on_overhead(site: QueueingSite, queue: SiteQueue) -> str:
    fit = queue.overhead.fit_after(roster_history(queue.demand, site.start))
    allows = "The service shown allows {:.0f} s for each customer for wrap-up and short breaks, {}."
    if fit is None:
        return (
            allows.format(seconds, "as set") if (seconds := queue.overhead.seconds) else BEST_CASE
        )
    if fit.seconds is None:
        return (
            f"The overhead could not be fitted, as {fit.reason}. So the service shown allows no "
            "time between customers, and may be a best case: set overhead to a number of seconds."
        )
    return allows.format(fit.seconds, f"fitted to the real waits of {counted(fit.weeks, 'week')}")


def _on_errors(site: QueueingSite, days: Comparison) -> Iterator[str]:
    if errors := days.errors(IN_TIME):
        what, unit, scale = f"share answered within {site.service_level.seconds:g} s", "points", 100
    elif errors := days.errors(WAITED):
        what, unit, scale = "mean wait", "s", 60
    else:
        return
    yield (
        f"On {counted(errors.days, 'past day')}, given their real customers and agents, our "
        f"predicted {what} was off by {scale * errors.mean:.1f} {unit} on an average day, and was "
        f"{scale * abs(errors.bias):.1f} {unit} too {'high' if errors.bias > 0 else 'low'} overall."
    )
    config, left = site.config, np.nansum(days.actual[1] * days.calls) > 0.01 * days.calls.sum()
    others = ["tim=data"] * (config["tim"]["minutes"] != "data")
    others += ["patience=data"] * bool(left and config["patience"]["minutes"] != "data")
    if others:
        yield (
            "That check used the file's own service times and patience, which this roster does "
            f"not. For its figures to be as reliable, set {' '.join(others)}."
        )
