_target_: models.Sinusoid
per_hour: 48
peaks: ${ind.peaks}
day_factors: ${acr.day_factors}
# Both are calibrations, as the paper's shapes are unpublished: see docs/researchers/paper.md.
amplitude: 0.25
taper: 0.27  # quiets opening and closing; 0 for none
history_weeks: 10
future_weeks: 20
