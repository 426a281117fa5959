"""Model objects from plain mappings, wherever those came from."""

from collections.abc import Mapping
from dataclasses import MISSING, fields
from typing import Any, TypeVar

from models import Break, Contract, InputError

T = TypeVar("T")


def from_settings(kind: type[T], name: str, settings: object) -> T:
    """A dataclass from a node that lists its fields."""
    known = {field.name: field.default is MISSING for field in fields(kind)}  # type: ignore[arg-type]
    if not isinstance(settings, dict):
        raise InputError(f"{name} must be a mapping with keys from: {', '.join(known)}.")
    if unknown := [key for key in settings if key not in known]:
        raise InputError(f"{name} has no setting {unknown[0]}. Choose from: {', '.join(known)}.")
    if missing := [key for key, needed in known.items() if needed and key not in settings]:
        raise InputError(f"{name} needs a value for {missing[0]}.")
    return kind(**settings)


def build_contracts(rules: Mapping[str, Any]) -> dict[str, Contract]:
    contracts = {}
    for name, settings in rules.items():
        where = f"tours.{name}"
        if isinstance(settings, dict):
            listed = settings.get("breaks") or []
            listed = listed if isinstance(listed, list) else [listed]
            breaks = [from_settings(Break, f"A break of {where}", one) for one in listed]
            settings = settings | {"breaks": breaks}
        contracts[str(name)] = from_settings(Contract, where, settings)
    return contracts
