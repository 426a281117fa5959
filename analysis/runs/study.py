"""An experiment's comparable runs, as data frames."""

import io
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import pandas as pd
import yaml

from harness import tracking
from harness.tracking import Run, Store

REPLICATIONS = ("rep", "seed")  # these vary the random numbers, and are no factors
BLOCK = "design_block"  # only picks levels of other factors, in a fraction of a design


def in_natural_order(names: Iterable[str]) -> list[str]:
    """Numbers by value, so that 2.5 comes before 10, and MDL2 before MDL10."""

    def key(name: str) -> list[Any]:
        parts = re.split(r"(\d+(?:\.\d+)?)", name)
        return [float(part) if index % 2 else part for index, part in enumerate(parts)]

    return sorted(set(names), key=lambda name: (key(name), name))


@dataclass(frozen=True)
class Artifacts:
    """Reads a run's files. Its config is read only once."""

    store: Store
    _configs: dict[str, dict[str, Any]] = field(default_factory=dict)

    def config(self, run: Run) -> dict[str, Any]:
        if run.id not in self._configs:
            text = tracking.read(self.store, run, "config.yaml") or "{}"
            self._configs[run.id] = yaml.load(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader))
        return self._configs[run.id]

    def period_hours(self, run: Run) -> float:
        return self.config(run)["week"].get("period_minutes", 60) / 60

    def table(self, run: Run, name: str) -> pd.DataFrame | None:
        text = tracking.read(self.store, run, name)
        return None if text is None else pd.read_csv(io.StringIO(text), keep_default_na=False)


@dataclass(frozen=True, eq=False)
class Study:
    """One run of every approach in every scenario."""

    name: str
    scenarios: pd.DataFrame  # a row of params for each
    runs: pd.DataFrame  # of `Run`, by scenario and approach
    baseline: str
    artifacts: Artifacts
    left_out: Sequence[str] = ()

    @property
    def approaches(self) -> list[str]:
        return list(self.runs.columns)

    @cached_property
    def factors(self) -> list[str]:
        varying = self.scenarios.columns[self.scenarios.nunique() > 1]
        return [name for name in varying if name not in (*REPLICATIONS, BLOCK)]

    @cached_property
    def costs(self) -> pd.DataFrame:
        return self.metric("total_cost")

    def metric(self, name: str) -> pd.DataFrame:
        """By scenario and approach; NaN where a run lacks it."""
        return self.runs.map(lambda run: run.metrics.get(name, float("nan")))

    def levels(self, factor: str) -> list[str]:
        return in_natural_order(self.scenarios[factor]) if factor in self.scenarios else []

    def where(self, factor: str, level: str) -> "Study":
        return self.only(self.scenarios[factor] == level)

    def only(self, chosen: pd.Series) -> "Study":
        return replace(self, scenarios=self.scenarios[chosen], runs=self.runs[chosen])

    def example(self, approach: str | None = None) -> Run:
        return self.runs[approach or self.baseline].iloc[0]
