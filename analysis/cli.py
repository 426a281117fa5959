"""The command line: `python -m analysis`, or `tourbench-report`."""

from argparse import ArgumentParser
from collections.abc import Sequence
from pathlib import Path

from analysis.runs.browsing import browse
from harness.console import run_program
from harness.tracking import Store, folder_name
from models import InputError

USAGE = """\
Write an HTML report, with its tables and figures, from the runs tracked in MLflow.

  python -m analysis [key=value ...]
  python -m analysis --ui [--port N] [key=value ...]   compare the runs in MLflow's UI instead
  python -m analysis --publish FOLDER [key=value ...]  write a benchmark's results and rosters there

  experiment_name   the experiment (default: the one that you ran last)
  output_dir        where the store is, and where the report goes (default: outputs)
  run               the id or name of a run to show in detail
  baseline          the approach that others are compared with (default: MDL1)
  mdl               the approach to publish (default: 7); output_dir may then be A,B for two stores

Set MLFLOW_TRACKING_URI to read from a server."""

_UI_KEYS = ("experiment_name", "output_dir")
_KEYS = (*_UI_KEYS, "run", "baseline")


def main() -> int:
    return run_program(_run, "Stopped.")


def _run(arguments: list[str]) -> int:
    parser = ArgumentParser("python -m analysis", add_help=False)
    parser.add_argument("-h", "--help", action="store_true")
    parser.add_argument("--ui", action="store_true")
    parser.add_argument("--port")
    parser.add_argument("--publish")
    flags, rest = parser.parse_known_args(arguments)
    if flags.help:
        print(USAGE)
    elif flags.ui:
        _browse(flags.port, **_settings(rest, _UI_KEYS))
    elif flags.port:
        raise InputError("--port goes with --ui.")
    elif flags.publish:
        _publish(flags.publish, **_settings(rest, (*_UI_KEYS, "mdl")))
    else:
        report(**_settings(rest, _KEYS))
    return 0


def _browse(
    port: str | None, output_dir: str = "outputs", experiment_name: str | None = None
) -> None:
    """Check the `--port`, and open the experiment's runs in MLflow's UI."""
    if port is not None and not (port.isdecimal() and int(port) < 2**16):
        raise InputError(f"--port takes a whole number up to 65535, not {port!r}.")
    browse(Store(output_dir, create=False), experiment_name, int(port) if port else None)


def _publish(
    folder: str, output_dir: str = "outputs", experiment_name: str | None = None, mdl: str = "7"
) -> None:
    stores = [Store(place, create=False) for place in output_dir.split(",")]
    from analysis.report.publishing import publish  # slow to import

    print(*publish(stores, experiment_name, mdl, Path(folder).expanduser()), sep="\n")


def report(
    output_dir: str = "outputs",
    experiment_name: str | None = None,
    run: str | None = None,
    baseline: str | None = None,
) -> None:
    """Write an experiment's report, and print its main table. `USAGE` explains the arguments."""
    store = Store(output_dir, create=False)
    from analysis.report import write  # slow to import, so bad input is caught first
    from analysis.runs import loading

    runs, shown, what_ifs = loading.load(store, experiment_name, run, baseline)
    page, lines = write(runs, shown, store.folder / "reports" / folder_name(runs.name), what_ifs)
    print(*lines, f"Report: {page}", sep="\n")


def _settings(arguments: Sequence[str], keys: Sequence[str]) -> dict[str, str]:
    """Parse `key=value` arguments, and refuse any key that is not one of `keys`."""
    settings = {}
    for argument in arguments:
        key, _, value = argument.partition("=")
        if key not in keys or not value:
            raise InputError(
                f"{argument!r} is not a setting. Write key=value with: {', '.join(keys)}."
            )
        quoted = len(value) > 1 and value[0] == value[-1] and value[0] in "'\""
        settings[key] = value[1:-1] if quoted else value  # the harness also drops quotes
    return settings
