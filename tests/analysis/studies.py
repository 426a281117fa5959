"""Studies whose true means are known, made without a store."""

from itertools import product

import numpy as np
import pandas as pd

from analysis.runs.study import Study
from analysis.thompson import paper
from harness.tracking import TrackedRun


class Configs:
    """A stand-in for `ArtifactReader`, which makes each run's config from its params."""

    def __init__(self, make):
        self.config = lambda run: make(run.params)


def crossing(**levels):
    """A scenario for every combination of these factors' levels."""
    rows = product(*([str(level) for level in some] for some in levels.values()))
    return pd.DataFrame(rows, columns=list(levels))


def papers_design(**changes):
    return crossing(**paper.LEVELS | {"rep": [1, 2]} | changes)


def study_of(scenarios, costs, seconds=None, config=lambda params: {}):
    """`costs` and `seconds` have a number, or one for each scenario, by approach."""

    def runs(name):
        numbers = (np.broadcast_to(one[name], len(scenarios)) for one in (costs, seconds or costs))
        return [
            TrackedRun(
                "", "", "FINISHED", params, {"total_cost": cost, "schedule_seconds": s}, {}, "", 0
            )
            for params, cost, s in zip(scenarios.to_dict("records"), *numbers, strict=True)
        ]

    grid = pd.DataFrame({name: pd.Series(runs(name), scenarios.index) for name in costs})
    return Study("known", scenarios, grid, grid.columns[0], Configs(config))
