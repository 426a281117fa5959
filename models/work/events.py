"""What happens to people on particular days: absences, closures, meetings, shifts and wishes."""

from dataclasses import dataclass
from datetime import date

from models.checks import InputError, check_choice
from models.week import DAY_MINUTES, DAYS, clock
from models.work.dates import weekday

LEAVE, SICK, MEETING, FIXED_SHIFT = "leave", "sick", "meeting", "shift"
PREFER_OFF, PREFER_ON = "prefer off", "prefer on"
CLOSED, DAY_OFF = "closed", "day off"
ABSENCES, WISHES = (LEAVE, SICK), (PREFER_OFF, PREFER_ON)
KINDS = (*ABSENCES, MEETING, FIXED_SHIFT, *WISHES, CLOSED, DAY_OFF)


@dataclass(frozen=True)
class Event:
    """Something that bears on one person's shifts, or on everyone's, on one day.

    Parameters
    ----------
    kind
        `leave` or `sick`, when they cannot work; `meeting`, which is paid time inside a shift and
        away from customers; `shift`, which they must work; or a wish: `prefer off` or `prefer on`.
        A `day off` is unpaid, so unlike leave it takes nothing off the hours owed. While the site
        is `closed` it has no demand and no shifts.
    day
        A date, or a day's name from `Sun` to `Sat` for every week.
    span
        Its start and end, in minutes from 00:00 on that day. The end may be on the next day. None
        means the whole day.
    employee
        The name of the person. None means everyone.

    Raises
    ------
    InputError
        If the kind or the day is unknown, the span does not end within a day of its start, or a
        closure names a person.
    """

    kind: str
    day: date | str
    span: tuple[int, int] | None = None
    employee: str | None = None

    def __post_init__(self) -> None:
        check_choice("kind", self.kind, KINDS)
        if not isinstance(self.day, date):
            check_choice("day", self.day, DAYS)
        if self.span and not 0 <= self.span[0] < self.span[1] <= self.span[0] + DAY_MINUTES:
            raise InputError(f"The {self.kind} on {self.day} must end within a day of its start.")
        if self.kind == CLOSED and self.employee is not None:
            raise InputError(
                f"The site is closed on {self.day} for everyone, not for {self.employee} alone. "
                "Leave out the name, or make it leave or a day off."
            )

    def falls_on(self, day: date) -> bool:
        """Whether a date is the event's own, or the weekday on which the event recurs."""
        return self.day in (day, DAYS[weekday(day)])

    def __str__(self) -> str:
        """Like `meeting 10:00-11:00`, without the day."""
        return self.kind + (f" {clock(self.span[0])}-{clock(self.span[1])}" if self.span else "")
