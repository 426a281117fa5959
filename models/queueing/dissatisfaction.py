"""Dissatisfaction curves: the chance that a wait leaves a customer dissatisfied."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from models.arrays import Floats
from models.checks import InputError, check_number


class Curve(Protocol):
    """The protocol of a dissatisfaction curve: the paper's k(w), for a wait of w minutes."""

    @property
    def horizon_minutes(self) -> float:
        """The wait, in minutes, beyond which the curve is practically flat."""

    def __call__(self, wait_minutes: Floats) -> Floats:
        """For each wait, the probability that it leaves a customer dissatisfied."""


@dataclass(frozen=True)
class Logistic:
    """The dissatisfaction curve k(w) = 1 / (1 + exp(-steepness (w - midpoint))).

    These are the paper's equations B1 and B2, with their sign corrected.

    Parameters
    ----------
    steepness
        How fast dissatisfaction rises, per minute: above 0. The paper uses 2 and 5.
    midpoint_minutes
        The wait that dissatisfies half of the customers, in minutes: above 0.

    Raises
    ------
    InputError
        If an argument is outside its range.
    """

    steepness: float
    midpoint_minutes: float = 2

    def __post_init__(self) -> None:
        check_number("steepness", self.steepness, above=0)
        check_number("midpoint_minutes", self.midpoint_minutes, above=0)

    @property
    def horizon_minutes(self) -> float:
        """The wait beyond which the curve is practically flat: 5 minutes for the paper's curves."""
        return self.midpoint_minutes + max(1.5 * self.midpoint_minutes, 6 / self.steepness)

    def __call__(self, wait_minutes: Floats) -> Floats:
        """For each wait, the probability that it leaves a customer dissatisfied."""
        with np.errstate(over="ignore"):
            return 1 / (1 + np.exp(self.steepness * (self.midpoint_minutes - wait_minutes)))


@dataclass(frozen=True)
class Points:
    """A piecewise-linear dissatisfaction curve, which is flat outside its first and last points.

    Parameters
    ----------
    points
        Two or more pairs of a wait in minutes and the share of customers that it dissatisfies.

    Raises
    ------
    InputError
        Unless the waits rise from 0 or more, and the shares lie from 0 to 1 and never fall.
    """

    points: Sequence[Sequence[float]]

    def __post_init__(self) -> None:
        try:
            waits, shares = np.array(self.points, dtype=float).T
            valid = len(waits) > 1 and (np.diff(waits) > 0).all() and waits[0] >= 0
            valid = valid and np.isfinite(waits[-1]) and (np.diff([0, *shares, 1]) >= 0).all()
        except (TypeError, ValueError):
            valid = False
        if not valid:
            raise InputError(
                "points needs two or more [minutes, share] pairs, with rising minutes and "
                f"shares from 0 to 1 that never fall, not {self.points!r}.",
                about=["points"],
            )

    @property
    def horizon_minutes(self) -> float:
        """The wait of the last point, in minutes, beyond which the curve is flat."""
        return self.points[-1][0]

    def __call__(self, wait_minutes: Floats) -> Floats:
        """For each wait, the probability that it leaves a customer dissatisfied."""
        waits, shares = np.array(self.points, dtype=float).T
        return np.interp(wait_minutes, waits, shares)
