"""The settings in which runs differ, from their params and their configs."""

import json
from collections.abc import Sequence
from typing import Any

import pandas as pd

from analysis.runs import selection
from analysis.runs.study import ArtifactReader
from harness.tracking import TrackedRun


def settings_table(runs: Sequence[TrackedRun], artifacts: ArtifactReader) -> pd.DataFrame:
    """Each run's params, other than those of its approach.

    Where only some runs overrode a setting, its value in the others is read from their configs.
    """
    params = pd.DataFrame(map(selection.params, runs), dtype=object)
    params = params[[key for key in params if key.split(".")[0] not in ("mdl", "experiment")]]
    for key in params.columns[params.isna().any()]:
        params[key] = [
            _setting(artifacts.scenario_config(run), key) if pd.isna(value) else value
            for run, value in zip(runs, params[key], strict=True)
        ]
    return params.replace({"time_limit": {"default": "null"}})  # older configs lack the key


def _setting(node: Any, key: str) -> str:
    """The value of a dotted key in a config, as a param's text, or "default" if it is absent."""
    for part in key.split("."):
        if not isinstance(node, dict) or part not in node:
            return "default"
        node = node[part]
    return node if isinstance(node, str) else json.dumps(node)
