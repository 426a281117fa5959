"""`--site`: a command whose settings come after those of a site's file."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from omegaconf import OmegaConf

from harness.config.catalog import Catalog, Config
from harness.config.invocation import ComposedRun, Invocation
from harness.config.overrides import Axis, parse_axes
from harness.config.references import select
from harness.inspection.site_file import read_site
from models import InputError


@dataclass(frozen=True)
class SiteInvocation(Invocation):
    """The site's columns and opening hours are in each run's config, but not in its name."""

    from_site: Sequence[str] = ()  # the arguments that its file gave

    def configs(self) -> Iterator[ComposedRun]:
        keys = {line.partition("=")[0].lstrip("+") for line in self.from_site} - {"arrivals.path"}
        fixed = {axis[0].key for axis in self.axes if len(axis) == 1}
        unnamed = {key for key in keys & fixed if key.startswith(("arrivals.", "week."))}
        for run in super().configs():
            named = {key: value for key, value in run.overridden.items() if key not in unnamed}
            yield run._replace(overridden=named)


def standing_arguments(catalog: Catalog, path: str, arguments: Sequence[str]) -> list[str]:
    """The site's arguments that the command's own leave standing.

    A setting gives way to the same key, and to an option that changes it. So `week=always`
    replaces the site's opening hours, and leaves its `week.start`.
    """
    own, listed = parse_axes(catalog, arguments), read_site(path)
    try:
        site = {line: axis for line in listed for axis in parse_axes(catalog, [line])}
    except InputError as error:
        raise InputError(f"{path}: {error}") from error
    options = [axis for axis in own if len(axis) == 1 and axis[0].is_group]
    chosen = {axis[0].key for axis in options}
    values = [axis[0] for axis in site.values() if not axis[0].is_group]
    replaced = {axis[0].key for axis in own}
    if inside := {override.key for override in values if override.top_key in chosen}:
        groups = [axis for axis in site.values() if axis[0].is_group]
        kept = [axis for axis in groups if axis[0].key not in chosen]
        before, after = _composed(catalog, groups), _composed(catalog, [*kept, *options])
        replaced |= {key for key in inside if select(before, key) != select(after, key)}
    return [line for line, axis in site.items() if axis[0].key not in replaced]


def _composed(catalog: Catalog, groups: Sequence[Axis]) -> Config:
    config: Any = OmegaConf.to_container(catalog.compose([axis[0].line for axis in groups]))
    return config
