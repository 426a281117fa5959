"""Predicted against real service on a bank's call log, and what the overhead does to our savings.

    python -m tests.benchmarks.accuracy [errors] [time] [promise] [savings]

`TOURBENCH_DATA` names the folder that holds the log.
"""

import os
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path
from time import process_time

import numpy as np
import pandas as pd
from scipy import integrate, stats

from harness.config.catalog import Catalog
from harness.config.invocation import Invocation
from harness.config.jobs import make_jobs
from harness.run.assembly import computation_of
from harness.run.sites import overhead as overheads
from models.simulation.rerun import IN_TIME
from tests.benchmarks.histories import HISTORIES
from tests.benchmarks.timing import report
from tests.support import tracked

LOG = f"arrivals.path={Path(os.environ['TOURBENCH_DATA'], 'call_log_with_agents.txt.gz')}"
SITE = LOG, "tim=data", *HISTORIES[1].settings[2:]  # the same bank's price and hours
ANSWER_MINUTES = 20 / 60


def in_time(rate, service, agents, patience):
    """The share answered in time by Erlang A (Zeltyn and Mandelbaum, 2005), or else Erlang C."""
    load = rate * service
    if agents == 0 or (not patience and load >= agents):
        return 0

    def density(wait):
        """Of the wait for a free agent, up to a factor."""
        joined = -patience * np.expm1(-wait / patience) if patience else wait
        return rate * np.exp(rate * joined - agents * wait / service)

    at_once = stats.poisson.cdf(agents - 1, load) / stats.poisson.pmf(agents - 1, load)
    soon, _ = integrate.quad(
        lambda wait: density(wait) * np.exp(-wait / (patience or np.inf)), 0, ANSWER_MINUTES
    )
    waiting = integrate.quad(density, 0, np.inf)[0] if patience else load / (agents - load)
    return (at_once + soon) / (at_once + waiting)


def by_erlang(record, day, patience):
    """A day's service level, from each half hour's real arrivals and mean number of agents."""
    start = 1440 * day
    service = np.nanmean(record.service_minutes[record.minutes < start])
    calls, _ = np.histogram(record.minutes, start + 30 * np.arange(49), weights=record.counts)
    levels = []
    for count, agents in zip(calls, record.duty.by_slot(start, 30, 48), strict=True):
        whole = int(agents), int(agents) + 1
        ends = [count and in_time(count / 30, service, n, patience) for n in whole]
        levels.append(np.interp(agents, whole, ends))
    return np.average(levels, weights=calls)


def queue_of(site):
    [job] = make_jobs(Invocation.of(Catalog(), ["arrivals=file", *site]))
    [queue] = computation_of(job.config).site.queues.values()
    return queue


def errors():
    queue = queue_of(SITE)
    validation, days = queue.overhead.validation, queue.overhead.compared()
    erlang = partial(by_erlang, queue.demand.observed)
    predictions = {
        "Erlang C": [erlang(day, None) for day in days.days],
        "Erlang A": [erlang(day, validation.patience_before(day)) for day in days.days],
        "No overhead": validation.compared(26, 0).predicted[IN_TIME],
        "Fitted overhead": days.predicted[IN_TIME],
    }
    actual, weighted = days.actual[IN_TIME], partial(np.average, weights=days.calls)
    print(f"{len(actual)} days, {days.calls.sum():,.0f} calls, {weighted(actual):.1%} in time")
    print(f"The last overhead: {validation.fit(validation.end_day).seconds:.0f} s")
    for name, levels in predictions.items():
        bias, mean = 100 * weighted(levels - actual), 100 * weighted(abs(levels - actual))
        print(f"{name}: {weighted(levels):.1%}, bias {bias:+.1f}, mean daily error {mean:.1f}")
    report("Size of the bias (points)", abs(bias), at_most=3.5)
    report("Mean daily error (points)", mean, at_most=9)


def runs(*arguments):
    """The params and metrics of a command's runs."""
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "harness", *arguments, f"output_dir={folder}"]
        command.append("experiment_name=accuracy")
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        return pd.DataFrame(run.params | run.metrics for run in tracked(folder, "accuracy"))


def time():
    """The CPU time of all the fits and the validation, over the rest of the default command's.

    They are timed alone, since two whole commands differ by more than that from noise.
    """
    before = os.times()
    runs("arrivals=file", *SITE)
    whole = sum(os.times()[2:4]) - sum(before[2:4])
    for what, site, most in ("With", SITE, 0.5), ("Without", HISTORIES[1].settings, 0.001):
        queue = queue_of(site)
        config, demand = queue.config, queue.demand
        overheads._validation.cache_clear()
        started = process_time()
        overheads.Overhead.of(config, demand, ()).compared()
        own = process_time() - started
        report(f"{what} agents, {own:.2f} s of {whole:.1f}", own / (whole - own), at_most=most)


def promise():
    """As in `goals.py`."""
    replay = "-m", "arrivals=file", *SITE, "patience=5", "overtime_wage=0", "overhead=0,data"
    erlang, ours = (
        runs(*replay, *method).set_index("overhead")
        for method in (["mdl=service_level", "forecast=mean"], ["goal=service"])
    )
    table = ours[["labor_cost", "promise_kept_share"]].assign(
        of_erlangs=ours.labor_cost / erlang.labor_cost, erlang_kept=erlang.promise_kept_share
    )
    print(table.round(3).to_string())


def savings():
    """As in `backtest.py`: percentages of the cost of MDL6 on the mean."""
    sweep = "+experiment=backtest", "mdl=1,6,9", "patience=none,5", "overhead=0,data"
    table = runs(*sweep, *SITE)
    costs = table.pivot_table("total_cost", ["patience", "overhead"], ["forecast", "mdl"])
    print((100 - 100 * costs.div(costs["mean", "6"], axis=0)).round(1).to_string())


if __name__ == "__main__":
    for part in errors, time, promise, savings:
        if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
            part()
