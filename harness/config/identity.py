"""Hashes of what decides a run's result besides its config: its input files, and the code."""

import hashlib
import json
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any, NamedTuple

from harness.config.catalog import Config
from harness.config.command_words import COMMAND_KEY, COMMAND_TARGET, program_files
from harness.config.dependencies import dependencies_of
from harness.config.references import ABSENT, select
from harness.tracking import InputFile
from harness.tracking.records import ACTIVITIES
from models import InputError


class FileSetting(NamedTuple):
    """A setting whose value names an input file."""

    role: str  # what the tracked run calls the file
    always_a_file: bool = True  # or the value may be something else, like a country's code


# These count as well as every key named `path`, whose role is the top-level key above it.
FILE_SETTINGS = {
    "staff.previous": FileSetting("previous"),
    "staff.events": FileSetting("events"),
    "staff.published": FileSetting("published"),
    "arrivals.holidays": FileSetting("holidays", always_a_file=False),
    "arrivals.adjust": FileSetting("adjust"),
}
_ROSTERS = "mdl", "previous", "published"  # the roles whose queues are read from a file beside them

# The distributions whose version can change a result. Some of them are optional.
COMPUTING_LIBRARIES = (
    "babel", "holidays", "numba", "numpy", "ortools", "pandas", "python-calamine", "scipy",
    "tzdata",
)  # fmt: skip

_ROOT = Path(__file__).resolve().parents[2]
_OUR_PACKAGES = ("harness", "models")


def digest(*parts: object) -> str:
    """A hash of any values that JSON can hold."""
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()[:32]


def input_files(config: Config) -> list[InputFile]:
    """The files that a run reads, each with the hash of its content."""
    named = [(key, path) for key in config for path in _values_of("path", {key: config[key]})]
    for key, setting in FILE_SETTINGS.items():
        value = select(config, key)
        if value is ABSENT or value is None:
            continue
        for path in map(str, value if isinstance(value, list) else [value]):
            if setting.always_a_file or Path(path).expanduser().is_file():
                named.append((setting.role, path))
    beside = ((role, Path(path).expanduser().parent / ACTIVITIES) for role, path in named)
    named += [(role, str(path)) for role, path in beside if role in _ROSTERS and path.is_file()]
    if select(config, "mdl._target_") == COMMAND_TARGET:
        named += [("mdl", path) for path in program_files(select(config, COMMAND_KEY))]
    return [
        InputFile(role, str(Path(path).expanduser().absolute()), _file_digest(path))
        for role, path in named
    ]


def code_digest(config: Config) -> str:
    """A hash of our code and data, the libraries' versions, and what the `_target_`s import."""
    return _code_digest(frozenset(_values_of("_target_", config)))


def forget_digests() -> None:
    """Have every file read again, since it may have changed while this process was running."""
    _file_digest.cache_clear()
    _code_digest.cache_clear()
    _our_digest.cache_clear()


@cache
def _code_digest(targets: frozenset[str]) -> str:
    files, versions = dependencies_of(targets, ignored=_OUR_PACKAGES)
    return digest(_our_digest(), [*map(_file_digest, files)], versions)


@cache
def _our_digest() -> str:
    """A hash of every file that our packages ship, and of the computing libraries' versions."""
    files = sorted(file for name in _OUR_PACKAGES for file in _shipped_files(_ROOT / name))
    versions = {}
    for name in COMPUTING_LIBRARIES:
        with suppress(metadata.PackageNotFoundError):
            versions[name] = metadata.version(name)
    return digest([*map(_file_digest, files)], versions)


def _shipped_files(folder: Path) -> Iterator[Path]:
    """The files below a folder, except the caches of Python and numba, and editors' backups."""
    for path in folder.iterdir():
        if not path.name.startswith((".", "#", "__pycache__")) and not path.name.endswith("~"):
            yield from _shipped_files(path) if path.is_dir() else [path]


@cache
def _file_digest(path: str | Path) -> str:
    try:
        with Path(path).expanduser().open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from error


def _values_of(key: str, node: Any) -> Iterator[str]:
    """The values of every key of this name, at any depth of a config node."""
    if isinstance(node, dict):
        if node.get(key) is not None:
            yield str(node[key])
        node = list(node.values())
    if isinstance(node, list):
        for child in node:
            if isinstance(child, dict | list):
                yield from _values_of(key, child)
