"""Four weeks of a team on an emergency department's demand, with comfort and without.

    python -m tests.benchmarks.comfort [SETTING ...]

It needs the real histories, in the folder that TOURBENCH_DATA names. `--min-hours` gives everyone
a minimum, and `--last-week-only` chains the weeks by hand, each knowing only the one before.
"""

import argparse
import os
import tempfile
import time
from pathlib import Path

from harness.config.catalog import Catalog
from harness.config.invocation import Invocation
from harness.config.jobs import make_jobs
from harness.export.patterns import MEASURES, team_patterns
from harness.export.tables import shifts_csv
from harness.export.view import RosterView
from harness.run.assembly import computation_of
from tests.benchmarks.timing import report

MONDAYS = "2019-03-04", "2019-03-11", "2019-03-18", "2019-03-25"
TARGETS = dict(zip(MEASURES, (10, 25, 20, 10, 10, 0), strict=True))


def weeks_of(*settings):
    """Each week's view, and its expected cost."""
    [job] = make_jobs(Invocation.of(Catalog(), settings))
    run = computation_of(job.config)
    contracts = run.planner.staff.dated.contracts
    return [
        (RosterView.named(week.plan.roster, contracts), week.plan.expected_cost)
        for week in run.weeks
    ]


def month(settings, folder, last_week_only):
    if not last_week_only:
        return weeks_of(*settings, f"week.start={MONDAYS[0]}", "week.count=4")
    weeks, previous = [], []
    for monday in MONDAYS:
        weeks += weeks_of(*settings, f"week.start={monday}", *previous)
        (path := folder / f"{monday}.csv").write_bytes(shifts_csv(weeks[-1][0]))
        previous = [f"staff.previous={path}"]
    return weeks


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("settings", nargs="*")
    parser.add_argument("--people", type=int, default=38)
    parser.add_argument("--min-hours", type=int, default=0)
    parser.add_argument("--last-week-only", action="store_true")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        rows = [f"P{number:02},{options.min_hours},40" for number in range(options.people)]
        (team := Path(scratch, "team.csv")).write_text(
            "\n".join(["name,min_hours,max_hours", *rows])
        )
        history = Path(os.environ["TOURBENCH_DATA"], "emergency_hourly_counts.csv")
        site = ["arrivals=file", f"arrivals.path={history}", "arrivals.future_weeks=1"]
        site += ["tim=20", "cst=2", "patience=5", "staff=file", f"staff.path={team}"]
        started = time.process_time()
        weeks = month([*site, *options.settings], Path(scratch), options.last_week_only)
        print(f"CPU seconds with comfort: {time.process_time() - started:.0f}")
        others = [one for one in options.settings if not one.startswith("comfort")]
        plain = month([*site, *others, "comfort=none"], Path(scratch), options.last_week_only)
    for name, count in team_patterns(RosterView.joined([view for view, _ in weeks])).items():
        report(f"Share of {MEASURES[name]} (%)", 100 * count.share, at_most=TARGETS[name])
    costs = [sum(cost for _, cost in own) for own in (weeks, plain)]
    report(
        f"Expected cost, {costs[0]:,.0f}, over that without (%)",
        100 * costs[0] / costs[1],
        at_most=104,
    )


if __name__ == "__main__":
    main()
