# Never closed: shifts and queues run over midnight, and from Saturday into Sunday.
period_minutes: 60
minimum_staff: 1
start: null  # the roster's first day, like 2027-01-04
count: 1  # how many weeks in a row a team is rostered for
weekend: [Sat, Sun]
hours:
  sun: 00:00-24:00
  mon: 00:00-24:00
  tue: 00:00-24:00
  wed: 00:00-24:00
  thu: 00:00-24:00
  fri: 00:00-24:00
  sat: 00:00-24:00
