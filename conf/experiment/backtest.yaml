# @package _global_
# Which approach and forecast would have cost least on your own weeks? Give arrivals.path=a.csv,b.csv.
defaults:
  - override /arrivals: file

experiment_name: backtest
hydra:
  mode: MULTIRUN
  sweeper:
    params:
      forecast: mean,auto
      mdl: 1,2,3,4,5,6,7,8,9,service_level
