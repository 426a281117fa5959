"""`--inspect`: read a command's files, show what was understood, and save the settings."""

import json
import os
import re
import shlex
import subprocess
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import count
from pathlib import Path

from harness.config.catalog import Catalog, Config
from harness.config.folders import each_instance
from harness.config.identity import FILE_SETTINGS, input_files
from harness.config.invocation import ComposedRun, Invocation
from harness.config.overrides import Axis, parse_axes
from harness.config.parts import forget
from harness.config.references import ABSENT, escaped, select
from harness.config_terms import naming_config_keys
from harness.inspection.findings import Findings
from harness.inspection.page import inspection_page
from harness.inspection.reading import given_path, read_all
from harness.inspection.site_file import read_site, site_arguments, site_text
from models import InputError

_READING = "instance", "arrivals", "staff", "week"  # the nodes that name files, or say how to read
_NOT_A_SITES = "experiment", "hydra", "mdl", "rerun"  # these stay on the command line
_LONGEST_NAME = 60  # letters, of up to four bytes each, in a name of at most 255 bytes
_NUMBER = re.compile(r"(0|[1-9]\d*)(\.\d*[1-9])?")
_NO_FILE = (
    "This command reads no file, so there is nothing to inspect. Name one, as in "
    "arrivals=file arrivals.path=calls.csv, or staff=file staff.path=team.csv."
)


def inspect(invocation: Invocation, arguments: Sequence[str], flags: Sequence[str]) -> int:
    """Inspect each distinct set of files in a command, and return the exit code.

    `arguments` are the command's settings, and `flags` those of its flags that a run needs too.
    """
    forget()
    typed = {line: axis for line in arguments for axis in parse_axes(invocation.catalog, [line])}
    saved = [axis for axis in typed.values() if _is_saved(axis)]
    rest = [line for line, axis in typed.items() if axis not in saved]
    is_a_sweep = any(len(typed[line]) > 1 for line in rest)
    runs = _distinct_runs(invocation)
    if not (runs := [run for run in runs if input_files(run.config) or run.config.get("instance")]):
        raise InputError(_NO_FILE)
    for number, run in enumerate(runs):
        print(end="\n" * bool(number))
        _inspect_one(
            invocation.catalog, run, _stated(run, saved), [*flags, *["-m"] * is_a_sweep, *rest]
        )
    return 0


def _inspect_one(catalog: Catalog, run: ComposedRun, stated: Config, rest: Sequence[str]) -> None:
    sections = []
    with naming_config_keys():
        for findings in read_all(run.config):
            sections.append(findings)
            print(*_lines(findings), sep="\n", flush=True)
    known = {key.lstrip("+~") for key in stated}
    inferred = {
        "+" * (select(run.config, key) is ABSENT) + key: value
        for findings in sections
        for key, value in findings.inferred.items()
        if key not in known
    }
    name, text = _name(run.config), site_text(stated, inferred)
    folder = Path(str(run.config["output_dir"])).expanduser() / "sites"
    stem = re.sub(r"[^\w-]+", "-", Path(name).stem)[:_LONGEST_NAME]
    path, is_renamed = _save(catalog, folder, stem, text)
    join = subprocess.list2cmdline if os.name == "nt" else shlex.join
    command = join(["python", "-m", "harness", "--site", str(path), *rest])
    (page := path.with_suffix(".html")).write_bytes(inspection_page(name, sections, text, command))
    for warning in (warning for section in sections for warning in section.warnings):
        print(f"\n{warning}")
    print(f"\nCheck the charts and tables in {page}")
    kept = ". An earlier file has other settings, and is left as it is" * is_renamed
    print(f"\nThe settings are saved in {path}{kept}:\n\n{text}")
    if "path" in run.config["arrivals"] and not known >= {"tim", "cst"}:
        tim, cst = run.config["tim"]["minutes"], run.config["cst"]["lhe"]
        print(f"A run takes tim={tim} and cst={cst}, unless you add your own.")
    print(f"Edit that file if need be, and run:\n  {command}")


def _distinct_runs(invocation: Invocation) -> list[ComposedRun]:
    """The first run of a sweep to read each set of files in each way."""
    runs: dict[str, ComposedRun] = {}
    for run in (config for composed in invocation.configs() for config in each_instance(composed)):
        nodes = json.dumps([run.config.get(key) for key in _READING])
        if given := given_path(run.config):
            runs.pop(nodes, None)  # this run reads those files too
            runs.setdefault(nodes + str(given), run)
        elif not any(key.startswith(nodes) for key in runs):
            runs[nodes] = run
    return [*runs.values()]


def _is_saved(axis: Axis) -> bool:
    """Whether an argument goes into the site's file. One with several files gives each its own."""
    top_key = axis[0].top_key.partition("/")[0]
    return top_key not in _NOT_A_SITES and (len(axis) == 1 or top_key in _READING)


def _stated(run: ComposedRun, saved: Sequence[Axis]) -> Config:
    """What the command set for this run, with paths that hold from any folder."""
    factors = run.config["factors"]
    # An experiment may have chosen the option that a path belongs to.
    stated = {
        group: factors[group]
        for group in _READING
        if group in factors and "path" in (run.config.get(group) or {})
    }
    for axis in saved:
        key, value = axis[0].key, axis[0].value
        if key == "instance.folder":
            key, value = "instance.path", run.config["instance"]["path"]
        elif len(axis) > 1:
            if key not in run.overridden:  # it belongs to another option of the sweep
                continue
            value = run.overridden[key]
        if axis[0].is_group and isinstance(value, str) and _NUMBER.fullmatch(value):
            value = json.loads(value)  # `tim: 3` reads better than `tim: '3'`
        is_a_path = key.endswith(".path") or key in (*FILE_SETTINGS, "output_dir")
        stated[axis[0].prefix + key] = _absolute(value, key) if is_a_path else value
    return stated


def _absolute(value: object, key: str) -> object:
    if isinstance(value, list):
        return [_absolute(item, key) for item in value]
    path = Path(str(value)).expanduser()
    is_a_path = path.is_file() or (key == "output_dir" and "${" not in str(value))
    return escaped(str(path.absolute())) if is_a_path else value


def _name(config: Config) -> str:
    """The name of the run's main file."""
    paths = ((config.get(key) or {}).get("path") for key in (*_READING, "mdl"))
    return Path(str(next(filter(None, paths), "instance"))).name


def _save(catalog: Catalog, folder: Path, name: str, text: str) -> tuple[Path, bool]:
    """Write a site's file under the first name that is free, unless one has these settings already.

    Returns its path, and whether an earlier name was taken.
    """

    def settings(arguments: list[str]) -> dict[str, list[object]]:
        axes = parse_axes(catalog, arguments)
        return {
            axis[0].prefix + axis[0].key: [override.value for override in axis] for axis in axes
        }

    folder.mkdir(parents=True, exist_ok=True)
    for number in count(1):
        path = folder / (f"{name}-{number}.yaml" if number > 1 else f"{name}.yaml")
        if not path.exists():
            path.write_text(text, "utf-8")
            break
        with suppress(InputError):  # an edit may have broken it
            if settings(read_site(path)) == settings(site_arguments(text)):
                break
    return path, number > 1


def _lines(findings: Findings) -> Iterator[str]:
    """The notes on a file, with a line for each column after the two that open them."""
    width = max(map(len, findings.columns), default=0)
    yield from findings.notes[:2]
    for column, use in findings.columns.items():
        yield f"    {column:<{width}}  {use or '(not read)'}"
    yield from findings.notes[2:]
