"""A rostering problem as the solver takes it: any costs, any shifts, any number of days."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from models.arrays import Bools, Floats
from models.work.tours import Shift

OFF = -1  # in place of a shift's number, on a day with none


class Option(NamedTuple):
    """A shift that someone may work. Its minutes count from 00:00 on the first day."""

    shift: Shift
    paid_minutes: int
    cost: float = 0


class Limits(NamedTuple):
    """The hard rules for one person, who also starts at most one shift a day."""

    allowed: Bools  # by option
    min_minutes: int = 0  # paid
    max_minutes: int | None = None
    rest_minutes: int = 0
    most_days: int | None = None
    most_nights: int | None = None
    most_in_a_row: int | None = None  # days worked
    in_a_row_before: int = 0  # days worked up to the first
    days_off_together: int = 0  # at least once


@dataclass(frozen=True, eq=False)
class Statement:
    """Give each person shifts, for the least sum of the periods' costs and the shifts' own."""

    costs: Floats  # by period from 00:00 on the first day, and by staffing from none to everyone
    period_minutes: int
    days: int  # on which shifts start
    options: Sequence[Option]  # in order of their starts
    people: Sequence[Limits]
    weekend: Collection[int] = ()  # days
    slack: float = 0  # the share of the cost that may be spent on fairness and steady starts
