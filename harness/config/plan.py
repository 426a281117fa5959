"""The resolved configs of a sweep, composed quickly.

Hydra takes a tenth of a second to compose one config. So the axes are sorted into three kinds:
options that write only their own key are composed once each and then combined; plain values are
set afterwards; and whatever is left is composed by Hydra for every combination.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any, NamedTuple

from hydra.core.hydra_config import HydraConfig
from hydra.types import RunMode
from omegaconf import DictConfig, OmegaConf
from omegaconf.errors import MissingMandatoryValue

from harness.config.catalog import Catalog, Config, plain_errors, unknown_setting
from harness.config.overrides import Axis, parse_axes
from models import InputError

Picks = dict[str, int]  # for each axis by key, the index of one value

_REFERENCE = re.compile(r"\$\{(\w+(?:\.\w+)*)\}")


class Composed(NamedTuple):
    config: Config  # with the option chosen in each group under "factors"
    overridden: dict[str, Any]  # by key, for groups and values alike


class _NeedsHydra(Exception):
    """The short cut cannot be sure of giving what Hydra would."""


@dataclass(frozen=True)
class Plan:
    """What a command asks for."""

    catalog: Catalog
    axes: Sequence[Axis]
    multirun: bool

    @classmethod
    def of(cls, catalog: Catalog, arguments: Sequence[str], multirun: bool = False) -> "Plan":
        """The command line's overrides, on top of any `hydra.sweeper.params` in the config."""
        fixed = parse_axes(catalog, arguments, sweeps=False)
        chosen = [axis for axis in fixed if axis.is_group or axis.key.startswith("hydra.")]
        hydra = catalog.compose([axis.override(0) for axis in chosen]).hydra
        multirun = multirun or hydra.mode == RunMode.MULTIRUN
        listed = (multirun and hydra.sweeper.params) or {}
        axes = parse_axes(catalog, [*(f"{key}={listed[key]}" for key in listed), *arguments])
        for axis in axes:
            if len(axis.values) > 1 and axis.key.startswith(("hydra.", "hydra/")):
                raise InputError(f"{axis.key} takes one value: Hydra's settings cannot be swept.")
            if len(axis.values) > 1 and not multirun:
                raise InputError(
                    f"{axis.key} has several values. Add -m to sweep over them, or, if the comma "
                    f"is part of one value, write \"{axis.key}='...'\"."
                )
        return cls(catalog, axes, multirun)

    def first(self) -> DictConfig:
        """Hydra's own composition of the first run, as far as launchers need it."""
        return self.catalog.compose([a.override(0) for a in self.axes if not self._is_optional(a)])

    def configs(self) -> Iterator[Composed]:
        late = [axis for axis in self.axes if self._can_be_set_late(axis)]
        inner = [axis for axis in self.axes if self._is_separable(axis)]
        outer = [axis for axis in self.axes if axis not in late and axis not in inner]
        unused = {axis.key for axis in late}
        for outer_picks in _combinations(outer):
            for picks, base, factors in self._bases(outer_picks, inner):
                applied = [a for a in late if not self._is_optional(a) or has_setting(base, a.key)]
                unused -= {axis.key for axis in applied}
                for late_picks in _combinations(applied):
                    yield self._finish(base, factors, applied, picks | late_picks)
        if unused:
            raise unknown_setting(min(unused), ())

    def _is_optional(self, axis: Axis) -> bool:
        """In `mdl=given,6 mdl.path=x`, the path applies to the options that have one."""
        group, dot, _ = axis.key.partition(".")
        swept = (other for other in self.axes if other.is_group and len(other.values) > 1)
        return bool(dot) and not axis.prefix and any(other.key == group for other in swept)

    def _can_be_set_late(self, axis: Axis) -> bool:
        nested = any(
            f"{axis.key}.".startswith(f"{other.key}.") or other.key.startswith(f"{axis.key}.")
            for other in self.axes
            if other is not axis and not other.is_group
        )
        scalar = not any(isinstance(value, list | dict) for value in axis.values)
        worthwhile = len(axis.values) > 1 or self._is_optional(axis)
        return worthwhile and scalar and not (axis.is_group or axis.prefix or nested)

    def _is_separable(self, axis: Axis) -> bool:
        return (
            axis.is_group
            and len(axis.values) > 1
            and "@" not in axis.key
            and all(self.catalog.writes_only_its_key(axis.key, name) for name in axis.values)
        )

    def _overrides(self, picks: Picks) -> list[str]:
        return [axis.override(picks[axis.key]) for axis in self.axes if axis.key in picks]

    def _compose(self, picks: Picks) -> tuple[Config, dict[str, str]]:
        """One unresolved config, and the option chosen in each group."""
        composed = self.catalog.compose(self._overrides(picks))
        config: Any = OmegaConf.to_container(composed)
        choices = config.pop("hydra")["runtime"]["choices"]
        factors = {k: str(v) for k, v in sorted(choices.items()) if v and "hydra/" not in k}
        return config, factors

    def _bases(
        self, fixed: Picks, inner: Sequence[Axis]
    ) -> Iterator[tuple[Picks, Config, dict[str, str]]]:
        """Every combination of the separable groups. The n-th options are composed together."""
        diagonal = [
            fixed | {axis.key: min(index, len(axis.values) - 1) for axis in inner}
            for index in range(max((len(axis.values) for axis in inner), default=1))
        ]
        composed = [self._compose(picks) for picks in diagonal]
        linked = inner and self.catalog.links_groups(self._overrides(diagonal[0]))
        for picks in _combinations(inner):
            config, factors = composed[0]
            if linked or any(key not in composed[index][0] for key, index in picks.items()):
                config, factors = self._compose(fixed | picks)
            else:
                config = config | {key: composed[index][0][key] for key, index in picks.items()}
                factors = factors | {key: composed[index][1][key] for key, index in picks.items()}
            yield fixed | picks, config, factors

    def _finish(
        self, config: Config, factors: dict[str, str], late: Sequence[Axis], picks: Picks
    ) -> Composed:
        try:
            for axis in late:
                config = _with_value(config, axis.key.split("."), axis.values[picks[axis.key]])
            config = _resolve(config, config)
        except (_NeedsHydra, RecursionError):
            config = _resolve_with_hydra(self.catalog.compose(self._overrides(picks)))
        overridden = {a.key: a.values[picks[a.key]] for a in self.axes if a.key in picks}
        return Composed(config | {"factors": config.get("factors", {}) | factors}, overridden)


def _resolve_with_hydra(composed: DictConfig) -> Config:
    HydraConfig.instance().set_config(composed)  # for ${hydra:...}
    job = OmegaConf.masked_copy(composed, [str(key) for key in composed if key != "hydra"])
    with plain_errors():
        try:
            config: Any = OmegaConf.to_container(job, resolve=True, throw_on_missing=True)
        except MissingMandatoryValue as error:
            raise InputError(f"This run needs a value for {error.full_key}=...") from error
    return config


def _combinations(axes: Sequence[Axis]) -> Iterator[Picks]:
    for indices in product(*(range(len(axis.values)) for axis in axes)):
        yield {axis.key: index for axis, index in zip(axes, indices, strict=True)}


def _select(node: Any, path: Sequence[str]) -> Any:
    for key in path:
        if not isinstance(node, dict) or key not in node:
            raise _NeedsHydra
        node = node[key]
    return node


def has_setting(config: Config, key: str) -> bool:
    node: Any = config
    for part in key.split("."):
        if isinstance(node, list):
            node = {str(index): item for index, item in enumerate(node)}
        if not isinstance(node, dict) or part not in node:
            return False
        node = node[part]
    return True


def _with_value(node: Any, path: Sequence[str], value: Any) -> Any:
    """A copy with one scalar replaced. All that is unchanged is shared."""
    if not path:
        if isinstance(node, dict | list):
            raise _NeedsHydra
        return value
    child = _select(node, path[:1])
    return node | {path[0]: _with_value(child, path[1:], value)}


def _resolve(node: Any, root: Config) -> Any:
    """Follow references of the form `${a.b}`."""
    if isinstance(node, dict):
        return {key: _resolve(value, root) for key, value in node.items()}
    if isinstance(node, list):
        return [_resolve(value, root) for value in node]
    if isinstance(node, str) and ("${" in node or node == "???"):
        if not (reference := _REFERENCE.fullmatch(node)):
            raise _NeedsHydra
        return _resolve(_select(root, reference[1].split(".")), root)
    return node
