"""An experiment's comparable runs, as data frames."""

import io
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import pandas as pd
import yaml

from analysis.runs.selection import is_simulated
from harness import tracking
from harness.tracking import SCENARIO_TAG, InputFile, Store, TrackedRun
from harness.tracking.provenance import tracked_inputs
from models.week import parse_clock

REPLICATIONS = ("rep", "seed")  # these params only vary the random numbers, so they are not factors
BLOCK = "design_block"  # not a factor: in a fractional design, it picks other factors' levels
# The settings that change how a schedule is made but not whom it meets, with their plain levels.
METHOD_DEFAULTS = {"forecast": "mean", "goal": "cost", "time_limit": "null"}


def setting_words(settings: Mapping[str, str]) -> str:
    """Settings as `key=value`, without any that is absent or at its level in `METHOD_DEFAULTS`."""
    return " ".join(
        f"{key}={value}"
        for key, value in settings.items()
        if value not in ("default", METHOD_DEFAULTS.get(key))
    )


def in_natural_order(names: Iterable[str]) -> list[str]:
    """The distinct names, with numbers sorted by value: 2.5 before 10, and MDL2 before MDL10."""

    def key(name: str) -> list[Any]:
        parts = re.split(r"(\d+(?:\.\d+)?)", name)
        return [float(part) if index % 2 else part for index, part in enumerate(parts)]

    return sorted(set(names), key=lambda name: (key(name), name))


@dataclass(frozen=True)
class ArtifactReader:
    """Reads what an experiment's runs keep besides params and metrics. A config is read once."""

    store: Store
    experiment_id: str
    _examples: dict[str, TrackedRun] = field(default_factory=dict)  # by scenario
    _configs: dict[str, dict[str, Any]] = field(default_factory=dict)

    def config(self, run: TrackedRun) -> dict[str, Any]:
        if run.id not in self._configs:
            text = tracking.read(self.store, run, "config.yaml") or "{}"
            self._configs[run.id] = yaml.load(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader))
        return self._configs[run.id]

    def scenario_config(self, run: TrackedRun) -> dict[str, Any]:
        """The config of some run in the same scenario, which differs only in its approach."""
        return self.config(self._examples.setdefault(run.tags.get(SCENARIO_TAG) or run.id, run))

    def inputs(self, run: TrackedRun) -> list[InputFile]:
        """The files that a run read."""
        return self._inputs.get(run.id, [])

    @cached_property
    def _inputs(self) -> dict[str, list[InputFile]]:
        return tracked_inputs(self.store, self.experiment_id)

    def period_hours(self, run: TrackedRun) -> float:
        """The length of a run's periods. A table of requirements may have made them shorter."""
        longest = self.config(run)["week"].get("period_minutes") or 60
        staffing = None if is_simulated(run) else self.table(run, "staffing.csv")
        return math.gcd(longest, *map(parse_clock, () if staffing is None else staffing.start)) / 60

    def table(self, run: TrackedRun, name: str) -> pd.DataFrame | None:
        """A run's CSV artifact, or None if it has none of that name."""
        text = tracking.read(self.store, run, name)
        return None if text is None else pd.read_csv(io.StringIO(text), keep_default_na=False)


@dataclass(frozen=True, eq=False)
class Study:
    """The comparable runs of an experiment: one of every approach in every scenario."""

    name: str
    scenarios: pd.DataFrame  # a row of params for each scenario
    runs: pd.DataFrame  # of `Run`, by scenario and approach
    baseline: str
    artifacts: ArtifactReader
    left_out: Sequence[str] = ()  # sentences on the runs that could not be compared
    unfinished: Sequence[TrackedRun] = ()
    # By approach, any settings of `METHOD_DEFAULTS` that are part of it and not of the scenarios.
    own_settings: Mapping[str, Mapping[str, str]] = field(default_factory=dict)

    @property
    def approaches(self) -> list[str]:
        return list(self.runs.columns)

    @cached_property
    def factors(self) -> list[str]:
        """The params that vary between scenarios, other than the replication."""
        varying = self.scenarios.columns[self.scenarios.nunique() > 1]
        return [name for name in varying if name not in (*REPLICATIONS, BLOCK)]

    @cached_property
    def costs(self) -> pd.DataFrame:
        return self.metric("total_cost")

    def metric(self, name: str) -> pd.DataFrame:
        """A metric's values by scenario and approach, with NaN where a run lacks it."""
        return self.runs.map(lambda run: run.metrics.get(name, float("nan")))

    def levels(self, factor: str) -> list[str]:
        return in_natural_order(self.scenarios[factor]) if factor in self.scenarios else []

    def where(self, factor: str, level: str) -> "Study":
        return self.only(self.scenarios[factor] == level)

    def only(self, chosen: pd.Series) -> "Study":
        """The part of the study in the scenarios where `chosen` is true."""
        return replace(self, scenarios=self.scenarios[chosen], runs=self.runs[chosen])

    def example(self, approach: str | None = None) -> TrackedRun:
        """The first run of an approach, which by default is the baseline."""
        return self.runs[approach or self.baseline].iloc[0]
