"""A site's file: YAML in which each line `key: value` stands for the argument `key=value`."""

import json
import re
from collections.abc import Mapping, Sequence
from pathlib import Path

import yaml

from harness.config.overrides import quoted
from harness.readers.tables.content import as_utf8
from models import InputError

_HEADER = """\
# The settings of a site. Edit them, and pass this file to any command with --site.
# Each line is a setting of the command line, and the command's own settings win.
"""
_CLOSED = "''  # closed every week"  # `closed` is a holiday, which may excuse people's hours
_HOURS = re.compile(r"\+?week\.hours\.\w+")
# Text that neither YAML nor Hydra could take for a number, a flag, a list or a sweep
_PLAIN = re.compile(r"(?!(?i:true|false|null|yes|no|on|off|y|n|inf|nan)\Z)[A-Za-z_/][\w/.-]*", re.A)


def site_text(stated: Mapping[str, object], inferred: Mapping[str, object]) -> str:
    """A site's file. A key may start with `+` or `~`, as on the command line."""
    text = _HEADER + "".join(f"{_key(key)}: {_yaml(value)}\n" for key, value in stated.items())
    if inferred:
        text += "\n# Inferred from the files. Delete a line to have each run infer it again.\n"
    for key, value in inferred.items():
        if "${" in str(value):
            text += f"# {key} is left to be inferred, since Hydra would expand its ${{...}}\n"
        else:
            is_closed = value == "closed" and _HOURS.fullmatch(key)
            text += f"{key}: {_CLOSED if is_closed else _yaml(value)}\n"
    return text


def read_site(path: str | Path) -> list[str]:
    """The arguments that a site's file stands for."""
    try:
        content, _ = as_utf8(Path(path).expanduser().read_bytes(), None)
        return site_arguments(content.decode())
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from error
    except InputError as error:
        raise InputError(f"{path}: {error}") from error


def site_arguments(text: str) -> list[str]:
    """Each value is kept as it is written: YAML would read `NO` as false, and `8:00` as 480."""
    try:
        root = yaml.compose(text, yaml.BaseLoader)
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        where = f"Line {mark.line + 1}" if mark else "It"
        raise InputError(
            f"{where} is not valid YAML. Write key: value, with any odd text in 'quotes'."
        ) from error
    if not isinstance(root, yaml.MappingNode | None):
        raise InputError("It needs a setting on each line, like tim: 3.")
    arguments = []
    for key, node in root.value if root else ():
        is_deleted = str(key.value).startswith("~")
        arguments.append(key.value if is_deleted else f"{key.value}={_hydra(node)}")
    return arguments


def _hydra(node: yaml.Node, outer: Sequence[yaml.Node] = ()) -> str:
    """A YAML value in the grammar of Hydra's overrides."""
    if node in outer:
        raise InputError(f"The value on line {node.start_mark.line + 1} contains itself.")
    if isinstance(node, yaml.SequenceNode):
        return f"[{','.join(_hydra(item, [*outer, node]) for item in node.value)}]"
    if isinstance(node, yaml.MappingNode):
        pairs = (
            re.sub(r"([\\()\[\]{}:=, \t])", r"\\\1", str(key.value))
            + f":{_hydra(item, [*outer, node])}"
            for key, item in node.value
        )
        return f"{{{','.join(pairs)}}}"
    is_one_word = re.fullmatch(r"[\w.+-]*", node.value, re.A)
    is_text = getattr(node, "style", None) or (outer and not is_one_word)
    return quoted(node.value) if is_text else node.value or "null"


def _key(key: str) -> str:
    return key if re.fullmatch(r"[+~]*[\w./@-]+", key) else _yaml(key)


def _yaml(value: object) -> str:
    if isinstance(value, Mapping):
        return f"{{{', '.join(f'{_yaml(key)}: {_yaml(item)}' for key, item in value.items())}}}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_yaml, value))}]"
    if not isinstance(value, str):
        return json.dumps(value)
    if _PLAIN.fullmatch(value):
        return value
    style = "'" if value.isprintable() else '"'
    return yaml.safe_dump(value, default_style=style, allow_unicode=True, width=2**30).strip()
