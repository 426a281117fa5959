"""The rules that count days, as an automaton that reads a person's week one day at a time."""

from functools import cache, lru_cache

import numpy as np

from models.arrays import Ints

REST, DAY, NIGHT = range(3)  # what a day can hold
BARRED = -1


@lru_cache(1024)
def automaton(
    days: int, most_days: int, most_nights: int, most_in_a_row: int, in_a_row: int, off_run: int
) -> Ints:
    """By day, state and what the day holds: the next state, or `BARRED`. State 0 comes first.

    States with the same legal futures are one state, so a rule that cannot bind costs nothing.
    `off_run` is how many days off must come together.
    """
    layers: list[dict[tuple[int, ...], int]] = [{} for _ in range(days)]

    @cache
    def state(day: int, shifts_left: int, nights_left: int, run: int, off: int) -> int:
        if day == days:
            return 0 if off >= off_run else BARRED

        def then(shifts: int, nights: int, run: int, off: int) -> int:
            if min(shifts, nights) < 0 or run > most_in_a_row:
                return BARRED
            return state(day + 1, min(shifts, days - day), min(nights, days - day), run, off)

        kept = off if off >= off_run else 0
        following = (
            then(shifts_left, nights_left, 0, min(off + 1, off_run)),
            then(shifts_left - 1, nights_left, run + 1, kept),
            then(shifts_left - 1, nights_left - 1, run + 1, kept),
        )
        if max(following) == BARRED:
            return BARRED
        return layers[day].setdefault(following, len(layers[day]))

    state(0, most_days, most_nights, in_a_row, 0)
    table = np.full((days, max(1, *map(len, layers)), 3), BARRED)
    for day, layer in enumerate(layers):
        table[day, : len(layer)] = np.reshape(list(layer), (-1, 3))
    return table
