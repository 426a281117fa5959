"""Copies to hand to an approach, through which it cannot change what other runs share."""

from copy import copy
from dataclasses import is_dataclass
from typing import Any, TypeVar

import numpy as np
from scipy import sparse

T = TypeVar("T")


def read_only(value: T) -> T:
    """A copy that shares the original's arrays, none of which can be written any more.

    Its dataclasses, lists and mappings are its own, so changing one changes nothing else.
    """
    return _copied(value)


def _copied(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        value.flags.writeable = False
        return value.view()
    if isinstance(value, dict):
        return {key: _copied(item) for key, item in value.items()}
    if isinstance(value, list):  # our long lists hold tuples, which need no copy
        return value.copy()
    if isinstance(value, tuple) and value and is_dataclass(value[0]) and type(value) is tuple:
        return tuple(map(_copied, value))
    if (is_dataclass(value) or sparse.issparse(value)) and hasattr(value, "__dict__"):
        twin = copy(value)
        vars(twin).update(_copied(vars(value)))
        return twin
    return value
