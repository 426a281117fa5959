"""What a forecast says of a week."""

from dataclasses import dataclass
from typing import Protocol

from models.arrays import Floats
from models.demand.history import History
from models.week import Week


@dataclass(frozen=True, eq=False)
class Forecast:
    """The arrivals to expect in each open period, and how far their rate may stray from that."""

    mean: Floats
    spread: Floats | float = 0  # the rate's standard deviation over its mean, Poisson noise apart
    notes: tuple[str, ...] = ()  # what a planner should know of it


class Forecaster(Protocol):
    """A way to forecast the week that follows a history."""

    def __call__(self, history: History, week: Week) -> Forecast: ...
