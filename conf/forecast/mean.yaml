# Each period's mean over the recent weeks.
_target_: models.MeanForecast
