"""Column generation over people's rosters, which prices the cells and is then rounded.

    minimize    sum_c envelope_c(demand_c) + the columns' own costs
    subject to  supply_c = demand_c,  where each person supplies a convex combination of columns

The master problem is solved by the alternating direction method of multipliers (ADMM): people
and cells take turns to answer the dual prices, under the ADMM penalty on the square of what is
left unmatched. Penalty rounding then charges each person for the variance of their columns. Once
that penalty equals the ADMM's, a combination is no cheaper than drawing one column from it.
"""

from concurrent.futures import ThreadPoolExecutor
from copy import deepcopy

import numpy as np

from models.approaches.column_generation import admm
from models.approaches.column_generation.arrays import RosterArrays
from models.approaches.column_generation.budget import round_work
from models.approaches.column_generation.columns import Columns, take_heaviest
from models.approaches.column_generation.model import SearchModel
from models.approaches.column_generation.paths import NEAR_PAY
from models.arrays import Floats, Ints
from models.cores import available_cores

MOST_COLUMNS = 48  # that are kept for one person
# A round prices people in this many batches, each of which answers what the last one did. If all
# answer the same prices, they crowd into the same gaps.
BATCHES = 10
FEWEST_IN_BATCH = 3  # people, below which the calls take longer than the work
THREAD_WORK = 15_000  # of a batch, which is about a millisecond: less is not worth a thread
ADMM_PENALTY = 0.5  # in units of `CoverCosts.scale`, or of its `middle_step` if that is more
CELLS_FIRST = 10  # cells are rounded this much harder, so that people can follow what they chose


class Relaxation:
    """The state of the master problem. It starts with one column a person: those of a roster.

    Only the `free` people get others, by default everyone. The `prices` start at 0 by default.
    """

    def __init__(
        self,
        model: SearchModel,
        roster: RosterArrays,
        prices: Floats | float = 0,
        free: Ints | None = None,
    ) -> None:
        self.model, self._offers = model, roster.copy()
        everyone = np.arange(len(roster.shifts))
        self._free = everyone if free is None else free
        worth_having = round_work(model) // BATCHES // THREAD_WORK
        self._block, self._offset = 1, 0  # of partial pricing
        self._threads = max(min(available_cores(), worth_having), 1)
        self.columns = Columns.empty(model.catalog, model.people, MOST_COLUMNS)
        staff = model.staff(roster).astype(float)
        self.balance = admm.Balance(np.zeros_like(staff), staff, np.zeros_like(staff) + prices)
        admm.add_columns(model.catalog, model.people, self.columns, self.balance, everyone, roster)

    @property
    def scale(self) -> float:
        """What a person typically gains or loses in a cell, at the present prices."""
        return self.model.cover.scale(self.balance.prices)

    def copy(self) -> "Relaxation":
        return deepcopy(self, {id(self.model): self.model})

    def heaviest(self) -> RosterArrays:
        """The roster that gives each person their column of most weight."""
        roster = self._offers.copy()
        take_heaviest(self.model.catalog, self.model.people, self.columns, roster)
        return roster

    def improve(
        self, rng: np.random.Generator, rounding: float = 0, is_partial: bool = False
    ) -> None:
        """One round, in which each free person is offered a new column.

        `rounding` is the rounding penalty, as a share of the ADMM penalty. `is_partial` allows
        partial pricing.
        """
        (catalog, people, cover), columns, balance = self.model.parts, self.columns, self.balance
        admm_penalty, size = (
            ADMM_PENALTY * max(self.scale, self.model.middle_step),
            len(self._free),
        )
        rounding_penalty = rounding * admm_penalty
        self._block, self._offset = self.model.block if is_partial else 1, self._offset + 3
        steps = cover.penalized_steps(CELLS_FIRST * rounding_penalty)
        batches = np.array_split(
            rng.permutation(self._free), min(BATCHES, -(-size // FEWEST_IN_BATCH))
        )
        sweeps = rng.permuted(np.tile(self._free, (BATCHES, 1)), axis=1)
        for who, orders in zip(batches, np.array_split(sweeps, len(batches)), strict=True):
            self._price(
                who,
                balance.prices + admm_penalty * (balance.supply - balance.demand),
                rounding_penalty,
            )
            admm.add_columns(catalog, people, columns, balance, who, self._offers)
            admm.iterate(
                columns, balance, orders, steps, cover.most_staff, admm_penalty, rounding_penalty
            )

    def _price(self, who: Ints, prices: Floats, rounding_penalty: float) -> None:
        """Find each person's best column. They are independent, so threads change no result."""
        catalog, people, _ = self.model.parts

        def price(part: Ints) -> None:
            admm.price_columns(
                catalog,
                people,
                self.columns,
                prices,
                rounding_penalty,
                NEAR_PAY,
                (self._block, self._offset),
                part,
                self._offers,
            )

        if self._threads == 1:
            price(who)
            return
        own, *others = np.array_split(who, self._threads)
        with ThreadPoolExecutor(len(others)) as pool:
            started = pool.map(price, others)
            price(own)
            list(started)  # which raises any error
