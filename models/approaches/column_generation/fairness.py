"""What makes one roster fairer than another of about the same cost."""

from models.approaches.column_generation.arrays import NIGHT, CatalogArrays
from models.arrays import Ints
from models.compiled import compiled_leaf
from models.rostering.instance import OFF

# Beside a weight of 1 on the squares of nights and of weekend shifts. Handing one night from
# someone with two to someone with none outweighs the two largest changes of start.
SHIFTS_WEIGHT = 0.2  # on the square of all shifts, so that spare work is shared too
CHANGE_WEIGHT = 0.2  # on each change of start from one shift to the next
HOURS_WEIGHT = 0.04  # on each hour of that change


@compiled_leaf
def burden(catalog: CatalogArrays, shifts: Ints, penalties: float, counts_patterns: bool) -> float:
    """One person's burden. Its terms are squares, whose sum is least when the shares are equal.

    Nights, weekends and changes of start count only with `counts_patterns`. Where the instance
    prices them, evening out one week's would undo its runs of nights and whole weekends.
    """
    start, day_periods = catalog.start, catalog.day_periods
    nights, weekends, worked, last, changes = 0, 0, 0, OFF, 0.0
    for shift in shifts:
        if shift != OFF:
            apart = (start[shift] - start[last]) % day_periods
            if worked and apart:
                hours = min(apart, day_periods - apart) * 24 / day_periods
                changes += CHANGE_WEIGHT + HOURS_WEIGHT * hours
            nights += catalog.kind[shift] == NIGHT
            weekends += catalog.on_weekend[shift]
            worked, last = worked + 1, shift
    patterns = nights * nights + weekends * weekends + changes
    return penalties * penalties + SHIFTS_WEIGHT * worked * worked + counts_patterns * patterns
