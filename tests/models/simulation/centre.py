"""A call centre with a known overhead, simulated by code that shares nothing with the product."""

import numpy as np
import pandas as pd

MONDAY = pd.Timestamp("2026-11-02")
SHIFTS = (8, 13), (8, 16), (9, 17), (10, 18), (13, 18)  # hours


def call_log(overhead, weeks=5, teams=2, busy=0.8, patience=240, cv=1.0, seed=0):
    """A row for each call. `overhead` is in seconds: one number, or one for each week."""
    rng, rows = np.random.default_rng(seed), []
    starts, ends = 3600.0 * np.repeat(SHIFTS, teams, axis=0).T
    for day in (day for day in range(7 * weeks) if day % 7 < 5):
        extra, free = np.broadcast_to(overhead, weeks)[day // 7], starts.copy()
        level = busy * rng.uniform(0.85, 1.1) / (180 + np.mean(overhead))
        for hour in range(8, 18):
            agents = ((starts <= 3600 * hour) & (ends > 3600 * hour)).sum()
            for at in np.sort(3600 * (hour + rng.random(rng.poisson(3600 * level * agents)))):
                begins = np.where(np.maximum(free, at) < ends, np.maximum(free, at), np.inf)
                agent = np.lexsort((free, begins))[0]
                limit = min(rng.exponential(patience), 3600)
                talk = max(round(rng.gamma(cv**-2, 180 * cv**2)), 1)
                when = MONDAY + pd.Timedelta(days=day, seconds=int(at))
                if (wait := begins[agent] - at) > limit:
                    rows.append((when, max(round(limit), 1), "abandoned", 0, ""))
                else:
                    free[agent] = begins[agent] + talk + extra
                    rows.append((when, round(wait), "answered", talk, f"A{agent:02}"))
    return pd.DataFrame(rows, columns=["time", "wait_seconds", "outcome", "talk_seconds", "agent"])


def half_hourly(log, teams=2):
    """The report that a phone system would give of such a log."""
    is_answered = log.outcome == "answered"
    calls = log.assign(
        lost=~is_answered,
        in_time=is_answered & (log.wait_seconds <= 20),
        talk=log.talk_seconds.where(is_answered),
        wait=log.wait_seconds.where(is_answered),
    )
    report = calls.groupby(log.time.dt.floor("30min")).agg(
        offered=("lost", "size"),
        abandoned=("lost", "sum"),
        aht_seconds=("talk", "mean"),
        asa_seconds=("wait", "mean"),
        service_level=("in_time", "mean"),
    )
    hours = report.index.hour
    report["agents"] = sum(teams * ((start <= hours) & (hours < end)) for start, end in SHIFTS)
    return report.round(3).reset_index()
