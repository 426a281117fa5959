# @package _global_
# What does absence cost, and how much of that does planning for it save?
experiment_name: absence
hydra:
  mode: MULTIRUN
  sweeper:
    params:
      absence: 0,0.05,0.15,0.3
      absence.planned: true,false
      ind: unimodal,bimodal,trimodal
      acr: low,medium,high
      rep: 1,2
      tim: 5,10
      cst: 1.25,5
      mdl: 1,4,6
