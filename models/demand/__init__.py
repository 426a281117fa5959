"""Who comes and when, and forecasts of it."""
