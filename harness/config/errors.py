"""Turning the errors of Hydra, OmegaConf and YAML into an `InputError` of a few plain lines."""

import difflib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from omegaconf.errors import ConfigAttributeError, ConfigKeyError

from models import InputError


@contextmanager
def plain_errors() -> Iterator[None]:
    """Raise any error in the block as an `InputError`, without Hydra's list of search paths."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # on bad input Hydra may raise anything, even a TypeError
        cause = error.__cause__
        if isinstance(cause, ConfigAttributeError | ConfigKeyError) and "override" in str(error):
            raise unknown_setting(str(cause.full_key), cause.parent_node or ()) from error
        parts = (str(part).split("\nConfig search path")[0] for part in (error, cause or ""))
        text = "\n".join(dict.fromkeys(filter(None, parts))).strip()
        if type(error).__module__ == "builtins" and not isinstance(error, ValueError):
            text = f"Hydra cannot compose these settings: {error!r}"
        raise InputError(text) from error


def unknown_setting(key: str, siblings: Any) -> InputError:
    """The error for a key that does not exist, which suggests the closest of its `siblings`."""
    prefix, dot, name = key.rpartition(".")
    names = [str(sibling) for sibling in siblings if not str(sibling).startswith(("_", "hydra"))]
    near = difflib.get_close_matches(name, names) or names
    hint = f" Did you mean {', '.join(prefix + dot + match for match in near)}?" if near else ""
    return InputError(f"There is no setting {key}.{hint} To add a new one, write +{key}=...")
