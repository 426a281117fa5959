"""Whether people work with those whom `not_with` and `only_with` name.

A break is part of a shift. With named shifts, people work together only on the same one.
"""

from collections.abc import Iterator, Mapping

from models.referee.own_week import MINUTE, OwnWeek, midnight, overlap, when
from models.wording import listed
from models.work.dated_shift import DatedShift


def bad_company(own: OwnWeek, everyone: Mapping[str, OwnWeek]) -> Iterator[str]:
    """The end of a sentence for each breach. Of two who are kept apart, only one is told."""
    name, mentors = own.person.name, own.person.only_with
    for other in everyone.values():
        if other.person.name in own.person.not_with or name in other.person.not_with:
            for shift in own.planned:
                met = [theirs for theirs in other.so_far if _together(own, shift, theirs)]
                if any(own.place < other.place or theirs not in other.planned for theirs in met):
                    yield f"works {when(shift)} with {other.person.name}, against not_with"
    theirs = sorted(shift for mentor in mentors for shift in everyone[mentor].so_far)
    for shift in own.planned if mentors else ():
        step, until = own.rules.week.period_minutes * MINUTE, shift.start
        for beside in (beside for beside in theirs if _together(own, shift, beside)):
            # Cover is judged by the period.
            if beside.start - (beside.start - midnight(beside.start)) % step <= until:
                until = max(until, beside.end + (midnight(beside.end) - beside.end) % step)
        if until < shift.end:
            yield f"works {when(shift)} without {listed(sorted(mentors), 'or')}, against only_with"


def _together(own: OwnWeek, shift: DatedShift, other: DatedShift) -> bool:
    times, theirs = (shift.start, shift.end), (other.start, other.end)
    return times == theirs if own.rules.contract.named_shifts else overlap(times, theirs)
