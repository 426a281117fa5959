"""What makes one week harder to live than another of the same cost."""

from models.approaches.team.days import NIGHT
from models.approaches.team.statement import OFF
from models.arrays import Bools, Ints
from models.compiled import compiled

# Beside a weight of 1 on the squares of nights and of weekend shifts. Handing one night from
# someone with two to someone with none outweighs the two largest changes of start.
SHIFTS_WEIGHT = 0.2  # on the square of all shifts, so that spare work is shared too
CHANGE_WEIGHT = 0.2  # on each change of start from one shift to the next
HOURS_WEIGHT = 0.04  # on each hour of that change


@compiled
def discomfort(week: Ints, start: Ints, holds: Ints, on_weekend: Bools, day_periods: int) -> float:
    """Summed over a team, the squares are least when the shares are equal."""
    nights, weekends, worked, last, changes = 0, 0, 0, OFF, 0.0
    for shift in week:
        if shift != OFF:
            apart = (start[shift] - start[last]) % day_periods
            if worked and apart:
                hours = min(apart, day_periods - apart) * 24 / day_periods
                changes += CHANGE_WEIGHT + HOURS_WEIGHT * hours
            nights += holds[shift] == NIGHT
            weekends += on_weekend[shift]
            worked, last = worked + 1, shift
    return nights * nights + weekends * weekends + SHIFTS_WEIGHT * worked * worked + changes
