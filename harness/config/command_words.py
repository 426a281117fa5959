"""The words of `mdl.command`, which no shell interprets."""

import os
import re
import shlex
import shutil
from collections.abc import Mapping
from itertools import takewhile
from pathlib import Path

from models import InputError

COMMAND_KEY = "mdl.command"
COMMAND_TARGET = "harness.run.programs.solver.Command"
_PLACEHOLDER = re.compile(r"\{(instance|solution|seconds|seed)\}")


def commands_in(text: str) -> list[str]:
    """The commands of a sweep whose quotes the shell has removed, or else the text as one."""
    parts = text.split(",")
    are_whole = all("{instance}" in part and "{solution}" in part for part in parts)
    return parts if are_whole else [text]


def command_words(command: object) -> list[str]:
    """Split at the spaces outside quotes. A word may start with `~/` for the home folder."""
    try:
        words = shlex.split(command) if isinstance(command, str) else []
    except ValueError as error:
        raise InputError(f"{COMMAND_KEY} cannot be split into words: {error}.") from error
    if not words:
        raise InputError(f"{COMMAND_KEY} must be text, like 'prog {{instance}} {{solution}}'.")
    return [f"{Path.home()}{word[1:]}" if word.startswith("~/") else word for word in words]


def filled(word: str, values: Mapping[str, object]) -> str:
    """A word with its placeholders replaced. Other braces stay, as do those in the values."""
    return _PLACEHOLDER.sub(lambda found: str(values[found[1]]), word)


def program_files(command: object) -> list[str]:
    """The program, and the files named before the first placeholder, such as a script or a jar.

    A later word may name a log, which the run itself would change.
    """
    program, *arguments = command_words(command)
    leading = takewhile(lambda word: not _PLACEHOLDER.search(word), arguments)
    files = filter(os.path.isfile, [shutil.which(program) or "", *leading])
    return [file for file in files if os.access(file, os.R_OK)]
