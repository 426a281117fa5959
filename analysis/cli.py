"""The command line: `python -m analysis`, or `tourbench-report`."""

import gc
import sys
from collections.abc import Sequence

from harness.tracking import Store, folder_name
from models import InputError

USAGE = """\
Write an HTML report, with its tables and figures, from the runs tracked in MLflow.

  python -m analysis [key=value ...]

  experiment_name   the experiment (default: the one that ran last)
  output_dir        where the store is, and where the report goes (default: outputs)
  run               the id or name of a run to show in detail
  baseline          the approach that others are set against (default: MDL1)

Set MLFLOW_TRACKING_URI to read from a server."""

_KEYS = ("experiment_name", "output_dir", "run", "baseline")


def main() -> int:
    if {"-h", "--help"} & set(sys.argv[1:]):
        print(USAGE)
        return 0
    gc.set_threshold(200_000)  # reading runs makes many lasting objects
    try:
        report(**_settings(sys.argv[1:]))
    except (InputError, OSError) as error:
        print(f"Error: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    finally:
        gc.freeze()  # spares the interpreter a last, slow collection
    return 0


def report(
    output_dir: str = "outputs",
    experiment_name: str | None = None,
    run: str | None = None,
    baseline: str | None = None,
) -> None:
    store = Store(output_dir, create=False)
    from analysis.report import sections, writing  # slow, and not needed to report a mistake
    from analysis.runs import loading

    study, shown = loading.load(store, experiment_name, run, baseline)
    parts = sections.compose(study, shown)
    page = writing.write(study, parts, store.folder / "reports" / folder_name(study.name))
    main_table = parts[0].tables[0]
    print(f"{study.name}: {main_table.title}\n{main_table.shown.to_string(index=False)}")
    print(*study.left_out, f"Report: {page}", sep="\n")


def _settings(arguments: Sequence[str]) -> dict[str, str]:
    settings = {}
    for argument in arguments:
        key, _, value = argument.partition("=")
        if key not in _KEYS or not value:
            raise InputError(
                f"{argument!r} is not a setting. Write key=value with: {', '.join(_KEYS)}."
            )
        quoted = len(value) > 1 and value[0] == value[-1] and value[0] in "'\""
        settings[key] = value[1:-1] if quoted else value  # as the harness takes them
    return settings
