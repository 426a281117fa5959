"""A program as a `Solver`: it gets a copy of the instance's file, and its solution is read back."""

import os
import shutil
import signal
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NoReturn

import numpy as np

from harness.config.catalog import Config
from harness.config.command_words import command_words, filled
from harness.readers.instances.nurses import SAMPLE, NurseFile
from harness.readers.instances.retail import RetailFile
from harness.run.programs.process import ProgramFailed, ProgramReport, run_program
from models import (
    CannotSolve,
    IllegalSchedule,
    InputError,
    InstanceFamily,
    NoSolution,
    RosterInstance,
    RosterSolution,
    Solver,
    Week,
    judge_roster,
)
from models.rostering.instance import OFF

_SEEDS_PER_REP = 1_000_000
_NEEDS_FILES = (
    "a program needs a file for the instance and a format for solutions, as instance=retail and "
    "instance=nurses have"
)


class Command(Solver):
    """`mdl=command`. It skips every run, except where a family makes a `ProgramSolver` of it."""

    def __init__(self, command: str) -> None:
        self.words = command_words(command)

    def check(self, week: Week | None) -> NoReturn:
        raise CannotSolve(_NEEDS_FILES)

    def roster(self, instance: RosterInstance) -> NoReturn:
        raise CannotSolve(_NEEDS_FILES)


class ProgramSolver(Solver):
    """A command, for one run on one of a family's instances. Only `roster` starts it."""

    report: ProgramReport  # once it has run

    def __init__(self, command: Command, family: InstanceFamily, config: Config) -> None:
        self._words, self._family = command.words, family
        self._file = config["instance"].get("path") or _default_file(family)
        self._seed = config["seed"] + _SEEDS_PER_REP * (config["rep"] - 1)
        if config.get("time_limit") is None and "{seconds}" in " ".join(self._words):
            raise InputError("mdl.command has {seconds}, so it needs a time_limit.")

    def check(self, week: Week | None) -> Sequence[str]:
        if not self._file or type(self._family).read_solution is InstanceFamily.read_solution:
            raise CannotSolve(_NEEDS_FILES)
        if os.name != "posix":
            raise CannotSolve("programs are run on Linux and macOS only. On Windows, use WSL")
        if not shutil.which(program := self._words[0]):
            hint = f". For the file in this folder, write ./{program}"
            raise CannotSolve(
                f"the program {program} was not found, or is not executable"
                + hint * ("/" not in program and os.access(program, os.X_OK))
            )
        return ()

    def roster(self, instance: RosterInstance) -> RosterSolution:
        monitor, source = instance.monitor, Path(str(self._file)).expanduser()
        with TemporaryDirectory(prefix="tourbench-", ignore_cleanup_errors=True) as name:
            folder = Path(name)
            for part in "instance", "read":
                (folder / part).mkdir()
            written = folder / _solution_name(self._family, instance)
            values = {
                "instance": shutil.copyfile(source, folder / "instance" / source.name),
                "solution": written,
                "seconds": f"{monitor.time_limit or 0:.12g}",
                "seed": self._seed,
            }
            reader = _SolutionReader(self._family, instance, folder / "read" / written.name)
            words = [filled(word, values) for word in self._words]
            self.report = run_program(words, monitor.seconds_left, written, reader.take)
        try:
            return reader.final(self.report.exit_code)
        except (ProgramFailed, NoSolution, IllegalSchedule) as error:
            error.add_note(self.report.last_words)
            raise

    @property
    def metrics(self) -> dict[str, float]:
        """Of the program alone, without our reading of its solutions."""
        return {
            "schedule_seconds": self.report.cpu_seconds,
            "wall_seconds": self.report.wall_seconds,
            "peak_memory_mb": self.report.peak_bytes / 1e6,
        }


class _SolutionReader:
    """Holds a program's last complete solution: the last that its family could read."""

    def __init__(self, family: InstanceFamily, instance: RosterInstance, copy: Path) -> None:
        self._family, self._instance, self._copy = family, instance, copy
        self._solution: RosterSolution | None = None
        self._breaches: Sequence[str] = ()
        self._fault = ""  # why the newest content cannot be read

    def take(self, newest_first: list[bytes]) -> None:
        for age, content in enumerate(newest_first):
            self._copy.write_bytes(content)
            try:
                self._solution = self._family.read_solution(str(self._copy))
            except Exception as error:  # a user's reader may raise anything on half a file
                if not age:
                    fault = str(error).replace(str(self._copy), self._copy.name).rstrip(".")
                    self._fault = f"{fault or type(error).__name__:.400}."
                continue
            self._fault = self._fault if age else ""
            verdict = judge_roster(self._instance, self._solution)
            self._breaches = verdict.breaches
            if not verdict.breaches:
                self._instance.monitor.report(cost=verdict.cost)
            return

    def final(self, exit_code: int | None) -> RosterSolution:
        """The solution to score. Only a program that was stopped may leave half a file."""
        if exit_code and exit_code < 0:
            cause = f"signal {-exit_code} ({signal.strsignal(-exit_code)})"
            raise ProgramFailed(f"The program was ended by {cause}.")
        if exit_code:
            raise ProgramFailed(f"The program failed with exit code {exit_code}.")
        if exit_code == 0 and self._fault:
            raise IllegalSchedule([f"The program's file is unreadable: {self._fault}"])
        if self._solution is None:
            how = "ended" if exit_code == 0 else "was stopped at time_limit"
            what = f"complete solution: {self._fault}" if self._fault else "file at {solution}."
            raise NoSolution(f"The program {how}, and had written no {what}")
        if self._breaches:
            raise IllegalSchedule(self._breaches)
        if self._fault:
            self._instance.monitor.warning = (
                "The program's file was unreadable when it was stopped, so the last complete "
                "solution that was seen is scored."
            )
        return self._solution


def _default_file(family: InstanceFamily) -> Path | str | None:
    """The file of a family whose config names none."""
    if isinstance(family, RetailFile):
        return family._file
    return getattr(family, "path", None) or (SAMPLE if isinstance(family, NurseFile) else None)


def _solution_name(family: InstanceFamily, instance: RosterInstance) -> str:
    """With the suffix of the family's own solutions, by which a reader or a writer may go."""
    with suppress(Exception):  # a family need not write solutions, or one in which nobody works
        idle = RosterSolution(np.full((len(instance.people), instance.days), OFF))
        return "solution" + Path(next(iter(family.write_solution(idle)))).suffix
    return "solution"
