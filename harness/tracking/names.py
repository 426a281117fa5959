"""What approaches and folders are called, in runs and in reports alike."""

import hashlib
import re
import unicodedata
from collections.abc import Collection, Mapping


def approach_label(params: Mapping[str, str]) -> str:
    """An approach's name with any settings of its own, like `MDL6` or `MDL7 restarts=2`."""
    name = params.get("mdl", "custom")
    own = {key[4:]: value for key, value in params.items() if key.startswith("mdl.")}
    settings = [value if key == name else f"{key}={value}" for key, value in own.items()]
    return " ".join([f"MDL{name}" if name.isdigit() else name, *sorted(settings)])


def folder_name(name: str) -> str:
    """A name made safe for a folder. If that changes it, a hash is added to keep it distinct."""
    safe = re.sub(r'[\x00-\x1f/\\:*?"<>|]|^\.|[. ]$', "_", name)[:60]
    return name if safe == name else f"{safe}-{_short_hash(name)}"


def queue_metric(metric: str, queue: str, among: Collection[str] = ()) -> str:
    """The name of one queue's own metric, in the characters that MLflow allows.

    Any other character becomes `_`. If another of the run's queues would then have the same name,
    it is spelled out, as in `Tier 1_plus sign`, and failing that a hash is added.
    """
    taken = {name for other in among if other != queue for name in _spellings(other)}
    free = (name for name in _spellings(queue) if name == queue or name not in taken)
    return f"{metric}.{next(free)}"


def _spellings(queue: str) -> tuple[str, str, str]:
    barred = re.compile(r"[^\w\- ]")
    short = barred.sub("_", queue)[:100]
    spelled = barred.sub(lambda found: f"_{unicodedata.name(found[0], '').lower()}", queue)
    return short, spelled[:100], f"{short}-{_short_hash(queue)}"


def _short_hash(name: str) -> str:
    return hashlib.sha256(name.encode()).hexdigest()[:8]
