"""Two rosters side by side: before and after an edit, or without and with a wish."""

from collections.abc import Callable, Sequence
from statistics import fmean
from typing import NamedTuple

from models.wording import counted, listed

Money = Callable[[float], str]  # words a cost in LHE


class Totals(NamedTuple):
    """What some weeks of a roster cost and give. Costs are in LHE."""

    paid_hours: float
    wages: float
    short_hours: float  # below the targets
    cost: float | None  # of wages and shortages; None under a goal, whose price is not money
    customers: float = 0
    service_level: float | None = None  # expected, where customers queue

    @classmethod
    def joined(cls, weeks: Sequence["Totals"]) -> "Totals":
        hours, wages, short, costs, customers, levels = zip(*weeks, strict=True)
        level = None if None in levels else fmean(levels, [count + 1e-12 for count in customers])
        cost = None if None in costs else sum(costs)
        return cls(sum(hours), sum(wages), sum(short), cost, sum(customers), level)

    def texts(self, money: Money) -> dict[str, str]:
        """The figures by label."""
        texts = {"Paid hours": f"{self.paid_hours:,.1f}", "Wages": money(self.wages)}
        if self.service_level is None:
            texts["Hours short"] = f"{self.short_hours:,.1f}"
        else:
            texts["Expected service"] = f"{self.service_level:.1%}"
        return texts | ({} if self.cost is None else {"Expected cost": money(self.cost)})


def price_of_change(before: Totals, after: Totals, money: Money) -> str:
    """What going from one roster to another would cost, as the object of "It would cost"."""
    wages, parts = after.wages - before.wages, []
    if wages >= 0.05:
        parts.append(f"{money(wages)} more in pay")
    if before.service_level is not None and after.service_level is not None:
        if (points := round(100 * (before.service_level - after.service_level), 1)) > 0:
            parts.append(f"{counted(points, 'point')} of service")
    elif after.short_hours > before.short_hours:
        parts.append(f"{counted(after.short_hours - before.short_hours, 'more hour')} short")
    saving = f", less {money(-wages)} saved in pay" * (wages <= -0.05)
    return listed(parts) + saving if parts else "nothing in pay or service"
