"""What a forecast says of a week."""

from dataclasses import dataclass
from typing import Protocol

from models.arrays import Floats
from models.demand.history import History


@dataclass(frozen=True, eq=False)
class Forecast:
    """The arrivals to expect in each open period."""

    mean: Floats  # the paper's AA_p


class Forecaster(Protocol):
    """A way to forecast the week that follows a history."""

    def __call__(self, history: History) -> Forecast: ...
