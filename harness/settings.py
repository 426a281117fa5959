"""Model objects from plain mappings of settings, such as the nodes of a config."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import MISSING, fields
from datetime import date
from typing import Any, TypeVar

from harness.config_terms import naming_config_keys
from models import Break, Contract, InputError
from models.week import parse_clock
from models.work.dated_shift import moment

T = TypeVar("T")


def from_settings(kind: type[T], name: str, settings: object) -> T:
    """A dataclass from a mapping of its fields. Errors call the mapping `name`: its config key."""
    own = fields(kind)  # type: ignore[arg-type]
    known = {field.name: field.default is field.default_factory is MISSING for field in own}
    if not isinstance(settings, dict):
        raise InputError(f"{name} must be a mapping with keys from: {', '.join(known)}.")
    if unknown := [key for key in settings if key not in known]:
        raise InputError(f"{name} has no setting {unknown[0]}. Choose from: {', '.join(known)}.")
    if missing := [key for key, needed in known.items() if needed and key not in settings]:
        raise InputError(f"{name} needs a value for {missing[0]}.")
    with naming_config_keys(name):
        return kind(**settings)


def build_contracts(rules: Mapping[str, Any]) -> dict[str, Contract]:
    """The contracts of a `tours` node, by name."""
    contracts = {}
    for name, settings in rules.items():
        where = f"tours.{name}"
        if isinstance(settings, dict):
            listed = settings.get("breaks") or []
            listed = listed if isinstance(listed, list) else [listed]
            breaks = [from_settings(Break, f"A break of {where}", node) for node in listed]
            settings = settings | {"breaks": breaks}
        contracts[str(name)] = from_settings(Contract, where, settings)
    return contracts


def date_setting(key: str, value: object) -> date | None:
    try:
        return None if value is None else date.fromisoformat(str(value))
    except ValueError as error:
        raise InputError(f"{key} must be a date like 2027-01-04, not {value}.") from error


def moment_setting(key: str, value: object) -> date | None:
    """A date, or a `datetime` if it has a time of day. That is by the site's clock."""
    if value is None:
        return None
    day, *rest = re.split(r"(?i)T|\s+", str(value).strip(), maxsplit=1)
    with suppress(ValueError):
        if not rest:
            return date.fromisoformat(day)
        if re.fullmatch(r"\d\d?:\d\d(:00)?", rest[0]):
            return moment(date.fromisoformat(day), parse_clock(":".join(rest[0].split(":")[:2])))
    raise InputError(
        f"{key} must be a date like 2027-01-04, or have a time on the site's clock like "
        f"2027-01-04T17:00, not {value}."
    )
