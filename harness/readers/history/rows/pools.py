"""Gathers what happened to each pool of agents: the whole file's, or a queue's own."""

import numpy as np
import pandas as pd

from harness.readers.history.rows.queues import Shares
from models.demand.observed import Observed, Spells

_OWN_SHARE = 0.95  # of a queue's calls, and of its agents' calls, if those agents are its own
_REPEATED_SHARE = 0.95  # of intervals with several rows, if they all give the site's agents
_DRAIN_MINUTES = 60  # for which the staffing lasts into intervals that have no row

Pools = dict[str | None, Observed]  # by queue, with the whole file's under None


def pools_of_log(values: pd.DataFrame, calls: pd.DataFrame, queues: Shares) -> Pools:
    """Queues have pools of their own only if none of them shares its agents with another."""
    pools: Pools = {None: _of_log(values, calls)}
    if len(queues) < 2:
        return pools
    parts = {name: values.loc[share.index] for name, share in queues.items()}
    taken = pd.DataFrame({name: part.agent.value_counts() for name, part in parts.items()})
    homes = taken.fillna(0).idxmax(axis=1)
    own = {}
    for name, part in parts.items():
        agents = taken[homes == name]
        if agents[name].sum() <= _OWN_SHARE * max(taken[name].sum(), agents.sum().sum()):
            return pools
        own[name] = _of_log(part, calls[calls.agent.isin(agents.index)])
    return pools | own


def _of_log(values: pd.DataFrame, calls: pd.DataFrame) -> Observed:
    rows = values[values.never_joined == 0].sort_values("seconds", kind="stable")
    duty = Spells.of_calls(calls.agent.to_numpy(int), calls.start.to_numpy(), calls.end.to_numpy())
    is_rounded = not (rows.seconds % 60).any()  # to the minute
    lost = rows.get("lost", rows.get("abandoned", 1.0 * rows.service.isna()))
    return _observed(rows.assign(abandoned=lost), int(is_rounded), True, duty)


def pools_of_report(values: pd.DataFrame, interval: int, queues: Shares) -> Pools:
    """Agents that the rows of an interval merely repeat count once. Otherwise they add up."""
    rows = values[values.on_duty.notna() & (values.get("occurrence", 0) == 0)]
    agents = rows.on_duty.groupby(rows.seconds).agg(["size", "min", "max"])
    several = agents[agents["size"] > 1]
    work = (rows.service * rows.get("served", rows["count"])).sum()
    are_repeated = (several["min"] == several["max"]).mean() > _REPEATED_SHARE
    are_repeated &= work <= interval * agents["max"].sum()
    how = "max" if are_repeated else "sum"
    pools: Pools = {None: _of_report(rows, interval, how)}
    parts = {name: rows[rows.index.isin(share.index)] for name, share in queues.items()}
    sizes = [len(part) for part in parts.values()]
    if are_repeated or len(parts) < 2 or not all(sizes) or sum(sizes) > len(rows):
        return pools
    return pools | {name: _of_report(part, interval, how) for name, part in parts.items()}


def _of_report(rows: pd.DataFrame, interval: int, how: str) -> Observed:
    """`how` combines the agents of an interval's rows."""
    served = rows.get("served", rows["count"])
    sums = rows.filter(["count", "abandoned"]).groupby(rows.seconds).sum(min_count=1)
    for name, weights in ("service", served), ("wait", served), ("level", rows["count"]):
        if name in rows:
            total = (weights * rows[name]).groupby(rows.seconds).sum(min_count=1)
            sums[name] = total / weights.where(rows[name].notna()).groupby(rows.seconds).sum()
    starts = sums.index.to_numpy() / 60
    ends = np.minimum(np.append(starts[1:], np.inf), starts + interval + _DRAIN_MINUTES)
    duty = Spells(starts, ends, rows.on_duty.groupby(rows.seconds).agg(how).to_numpy())
    return _observed(sums.reset_index(), interval, False, duty)


def _observed(rows: pd.DataFrame, interval: int, is_log: bool, duty: Spells) -> Observed:
    names = ["seconds", "count", "abandoned", "service", "wait", "level"]
    seconds, counts, lost, service, waits, levels = rows.reindex(columns=names).to_numpy(float).T
    counts = np.nan_to_num(counts)
    return Observed(seconds / 60, interval, is_log, counts, lost, service, waits, levels, duty)
