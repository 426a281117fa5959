"""Shifts on real dates, as people read them on a roster."""

from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta

from models.checks import InputError, check_number
from models.week import DAY_MINUTES, DAYS
from models.work.dates import weekday
from models.work.tours import Shift

NIGHT_MINUTES = 5 * 60  # a night is a shift that spans any part of 00:00 to 05:00
WEEKEND = ("Sat", "Sun")

Span = tuple[datetime, datetime]

_MINUTE = timedelta(minutes=1)


def is_night(shift: Shift) -> bool:
    """Whether a shift spans any part of 00:00 to 05:00."""
    midnight = shift.start - shift.start % DAY_MINUTES
    return shift.start < midnight + NIGHT_MINUTES or shift.end > midnight + DAY_MINUTES


def changes_in_small_hours(shift: Shift) -> bool:
    """Whether a shift starts or ends between 00:00 and 05:00. Ending at midnight does not count."""
    return shift.start % DAY_MINUTES < NIGHT_MINUTES or 0 < shift.end % DAY_MINUTES < NIGHT_MINUTES


def moment(day: date, minutes: int) -> datetime:
    """The time that is some minutes after 00:00 on a day."""
    return datetime.combine(day, time()) + int(minutes) * _MINUTE


def minutes_from(day: date, at: datetime) -> int:
    """How many minutes a time is after 00:00 on a day."""
    return (at - moment(day, 0)) // _MINUTE


@dataclass(frozen=True, order=True)
class DatedShift:
    """One working day, by the clock on the wall. It belongs to the date on which it starts.

    Parameters
    ----------
    start, end
        When it starts and ends.
    breaks
        The start and end of each break, in order.
    paid_hours
        The hours that are paid for it.
    meetings
        The start and end of each part that is paid, but spent away from customers.
    activities
        Where there are several queues: the start, the end and the queue of each stay on one.
    name
        What the site calls the shift, such as "Early", if its shifts have names.

    Raises
    ------
    InputError
        If its times are out of order, or its pay is negative.
    """

    start: datetime
    end: datetime
    breaks: tuple[Span, ...] = ()
    paid_hours: float = 0
    meetings: tuple[Span, ...] = ()
    activities: tuple[tuple[datetime, datetime, str], ...] = ()
    name: str = field(default="", compare=False)

    def __post_init__(self) -> None:
        for spans in self.breaks, self.meetings:
            times = [self.start, *(edge for span in spans for edge in span), self.end]
            if self.end <= self.start or times != sorted(times):
                raise InputError(
                    f"The shift at {self.start:%Y-%m-%d %H:%M} must end after it starts, with its "
                    "breaks and meetings inside it and in order."
                )
        check_number("A shift's paid hours", self.paid_hours, least=0)

    @classmethod
    def of(cls, shift: Shift, day: date, paid_hours: float = 0) -> "DatedShift":
        """Put a shift on dates, given its times in minutes from 00:00 on `day`."""
        breaks = tuple((moment(day, start), moment(day, end)) for start, end in shift.breaks)
        return cls(moment(day, shift.start), moment(day, shift.end), breaks, paid_hours)

    @classmethod
    def in_week(cls, shift: Shift, first_day: date) -> "DatedShift":
        """Put a shift of the repeating week on its weekday among seven dates, with no pay."""
        day = shift.start // DAY_MINUTES
        falls_on = first_day + timedelta((day - weekday(first_day)) % len(DAYS))
        return cls.of(shift, falls_on - timedelta(day))

    def counted_from(self, day: date) -> Shift:
        """The shift's start, end and breaks, in minutes from 00:00 on `day`."""
        breaks = tuple((minutes_from(day, a), minutes_from(day, b)) for a, b in self.breaks)
        return Shift(minutes_from(day, self.start), minutes_from(day, self.end), breaks)

    def serving_from(self, day: date) -> Shift:
        """As `counted_from`, with the shift's meetings among its breaks, as they serve nobody."""
        shift = self.counted_from(day)
        meetings = ((minutes_from(day, a), minutes_from(day, b)) for a, b in self.meetings)
        return shift._replace(breaks=tuple(sorted([*shift.breaks, *meetings])))

    @property
    def day(self) -> date:
        """The date on which it starts."""
        return self.start.date()

    @property
    def is_night(self) -> bool:
        """Whether it spans any part of 00:00 to 05:00."""
        return is_night(self.counted_from(self.day))

    @property
    def is_weekend(self) -> bool:
        """Whether it starts on a Saturday or a Sunday."""
        return DAYS[weekday(self.start)] in WEEKEND
