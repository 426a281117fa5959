"""What a general solver is asked to do, and what it reports."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from models.approaches.peers.program import IntegerProgram
from models.arrays import Ints


@dataclass(frozen=True, eq=False)
class SearchJob:
    """A program to be minimized, and the limit on the search."""

    program: IntegerProgram
    seconds: float | None  # with None, the solver counts its work
    seed: int
    effort: float = 1  # the counted work, as a share of the solver's usual amount
    is_part: bool = False  # one of many small programs, on which setting up must be quick


@dataclass(frozen=True, eq=False)
class Improvement:
    """A better solution, a better bound, or both. An infinite bound proves that there is none."""

    values: Ints | None = None
    bound: float = -math.inf
    is_optimal: bool = False


Report = Callable[[Improvement], None]
Solve = Callable[[SearchJob, Report], None]
