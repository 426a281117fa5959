"""Matching simulated runs by scenario into a `Study`, without those that cannot be compared."""

from collections.abc import Sequence
from pathlib import PurePath
from typing import Any

import pandas as pd

from analysis.runs import endings, selection
from analysis.runs.settings import settings_table
from analysis.runs.study import (
    METHOD_DEFAULTS,
    ArtifactReader,
    Study,
    in_natural_order,
    setting_words,
)
from harness.tracking import FORMAT_TAG, SCENARIO_TAG, TrackedRun, approach_label
from harness.tracking.records import ACTIVITIES
from models import InputError
from models.wording import counted

# These keys of a config have no bearing on the customers, or on what serving them costs.
_NOT_OF_THE_SCENARIO = {
    *METHOD_DEFAULTS,
    "mdl",
    "factors",
    "output_dir",
    "experiment_name",
    "workers",
    "rerun",
}


def study_of(
    name: str, tracked: Sequence[TrackedRun], artifacts: ArtifactReader, baseline: str | None
) -> Study:
    """Arrange the latest runs by scenario and approach, and note which are left out."""
    attempts, left_out = endings.latest_attempts(
        tracked, lambda run: frozenset(selection.params(run).items())
    )
    usable = [run for run in attempts if not endings.ending_of(run)]
    unfinished = [run for run in attempts if endings.ending_of(run)]
    if not usable:
        counts = (f"{kind}: {n:,}" for kind, n in endings.count_by_ending(unfinished).items() if n)
        raise InputError(
            f"The experiment {name!r} has no finished runs. It has {'; '.join(counts)}.\n"
            f"The last, {attempts[-1].name}: {endings.reason_of(attempts[-1])}"
        )
    params = settings_table(usable, artifacts)
    labels, own = _methods(usable, params)
    shared = params.drop(columns=own.columns)
    rows = pd.DataFrame(
        {
            "scenario": shared.groupby(list(shared), sort=False).ngroup(),
            "approach": labels,
            "run": usable,
        }
    )
    latest = rows.drop_duplicates(["scenario", "approach"], keep="last")
    # A file or a YAML may have changed between two runs with the same params.
    newest = latest.index.to_series().groupby(latest.scenario).transform("last")
    method = own.to_numpy().tolist()
    current = latest[
        [
            _have_same_inputs(usable[row], usable[last], method[row] == method[last], artifacts)
            for row, last in newest.items()
        ]
    ]
    grid = current.pivot(index="scenario", columns="approach", values="run")
    approaches = in_natural_order(grid.columns)
    if grid.dropna().empty:  # keep the approaches of the latest run's scenario
        approaches = in_natural_order(grid.loc[current.scenario.iloc[-1]].dropna().index)
    complete = grid[approaches].dropna()

    unmatched = sorted(set(grid.columns) - set(approaches))
    left_out["runs that were repeated later"] += len(rows) - len(latest)
    counts_left_out = {
        **endings.count_by_ending(unfinished),
        **left_out,
        "runs whose inputs have changed since": len(latest) - len(current),
        "scenarios that not every approach finished": len(grid) - len(complete),
        f"approaches that share no scenario with all the others ({', '.join(unmatched)})": len(
            unmatched
        ),
    }
    return Study(
        name,
        shared.groupby(rows.scenario).first().loc[complete.index],
        complete,
        _baseline(approaches, baseline),
        artifacts,
        [*endings.left_out_notes(counts_left_out), *_cautions([*complete.to_numpy().flat])],
        unfinished,
        {label: own.loc[row].to_dict() for row, label in labels.drop_duplicates().items()},
    )


def _methods(runs: Sequence[TrackedRun], params: pd.DataFrame) -> tuple[pd.Series, pd.DataFrame]:
    """Each run's label as an approach, and the settings that count as part of its approach.

    A forecast, a goal or a time limit is a factor if every approach ran at each of its levels.
    Otherwise it joins the label, so that all who met the same customers are still compared.
    """
    approaches = pd.Series([approach_label(run.params) for run in runs])
    groups = [[key for key in params if key.split(".")[0] == name] for name in METHOD_DEFAULTS]
    labels, own = approaches, list[str]()
    while uneven := [
        key for keys in groups if keys and not _is_crossed(labels, params[keys]) for key in keys
    ]:
        own, groups = own + uneven, [keys for keys in groups if not set(keys) & set(uneven)]
        labels = (approaches + " " + params[own].apply(setting_words, axis=1)).str.strip()
    return labels, params[own]


def _is_crossed(labels: pd.Series, levels: pd.DataFrame) -> bool:
    pairs = levels.assign(mdl=labels).drop_duplicates()
    return len(pairs) == labels.nunique() * len(levels.drop_duplicates())


def _have_same_inputs(
    run: TrackedRun, other: TrackedRun, same_method: bool, artifacts: ArtifactReader
) -> bool:
    """Whether two runs with the same params had the same files and settings.

    Their scenario tags tell, unless they differ in method or in the release that made them.
    """
    if run.tags.get(SCENARIO_TAG) == other.tags.get(SCENARIO_TAG):
        return True
    same_format = run.tags.get(FORMAT_TAG) == other.tags.get(FORMAT_TAG)
    if same_format and same_method:
        return False
    configs, files = [], []
    for compared in run, other:
        config = artifacts.scenario_config(compared)
        configs.append({key: config[key] for key in config.keys() - _NOT_OF_THE_SCENARIO})
        digests = {
            file.digest
            for file in artifacts.inputs(compared)
            if file.role not in _NOT_OF_THE_SCENARIO
            and (same_format or PurePath(file.path).name != ACTIVITIES)
        }
        files.append((digests, compared.metrics.get("input_arrivals")))
    return files[0] == files[1] and (configs[0] == configs[1] if same_format else _agree(*configs))


def _agree(old: Any, new: Any) -> bool:
    """Whether two releases' configs agree wherever both have a key. Classes may have moved."""
    if isinstance(old, dict) and isinstance(new, dict):
        return all(_agree(old[key], new[key]) for key in old.keys() & new.keys() - {"_target_"})
    return bool(old == new)


def _cautions(runs: Sequence[TrackedRun]) -> list[str]:
    """Sentences on those of the compared runs that may not have competed on equal terms."""
    late, starved = (
        [run for run in runs if test(run, selection.time_limit(run.params))]
        for test in (endings.overran, endings.was_starved)
    )
    broken = [run for run in runs if run.metrics.get("breaches")]
    facts = {
        "took over a tenth more than time_limit": late,
        f"had a core for under {endings.STARVED:.0%} of the time": starved,
        "scored a roster that breaks a rule": broken,
    }
    notes = [
        f"{counted(len(found), 'run')} {fact}, such as {found[0].name}."
        for fact, found in facts.items()
        if found
    ]
    releases = "These runs come from more than one release, so their times may not compare."
    return notes + [releases] * (len({run.tags.get(FORMAT_TAG) for run in runs}) > 1)


def _baseline(approaches: Sequence[str], asked: str | None) -> str:
    """The approach to compare with: the one asked for, or else MDL1, or else the first."""
    for name in (asked, approach_label({"mdl": asked})) if asked else ("MDL1",):
        if found := [label for label in approaches if f"{label} ".startswith(f"{name} ")]:
            return found[0]
    if asked is None:
        return approaches[0]
    raise InputError(f"baseline={asked} is not an approach. Choose from: {', '.join(approaches)}.")
