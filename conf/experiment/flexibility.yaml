# @package _global_
# Does target staffing still beat at-least staffing when tours are flexible?
experiment_name: flexibility
hydra:
  mode: MULTIRUN
  sweeper:
    params:
      tours: paper,movable_breaks,varying_starts,short_shifts
      ind: unimodal,bimodal,trimodal
      acr: medium
      rep: 1,2
      tim: 2.5,10
      cst: 0.3125,1.25,5,20
      mdl: 1,2,4,6
