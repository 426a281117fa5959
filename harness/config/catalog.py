"""The config groups that Hydra can see: ours, the user's, and numbers that have no file."""

import difflib
import math
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import yaml
from hydra import version
from hydra._internal.config_loader_impl import ConfigLoaderImpl
from hydra._internal.hydra import Hydra
from hydra._internal.utils import create_config_search_path
from hydra.core.config_search_path import SearchPathQuery
from hydra.core.config_store import ConfigStore
from hydra.errors import HydraException, MissingConfigException
from hydra.types import RunMode
from omegaconf import DictConfig, OmegaConf
from omegaconf.errors import ConfigAttributeError, ConfigKeyError, OmegaConfBaseException

from models import InputError

# By path, since any `conf` package in the user's folder would shadow `pkg://conf`.
BUILT_IN = Path(__file__).resolve().parents[2] / "conf"

Config = dict[str, Any]


class Catalog:
    """Hydra's config loader, set up as `@hydra.main` would."""

    def __init__(
        self, path: str | None = None, name: str | None = None, user_dir: str | None = None
    ) -> None:
        version.setbase("1.3")
        self.config_name = name or "config"
        search_path = create_config_search_path(f"file://{_folder(path) if path else BUILT_IN}")
        importable = [Path.cwd()]
        if user_dir:
            importable.insert(0, folder := _folder(user_dir))
            _refuse_shadowed(folder)
            search_path.prepend("command-line", f"file://{folder}", SearchPathQuery("schema"))
        sys.path += [str(folder) for folder in importable if str(folder) not in sys.path]
        self.loader = ConfigLoaderImpl(search_path)
        self.hydra = Hydra("tourbench", self.loader)

    def is_group(self, key: str) -> bool:
        return self.loader.repository.group_exists(key)

    def compose(self, overrides: Sequence[str]) -> DictConfig:
        """Hydra's own composition, with its `hydra` node."""
        with plain_errors():
            try:
                return self.loader.load_configuration(self.config_name, [*overrides], RunMode.RUN)
            except MissingConfigException as error:
                # A YAML file may name a number that has no file, as the command line may.
                group, _, option = (error.missing_cfg_file or "").rpartition("/")
                if not group or self.option(group, option) != option:
                    raise
        return self.compose(overrides)

    def option(self, group: str, choice: object) -> str:
        """The name of a group's option. A number without a file becomes an option here."""
        if self.loader.repository.config_exists(f"{group}/{choice}"):
            return str(choice)
        options, number = self.loader.repository.get_group_options(group), _number(choice)
        if number is not None and str(number) in options:
            return str(number)
        pattern = next(filter(None, (self._as_pattern(group, name) for name in options)), None)
        if number is None or pattern is None:
            choices = ", ".join(sorted(options, key=lambda name: (_number(name) or math.inf, name)))
            choices += ", or any number" if pattern else ""
            raise InputError(f"{group}={choice} is not an option. Choose from: {choices}.")
        node, key = pattern
        ConfigStore.instance().store(str(number), {**node, key: number}, group)
        return str(number)

    def _as_pattern(self, group: str, option: str) -> tuple[Config, str] | None:
        """An option named after the number in its first key is a pattern for any other."""
        if _number(option) is None:
            return None
        node: Any = OmegaConf.to_container(self._load(f"{group}/{option}").config)
        key = next((key for key in node if key != "_target_"), "")
        return (node, key) if key and _number(node[key]) == _number(option) else None

    def writes_only_its_key(self, group: str, option: str) -> bool:
        found = self._load(f"{group}/{option}")
        entries = [entry for entry in found.defaults_list or () if not entry.is_self()]
        return "/" not in group and found.header["package"] is None and not entries

    def links_groups(self, overrides: Sequence[str]) -> bool:
        """Whether some defaults list picks one group's option by that of another."""
        listed = self.loader.compute_defaults_list(self.config_name, [*overrides], RunMode.RUN)
        sources = (self._load(entry.config_path or "") for entry in listed.defaults)
        return any("${" in repr(source.defaults_list) for source in sources)

    def _load(self, path: str) -> Any:
        with plain_errors():
            return self.loader.repository.load_config(path)


@contextmanager
def plain_errors() -> Iterator[None]:
    """Turn the complaints of Hydra, OmegaConf and YAML into an `InputError`."""
    try:
        yield
    except InputError:
        raise
    except (HydraException, OmegaConfBaseException, yaml.YAMLError, ValueError) as error:
        cause = error.__cause__
        if isinstance(cause, ConfigAttributeError | ConfigKeyError) and "override" in str(error):
            raise unknown_setting(str(cause.full_key), cause.parent_node or ()) from error
        parts = (str(part).split("\nConfig search path")[0] for part in (error, cause or ""))
        raise InputError("\n".join(dict.fromkeys(filter(None, parts))).strip()) from error


def unknown_setting(key: str, siblings: Any) -> InputError:
    prefix, dot, name = key.rpartition(".")
    names = [str(one) for one in siblings if not str(one).startswith(("_", "hydra"))]
    near = difflib.get_close_matches(name, names) or names
    hint = f" Did you mean {', '.join(prefix + dot + one for one in near)}?" if near else ""
    return InputError(f"There is no setting {key}.{hint} To add a new one, write +{key}=...")


def _number(value: object) -> int | float | None:
    """A finite number in the form that names its file: 5 rather than 5.0."""
    try:
        number = float(str(value))
    except ValueError:
        return None
    if not math.isfinite(number):
        return None
    return int(number) if number.is_integer() else number


def _folder(path: str) -> Path:
    if not Path(path).is_dir():
        raise InputError(f"The config folder {path} does not exist.")
    return Path(path).resolve()


def _refuse_shadowed(folder: Path) -> None:
    names = (file.relative_to(BUILT_IN) for file in BUILT_IN.rglob("*.yaml"))
    hidden = sorted(str(folder / name) for name in names if (folder / name).exists())
    if hidden and folder != BUILT_IN:
        raise InputError(
            f"A built-in file of the same name would be used instead of {', '.join(hidden)}. "
            "Give yours another name."
        )
