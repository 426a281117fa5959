"""Tells quiet hours that are open from closed hours in which someone occasionally tries.

The evidence is an hour's presence: the share of days on which it had any customer at all.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from models.arrays import Bools, Floats, Ints
from models.week import DAY_MINUTES, DAYS

# Shares of days on which an hour has a customer
_MOST = 0.5  # an open hour passes this with only 0.7 arrivals an hour
_RARE = 0.15  # the most that out-of-hours arrivals usually reach: about one a week
_MIN_BACKGROUND = _RARE / 3  # assumed of closed hours, so that one customer proves nothing
_IN_USE = 2 * _RARE  # a weekday with no busy hour is in use if it is clearly above _RARE

# Levels of the binomial tests on an hour's days with a customer
_FAMILY_LEVEL = 0.05  # for opening any one weekday's hour wrongly, with Bonferroni's correction
_DIP_LEVEL = 0.002  # for opening a dip wrongly: about 0.05 over the 24 hours of a day
_COMPATIBLE_LEVEL = 0.2  # above this, a shortfall from most days is put down to chance

_NEARLY_ALL = 0.8  # of the quiet hours: if so many are open, the rest fell short by chance
_FEW_DAYS = 2  # over all weekdays: too few days with a customer to show a habit
_MAX_DIP_HOURS = 3  # the longest slack between busy hours, as between lunch and dinner

# Customers who come just before opening or just after closing do not open that hour.
_EDGE_MINUTES = 10  # how early or late they come
_EDGE_SHARE = 0.9  # of the hour's customers, where an even flow would put a sixth there
_FEW_AT_EDGE = 8  # too few customers to show such a pattern


@dataclass(frozen=True, eq=False)
class QuietHours:
    """The evidence on each whole hour of the week. Shorter periods hold too few customers."""

    customers: Floats  # by week and minute, in the quiet periods alone
    is_quiet: Bools  # by hour: whether any part of it is quiet
    is_seen: Bools  # by week and hour: whether it was observed

    @cached_property
    def is_open(self) -> Bools:
        """Whether each hour is quiet but open.

        If the quiet hours that lack customers on most days are nearly empty, they are closed and
        the rest are open. If nearly all quiet hours have customers on most days, all are open.
        """
        if self._presence(self.is_quiet & ~self.is_regular & ~self._is_only_at_edge) <= _RARE:
            return self.is_regular
        seems_open = self.is_regular | (self.is_usual_across_days & ~self._is_only_at_edge)
        if seems_open.sum() >= _NEARLY_ALL * self._is_in_use.sum():
            return self._is_in_use
        # Customers try at all hours, so only a short dip between busy ones is surely open.
        return self._dips_within(self.is_regular)

    @cached_property
    def is_regular(self) -> Bools:
        """Whether each hour of the week has customers on most days, and not only at its edge."""
        present, days = self._days_present, self._days
        is_often = (present > _MOST * days) & (present > 1)  # one day alone shows no habit
        # One weekday may differ from the rest, if out-of-hours arrivals cannot explain it.
        background = self._presence(self.is_quiet & ~self.is_usual_across_days & ~is_often)
        p_values = special.bdtrc(present - 1, days, background)
        is_clear = p_values * self.is_quiet.sum() < _FAMILY_LEVEL
        return (
            (self.is_usual_across_days & (present > 0)) | (is_often & is_clear)
        ) & ~self._is_only_at_edge

    @cached_property
    def is_usual_across_days(self) -> Bools:
        """Whether an hour has customers on most days, over all the weekdays that are in use."""
        present, days = (
            (days * self._is_in_use).reshape(len(DAYS), -1).sum(axis=0)
            for days in (self._days_present, self._days)
        )
        is_often = (present > _MOST * days) & (present > _FEW_DAYS)
        is_most = self._is_in_use & np.tile(is_often, len(DAYS))
        # With few weeks, a dip between busy hours may fall short of most days by chance, and
        # still have far more customers than closed hours do.
        background = max(self._presence(self.is_quiet & ~is_most), _MIN_BACKGROUND)
        may_be_most = special.bdtr(present, days, _MOST) > _COMPATIBLE_LEVEL
        is_clear = special.bdtrc(present - 1, days, background) < _DIP_LEVEL
        return is_most | self._dips_within(is_most | np.tile(may_be_most & is_clear, len(DAYS)))

    def _dips_within(self, hours: Bools) -> Bools:
        """Flag each short run of quiet hours between busy ones, if all of it is in `hours`."""
        flags = np.zeros_like(hours)
        for run in cyclic_runs(self.is_quiet):
            flags[run] = len(run) <= _MAX_DIP_HOURS and hours[run].all()
        return flags

    @cached_property
    def _is_in_use(self) -> Bools:
        """The quiet hours, except those of weekdays that have only out-of-hours arrivals."""
        is_quiet, present, days = (
            values.reshape(len(DAYS), -1)
            for values in (self.is_quiet, self._days_present, self._days)
        )
        in_use = ~is_quiet.all(axis=1) | (present.sum(axis=1) > _IN_USE * days.sum(axis=1))
        return (is_quiet & in_use[:, None]).ravel()

    @cached_property
    def _days_present(self) -> Ints:
        """For each hour of the week, the number of days on which it had a customer."""
        return self.customers.reshape(*self.is_seen.shape, -1).any(axis=2).sum(axis=0)

    @cached_property
    def _days(self) -> Ints:
        """For each hour of the week, the number of days on which it was observed."""
        return np.maximum(self.is_seen.sum(axis=0), self._days_present)

    @cached_property
    def _is_only_at_edge(self) -> Bools:
        """Whether an hour's customers all come just after closing, or just before opening."""
        pooled = self.customers.reshape(-1, DAY_MINUTES // 60, 60).sum(axis=0)
        at_an_edge = np.maximum(
            pooled[:, :_EDGE_MINUTES].sum(axis=1), pooled[:, -_EDGE_MINUTES:].sum(axis=1)
        )
        is_nearly_all = at_an_edge > _EDGE_SHARE * pooled.sum(axis=1)
        return np.tile(is_nearly_all & (at_an_edge > _FEW_AT_EDGE), len(DAYS))

    def _presence(self, hours: Bools) -> float:
        """The share of days with a customer, over these hours."""
        return float(self._days_present[hours].sum() / max(self._days[hours].sum(), 1))


def cyclic_runs(flags: Bools) -> list[Ints]:
    """The indices in each run of true flags. The week repeats, so a run may wrap around its end."""
    places = np.roll(np.arange(len(flags)), -int(flags.argmin()))
    pieces = np.split(places, np.flatnonzero(np.diff(flags[places])) + 1)
    return [piece for piece in pieces if flags[piece[0]]]
