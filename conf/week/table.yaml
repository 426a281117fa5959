# Open where the table of instance=requirements has rows.
period_minutes: null  # by default, the longest that the table's times fall on
start: null  # the roster's first day, like 2027-01-04
count: 1  # how many weeks in a row a team is rostered for
weekend: [Sat, Sun]
