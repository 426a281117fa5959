"""One command, from its arguments to its printed result."""

import sys
from argparse import ArgumentParser, Namespace

from hydra._internal.utils import get_args_parser

from harness.cli import summary
from harness.config.catalog import Catalog, plain_errors
from harness.config.jobs import Job, make_jobs
from harness.config.overrides import parse_axes
from harness.config.plan import Plan
from harness.run.approach import check
from harness.run.handout import hand_out
from harness.sweep.resume import run_sweep
from models import InputError


def run_command(arguments: list[str]) -> int:
    """Returns the exit code: 0 if every run finished, and 1 if some failed."""
    parser = get_args_parser()
    parser.prog = "python -m harness"
    args = parser.parse_intermixed_args(arguments)
    catalog = Catalog(args.config_path, args.config_name, args.config_dir)
    if _show(catalog, parser, args):
        return 0
    plan = Plan.of(catalog, args.overrides, args.multirun)
    jobs = make_jobs(plan)
    for line in dict.fromkeys(note for job in jobs for note in check(job.config)):
        print(line, flush=True)

    store, runs = run_sweep(plan, jobs)
    failed = [run for run in runs if not run.finished]
    if plan.multirun:
        print(summary.comparison(runs))
    elif not failed:
        print(summary.single_run(runs[0], jobs[0].config))
        print(hand_out(store, runs[0], jobs[0].config))
    print(f"Tracked in experiment {jobs[0].experiment_name!r} of {store}")
    missing = _missing(jobs, len(runs))
    if failed or missing:
        print(summary.failures(failed) + missing, file=sys.stderr)
    return 1 if failed or missing else 0


def _missing(jobs: list[Job], tracked: int) -> str:
    count = len(jobs) - tracked
    return f"{count:,} runs were not done. Repeat the command to go on." if count else ""


def _show(catalog: Catalog, parser: ArgumentParser, args: Namespace) -> bool:
    """Hand the flags that only print something to Hydra. Returns whether there was one."""
    if args.shell_completion or args.experimental_rerun:
        raise InputError("--shell-completion and --experimental-rerun are not supported.")
    if not (args.help or args.hydra_help or args.cfg or args.info):
        return False
    hydra, name = catalog.hydra, catalog.config_name
    args.overrides = [axis.override(0) for axis in parse_axes(catalog, args.overrides)]
    catalog.compose(args.overrides)  # for its errors, and for any numbers that have no file
    with plain_errors():
        if args.help:
            hydra.app_help(name, parser, args)
        elif args.hydra_help:
            hydra.hydra_help(name, parser, args)
        elif args.cfg:
            hydra.show_cfg(name, args.overrides, args.cfg, args.package, args.resolve)
        else:
            hydra.show_info(args.info, name, args.overrides)
    return True
