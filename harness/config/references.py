"""Resolving interpolations like `${cst.lhe}`: quickly where they are simple, or else by Hydra."""

import re
from typing import Any

from hydra.core.hydra_config import HydraConfig
from omegaconf import DictConfig, OmegaConf
from omegaconf.errors import MissingMandatoryValue

from harness.config.catalog import Config
from harness.config.errors import plain_errors
from models import InputError

ABSENT: Any = object()

_REFERENCE = re.compile(r"\$\{(\w+(?:\.\w+)*)\}")
_READS_THE_CONFIG = re.compile(r"\$\{(?!now:|oc\.env:)")


class NeedsHydra(BaseException):
    """Raised where a short cut might not give what Hydra would, so that Hydra is asked instead.

    It is no `Exception`, since OmegaConf would catch and wrap one.
    """


def resolve(composed: DictConfig) -> Config:
    """The config that a Hydra task would see: fully resolved, and without the `hydra` node."""
    HydraConfig.instance().set_config(composed)  # for ${hydra:...}
    job = OmegaConf.masked_copy(composed, [str(key) for key in composed if key != "hydra"])
    with plain_errors():
        try:
            config: Any = OmegaConf.to_container(job, resolve=True, throw_on_missing=True)
        except MissingMandatoryValue as error:
            raise InputError(f"This run needs a value for {error.full_key}=...") from error
    return config


def resolve_quickly(node: Any, root: Config) -> Any:
    """Resolve `${a.b}`, `${now:...}` and `${oc.env:...}`. Anything else raises `NeedsHydra`."""
    if isinstance(node, dict):
        return {key: resolve_quickly(value, root) for key, value in node.items()}
    if isinstance(node, list):
        return [resolve_quickly(value, root) for value in node]
    if not isinstance(node, str) or not ("${" in node or node == "???"):
        return node
    if reference := _REFERENCE.fullmatch(node):
        if (target := select(root, reference[1])) is not ABSENT:
            return resolve_quickly(target, root)
    elif node != "???" and not _READS_THE_CONFIG.search(node):
        with plain_errors():
            return OmegaConf.create([node])[0]
    raise NeedsHydra


def select(config: Config, key: str) -> Any:
    """The value under a dotted key, or `ABSENT`."""
    node: Any = config
    for part in key.split("."):
        if isinstance(node, list):
            node = {str(index): node[index] for index in range(-len(node), len(node))}
        if not isinstance(node, dict) or part not in node:
            return ABSENT
        node = node[part]
    return node


def escaped(node: Any) -> Any:
    """A resolved value, written so that OmegaConf reads any `${` in it as text."""
    if isinstance(node, dict):
        return {key: escaped(value) for key, value in node.items()}
    if isinstance(node, list):
        return [*map(escaped, node)]
    return re.sub(r"(\\*)\$\{", r"\1\1\\${", node) if isinstance(node, str) else node
