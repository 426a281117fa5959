"""A first roster for a general solver to start from, by greedy insertion.

It is only a hint: it ignores rules that have a price, and may break others.
"""

import math

import numpy as np

from models.approaches.peers.openings import Openings
from models.approaches.peers.person_model import open_shifts
from models.arrays import Floats, Ints
from models.rostering.instance import OFF, RosterInstance, RosterSolution
from models.week import DAY_MINUTES

_PASSES = 8  # over the people; a later one plans each again, now that the others are known
_TRIES = 8  # at reaching a person's min_minutes
_SHARES = 0.5, 0.05  # of a time limit, at which the first pass and the later ones are cut short


def shortage_price(instance: RosterInstance) -> float:
    """A price for being one below a row's minimum for a period, that outweighs most else.

    It is what the dearest shift costs, with the largest step of any row's cost in each period.
    """
    steepest = max(np.abs(np.diff(row.costs)).max() for row in instance.rows)
    longest = max((option.shift.working_minutes for option in instance.catalog), default=0)
    prices = instance.shift_costs + instance.shift_penalties
    dearest = np.abs(prices[np.isfinite(prices)]).max(initial=0)
    return float(math.ceil(steepest * longest / instance.period_minutes + dearest) + 1)


def greedy_roster(instance: RosterInstance) -> RosterSolution:
    """Give each person in turn the shifts, and then the tasks, that add the least cost."""
    people, periods = len(instance.people), np.arange(instance.periods)
    counts, price = np.arange(people + 1), shortage_price(instance)
    steps = np.diff(
        [
            row.costs_up_to(people) + price * (np.reshape(row.minimum, (-1, 1)) - counts).clip(0)
            for row in instance.rows
        ]
    )
    catalog, rows = _ShiftArrays(instance), np.arange(len(instance.rows))[:, None]
    stay = math.ceil(instance.min_stay_minutes / instance.period_minutes)
    shifts, tasks = np.full((people, instance.days), OFF), np.zeros((people, len(periods)), int)
    cover, staff = np.zeros((people, *steps.shape[:2]), bool), np.zeros(steps.shape[:2], int)
    is_absentee = np.array(
        [[one.name in row.absentees for row in instance.rows] for one in instance.people]
    )
    cover[is_absentee] = True
    staff += cover.sum(axis=0)
    limit = instance.monitor.time_limit or math.inf
    for turn in range(_PASSES * people):
        if instance.monitor.seconds > limit * _SHARES[turn >= people]:
            break
        place = turn % people
        own_tasks, roles = instance.rows_of(instance.people[place])
        staff -= cover[place]
        cover[place] = is_absentee[place, :, None]
        added = steps[rows, periods, staff]
        by_roles = added[roles].sum(0) - added[is_absentee[place]].sum(0)
        shifts[place] = catalog.line(place, added[own_tasks].min(0) + by_roles)
        for option in shifts[place][shifts[place] != OFF]:
            span = slice(*catalog.stretches[option].flat[[0, -1]])
            cover[place, is_absentee[place], span] = False
            for first, end in catalog.stretches[option]:
                chosen = np.take(own_tasks, _best_stays(added[own_tasks, first:end], stay))
                tasks[place, first:end] = chosen
                cover[place, chosen, periods[first:end]] = cover[place, roles, first:end] = True
        staff += cover[place]
    return RosterSolution(shifts, tasks)


class _ShiftArrays:
    """An instance's shifts as arrays."""

    def __init__(self, instance: RosterInstance) -> None:
        self.instance, self.rng = instance, instance.streams.rng("search")
        shifts = [option.shift for option in instance.catalog]
        self.starts = np.array([shift.start for shift in shifts], dtype=int)
        self.ends = np.array([shift.end for shift in shifts], dtype=int)
        self.paid = np.array([option.paid_minutes for option in instance.catalog], dtype=int)
        self.days = self.starts // DAY_MINUTES
        step = instance.period_minutes
        self.stretches = [np.reshape(shift.edges, (-1, 2)) // step for shift in shifts]
        self.edges = np.vstack([np.empty((0, 2), int), *self.stretches])
        self.owners = np.repeat(np.arange(len(shifts)), [len(own) for own in self.stretches])

    def line(self, place: int, added: Floats) -> Ints:
        """One person's shift on each day, given what their work would add in each period."""
        instance, person = self.instance, self.instance.people[place]
        sums = np.diff(np.append(0, added.cumsum())[self.edges]).ravel()
        costs = instance.shift_costs[place] + instance.shift_penalties[place]
        costs += np.bincount(self.owners, sums) - instance.day_off_penalties[place, self.days]
        is_open = np.isin(np.arange(len(costs)), open_shifts(instance, place))
        openings = Openings(instance, person)
        for _ in range(_TRIES):
            line = self._insert(place, costs, is_open, openings)
            taken = line[line != OFF]
            if self.paid[taken].sum() >= person.min_minutes or not len(taken):
                break
            # The rest around these shifts left no room for another, so do without one's like.
            blamed = self.rng.choice(taken)
            is_open &= (self.starts >= self.ends[blamed]) | (self.ends <= self.starts[blamed])
        return line

    def _insert(self, place: int, costs: Floats, is_open: np.ndarray, openings: Openings) -> Ints:
        """Add the shift with the least cost for each paid minute, while one is needed or saves."""
        person, line = self.instance.people[place], np.full(self.instance.days, OFF)
        most = math.inf if person.max_minutes is None else person.max_minutes
        while True:
            paid, (fits, is_needed) = (
                self.paid[line[line != OFF]].sum(),
                openings.of(line, self.days),
            )
            is_open = is_open & fits & (paid + self.paid <= most)
            if not (wanted := is_open & is_needed).any():
                wanted = is_open & ((costs < 0) | (paid < person.min_minutes))
            if not wanted.any():
                return line
            if (keeps_pace := wanted & self._keeps_pace(place, line)).any():
                wanted = keeps_pace
            best = np.where(wanted, costs / self.paid.clip(1), np.inf).argmin()
            line[self.days[best]] = best
            is_open &= (self.starts >= self.ends[best] + person.rest_minutes) | (
                self.ends + person.rest_minutes <= self.starts[best]
            )

    def _keeps_pace(self, place: int, line: Ints) -> np.ndarray:
        """Which shifts leave minutes that can still be made up, in few enough shifts.

        Short shifts fit best one at a time, but a roster of nothing else has none that can shrink.
        So a person's min_minutes are shared among as many shifts as those of middling length need.
        """
        person, taken = self.instance.people[place], line[line != OFF]
        middling, longest = np.quantile(self.paid, [0.5, 1]).clip(1)
        shifts = max(round(person.min_minutes / middling), math.ceil(person.min_minutes / longest))
        paid = self.paid + self.paid[taken].sum()
        needed = np.ceil((person.min_minutes - paid).clip(0) / longest)
        most = math.inf if person.max_minutes is None else person.max_minutes
        return (needed <= max(shifts - len(taken) - 1, 0)) & (
            paid + needed * self.paid.min() <= most
        )


def _best_stays(added: Floats, stay: int) -> Ints:
    """The cheapest task (first axis) for each block of `stay` periods. The last takes the rest."""
    firsts = np.arange(0, max(added.shape[1] - stay, 0) + 1, stay)[: added.shape[1]]
    best = np.add.reduceat(added, firsts, axis=1).argmin(axis=0)
    return np.repeat(best, np.diff(firsts, append=added.shape[1]))
