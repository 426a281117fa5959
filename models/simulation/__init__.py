"""Judging schedules on customers, week after week."""
