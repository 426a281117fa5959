"""Parsing overrides, in Hydra's grammar, into the axes of a sweep."""

import math
import os
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from hydra.core.override_parser import types as grammar
from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.errors import HydraException

from harness.config.catalog import Catalog
from harness.config.command_words import COMMAND_KEY, commands_in
from harness.config.errors import plain_errors
from harness.config.identity import FILE_SETTINGS
from harness.config.references import escaped
from models import InputError

MAX_RUNS = 1_000_000

_LOOKS_LIKE_GRAMMAR = re.compile(r"""[\[{'"]|(range|glob|choice|sort|shuffle|interval|tag)\(""")
_WORDS = re.compile(r"[\w.+/,-]+|\[[\w.+/,-]+\]")  # one value, a sweep or a list, with no quotes
# The last parts of the keys whose values are text, even if they look like numbers or flags.
_NAMES = "experiment_name", "output_dir", "path", "folder"
# These name a part of a file. A number or a flag may have a meaning of its own there.
_HEADINGS = "sheet", "date", "time", "count", "service", "wait", "abandoned", "id", "queue"


@dataclass(frozen=True, eq=False)
class Override:
    """One value for one key, like `cst=5`. The argument `cst=5,20` holds two of them."""

    line: str  # as Hydra is given it
    prefix: str  # "", "+", "++" or "~"
    key: str
    value: Any
    is_group: bool  # whether it chooses a group's option, rather than setting a value

    @property
    def top_key(self) -> str:
        """The top-level key of the config under which the override acts."""
        return self.key.partition(".")[0]

    @property
    def is_hydra_setting(self) -> bool:
        return self.top_key.partition("/")[0] == "hydra"

    def overlaps(self, other: "Override") -> bool:
        """Whether both set the same value, or one sets a part of the other's."""
        outer, inner = sorted([f"{self.key}.", f"{other.key}."], key=len)
        return inner.startswith(outer) and not (self.is_group or other.is_group)


Axis = tuple[Override, ...]  # the values of one argument, of which a run takes one


def parse_axes(
    catalog: Catalog, arguments: Sequence[str], defaults: Sequence[str] = ()
) -> list[Axis]:
    """An axis for each of the defaults and arguments, in order.

    A later argument replaces an earlier default, or an earlier sweep, of the same key.
    """
    with plain_errors():
        parsed = _parse_all(catalog, [*defaults, *arguments])
        last = {override.get_key_element(): override for override in parsed}
        kept = [
            override
            for position, override in enumerate(parsed)
            if override is last[override.get_key_element()]
            or not (position < len(defaults) or override.is_sweep_override())
        ]
        size = math.prod(map(_size, kept))
        if size > MAX_RUNS:
            raise InputError(f"That sweep has {size:,} runs, and the limit is {MAX_RUNS:,}.")
        return [_axis(catalog, override) for override in kept]


def parse_unswept(catalog: Catalog, arguments: Sequence[str]) -> list[Override]:
    """The overrides of the keys that take only one value."""
    with plain_errors():
        parsed = _parse_all(catalog, arguments)
        swept = {override.key_or_group for override in parsed if _size(override) > 1}
        return [
            _axis(catalog, override)[0] for override in parsed if override.key_or_group not in swept
        ]


def quoted(text: str) -> str:
    """Text in quotes, which Hydra's grammar reads as one string."""
    return grammar.QuotedString(text, grammar.Quote.single).with_quotes()


def _parse_all(catalog: Catalog, arguments: Sequence[str]) -> list[grammar.Override]:
    parsed = [_parse(_as_typed(catalog, argument)) for argument in arguments]
    catalog.follow_searchpath(parsed)
    for override in parsed:
        override.config_loader = catalog.repository  # type: ignore[assignment]  # for glob()
    return parsed


def _as_typed(catalog: Catalog, argument: str) -> str:
    """An argument with quotes around each name or path that Hydra would change.

    It would read `3_7_10_1` as 37101, and look up the `x` of a folder named `d${x}`.
    """
    element, equals, text = argument.partition("=")
    key = element.lstrip("+~")
    last = key.rpartition(".")[2]
    is_a_name = last in _NAMES or (key in FILE_SETTINGS and FILE_SETTINGS[key].always_a_file)
    paths = (path for path in (Path(text), *Path(text).parents) if "${" in path.name)
    if is_a_name and any(map(os.path.exists, paths)):
        return f"{element}={quoted(escaped(text))}"

    def kept(word: re.Match[str]) -> str:
        value = _parse(f"key={word[0]}").value()
        if not isinstance(value, int | float):
            return word[0]
        is_changed = str(value) != word[0] and not isinstance(value, bool)
        is_known = last in _HEADINGS or catalog.repository.config_exists(f"{key}/{word[0]}")
        return quoted(word[0]) if is_a_name or (is_changed and is_known) else word[0]

    if (is_a_name or last in _HEADINGS or catalog.is_group(key)) and _WORDS.fullmatch(text):
        return element + equals + re.sub(r"[^,\[\]]+", kept, text)
    return argument


def _parse(argument: str) -> grammar.Override:
    """Parse one override.

    A value outside Hydra's grammar, like `café (1).csv`, is taken as text.
    """
    parser = OverridesParser.create()
    try:
        return parser.parse_overrides([argument])[0]
    except HydraException:
        key, equals, text = argument.partition("=")
        if not equals:
            raise InputError(f"{argument!r} is not a setting. Write key=value.") from None
        if key == COMMAND_KEY:
            return parser.parse_overrides([f"{key}={','.join(map(quoted, commands_in(text)))}"])[0]
        if _LOOKS_LIKE_GRAMMAR.match(text):
            raise
        return parser.parse_overrides([f"{key}={quoted(text)}"])[0]


def _size(parsed: grammar.Override) -> int:
    """How many values an override has. Raises `InputError` if there are none, or endlessly many."""
    if not parsed.is_sweep_override():
        return 1
    if parsed.is_interval_sweep():
        raise InputError(f"{parsed.input_line} needs a sweeper plugin. List values, or use range.")
    span: Any = parsed.value()
    if parsed.is_range_sweep():  # by arithmetic, since it may be too long to list
        steps = (span.stop - span.start) / span.step if span.step else math.inf
        if not math.isfinite(steps):
            raise InputError(f"{parsed.input_line} never ends. Give it finite ends, and a step.")
        size = math.ceil(steps)
    else:
        size = len(list(parsed.sweep_iterator()))
    if size < 1:
        raise InputError(f"{parsed.input_line} has no values.")
    return size


def _axis(catalog: Catalog, parsed: grammar.Override) -> Axis:
    """An `Override` for each distinct value of a parsed argument."""
    element, group = parsed.get_key_element(), parsed.key_or_group
    key = element.lstrip("+~")
    prefix, has_options = element.removesuffix(key), catalog.is_group(group)

    def override(line: str, value: Any) -> Override:
        is_group = has_options and not isinstance(value, dict)
        if is_group and value is not None:  # Hydra takes a number for an option only in quotes
            several = isinstance(value, list)
            names = [catalog.option(group, choice) for choice in (value if several else [value])]
            value, text = names if several else names[0], ",".join(map(quoted, names))
            line = f"{element}=[{text}]" if several else f"{element}={text}"
        return Override(line, prefix, key, None if prefix == "~" else value, is_group)

    if not parsed.is_sweep_override():
        return (override(str(parsed.input_line), parsed.value()),)
    overrides = (
        override(f"{element}={grammar.Transformer.str(choice)}", parsed._convert_value(choice))
        for choice in parsed.sweep_iterator()
    )
    return tuple({override.line: override for override in overrides}.values())
