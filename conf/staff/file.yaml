# A named team: see docs/planners/teams.md.
defaults:
  - override /mdl@_global_.mdl: "7"  # arrivals=file chooses its own
  - override /comfort@_global_.comfort: standard

path: ???
previous: null  # the shifts.csv of the weeks before, or a list of such files
events: null  # a file of leave, sickness, meetings, fixed shifts and wishes
published: null  # the shifts.csv to repair
from: null  # the date, or the time like 2027-02-02T17:00, from which a repair may change shifts
on_duty: {}  # the people needed in every open period, by skill, like +staff.on_duty.keyholder=1
wish_price: 5  # LHE for a wish that is not met
change_price: 10  # LHE for each person and day that a repair changes
leave_counts_as_worked: true  # toward the most hours and days too
sheet: null
encoding: null
date_format: null  # of leave, like %d/%m/%Y
