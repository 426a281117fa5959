# @package _global_
# Every approach on half of the paper's design: the gradual curve, with both replications.
# On this demand MDL9 is MDL7.
experiment_name: beyond
hydra:
  mode: MULTIRUN
  sweeper:
    params:
      ind: unimodal,bimodal,trimodal
      acr: low,medium,high
      rep: 1,2
      tim: 2.5,5,10,20
      cst: 0.3125,1.25,5,20
      mdl: 1,2,3,4,5,6,7,8,service_level
