"""What a command asks for: the resolved config of each of its runs."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import permutations, product
from typing import Any, NamedTuple

from hydra.types import RunMode
from omegaconf import DictConfig

from harness.config.catalog import Catalog, Config
from harness.config.composer import BaseConfig, Composer
from harness.config.errors import plain_errors, unknown_setting
from harness.config.hydra_settings import refuse_unsupported
from harness.config.overrides import Axis, Override, parse_axes, parse_unswept
from harness.config.references import ABSENT, select
from models import InputError


class ComposedRun(NamedTuple):
    """The resolved config of one run, and what the command or the experiment set in it."""

    config: Config  # with the option chosen in each group under "factors"
    overridden: dict[str, Any]  # the option or value, by its override's key
    references: dict[str, list[str]]  # by top-level key, the keys that its interpolations name


@dataclass(frozen=True)
class Invocation:
    """A parsed command line: a single run, or a sweep over the product of its axes."""

    catalog: Catalog
    axes: Sequence[Axis]
    multirun: bool
    master: DictConfig  # the config without the swept keys, with Hydra's own settings
    key_order: Sequence[str]  # an experiment's swept keys, in the order of runs' names

    @classmethod
    def of(cls, catalog: Catalog, arguments: Sequence[str], multirun: bool = False) -> "Invocation":
        """Parse a command's overrides, which apply after the config's `hydra.sweeper.params`."""
        master = _master_config(catalog, parse_unswept(catalog, arguments))
        with plain_errors():
            multirun = multirun or master.hydra.mode == RunMode.MULTIRUN
            listed = (multirun and master.hydra.sweeper.get("params")) or {}
            axes = parse_axes(catalog, arguments, [f"{key}={listed[key]}" for key in listed])
        for first in (axis[0] for axis in axes if len(axis) > 1):
            if first.is_hydra_setting:
                raise InputError(f"{first.key} takes one value: Hydra's settings cannot be swept.")
            if not multirun:
                raise InputError(
                    f"{first.key} has several values. Add -m to sweep over them, or, if the comma "
                    f"is part of one value, write \"{first.key}='...'\"."
                )
        return cls(catalog, axes, multirun, master, [key.lstrip("+~") for key in listed])

    def first_run(self) -> list[Override]:
        """The overrides of the sweep's first run."""
        return next(self._runs())[1]

    def configs(self) -> Iterator[ComposedRun]:
        """The config of each run. Raises `InputError` at the end if an override applied to none."""
        unused = {override.key for override in self._option_settings}
        for base, run in self._runs():
            unused -= {override.key for override in run}
            config = self._composer.config(base, run)
            config["factors"] = config.get("factors", {}) | base.factors
            yield ComposedRun(config, self._overridden(run, config), _references(base, run))
        if unused:
            raise unknown_setting(min(unused), ())

    def _runs(self) -> Iterator[tuple[BaseConfig, list[Override]]]:
        """Each run's base config and overrides, without the settings that its options lack."""
        firsts = {axis[0] for axis in self.axes}
        for run in product(*self.axes):
            base = self._composer.base(run)
            if implied := implied_approach(self.catalog, base.config, base.factors, run):
                run = (*run, *implied)
                base = self._composer.base(run)
            settings = self._option_settings.intersection(run)
            inapplicable = {
                override for override in settings if select(base.config, override.key) is ABSENT
            }
            if inapplicable <= firsts:  # their other values would give the same run again
                yield base, [override for override in run if override not in inapplicable]

    @cached_property
    def _composer(self) -> Composer:
        return Composer(self.catalog, self.axes)

    @cached_property
    def _option_settings(self) -> set[Override]:
        """The overrides of settings inside a swept group, which some of its options may lack.

        In `mdl=given,6 mdl.path=x`, the path applies only to the options that have one.
        """
        swept = {axis[0].key for axis in self.axes if len(axis) > 1 and axis[0].is_group}
        added = [axis[0] for axis in self.axes if axis[0].prefix.startswith("+")]
        return {
            override
            for axis in self.axes
            for override in axis
            if override.top_key in swept - {override.key}
            and not override.prefix
            and not any(map(override.overlaps, added))
        }

    @cached_property
    def _overlapping(self) -> set[str]:
        """The keys whose value another override also sets, wholly or in part."""
        return {a[0].key for a, b in permutations(self.axes, 2) if a[0].overlaps(b[0])}

    def _overridden(self, run: Sequence[Override], config: Config) -> dict[str, Any]:
        """The value of each overridden key, once all overlapping overrides have applied."""
        values: dict[str, Any] = {}
        factors = config["factors"]
        for override in run:
            value = override.value
            if override.is_group:
                value = factors.get(override.key, value)
            elif override.key in self._overlapping:
                value = None if (left := select(config, override.key)) is ABSENT else left
            if (
                isinstance(value, dict) and override.key in factors
            ):  # the group's key names its option
                values |= {f"{override.key}.{key}": item for key, item in value.items()}
            else:
                values[override.key] = value
        return {key: values[key] for key in self.key_order if key in values} | values


def implied_approach(
    catalog: Catalog, config: Any, choices: Mapping[str, str], run: Sequence[Override]
) -> Axis:
    """`mdl=7` for a user's own family if no approach was chosen, as MDL6 cannot roster people."""
    target = (config.get("instance") or {}).get("_target_", "harness.")
    is_chosen = choices.get("mdl") != "6" or any(override.key == "mdl" for override in run)
    return () if is_chosen or target.startswith("harness.") else parse_axes(catalog, ["mdl=7"])[0]


def _references(base: BaseConfig, run: Sequence[Override]) -> dict[str, list[str]]:
    texts = [(key, repr(node)) for key, node in base.config.items()]
    references: dict[str, list[str]] = {}
    for key, text in *texts, *((override.top_key, override.line) for override in run):
        if "${" in text:
            references.setdefault(key, []).extend(
                re.findall(r"\$\{(?:[\w.]+:)?\s*\.*([\w.]+)", text)
            )
    return references


def _master_config(catalog: Catalog, fixed: Sequence[Override]) -> DictConfig:
    """Compose the config from the overrides that are not swept, as Hydra does before a sweep."""
    early = [override for override in fixed if override.is_group or override.is_hydra_setting]
    config = catalog.compose([override.line for override in early], RunMode.MULTIRUN)
    refuse_unsupported(config)
    for override in fixed:
        if override not in early:
            with suppress(InputError):  # it may belong to an option that is swept
                catalog.apply([override.line], config)
    return config
