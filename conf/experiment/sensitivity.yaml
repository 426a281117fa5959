# @package _global_
# Which conclusions survive other readings of the paper, changed one at a time?
experiment_name: sensitivity
hydra:
  mode: MULTIRUN
  sweeper:
    params:
      +assumption: default,no_taper,amplitude,headcount,zero_wait,average_bound
      ind: unimodal,bimodal,trimodal
      acr: low,medium,high
      rep: 1,2
      tim: 2.5,5,10,20
      cdc: gradual,rapid
      cst: 0.3125,1.25,5,20
      mdl: 1,2,3,4,5,6
