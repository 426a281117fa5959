"""Reads who answered each call of a log, or a report's agents on duty and service level."""

import numpy as np
import pandas as pd

from harness.readers.history.columns.agents import is_nobody, threshold_seconds
from harness.readers.history.columns.sample import SampledColumns
from harness.readers.history.rows.parsed import ParsedRows
from harness.readers.tables.durations import parse_durations
from harness.readers.tables.numbers import parse_numbers, placeholders
from harness.readers.tables.times import DAY_SECONDS
from harness.readers.tables.words import says
from models import InputError
from models.arrays import Floats

_MAX_UNNAMED_SHARE = 0.1  # of answered calls: with more, too much of the staffing is unseen
_MAX_OVERLAP_SHARE = 0.1  # of the work, since a next call may begin during the wrap-up
_MIN_DAILY_CALLS = 2  # for each agent: a customer's id has about one
_MAX_OCCUPANCY = 1.1  # a report's rounding may put it a little over 1
_NEARLY_ALL = 0.95  # of intervals
_UNITS = "seconds", "minutes", "hours"


def read_calls(rows: ParsedRows, names: list[str]) -> pd.DataFrame:
    """Give the rows the `agent` in the first of these columns whose values behave like agents.

    Returns each answered call's `agent`, with its `start` and `end` in minutes since 1970.
    """
    values, errors = rows.values, []
    start = values.seconds / 60 + values.wait.fillna(0)
    is_answered = (values.service > 0) & (values.never_joined == 0)
    answered = pd.DataFrame({"start": start, "end": start + values.service})[is_answered]
    for name in names:
        text = rows.table.text(name).iloc[values.get("answer_row", values.index)]
        codes, labels = pd.factorize(text)
        is_named = ~np.array([*map(is_nobody, labels)])[codes]
        agents = pd.Series(codes, values.index).where(is_named & is_answered)
        calls = answered.assign(agent=agents).dropna().sort_values(["agent", "start"])
        if error := _why_not_agents(calls, len(answered)):
            errors.append(f"{name} {error}.")
            continue
        rows.values["agent"], rows.inferred["agent"] = agents, name
        rows.use([name], "agent")
        unnamed = len(answered) - len(calls)
        rows.notes.append(
            f"  Agents: {calls.agent.nunique():,} in {name}"
            + f"; {unnamed:,} answered calls have none" * bool(unnamed)
        )
        return calls
    raise InputError(f"{errors[0]} If another column names the agent, set arrivals.agent.")


def _why_not_agents(calls: pd.DataFrame, answered: int) -> str:
    if (unnamed := 1 - len(calls) / max(answered, 1)) > _MAX_UNNAMED_SHARE:
        return f"names nobody for {unnamed:.0%} of the answered calls"
    days = calls.groupby(["agent", calls.start // (DAY_SECONDS / 60)]).ngroups
    if len(calls) < _MIN_DAILY_CALLS * days:
        return "seldom has the same value twice in a day, as an agent would"
    busy_until = calls.end.groupby(calls.agent).cummax().groupby(calls.agent).shift()
    overlap = (np.minimum(busy_until, calls.end) - calls.start).clip(lower=0)
    if overlap.sum() > _MAX_OVERLAP_SHARE * (calls.end - calls.start).sum():
        return "often has the same value on several calls at once, which one agent cannot"
    return ""


def read_on_duty(rows: ParsedRows, columns: SampledColumns, name: str, interval: int) -> None:
    """Give a report's rows the mean number `on_duty`, from that or from their logged-in time."""
    values = rows.values
    cells = parse_durations(rows.text(name), rows.table.delimiter, columns.settings.decimal_mark)
    least = (values.service * values.get("served", values["count"])).sum() / _MAX_OCCUPANCY
    units = [unit for unit in _UNITS if says(name, unit)]
    is_time = bool(units) or says(name, "span") or columns.kinds[name] in ("time", "duration")
    is_time |= bool(np.nansum(cells.minutes("seconds")) >= least)  # far too many to be people
    # A time with no unit has the smallest in which the agents could have done the work.
    readings = [cells.minutes(unit) / interval for unit in units or _UNITS]
    numbers = cells.minutes("minutes")
    for agents in readings if is_time else [numbers]:
        agents = np.where(placeholders(numbers) | (agents < 0), np.nan, agents)
        if np.nansum(agents) * interval >= least:
            break
    else:
        raise InputError(
            f"{name} gives too few agents to have done the work. If another column has the "
            "agents on duty, set arrivals.agent."
        )
    rows.values["on_duty"], rows.inferred["agent"] = agents, name
    rows.use([name], "agents on duty")
    rows.notes.append(
        f"  Agents on duty: {name}{', as their time logged in' * is_time}; "
        f"mean {np.nanmean(agents):,.1f} in a row"
    )


def read_service_level(rows: ParsedRows, columns: SampledColumns, name: str) -> None:
    """Give a report's rows their `level`, from a share, a percentage or a count."""
    text, counts = rows.text(name), rows.values["count"].to_numpy()
    numbers = parse_numbers(
        text.str.rstrip("% "), rows.table.delimiter, columns.settings.decimal_mark
    )
    numbers = np.where(numbers < 0, np.nan, numbers)
    if not (known := np.isfinite(numbers) & (counts > 0)).any():
        raise InputError(f"{name} holds no numbers.")
    has_sign, top = text.str.endswith("%").any(), np.quantile(numbers[known], _NEARLY_ALL)
    can_count = np.mean(((numbers % 1 == 0) & (numbers <= counts))[known]) > _NEARLY_ALL
    is_counted = says(name, "answered", "count", "tally") and not says(name, "share")
    whole: Floats | int
    if can_count and not has_sign and (is_counted or top > 100):
        whole, kind = np.where(counts > 0, counts, np.nan), "a count"
    else:
        whole, kind = (100, "a percentage") if has_sign or top > 1 else (1, "a share")
    levels = numbers / whole
    if np.mean(levels[known] <= 1) < _NEARLY_ALL:
        raise InputError(f"{name} is no share of the calls. Set arrivals.service_level.")
    rows.values["level"] = np.where(levels <= 1, levels, np.nan)
    rows.inferred["service_level"] = name
    rows.use([name], "service level")
    seconds = threshold_seconds(name)
    rows.notes.append(
        f"  Service level: {name}, as {kind} of all who were offered, taken to be for "
        "service_level.seconds" + f", which its heading says should be {seconds}" * bool(seconds)
    )
