"""Who comes and when, and forecasts of it."""

from models.demand.history import Demand, History

__all__ = ["Demand", "History"]
