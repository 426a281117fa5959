"""Hydra's override grammar, read into the axes of a sweep."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.core.override_parser.types import Override, Quote, QuotedString
from hydra.errors import HydraException

from harness.config.catalog import Catalog, plain_errors
from models import InputError

MAX_RUNS = 1_000_000

_LOOKS_LIKE_GRAMMAR = re.compile(r"""[\[{'"]|(range|glob|choice|sort|shuffle|interval|tag)\(""")


@dataclass(frozen=True)
class Axis:
    """One override, with each of the values that it takes."""

    prefix: str  # "", "+", "++" or "~"
    key: str
    is_group: bool
    values: Sequence[Any]

    def override(self, index: int) -> str:
        """One value, as an override for Hydra. It takes a number for an option only in quotes."""
        if self.prefix == "~":
            return f"~{self.key}"
        return f"{self.prefix}{self.key}={spell(self.values[index])}"


def parse_axes(catalog: Catalog, arguments: Sequence[str], sweeps: bool = True) -> list[Axis]:
    """A later override of a key replaces an earlier one. Sweeps can be left out."""
    parser = OverridesParser.create(catalog.loader)
    with plain_errors():
        parsed = [_parse(parser, argument) for argument in arguments]
        latest = {override.get_key_element().lstrip("+~"): override for override in parsed}
        latest = {key: one for key, one in latest.items() if sweeps or _size(one) == 1}
        size = math.prod(map(_size, latest.values()))
        if size > MAX_RUNS:
            raise InputError(f"That sweep has {size:,} runs, and the limit is {MAX_RUNS:,}.")
        return [_axis(catalog, key, override) for key, override in latest.items()]


def spell(value: Any) -> str:
    """A value in the override grammar."""
    if isinstance(value, str):
        return QuotedString(value, Quote.single).with_quotes()
    if isinstance(value, list):
        return f"[{','.join(map(spell, value))}]"
    if isinstance(value, dict):
        return "{" + ",".join(f"{key}:{spell(item)}" for key, item in value.items()) + "}"
    return "null" if value is None else str(value)


def _parse(parser: OverridesParser, argument: str) -> Override:
    """Text that the grammar has no use for, like `path=café (1).csv`, is taken as it stands."""
    try:
        return parser.parse_overrides([argument])[0]
    except HydraException:
        key, equals, text = argument.partition("=")
        if not equals:
            raise InputError(f"{argument!r} is not a setting. Write key=value.") from None
        if _LOOKS_LIKE_GRAMMAR.match(text):
            raise
        return parser.parse_override(f"{key}={spell(text)}")


def _size(override: Override) -> int:
    if not override.is_sweep_override():
        return 1
    span: Any = override.value()
    if override.is_range_sweep():  # counted, since it may be vast
        if not span.step:
            raise InputError(f"{override.input_line} has a step of zero.")
        return max(math.ceil((span.stop - span.start) / span.step), 0)
    return len(list(override.sweep_iterator()))


def _axis(catalog: Catalog, key: str, override: Override) -> Axis:
    values: list[Any] = [override.value()]
    if override.is_sweep_override():
        values = [Override._convert_value(value) for value in override.sweep_iterator()]
    if not values:
        raise InputError(f"{override.input_line} has no values.")
    group = override.key_or_group
    is_group = catalog.is_group(group)
    if is_group and not override.is_delete():
        values = list(dict.fromkeys(catalog.option(group, value) for value in values))
    return Axis(override.get_key_element().removesuffix(key), key, is_group, values)
