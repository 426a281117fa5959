"""The protocol of a family of instances, such as the files of a published benchmark."""

from collections.abc import Mapping
from pathlib import Path

from models.checks import CannotSolve, InputError
from models.rostering.instance import RosterInstance, RosterSolution


class InstanceFamily:
    """The base class of what `instance=` may name. Only `instance` has to be overridden.

    One object stands for one instance, and gets its arguments from a YAML file. If it reads a file,
    call that argument `path`: then its content counts toward a run's identity. With an argument
    `folder` too, a sweep makes a run for each file there.
    """

    def instance(self) -> RosterInstance:
        """State the problem. Raises an `InputError` if its file or its arguments are at fault."""
        raise InputError(f"{type(self).__name__} needs a method instance(self).")

    def known_costs(self) -> Mapping[str, float]:
        """What others have reached on the instance, to be tracked under these names.

        The leaderboard reads `best_known`.
        """
        return {}

    def write_solution(self, solution: RosterSolution) -> Mapping[str, str]:
        """Put a refereed solution in the family's own format: each artifact's text, by name."""
        return {}

    def read_solution(self, path: str) -> RosterSolution:
        """Read a solution in the family's own format, which need not be legal.

        `mdl=given` and `mdl=command` use it. Raises an `InputError` for a file that is cut short,
        since a program may be stopped as it writes. The default, a `CannotSolve`, means that the
        family has no such format.
        """
        raise CannotSolve("these instances have no format for solutions")

    @staticmethod
    def reads(path: Path) -> bool:
        """Whether a file of a folder is one of the family's instances. By default, each is."""
        return True
