"""The five real histories that the backtest is measured on. `TOURBENCH_DATA` names their folder."""

import os
from pathlib import Path
from typing import NamedTuple

from models.week import DAYS

REPORTED_WEEKS = 16  # the last of each file; constants were chosen on earlier ones
ALWAYS = dict.fromkeys(DAYS, "00:00-24:00")
CLOSED = dict.fromkeys(DAYS, "closed")


class RealHistory(NamedTuple):
    name: str
    service_minutes: float
    hours: dict

    @property
    def path(self):
        return Path(os.environ["TOURBENCH_DATA"], self.name)

    @property
    def settings(self):
        hours = [f"week.hours.{day.lower()}='{text}'" for day, text in self.hours.items()]
        return [f"arrivals.path={self.path}", f"tim={self.service_minutes}", "cst=2", *hours]


HISTORIES = [
    RealHistory("bank_5min_counts.csv", 4, CLOSED | dict.fromkeys(DAYS[1:6], "07:00-21:00")),
    RealHistory(
        "bank_year_1999_counts.csv",
        3.2,
        dict.fromkeys(DAYS, "07:00-24:00") | {"Fri": "07:00-14:00", "Sat": "20:00-24:00"},
    ),
    RealHistory("bike_hourly_counts.csv", 2, ALWAYS),
    RealHistory("service_desk_hourly.csv", 8.8, ALWAYS),
    RealHistory("emergency_hourly_counts.csv", 20, ALWAYS),
]
