# @package _global_
# What does it cost to plan with the wrong price of a dissatisfied customer?
experiment_name: regret
hydra:
  mode: MULTIRUN
  sweeper:
    params:
      planning_cst: 0.3125,1.25,5,20
      cst: 0.3125,1.25,5,20
      ind: unimodal,bimodal,trimodal
      acr: low,medium,high
      rep: 1,2
      tim: 2.5,10
      mdl: 1,6,service_level
