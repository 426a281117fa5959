# @package _global_
# Does the ranking hold when waiting customers give up?
experiment_name: patience
hydra:
  mode: MULTIRUN
  sweeper:
    params:
      patience: none,10,5,2
      ind: unimodal,bimodal,trimodal
      acr: low,medium,high
      rep: 1,2
      tim: 5,10
      cst: 1.25,5,20
      mdl: 1,4,6,service_level
