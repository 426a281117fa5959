# The prices, in LHE, of patterns that are hard to live: see docs/planners/teams.md.
single_day_off: 2
single_night: 3
day_after_night: 1
start_change: 0.75
split_weekend: 1.5
small_hours: 50
odd_break: 0.1
weekend_turn: 0.75
night_turn: 0.5
new_pattern: 0.1
