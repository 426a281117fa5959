"""The command line's flags: Hydra's, such as `--multirun`, and `--inspect` and `--site`."""

from argparse import ArgumentParser, Namespace

from hydra._internal.utils import get_args_parser

from harness.config.catalog import Catalog
from harness.config.errors import plain_errors
from harness.config.invocation import implied_approach
from harness.config.overrides import parse_axes
from models import InputError


def parse(arguments: list[str]) -> tuple[Catalog, Namespace]:
    """The config groups that the flags select, and the parsed arguments."""
    args = _parser().parse_intermixed_args(arguments)
    if args.shell_completion or args.experimental_rerun:
        raise InputError("--shell-completion and --experimental-rerun are not supported.")
    if (args.resolve or args.package) and not (args.cfg or args.help):
        raise InputError("--resolve and --package go with --cfg, as in --cfg job --resolve.")
    catalog = Catalog(args.config_path, args.config_name, args.config_dir)
    args.from_site = []
    if args.site:
        from harness.inspection.site import standing_arguments

        args.from_site = standing_arguments(catalog, args.site, args.overrides)
    args.overrides = [*args.from_site, *args.overrides]
    return catalog, args


def config_flags(args: Namespace) -> list[str]:
    """The flags that chose the config's files, as they would be typed."""
    values = {name: getattr(args, f"config_{name}") for name in ("path", "name", "dir")}
    return [f"--config-{name}={value}" for name, value in values.items() if value]


def show(catalog: Catalog, args: Namespace) -> bool:
    """Let Hydra answer a flag that only prints, like `--help`. Returns whether there was one."""
    if not (args.help or args.hydra_help or args.cfg or args.info):
        return False
    hydra, name = catalog.hydra, catalog.config_name
    run = [axis[0] for axis in parse_axes(catalog, args.overrides)]
    # Composing first gives our plain errors, and registers numeric options that have no file.
    config = catalog.compose([override.line for override in run])
    run += implied_approach(catalog, config, config.hydra.runtime.choices, run)
    args.overrides = [override.line for override in run]
    with plain_errors():
        if args.help:
            hydra.app_help(name, _parser(), args)
        elif args.hydra_help:
            hydra.hydra_help(name, _parser(), args)
        elif args.cfg:
            hydra.show_cfg(name, args.overrides, args.cfg, args.package, args.resolve)
        else:
            hydra.show_info(args.info, name, args.overrides)
    return True


def _parser() -> ArgumentParser:
    parser = get_args_parser()
    parser.prog = "python -m harness"
    parser.add_argument(
        "--inspect", action="store_true", help="Read the files, show what was understood, and stop"
    )
    parser.add_argument("--site", metavar="FILE", help="A file of settings, as --inspect saves it")
    return parser
