# @package _global_
# Every nurse instance of Curtois and Qu in instance.folder. Add the peers with mdl=7,cpsat,milp.
defaults:
  - override /instance: nurses

experiment_name: nurses
workers: 1  # so that each solver has the machine to itself
hydra:
  mode: MULTIRUN
