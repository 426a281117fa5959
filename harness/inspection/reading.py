"""Reading all the files that one run's config names.

The imports are late, so that a history alone loads nothing of teams, instances or solvers.
"""

from collections.abc import Iterator
from datetime import date

import numpy as np

from harness.config.catalog import Config
from harness.config.parts import build, build_week, given_path, opening_hours
from harness.inspection.findings import Findings
from harness.run.sites.kinds import named_instance
from harness.run.sites.site import split_week_settings
from models import InstanceFamily, Week


def read_all(config: Config) -> Iterator[Findings]:
    """What each of the files holds. An unreadable one raises the same error as in a run."""
    first_day: date | None = None
    needs = []
    if instance := named_instance(config):
        from harness.inspection.instances import family_findings, requirements_findings

        if isinstance(instance, InstanceFamily):
            path = config["instance"].get("path") or "the instance"
            yield family_findings(instance, path, given_path(config))
            return
        week, first_day = instance.week, instance.first_day
        needs = [*instance.rows]
        yield requirements_findings(instance.rows, instance.notes)
    else:
        node = opening_hours(config)
        week = build_week(
            {key: node[key] for key in node if key not in ("start", "count", "weekend")}
        )
        if "path" in config["arrivals"]:
            findings, first_day = _history(config, week, node["hours"])
            yield from findings
    if config.get("staff") or given_path(config):
        from harness.inspection.people import given_findings, team_findings

        _, start, weeks = split_week_settings(config)
        if config.get("staff"):
            yield team_findings(config, week, start or first_day, weeks, needs)
        if given_path(config):
            yield given_findings(config, week, start or first_day, weeks, needs)


def _history(config: Config, week: Week, hours: Config) -> tuple[list[Findings], date | None]:
    """What the arrivals' file holds, and the day after it if it has dates."""
    from harness.inspection.history import history_findings
    from harness.inspection.service import service_findings
    from harness.readers.history import HistoryFile
    from models import Streams

    file = build(config["arrivals"], "arrivals")
    if not isinstance(file, HistoryFile):  # a class of the user's own
        return [Findings("Arrivals", file.demand(week, Streams()).notes)], None
    stated, latest = config["week"]["hours"], file.latest_history(week)
    days = [day for day in stated if stated[day] == "data"] if isinstance(stated, dict) else []
    inferred = {day: hours[day.title()] for day in days}
    next_day = np.datetime64(latest.dates.planned_day, "D").item() if latest.dates else None
    findings = [history_findings(file, week, latest, inferred)]
    if file.records.pools:
        findings.append(service_findings(file.records, config["service_level"]["seconds"]))
    return findings, next_day
