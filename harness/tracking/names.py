"""What approaches and folders are called, in runs and in reports alike."""

import hashlib
import re
from collections.abc import Mapping


def approach_label(params: Mapping[str, str]) -> str:
    """`MDL6`, `service_level` or `MDL7 restarts=2`: the approach, with any settings of its own."""
    name = params.get("mdl", "custom")
    settings = [f"{k.removeprefix('mdl.')}={v}" for k, v in params.items() if k.startswith("mdl.")]
    return " ".join([f"MDL{name}" if name.isdigit() else name, *sorted(settings)])


def folder_name(name: str) -> str:
    """A user's name for something as one safe, distinct folder name. Most stay as they are."""
    safe = re.sub(r'[\x00-\x1f/\\:*?"<>|]|^\.|[. ]$', "_", name)[:60]
    return name if safe == name else f"{safe}-{hashlib.sha256(name.encode()).hexdigest()[:8]}"
