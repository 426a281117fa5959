"""The runs that a command asks for, each with its name, its params and its identity."""

import json
import re
from dataclasses import dataclass
from pathlib import Path

from harness.config.catalog import Config
from harness.config.folders import each_instance
from harness.config.identity import code_digest, digest, forget_digests, input_files
from harness.config.invocation import ComposedRun, Invocation
from harness.config.parts import forget
from harness.config.references import ABSENT, select
from harness.tracking import InputFile, approach_label
from models import InputError
from models.checks import check_flag, check_number

OPERATIONAL = ("output_dir", "experiment_name", "workers", "rerun")  # these change no result
_NEEDED = (
    *OPERATIONAL,
    "mdl._target_", "arrivals._target_", "cdc._target_", "service._target_", "week", "tours",
    "tim.minutes", "cst.lhe", "planning_cst.lhe", "patience.minutes", "absence", "feedback",
    "forecast_error", "rep", "seed", "handover", "charge_zero_wait", "overtime_wage", "wage",
    "service_level",
)  # fmt: skip


@dataclass(frozen=True)
class Job:
    """A run that is yet to be done."""

    name: str
    config: Config
    params: dict[str, str]  # as MLflow tracks them
    identity: str  # a hash of the config, the input files and the code, which decide the result
    scenario: str  # a hash of the config and the input files, without those of the approach
    inputs: list[InputFile]
    asked: list[str]  # the keys that the command or the experiment set
    references: dict[str, list[str]]  # as in `ComposedRun`

    @property
    def experiment_name(self) -> str:
        return str(self.config["experiment_name"])


def make_jobs(invocation: Invocation) -> list[Job]:
    """The distinct runs of an invocation. Raises `InputError` if it cannot be run as one sweep."""
    for axis in invocation.axes:
        if axis[0].key in OPERATIONAL and len(axis) > 1:
            raise InputError(f"{axis[0].key} takes one value for the whole sweep.")
    forget_digests()
    forget()
    runs = (config for composed in invocation.configs() for config in each_instance(composed))
    jobs = list({job.identity: job for job in map(_job, runs)}.values())
    config = jobs[0].config
    check_flag("rerun", config["rerun"])
    if config["workers"] is not None:
        check_number("workers", config["workers"], least=1, whole=True)
    for key in "output_dir", "experiment_name":
        if config[key] in (None, ""):
            raise InputError(f"{key} must not be empty.")
        if any(job.config[key] != config[key] for job in jobs):
            raise InputError(f"{key} takes one value for the whole sweep.")
    return jobs


def scenario_part(config: Config) -> Config:
    """The settings that all the approaches in a comparison have in common."""
    return {k: v for k, v in config.items() if k not in (*OPERATIONAL, "mdl", "factors")}


def _job(composed: ComposedRun) -> Job:
    config = composed.config
    for key in _NEEDED:
        if select(config, key) is ABSENT:
            raise InputError(f"The config has no {key}. Compare yours with `--cfg job`.")
    asked = {
        _param_name(key): value if isinstance(value, str) else json.dumps(value)
        for key, value in composed.overridden.items()
        if key not in OPERATIONAL and not key.startswith(("hydra.", "hydra/"))
    }
    params = {_param_name(group): option for group, option in config["factors"].items()}
    params |= {"rep": str(config["rep"]), "seed": str(config["seed"])} | asked

    inputs = input_files(config)
    approach_files = [file.digest for file in inputs if file.role == "mdl"]
    shared_files = [file.digest for file in inputs if file.role != "mdl"]
    scenario = digest(scenario_part(config), shared_files)
    labels = {group: name for group, name in config["factors"].items() if group != "experiment"}
    identity = digest(scenario, config["mdl"], approach_files, labels, code_digest(config))
    keys = [key for key in composed.overridden if _param_name(key) in asked]
    return Job(
        _name(params, asked), config, params, identity, scenario, inputs, keys, composed.references
    )


def _name(params: dict[str, str], asked: dict[str, str]) -> str:
    """A run's name, like `MDL6 calls.csv cst=5`: the approach, and what else the command set."""
    words = [
        Path(value).name if key in ("arrivals.path", "instance.path") else f"{key}={value}"
        for key, value in asked.items()
        if key.split(".")[0] not in ("mdl", "experiment") and (key, value) != ("arrivals", "file")
    ]
    return " ".join([approach_label(params), *words])


def _param_name(key: str) -> str:
    return re.sub(r"[^\w.\- /]", ".", key)  # MLflow allows no other characters
