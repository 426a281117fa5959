"""The Jinja set-up of every page."""

from functools import cache
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined


@cache
def templates_beside(module_file: str) -> Environment:
    """The `templates` folder beside a module, and the shared one. All values are escaped.

    A page extends `base.jinja`, and draws a `Chart` with the macros of `chart.jinja`.
    """
    folders = [Path(file).with_name("templates") for file in (module_file, __file__)]
    return Environment(
        loader=FileSystemLoader(folders),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
