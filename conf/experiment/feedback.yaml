# @package _global_
# Does the ranking hold when service moves later demand?
experiment_name: feedback
hydra:
  mode: MULTIRUN
  sweeper:
    params:
      feedback: 0,0.1,0.3
      ind: unimodal,bimodal,trimodal
      acr: low,medium,high
      rep: 1,2
      tim: 5,10
      cst: 0.3125,1.25,5
      mdl: 1,4,6
