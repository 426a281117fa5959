"""The configs of a sweep, as Hydra would compose them but in far less than its tenth of a second.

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
from harness.config.files import Files
from harness.config.hydra_settings import refuse_unsupported
from harness.config.overrides import Axis, Override
from harness.config.references import NeedsHydra, resolve, resolve_quickly
from models import InputError


@dataclass(frozen=True)
class Base:
    """A run before any value is overridden."""

    config: Config
    factors: dict[str, str]
    files: Files
    exceptions: dict[str, Files]  # the keys that come from other files


class Composer:
    """Composes runs, each of which is one override from every axis, or from some of them."""

    def __init__(self, catalog: Catalog, axes: Sequence[Axis]) -> None:
        self._catalog, self._tops = catalog, {axis[0].top for axis in axes}
        groups = [axis[0].key for axis in axes if any(one.is_group for one in axis)]
        self._places = {
            one: (axis, index)
            for axis in axes
            if groups.count(axis[0].key) == 1 and all(map(self._writes_only_its_key, axis))
            for index, one in enumerate(axis)
            if len(axis) > 1
        }
        self._alone: dict[Override, Files] = {}  # where an option had its key to itself
        self._files = lru_cache(256)(self._merge_files)
        self._part = cache(self._override_part)

    def base(self, run: Sequence[Override]) -> Base:
        """The n-th options of all the groups that write only their own key are merged together."""
        chosen = [one for one in run if one.is_group or one.is_hydras]
        places = [self._places.get(one, ((one,), 0)) for one in chosen]

        def nth(n: int) -> Files:
            return self._files(tuple(axis[min(n, len(axis) - 1)].line for axis, _ in places))

        def holding(option: Override, n: int) -> Files:
            if option.key in first.shared_keys:
                return nth(n)
            if option not in self._alone:
                self._alone[option] = nth(n)
            return self._alone[option]

        first = nth(0)
        others = {axis[n].key: holding(axis[n], n) for axis, n in places if n}
        if others and any(
            first.links_keys or files.links_keys or key not in files.config
            for key, files in others.items()
        ):
            first, others = self._files(tuple(one.line for one in chosen)), {}
        return Base(
            first.config | {key: files.config[key] for key, files in others.items()},
            first.factors | {key: files.factors[key] for key, files in others.items()},
            first,
            others,
        )

    def config(self, base: Base, run: Sequence[Override]) -> Config:
        """The resolved config."""
        by_key: dict[str, tuple[str, ...]] = {}
        for one in run:
            if not (one.is_group or one.is_hydras):
                by_key[one.top] = (*by_key.get(one.top, ()), one.line)
        try:
            config = dict(base.config)
            for key, lines in by_key.items():
                config |= (part := self._part(base.exceptions.get(key, base.files), key, lines))
                if not part:
                    config.pop(key, None)
            return resolve_quickly(config, config)
        except (NeedsHydra, RecursionError):
            return resolve(self._catalog.compose([one.line for one in run]))

    def _writes_only_its_key(self, option: Override) -> bool:
        if not option.is_group or not isinstance(option.value, str) or {"/", "@"} & {*option.key}:
            return False
        file = self._catalog.load(f"{option.key}/{option.value}")
        alone = file and all(entry.is_self() for entry in file.defaults_list)
        return bool(alone) and file.header["package"] is None and "/" not in option.value

    def _merge_files(self, lines: tuple[str, ...]) -> Files:
        node = self._catalog.compose(lines)
        refuse_unsupported(node)
        return Files(self._catalog, lines, node)

    def _override_part(self, files: Files, key: str, lines: tuple[str, ...]) -> Config:
        """What Hydra makes of one key. Any look that it takes at another raises `NeedsHydra`."""
        if OmegaConf.get_type(files.node) is not dict:  # a schema may convert or refuse values
            raise NeedsHydra
        part = OmegaConf.masked_copy(files.node, [key])
        if "${" in repr([files.config.get(key), lines]):
            part.update(dict.fromkeys({"hydra", *files.config, *self._tops} - {key}, _TRIPWIRE))
        OmegaConf.set_struct(part, True)
        try:
            self._catalog.apply(lines, part)
        except InputError:
            raise NeedsHydra from None  # which gives the reason, with the whole config in view
        result: Any = OmegaConf.to_container(part)
        return {key: result[key]} if key in result else {}


def _trip() -> None:
    raise NeedsHydra


_TRIPWIRE = "${tourbench.tripwire:}"
OmegaConf.register_new_resolver("tourbench.tripwire", _trip, replace=True)
