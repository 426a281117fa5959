"""Distributions of service times."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from models.arrays import Floats
from models.checks import InputError, check_number


class Service(Protocol):
    """The protocol of a distribution of service times."""

    @property
    def mean_minutes(self) -> float:
        """The mean service time in minutes, which is all that the cost curves use."""

    def draw(self, rng: np.random.Generator, size: int) -> Floats:
        """Draw `size` independent service times, in minutes."""


@dataclass(frozen=True)
class Exponential:
    """Exponentially distributed service times, as in the paper.

    Parameters
    ----------
    mean_minutes
        The mean service time, in minutes.

    Raises
    ------
    InputError
        Unless the mean is a number above 0.
    """

    mean_minutes: float

    def __post_init__(self) -> None:
        check_number("mean_minutes", self.mean_minutes, above=0)

    def draw(self, rng: np.random.Generator, size: int) -> Floats:
        """Draw `size` independent service times, in minutes."""
        return self.mean_minutes * rng.standard_exponential(size)


@dataclass(frozen=True)
class Lognormal:
    """Lognormally distributed service times.

    Parameters
    ----------
    mean_minutes
        The mean service time, in minutes: above 0.
    cv
        The coefficient of variation, which is the standard deviation over the mean: at least 0.

    Raises
    ------
    InputError
        If an argument is outside its range.
    """

    mean_minutes: float
    cv: float

    def __post_init__(self) -> None:
        check_number("mean_minutes", self.mean_minutes, above=0)
        check_number("cv", self.cv, least=0)

    def draw(self, rng: np.random.Generator, size: int) -> Floats:
        """Draw `size` independent service times, in minutes."""
        variance = np.log1p(self.cv**2)
        return self.mean_minutes * rng.lognormal(-variance / 2, np.sqrt(variance), size)


@dataclass(frozen=True, eq=False)
class Recorded:
    """Service times resampled, with replacement, from recorded ones."""

    minutes: Floats

    def __post_init__(self) -> None:
        if not self.minutes.any():
            raise InputError(
                "The history weeks hold no service times. "
                "Use Exponential or Lognormal service times."
            )

    @property
    def mean_minutes(self) -> float:
        return float(self.minutes.mean())

    def draw(self, rng: np.random.Generator, size: int) -> Floats:
        return rng.choice(self.minutes, size)
