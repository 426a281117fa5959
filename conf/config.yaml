defaults:
  - _self_
  - week: paper
  - tours: paper
  - forecast: mean
  - mdl: "6"
  - goal: cost
  - comfort: none
  - overhead: "0"
  - staff: anyone
  - arrivals: sinusoid  # after the groups whose defaults it may change
  - instance: queue  # likewise
  - ind: unimodal
  - acr: low
  - tim: "5"
  - service: exponential
  - cdc: gradual
  - cst: "5"
  - planning_cst: actual
  - patience: none
  - absence: "0"
  - forecast_error: "0"
  - feedback: "0"
  - override hydra/help: tourbench
  - override hydra/hydra_logging: disabled
  - override hydra/job_logging: disabled

rep: 1
seed: 0
time_limit: null  # seconds of wall time for one schedule; with null, work is counted

# What the paper leaves open: see docs/researchers/paper.md.
handover: overlap  # or headcount
charge_zero_wait: false
shortage_rule: marginal  # or average
overtime_wage: 0  # LHE for an hour worked past a shift or into a break

service_level:
  share: 0.8
  seconds: 20
wage: null  # money for one labor hour

# With several queues: see docs/planners/queues.md.
min_stay_minutes: 60
queues: {}  # a queue's own cst, tim, patience or overhead, like +queues.sales.cst=5

output_dir: outputs
experiment_name: tourbench
workers: null  # all cores
rerun: false

hydra:
  output_subdir: null
  job:
    name: tourbench
    chdir: false
  sweep:
    dir: ${output_dir}/launcher
