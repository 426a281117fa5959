# @package _global_
# Your own history: see docs/planners/your-data.md. Whatever is null is detected.
defaults:
  - override /week@_global_.week: data
  - override /tours@_global_.tours: standard
  - override /forecast@_global_.forecast: auto
  - override /overhead@_global_.overhead: auto
  - override /mdl@_global_.mdl: "9"

overtime_wage: 1  # a real site pays for it

arrivals:
  _target_: harness.readers.history.HistoryFile
  path: ???
  history_weeks: null  # to plan from: up to two years, of which forecast=mean takes 8 weeks
  future_weeks: 26  # to replay, and at most half of the file
  replan_weeks: 1  # how often the replay plans afresh
  holidays: null  # a country or region, like US or GB-WLS, or a file of dates
  adjust: null  # a file of known changes to the forecast, with the columns date and factor
  queue: null  # the column that tells queues apart, or a list of each queue's column of counts
  join: null  # queues to serve as part of others, like {returns:sales}
  sheet: null
  encoding: null
  date: null
  time: null
  count: null
  running_totals: null  # whether each count includes those of the rows before it
  service: null
  service_unit: null  # milliseconds, seconds, minutes, hours or days
  wait: null
  abandoned: null
  agent: null  # each call's agent, or each interval's agents on duty
  service_level: null  # each interval's share, percentage or count answered in time
  joined_only: true  # callers who never joined the queue are not demand
  id: null
  date_format: null
  decimal: null
  timezone: null
  where: null  # like outcome=AGENT
