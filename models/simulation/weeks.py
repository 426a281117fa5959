"""The weeks on which a queue's schedules are evaluated."""

from dataclasses import dataclass

from models.demand.customers import Customers
from models.demand.history import Demand, History
from models.queueing.facility import Facility
from models.simulation.queue import simulate
from models.simulation.result import Result
from models.work.tours import Schedule


@dataclass(frozen=True, eq=False)
class EvaluationWeeks:
    """Evaluation weeks whose customers are fixed, whatever the quality of service."""

    demand: Demand
    customers: Customers
    facility: Facility  # with the true costs
    answer_seconds: float = 20

    def __len__(self) -> int:
        return self.customers.weeks

    def history_before(self, week: int) -> History:
        return self.demand.replay.histories[week] if self.demand.replay else self.demand.history

    def simulate(self, schedule: Schedule, customers: Customers | None = None) -> Result:
        """Simulate one schedule on some customers, by default those of all the weeks."""
        customers = self.customers if customers is None else customers
        return simulate(schedule, customers, self.facility, self.answer_seconds)
