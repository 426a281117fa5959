# @package _global_
# People needed by day and time: see docs/planners/your-data.md.
defaults:
  - override /week@_global_.week: table
  - override /tours@_global_.tours: standard
  - override /mdl@_global_.mdl: "7"

instance:
  _target_: harness.run.sites.requirements.RequirementsFile
  path: ???
  shortage_cost: null  # LHE for each hour of each person missing; with null, requirements are floors
  column: null  # of the people needed, where several could be
  sheet: null
  encoding: null
  date_format: null

arrivals:
  timezone: null  # of the calendars, like Europe/London
