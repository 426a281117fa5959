"""The estimates on which the paper's claims are tested, and the rule that gives a verdict."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from analysis.runs.study import Study
from analysis.statistics import groupings
from analysis.statistics.estimate import ALPHA, Estimate, saving
from analysis.statistics.replications import Replications
from analysis.thompson import paper
from analysis.thompson.design import DesignCoverage

HOLDS, DIFFERS, TOO_CLOSE = "holds", "differs", "too close to tell"
UNTESTABLE = "not testable from these runs"
TIE_PERCENT = 0.25  # stands in for the margin where one replication gives none


class Untestable(Exception):
    """The runs cannot test a claim. The message names what they lack."""


@dataclass(frozen=True)
class Evidence:
    """A study's means, as `Estimate`s. Asking for what it lacks raises `Untestable`."""

    study: Study

    @cached_property
    def replications(self) -> Replications:
        return Replications(self.study)

    def costs(self, approaches: Sequence[str] = paper.APPROACHES) -> pd.DataFrame:
        """The costs of these approaches, by scenario."""
        if not paper.uses_its_demand(self.study):
            raise Untestable("the paper's demand")
        if missing := [name for name in approaches if name not in self.study.approaches]:
            raise Untestable(", ".join(missing))
        return self.study.costs[list(approaches)]

    def overall(self, approaches: Sequence[str] = paper.APPROACHES) -> pd.Series:
        """Mean costs to set beside Table 6. They need all four levels of TIM and of CST."""
        for factor in "tim", "cst":
            if self.study.levels(factor) != paper.LEVELS[factor]:
                raise Untestable(f"the paper's four levels of {factor.upper()}")
        return self.replications.means(self.costs(approaches))

    def by(
        self, factor: str, approaches: Sequence[str] = paper.APPROACHES, levels: Sequence[str] = ()
    ) -> pd.DataFrame:
        """Mean costs at some levels of a factor: by default, all of the paper's."""
        levels = levels or paper.LEVELS[factor]
        if missing := [level for level in levels if level not in self.study.levels(factor)]:
            raise Untestable(f"{factor.upper()} {', '.join(missing)}")
        means = self.replications.means_by(self.costs(approaches), [self.study.scenarios[factor]])
        return means.loc[list(levels)]

    def seconds(self) -> pd.DataFrame:
        """The times that the paper's approaches took to build a schedule, by scenario."""
        seconds = self.study.metric("schedule_seconds")[self.costs().columns]
        if seconds.isna().any(axis=None):
            raise Untestable("schedule times")
        return seconds

    def letters(self, values: pd.DataFrame, alpha: float) -> pd.Series:
        if len(values) < 2:
            raise Untestable("more than one scenario")
        return groupings.letters(values, alpha)

    def significance(self, found: bool) -> str:
        """The verdict on a claim that a difference is significant, given whether we `found` it so.

        Finding none contradicts the paper only if the study has the paper's whole design.
        """
        return HOLDS if found else TOO_CLOSE if DesignCoverage.of(self.study).label else DIFFERS


def verdict(percents: Iterable[Estimate]) -> str:
    """The verdict on the claim that all of these percentages are above zero.

    It holds only if every interval is above zero, which needs no correction for multiple tests. One
    interval below zero refutes it, so that test takes Bonferroni's correction, over the percentages
    that are in doubt.
    """

    def margin(percent: Estimate, alpha: float) -> float:
        return TIE_PERCENT if math.isnan(width := percent.margin(alpha)) else width

    doubtful = [percent for percent in percents if not percent.value > margin(percent, ALPHA)]
    if any(percent.value < -margin(percent, ALPHA / len(doubtful)) for percent in doubtful):
        return DIFFERS
    return TOO_CLOSE if doubtful else HOLDS


def leads(means: pd.Series, name: str) -> list[Estimate]:
    """One approach's saving over each of the others."""
    return [saving(means[name], rival) for rival in means.drop(name)]


def least_lead(means: pd.Series, name: str = "MDL6") -> Estimate:
    """One approach's saving over the cheapest of the others."""
    return min(leads(means, name), key=float)
