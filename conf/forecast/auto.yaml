# Follows level, trend and cycles, and leaves out unusual days: see docs/forecasts.md.
_target_: models.AutoForecast
