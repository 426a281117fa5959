"""Which columns may name a call's agent, count the agents on duty, or give the service level."""

import re

from harness.readers.history.columns.names import ELAPSED, saying, without
from harness.readers.history.columns.sample import SampledColumns
from harness.readers.tables.words import any_of, says, words

_NONE = "none", "None", "NONE"  # a setting that turns the detection off


def agent_columns(columns: SampledColumns, spare: list[str], is_log: bool) -> list[str]:
    """The column in `arrivals.agent`, or else the likely ones among the `spare`, best first."""
    if columns.settings.agent in _NONE:
        return []
    if name := columns.named("agent"):
        return [name]
    if is_log:
        names = [name for name in columns.of_kind("text", "number", "date") if name in spare]
        found = [name for name in names if _names_an_agent(columns, name)]
        return [name for name in without(found, "span", "share") if not _has(name, "not an agent")]
    names = without(spare, "id", "share", "extreme", "answered", "lost", "offered", *ELAPSED)
    names = [n for n in names if columns.kinds[n] != "text" and not _has(n, "not on duty")]
    counted = saying(saying(names, "employee"), "count", "tally", "mean", "total", "hours")
    several = [name for name in names if _has(name, "several agents") or name in counted]
    return [*dict.fromkeys([*(name for name in names if _has(name, "on duty")), *several])]


def service_level_column(columns: SampledColumns, spare: list[str]) -> str | None:
    """The column in `arrivals.service_level`, or else the first that is named like one."""
    if columns.settings.service_level in _NONE:
        return None
    names = without(columns.of_kind("number"), "lost", "not demand", "extreme", "outbound")
    names = [name for name in names if name in spare and not _has(name, "not in time")]
    levels = [name for name in names if _has(name, "service level")]
    in_time = [
        name
        for name in saying(names, "answered")
        if says(name, "subset") or threshold_seconds(name) or _has(name, "in time")
    ]
    return columns.named("service_level") or next(iter(levels + in_time), None)


def threshold_seconds(heading: str) -> int | None:
    """The time that a heading like `SL 80/20` or `answered within 1 min` names, if any."""
    numbers = re.findall(r"(\d+)\b(?! percent)", " ".join(words(heading)))
    return int(numbers[-1]) * (60 if says(heading, "minutes") else 1) if numbers else None


def is_nobody(cell: str) -> bool:
    """Whether a cell in a column of agents is blank, or a placeholder like `NO_SERVER`."""
    return cell == "-1" or bool(re.fullmatch(f"[0 ]*|{any_of('nobody')}( .*)?", _plain(cell)))


def _names_an_agent(columns: SampledColumns, name: str) -> bool:
    """By its heading, or by values like `SIP/201`."""
    if says(name, "employee") or _has(name, "an agent"):
        return True
    values = columns.sample[name].unique() if columns.kinds[name] == "text" else ()
    return len(values) > 2 and 2 * len(saying(values[:10], "employee")) > len(values[:10])


def _has(name: str, word_list: str) -> bool:
    return bool(re.search(rf"\b{any_of(word_list)}\b", _plain(name)))


def _plain(text: str) -> str:
    return " ".join(words(text))
