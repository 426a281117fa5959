# Twenty hours a day. A day also takes several spans, a span past midnight, or closed.
period_minutes: 60
minimum_staff: 1
start: null  # the roster's first day, like 2027-01-04
count: 1  # how many weeks in a row a team is rostered for
weekend: [Sat, Sun]
hours:
  sun: 04:00-24:00
  mon: 04:00-24:00
  tue: 04:00-24:00
  wed: 04:00-24:00
  thu: 04:00-24:00
  fri: 04:00-24:00
  sat: 04:00-24:00
