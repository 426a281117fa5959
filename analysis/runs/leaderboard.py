"""Runs on instances that are not simulated, with what is known of each instance's least cost."""

import json
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import compress
from pathlib import PurePath
from typing import Any

import numpy as np
import pandas as pd

from analysis.runs import endings, selection
from analysis.runs.records import best_ours
from analysis.runs.settings import settings_table
from analysis.runs.study import REPLICATIONS, ArtifactReader, in_natural_order, setting_words
from harness.tracking import TrackedRun, approach_label
from harness.tracking.records import COMMIT_TAG, MACHINE_TAG, VERSION_TAG

OURS = "tourbench"  # whose bound it is, where the harness worked it out
TOLERANCE = 1e-6  # costs that differ by less than this share are equal, as solvers round
_PATH, _REQUIREMENTS = "instance.path", "requirements"
_SAMPLED = "retail", "nurses"  # the families that ship synthetic instances
# The groups that give a table of requirements its rules. Any other instance has its own.
_RULES = "week", "tours", "staff", "comfort", "min_stay_minutes", "wage"


@dataclass(frozen=True, eq=False)
class Leaderboard:
    """The latest run of each solver on each instance, in each replication.

    `entries` has a row for each, with its `instance`, `solver`, `approach`, `time_limit` and `run`.
    A solver is an approach at one time limit.
    """

    name: str
    entries: pd.DataFrame
    artifacts: ArtifactReader
    left_out: Sequence[str] = ()

    @property
    def unfinished(self) -> list[TrackedRun]:
        return [run for run in self.entries.run if endings.ending_of(run)]

    @cached_property
    def solvers(self) -> list[str]:
        return in_natural_order(self.entries.solver)

    @cached_property
    def instances(self) -> pd.DataFrame:
        """By instance: the costs of `_known`, the `best` cost of all, and the `bound`.

        `bound_by` says whose that is. Where bounds tie, ours is taken over a solver's word.
        """
        runs, known = self._measured, self._known
        standing = runs[runs.bound.notna() & ~self._is_refuted]
        highest = standing[
            is_at_most(standing.groupby("instance").bound.transform("max"), standing.bound)
        ]
        first = highest.sort_values("bound_by", key=lambda by: by != OURS, kind="stable")
        bounds = first.drop_duplicates("instance").set_index("instance")[["bound", "bound_by"]]
        return known.join(bounds).assign(best=self._best).loc[in_natural_order(known.index)]

    @cached_property
    def results(self) -> pd.DataFrame:
        """The entries, with how each did. `legal_cost` and `gap` are NaN without a legal schedule.

        The gap is the share by which the cost is above the instance's best.
        """
        runs = self._measured
        cost, known = runs.legal_cost, self.instances.loc[runs.instance].set_axis(runs.index)
        is_best = is_at_most(cost, known.best)
        return runs.assign(
            # No cost has a ratio to zero, so there each unit of cost counts as the whole.
            gap=((cost - known.best) / known.best.abs().replace(0, 1)).mask(is_best, 0),
            is_best=is_best,
            is_optimal=is_at_most(cost, known.bound),
            is_record=(cost < known.record) & ~is_at_most(known.record, cost),
            bound_is_refuted=self._is_refuted | runs.refutes_own_bound,
        )

    @cached_property
    def _measured(self) -> pd.DataFrame:
        measures = [
            measures_of(entry.run, entry.solver, entry.time_limit)
            for entry in self.entries.itertuples()
        ]
        return self.entries.join(pd.DataFrame(measures, self.entries.index))

    @cached_property
    def _known(self) -> pd.DataFrame:
        """By instance: `best_known`, `best_unreviewed`, `best_ours`, and the `record` to beat."""
        known = self._measured.groupby("instance")[["best_known", "best_unreviewed"]].min()
        ours = best_ours(known)
        return known.assign(best_ours=ours, record=np.fmin(known.best_known, ours))

    @cached_property
    def _best(self) -> pd.Series:
        return np.fmin(self._measured.groupby("instance").legal_cost.min(), self._known.record)

    @cached_property
    def _is_refuted(self) -> pd.Series:
        bound, best = self._measured.bound, self._measured.instance.map(self._best)
        return (bound > best) & ~is_at_most(bound, best)


def is_at_most(cost: pd.Series, other: pd.Series) -> pd.Series:
    """Whether each cost is no higher than the other, but for rounding. False if one is unknown."""
    return cost <= other + TOLERANCE * other.abs() + 1e-9


def is_weekly_bound(run: TrackedRun) -> bool:
    """Whether a run's bound holds only for weeks that follow on from its own earlier ones."""
    return run.params.get("staff") == "file" and run.params.get("week.count", "1") != "1"


def measures_of(run: TrackedRun, solver: str, time_limit: float) -> dict[str, Any]:
    """A run's cost, bound, times and conditions. A figure that it lacks is NaN."""
    ending = endings.ending_of(run)
    metrics = {} if ending else {k: v for k, v in run.metrics.items() if np.isfinite(v)}
    cost, bound, claimed = (
        metrics.get(name, np.nan) for name in ("total_cost", "lower_bound", "solver_bound")
    )
    breaches = metrics.get("breaches") or metrics.get("roster_broken_limits", 0)
    is_solvers = np.isclose(bound, claimed, rtol=TOLERANCE)
    # With a team, a solver's bound also covers penalties that the cost leaves out.
    is_false = claimed > cost and not is_solvers and run.params.get("staff") != "file"
    return {
        "ending": endings.IN_A_WORD[ending] if ending else "",
        "cost": cost,
        "breaches": breaches,
        "legal_cost": np.nan if breaches else cost,
        "bound": np.nan if is_weekly_bound(run) else bound,
        "bound_by": solver if is_solvers else OURS,
        "refutes_own_bound": bool(is_false),
        "overran": endings.overran(run, time_limit),
        "starved": endings.was_starved(run, time_limit),
        "cpu_seconds": metrics.get("schedule_seconds", np.nan),
        "machine": run.tags.get(MACHINE_TAG, "not recorded"),
        "version": f"{run.tags.get(VERSION_TAG, '')} {run.tags.get(COMMIT_TAG, '')[:7]}".strip(),
        **{k: metrics.get(k, np.nan) for k in ("wall_seconds", "best_known", "best_unreviewed")},
    }


def leaderboard_of(
    name: str, tracked: Sequence[TrackedRun], artifacts: ArtifactReader
) -> Leaderboard:
    """Sort an experiment's runs by instance and solver, and note which are left out."""
    real = [run for run in tracked if not _is_a_sample(run)] or tracked
    samples, tracked = len(tracked) - len(real), real
    params = settings_table(tracked, artifacts).drop(columns="time_limit", errors="ignore")
    configs = [artifacts.scenario_config(run) for run in tracked]
    files = [[file for file in artifacts.inputs(run) if file.role != "mdl"] for run in tracked]
    typed = params.get(_PATH, pd.Series("", params.index)).replace(["null", "default"], "")
    params[_PATH] = [  # the same file may have been typed in several ways
        next((os.path.normpath(file.path) for file in own if file.role == "instance"), path)
        for own, path in zip(files, typed, strict=True)
    ]
    definitions = pd.Series(map(_definition, configs, params.instance))
    limits = pd.Series(
        [
            selection.time_limit(config) or selection.time_limit(run.params)
            for run, config in zip(tracked, configs, strict=True)
        ],
        dtype=float,
    )
    instances = _instance_names(params, definitions)
    approaches = pd.Series([approach_label(run.params) for run in tracked])
    solvers = _solver_names(approaches, params, instances, limits)

    # A file or a YAML may have changed between two runs on an instance of the same name.
    inputs = definitions + [str([file.digest for file in own]) for own in files]
    is_current = inputs == inputs.groupby(instances).transform("last")
    tasks = zip(
        instances, solvers, *(params[key] for key in params.filter(REPLICATIONS)), strict=True
    )
    task_of = {run.id: task for run, task in zip(tracked, tasks, strict=True)}
    attempts, left_out = endings.latest_attempts(
        [*compress(tracked, is_current)], lambda run: task_of[run.id]
    )
    left_out["runs whose inputs have changed since"] = (~is_current).sum()
    left_out["runs on our synthetic samples, which are not ranked beside other instances"] = samples
    entries = pd.DataFrame(
        {
            "instance": instances,
            "solver": solvers,
            "approach": approaches,
            "time_limit": limits,
            "run": tracked,
        }
    )
    kept = {run.id for run in attempts}
    return Leaderboard(
        name,
        entries[[run.id in kept for run in tracked]],
        artifacts,
        endings.left_out_notes(left_out),
    )


def _is_a_sample(run: TrackedRun) -> bool:
    """Whether a run is on a synthetic instance that we ship, as it is with no path."""
    path = run.params.get(_PATH, "null")
    is_shipped = path == "null" or PurePath(path).match("instances/samples/*")
    return is_shipped and run.params.get("instance") in _SAMPLED and "best_known" not in run.metrics


def _definition(config: Mapping[str, Any], family: str) -> str:
    """The part of a config that states the instance, without the path of its file, as text."""
    nodes = [(config.get("instance") or {}) | {"path": None}]
    nodes += [config.get(group) for group in _RULES if family == _REQUIREMENTS]
    return json.dumps(nodes, sort_keys=True, default=str)


def _instance_names(params: pd.DataFrame, definitions: pd.Series) -> pd.Series:
    """Each run's file or family, with any settings that tell it from others of that name.

    A setting outside the instance's own, such as the seed, counts if it changes the definition.
    """
    paths = params[_PATH]
    stems = paths.map(lambda path: PurePath(path).stem)
    names = stems.where(paths.groupby(stems).transform("nunique") == 1, paths)
    names = names.mask(paths == "", params.instance)
    for key in sorted(
        params.columns.drop(_PATH),
        key=lambda key: (key in REPLICATIONS, not key.startswith("instance")),
    ):
        group, levels = key.split(".")[0], params[key].astype(str)
        is_its_own = (params.instance == _REQUIREMENTS) & (group in _RULES) | (group == "instance")
        # The definition follows from this setting, if runs that agree on it have fewer.
        distinct = [definitions.groupby(by).transform("nunique") for by in (names, [names, levels])]
        has_effect = (distinct[0] > distinct[1]).groupby(names).transform("all")
        varies = levels.groupby(names).transform("nunique") > 1
        names = names.mask(varies & (is_its_own | has_effect), names + f" {key}=" + levels)
    return names


def _solver_names(
    approaches: pd.Series, params: pd.DataFrame, instances: pd.Series, limits: pd.Series
) -> pd.Series:
    """Each run's approach, with any other settings in which runs on one instance differ."""
    settings = params.drop(columns=[_PATH, *REPLICATIONS], errors="ignore")
    settings = settings.loc[:, (settings.groupby(instances).nunique() > 1).any()]
    names = approaches + [f" {setting_words(own)}".rstrip() for _, own in settings.iterrows()]
    if limits.nunique(dropna=False) > 1:
        names += limits.map(lambda seconds: "" if np.isnan(seconds) else f" {seconds:g}s")
    return names
