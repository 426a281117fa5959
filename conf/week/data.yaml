# Hours found in the arrivals file. Override a day with week.hours.fri=08:00-14:00.
period_minutes: 60
minimum_staff: 1
start: null  # the roster's first day, like 2027-01-04
count: 1  # how many weeks in a row a team is rostered for
weekend: [Sat, Sun]
hours:
  sun: data
  mon: data
  tue: data
  wed: data
  thu: data
  fri: data
  sat: data
