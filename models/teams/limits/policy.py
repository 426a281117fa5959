"""What a manager asks of a roster besides a low cost. Prices are in labor-hour equivalents."""

from collections.abc import Collection, Mapping
from dataclasses import astuple, dataclass, field, fields

from models.checks import check_choice, check_number
from models.week import DAYS
from models.work.dated_shift import WEEKEND


@dataclass(frozen=True)
class Comfort:
    """The price of each pattern that makes a roster hard to live, in labor-hour equivalents.

    A solver gives up that much expected cost, and no more, to avoid the pattern once.

    Parameters
    ----------
    single_day_off
        For a day off between two working days.
    single_night
        For a night shift with no other on the day before or after.
    day_after_night
        For a day shift that follows a night with fewer than two days off between them.
    start_change
        For a shift that starts at another time than that of the day before.
    split_weekend
        For a weekend with just one of its days worked.
    small_hours
        For a shift that starts or ends between 00:00 and 05:00, where others could do its work.
    odd_break
        For each hour that a shift's longest stretch of work is longer than it need be.
    weekend_turn
        For working a weekend, times the square of the number of weekends that the person has just
        worked in a row, up to four. Where their contract allows more than five days in a row, a
        fourth weekend costs 40 times the price more.
    night_turn
        For a night shift, times the number of weeks of nights that the person has lately worked
        above whoever worked the fewest, up to three.
    new_pattern
        For a day shift at another time than the person's usual one of last week, and for working
        a weekday that they had off then.

    Raises
    ------
    InputError
        If a price is negative.
    """

    single_day_off: float = 0
    single_night: float = 0
    day_after_night: float = 0
    start_change: float = 0
    split_weekend: float = 0
    small_hours: float = 0
    odd_break: float = 0
    weekend_turn: float = 0
    night_turn: float = 0
    new_pattern: float = 0

    def __post_init__(self) -> None:
        for price, value in zip(fields(self), astuple(self), strict=True):
            check_number(price.name, value, least=0)


@dataclass(frozen=True)
class Policy:
    """What is asked of a team's roster besides a low cost. Prices are in labor-hour equivalents.

    Parameters
    ----------
    comfort
        The prices of patterns that are hard to live. By default there are none.
    wish_price
        For a wish that is not met.
    change_price
        For each person and day that differs from a published roster.
    on_duty
        By skill, the people with it who are needed in every open period.
    holidays
        The days of the week, such as "Mon", that are closed for a holiday and not as usual, so that
        their hours are not owed. By default, any closed day.
    weekend
        The days of the weekend.

    Raises
    ------
    InputError
        If a price or a count is negative, or a day is unknown.
    """

    comfort: Comfort = field(default_factory=Comfort)
    wish_price: float = 5
    change_price: float = 10
    on_duty: Mapping[str, int] = field(default_factory=dict)
    holidays: Collection[str] | None = None
    weekend: Collection[str] = WEEKEND

    def __post_init__(self) -> None:
        check_number("wish_price", self.wish_price, least=0)
        check_number("change_price", self.change_price, least=0)
        for day in self.weekend:
            check_choice("A day of the weekend", day, DAYS)
        for role, count in self.on_duty.items():
            check_number(f"on_duty.{role}", count, least=0, whole=True)
