"""Composing a sweep's configs as Hydra would, but in far less than its tenth of a second each.

Hydra merges the files that the groups choose, and then applies the other overrides in order.
Mostly, each top-level key comes through both steps untouched by the others. So Hydra composes each
option once, and applies each key's overrides to that key alone, and a run is put together from
those parts. A run whose keys might depend on each other is composed whole.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

from omegaconf import OmegaConf

from harness.config.catalog import Catalog, Config
from harness.config.hydra_settings import refuse_unsupported
from harness.config.merged_files import MergedFiles
from harness.config.overrides import Axis, Override
from harness.config.references import NeedsHydra, resolve, resolve_quickly
from models import InputError


@dataclass(frozen=True)
class BaseConfig:
    """A run's config after its groups' options are merged, and before any value is overridden."""

    config: Config
    factors: dict[str, str]  # the option chosen in each group
    files: MergedFiles
    files_by_key: dict[str, MergedFiles]  # for the keys that do not come from `files`


class Composer:
    """Composes the configs of a sweep's runs.

    A run is a list of at most one override from each axis.
    """

    def __init__(self, catalog: Catalog, axes: Sequence[Axis]) -> None:
        self._catalog, self._top_keys = catalog, {axis[0].top_key for axis in axes}
        groups = [axis[0].key for axis in axes if any(override.is_group for override in axis)]
        # The axis and the index of each swept option that writes only its own group's key.
        self._positions = {
            override: (axis, index)
            for axis in axes
            if groups.count(axis[0].key) == 1 and all(map(self._writes_only_its_key, axis))
            for index, override in enumerate(axis)
            if len(axis) > 1
        }
        self._unshared_files: dict[Override, MergedFiles] = {}  # where no other file writes its key
        self._files = lru_cache(256)(self._merge_files)
        self._part = cache(self._override_part)

    def base(self, run: Sequence[Override]) -> BaseConfig:
        """Merge the files that a run's group overrides choose.

        Groups that write only their own key are independent. So one merge of the n-th options of
        them all serves every run that has any of those options.
        """
        chosen = [override for override in run if override.is_group or override.is_hydra_setting]
        positions = [self._positions.get(override, ((override,), 0)) for override in chosen]

        def merged_at(n: int) -> MergedFiles:
            return self._files(tuple(axis[min(n, len(axis) - 1)].line for axis, _ in positions))

        def files_for(option: Override, n: int) -> MergedFiles:
            if option.key in first.shared_keys:
                return merged_at(n)
            if option not in self._unshared_files:
                self._unshared_files[option] = merged_at(n)
            return self._unshared_files[option]

        first = merged_at(0)
        others = {axis[n].key: files_for(axis[n], n) for axis, n in positions if n}
        if others and any(
            first.links_keys or files.links_keys or key not in files.config
            for key, files in others.items()
        ):
            first, others = self._files(tuple(override.line for override in chosen)), {}
        return BaseConfig(
            first.config | {key: files.config[key] for key, files in others.items()},
            first.factors | {key: files.factors[key] for key, files in others.items()},
            first,
            others,
        )

    def config(self, base: BaseConfig, run: Sequence[Override]) -> Config:
        """A run's resolved config: its base, with the overrides of values applied."""
        by_key: dict[str, tuple[str, ...]] = {}
        for override in run:
            if not (override.is_group or override.is_hydra_setting):
                by_key[override.top_key] = (*by_key.get(override.top_key, ()), override.line)
        try:
            config = dict(base.config)
            for key, lines in by_key.items():
                config |= (part := self._part(base.files_by_key.get(key, base.files), key, lines))
                if not part:
                    config.pop(key, None)
            return resolve_quickly(config, config)
        except (NeedsHydra, RecursionError):
            return resolve(self._catalog.compose([override.line for override in run]))

    def _writes_only_its_key(self, option: Override) -> bool:
        """Whether an override chooses one file, which includes no other and has no `@package`."""
        if not option.is_group or not isinstance(option.value, str) or {"/", "@"} & {*option.key}:
            return False
        file = self._catalog.load(f"{option.key}/{option.value}")
        alone = file and all(entry.is_self() for entry in file.defaults_list)
        return bool(alone) and file.header["package"] is None and "/" not in option.value

    def _merge_files(self, lines: tuple[str, ...]) -> MergedFiles:
        node = self._catalog.compose(lines)
        refuse_unsupported(node)
        return MergedFiles(self._catalog, lines, node)

    def _override_part(self, files: MergedFiles, key: str, lines: tuple[str, ...]) -> Config:
        """One top-level key after its overrides, or `{}` if they delete it.

        Raises `NeedsHydra` if the result could depend on any other key.
        """
        if OmegaConf.get_type(files.node) is not dict:  # a schema may convert or refuse values
            raise NeedsHydra
        part = OmegaConf.masked_copy(files.node, [key])
        if "${" in repr([files.config.get(key), lines]):
            part.update(
                dict.fromkeys({"hydra", *files.config, *self._top_keys} - {key}, _NEEDS_HYDRA)
            )
        OmegaConf.set_struct(part, True)
        try:
            self._catalog.apply(lines, part)
        except InputError:
            raise NeedsHydra from None  # composing the whole config gives a better message
        result: Any = OmegaConf.to_container(part)
        return {key: result[key]} if key in result else {}


def _raise_needs_hydra() -> None:
    raise NeedsHydra


# A stand-in for the other keys: resolving any reference to it raises `NeedsHydra`.
_NEEDS_HYDRA = "${tourbench.needs_hydra:}"
OmegaConf.register_new_resolver("tourbench.needs_hydra", _raise_needs_hydra, replace=True)
